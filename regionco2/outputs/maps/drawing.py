"""Lay out and draw one map or several on one scale."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pyproj
import shapely
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from regionco2.geography.registry import describe
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.outputs.maps import classes
from regionco2.outputs.maps.figures import INK, MUTED, new_figure, write_text
from regionco2.outputs.maps.shapes import MOST_PARTS_NAMED, Shapes, rings
from regionco2.outputs.text.language import Language

_WIDTH_IN, _SIDE_IN, _MARGIN_IN, _LINE_IN = 10.0, 2.9, 0.3, 0.17
_NAMED = 8
PART_COLOUR = "#123f63"
_SITE_MARK: dict[str, Any] = {
    "marker": "^",
    "linestyle": "",
    "color": "#0062a3",
    "markeredgecolor": "white",
    "markeredgewidth": 0.5,
}


@dataclass(frozen=True, eq=False)
class Panel:
    """One map: a value (NaN for no data) by IBGE code, the towns that did not exist yet, and sites' points."""

    title: str
    values: pd.Series
    not_yet: pd.Index
    sites: pd.DataFrame


@dataclass(frozen=True)
class Captions:
    title: str
    subtitle: str
    unit: str
    notes: list[str]
    credit: str


@dataclass(frozen=True, eq=False)
class _Classes:
    breaks: np.ndarray
    colours: list[str]


def _classes(values: np.ndarray, breaks: Sequence[float] | None, cmap: Any) -> _Classes:
    limits = classes.class_breaks(values) if breaks is None else np.unique(np.asarray(breaks, dtype=float))
    if cmap is None and len(limits) < len(classes.PALETTE):
        return _Classes(limits, classes.class_colours(len(limits) + 1))
    try:
        colours = colormaps.get_cmap(cmap or "YlOrBr")(np.linspace(0.1, 1, len(limits) + 1))
    except (ValueError, TypeError):
        raise InputError(Message('Matplotlib has no colour map "{name}".', name=str(cmap))) from None
    return _Classes(limits, list(map(to_hex, colours)))


def _draw_in(axes: Axes, shapes: Shapes, panel: Panel, scale: _Classes, captions: Captions, language: Language) -> Any:
    _draw_panel(axes, shapes, _outlines(shapes), panel, scale, 0.7)
    _scale_bar(axes, shapes.bounds, language)
    axes.set_title(captions.title, parse_math=False)
    entries = _legend_entries([panel], panel.values.to_numpy(dtype=float), scale, language)
    axes.legend(
        handles=entries, title=captions.unit, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8
    )
    return axes.figure


def draw_map(
    shapes: Shapes,
    panels: list[Panel],
    captions: Captions,
    language: Language,
    columns: int = 0,
    *,
    ax: Axes | None = None,
    cmap: Any = None,
    breaks: Sequence[float] | None = None,
    title: str | None = None,
) -> Figure:
    """Return the figure. ``columns`` above 1 fixes the number of panels in a row. The rest are ``plot``'s."""
    values = np.concatenate([panel.values.to_numpy(dtype=float) for panel in panels])
    scale, captions = _classes(values, breaks, cmap), captions if title is None else replace(captions, title=title)
    if ax is None:
        return _draw_page(shapes, panels, scale, captions, language, columns)
    if len(panels) > 1:
        raise InputError(Message("ax takes one map. Choose one year, sector and fuel."))
    return _draw_in(ax, shapes, panels[0], scale, captions, language)


def _draw_page(
    shapes: Shapes, panels: list[Panel], scale: _Classes, captions: Captions, language: Language, columns: int
) -> Figure:
    west, south, east, north = shapes.bounds
    columns = columns if columns > 1 else math.ceil(math.sqrt(len(panels)))
    rows, single = math.ceil(len(panels) / columns), len(panels) == 1
    width_in = _WIDTH_IN + 1.2 * max(0, columns - 2)
    cell_width = (width_in - _SIDE_IN - 2 * _MARGIN_IN) / columns
    cell_height = cell_width * float(np.clip((north - south) / (east - west) * 1.08, 0.7, 1.25)) + (
        0 if single else 0.25
    )
    title = textwrap.wrap(captions.title, int(width_in * 7.2), max_lines=3)
    foot = [line for text in (*captions.notes, captions.credit) for line in textwrap.wrap(text, int(width_in * 15))]
    top_in, foot_in, body_in = (
        0.65 + 0.3 * len(title),
        0.3 + _LINE_IN * len(foot),
        max(rows * cell_height, 4.8 if single else 2.8),
    )
    figure = new_figure(width_in, top_in + body_in + foot_in)
    write_text(figure, _MARGIN_IN, 0.25, "\n".join(title), size=15, weight="bold")
    # A letter is about 0.55 of the font size wide, and an inch has 72 points.
    fitting = 72 * (width_in - 2 * _MARGIN_IN) / (0.55 * len(captions.subtitle))
    write_text(figure, _MARGIN_IN, top_in - 0.33, captions.subtitle, size=min(10.5, fitting), color=MUTED)
    write_text(figure, _MARGIN_IN, top_in + body_in + 0.1, "\n".join(foot), size=8, color=MUTED, linespacing=1.45)
    values = np.concatenate([panel.values.to_numpy(dtype=float) for panel in panels])
    outlines = _outlines(shapes)
    height_in = figure.get_figheight()
    for number, panel in enumerate(panels):
        left, top = _MARGIN_IN + number % columns * cell_width, top_in + (number // columns + 1) * cell_height
        box = (
            left / width_in,
            1 - top / height_in,
            cell_width / width_in,
            (cell_height - 0.25 * (not single)) / height_in,
        )
        axes = figure.add_axes(box)
        _draw_panel(axes, shapes, outlines, panel, scale, 1 / columns)
        if not single:
            axes.set_title(panel.title, size=9.5, color=INK, pad=1)
        if number == (rows - 1) * columns:
            _scale_bar(axes, shapes.bounds, language)
    entries = _legend_entries(panels, values, scale, language)
    anchor = (1 - _SIDE_IN / width_in, 1 - top_in / height_in)
    style = {
        "frameon": False,
        "fontsize": 9,
        "alignment": "left",
        "title_fontproperties": {"size": 9.5, "weight": "bold"},
    }
    figure.legend(
        handles=entries, title=captions.unit, loc="upper left", bbox_to_anchor=anchor, borderaxespad=0, **style
    )
    if single:
        _name_largest(figure, shapes, panels[0], top_in + 0.55 + 0.2 * len(entries), captions.unit, language)
    return figure


@lru_cache(maxsize=1)
def _outlines(shapes: Shapes) -> tuple[list[Path], list[Path]]:
    inside = _paths(shapes.inside)
    return inside if shapes.inside is shapes.towns else _paths(shapes.towns), inside


def _paths(shapes: pd.Series) -> list[Path]:
    paths = []
    for lines in rings(shapes.to_numpy()) if len(shapes) else []:
        codes = np.full(sum(map(len, lines)), Path.LINETO, dtype=Path.code_type)
        codes[np.cumsum([0, *map(len, lines)])[:-1]] = Path.MOVETO
        paths.append(Path(np.concatenate(lines) if lines else np.empty((0, 2)), codes))
    return paths


def _draw_panel(
    axes: Axes, shapes: Shapes, outlines: tuple[list[Path], list[Path]], panel: Panel, scale: _Classes, size: float
) -> None:
    whole, inside = outlines
    values = panel.values.reindex(shapes.towns.index).to_numpy(dtype=float)
    colours = classes.colours_of(values, scale.breaks, scale.colours)
    thickness = float(np.clip(4 / math.sqrt(len(values) + 1), 0.04, 0.5)) * math.sqrt(size)
    if shapes.inside is not shapes.towns:
        axes.add_collection(PathCollection(whole, facecolors="#f7f7f5", edgecolors="#c4c4c4", linewidths=thickness))
    axes.add_collection(PathCollection(inside, facecolors=colours, edgecolors="#6b6257", linewidths=thickness))
    if young := [inside[at] for at in np.flatnonzero(shapes.towns.index.isin(panel.not_yet))]:
        axes.add_collection(
            PathCollection(young, facecolors="white", edgecolors="#8a8f98", linewidths=0, hatch="//////")
        )
    axes.add_collection(LineCollection(shapes.state_lines, colors=INK, linewidths=0.5 * math.sqrt(size)))
    axes.add_collection(
        LineCollection(shapes.outline, colors=INK, linewidths=(1.2 if len(values) < 1000 else 0.6) * math.sqrt(size))
    )
    if len(shapes.parts):
        borders = [line for lines in rings(shapes.parts.to_numpy()) for line in lines]
        axes.add_collection(LineCollection(borders, colors=PART_COLOUR, linewidths=1.3 * math.sqrt(size)))
    for name, part in shapes.parts.items() if size > 0.6 and len(shapes.parts) <= MOST_PARTS_NAMED else ():
        spot, halo = part.point_on_surface(), [withStroke(linewidth=2.5, foreground="white")]
        style: dict[str, Any] = {
            "size": 8.5,
            "weight": "bold",
            "color": PART_COLOUR,
            "path_effects": halo,
            "parse_math": False,
        }
        axes.annotate(name, (spot.x, spot.y), (0, 9), textcoords="offset points", ha="center", zorder=5, **style)
    if len(panel.sites) and shapes.crs:
        points = pyproj.Proj(shapes.crs)(panel.sites["longitude"].to_numpy(), panel.sites["latitude"].to_numpy())
        axes.plot(*points, **_SITE_MARK, markersize=(7 if len(panel.sites) < 30 else 3.5) * math.sqrt(size))
    west, south, east, north = shapes.bounds
    pad = 0.02 * max(east - west, north - south)
    axes.set(xlim=(west - pad, east + pad), ylim=(south - 3.5 * pad, north + pad), aspect="equal")
    axes.set_axis_off()


def _scale_bar(axes: Axes, bounds: np.ndarray, language: Language) -> None:
    west, south, east, north = bounds
    magnitude = 10 ** math.floor(math.log10((east - west) / 4))
    length_km = magnitude * max(step for step in (1, 2, 5) if step * magnitude <= (east - west) / 4)
    level = south - 0.045 * max(east - west, north - south)
    axes.plot([west, west + length_km], [level, level], color=INK, linewidth=1.5, marker="|", markersize=6)
    text = f"{language.digits(length_km)} km"
    axes.annotate(text, (west + length_km, level), (5, 0), textcoords="offset points", va="center", size=8, color=INK)


def _legend_entries(panels: list[Panel], values: np.ndarray, scale: _Classes, language: Language) -> list[Artist]:
    labels = classes.class_labels(scale.breaks, values, language)
    entries = list(zip(scale.colours, labels, strict=False))[::-1]
    entries += [(classes.ZERO_COLOUR, language("zero"))] * bool((values == 0).any())
    entries += [(classes.NEGATIVE_COLOUR, language("negative sales"))] * bool((values < 0).any())
    young = sum(len(panel.not_yet) for panel in panels)
    if lacking := int(np.isnan(values).sum()) - young:
        count = f" ({language.number(lacking)})" if len(panels) == 1 else ""
        entries.append((classes.NO_DATA_COLOUR, language("no data") + count))
    patches: list[Artist] = [
        Patch(facecolor=colour, edgecolor="#6b6257", linewidth=0.5, label=text) for colour, text in entries
    ]
    if young:
        patches.append(
            Patch(facecolor="white", edgecolor="#8a8f98", hatch="//////", label=language("not yet existing"))
        )
    if any(len(panel.sites) for panel in panels):
        patches.append(Line2D([], [], **_SITE_MARK, markersize=7, label=language("site")))
    return patches


def _name_largest(figure: Figure, shapes: Shapes, panel: Panel, top_in: float, unit: str, language: Language) -> None:
    largest = panel.values[panel.values > 0].nlargest(_NAMED)
    left_in, axes = figure.get_figwidth() - _SIDE_IN + 0.05, figure.axes[0]
    if len(largest):
        write_text(figure, left_in, top_in, language("Largest emitters"), size=9.5, weight="bold")
        top_in += 0.18
        write_text(figure, figure.get_figwidth() - 0.15, top_in + 0.03, unit, size=8, color=MUTED, ha="right")
    gap = 0.036 * max(shapes.bounds[2:] - shapes.bounds[:2])
    taken: list[complex] = []
    for rank, (code, value) in enumerate(largest.items(), start=1):
        name = describe(code) if len(describe(code)) <= 26 else f"{describe(code)[:21]}…{describe(code)[-4:]}"
        write_text(figure, left_in, top_in + 0.05 + 0.2 * rank, f"{rank}  {name}", size=8.5)
        amount = language.digits(value, 3)
        write_text(figure, figure.get_figwidth() - 0.15, top_in + 0.05 + 0.2 * rank, amount, size=8.5, ha="right")
        if code in shapes.inside.index:
            spot = complex(*shapely.get_coordinates(shapely.point_on_surface(shapes.inside[code]))[0])
            around = (
                spot + gap * step * np.exp(-1j * turn)
                for step in (0, 1.2, 2.2, 3.2)
                for turn in np.arange(0.6, 6.8, 0.8)
            )
            taken.append(next((at for at in around if all(abs(at - other) >= gap for other in taken)), spot))
            axes.annotate(
                str(rank), (spot.real, spot.imag), (taken[-1].real, taken[-1].imag), ha="center", va="center", size=7.5,
                bbox={"boxstyle": "circle,pad=0.22", "facecolor": "white", "edgecolor": INK, "linewidth": 0.6},
                arrowprops={"arrowstyle": "-", "color": INK, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0},
                annotation_clip=False,
            )  # fmt: skip
