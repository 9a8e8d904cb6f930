"""The charts of a report, as Matplotlib figures: for the document, and to take away."""

import textwrap
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from regionco2.outputs.colours import NEUTRAL, fuel_colours
from regionco2.outputs.maps.figures import INK, MUTED, new_figure
from regionco2.outputs.maps.panels import write_maps
from regionco2.outputs.report.blocks import Bar, Bars, Picture
from regionco2.outputs.report.change import why_it_changed
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import Scale, fuels_by_size, region_name
from regionco2.results.result import Result


def breakdowns(at: Year) -> Iterator[Bars | Picture]:
    """The page's script draws these itself, under its filters."""
    language, scale = at.language, at.scale
    colours = fuel_colours(fuels_by_size(at.result.fossil_totals))
    for name, key, kind, title in (
        ("sectors", "shown_group", "group", language("By sector")),
        ("fuels", "fuel", "fuel", language("By fuel")),
    ):
        sums = at.fossil.groupby(key)["co2_fossil_t"].sum().sort_values(ascending=False)
        bars = [
            Bar(language.name(kind, id_), 0, co2_t, colours.get(id_, NEUTRAL), scale(co2_t))
            for id_, co2_t in sums.items()
        ]
        yield from [Bars(name, f"{title}, {at.year}", f"{scale.unit} CO2", bars)] * bool(bars)
    series = at.result.fossil_totals.pivot_table("co2_fossil_t", "year", "fuel", "sum")
    if len(series) > 1:
        yield Picture("years", language("Over time"), partial(_draw_series, series, colours, scale, language))


def new_chart(title: str, unit: str, height_in: float) -> tuple[Figure, Axes]:
    figure = new_figure(7.5, height_in, layout="constrained")
    figure.suptitle(
        textwrap.fill(f"{title} ({unit})", 68), x=0.01, ha="left", size=12, weight="bold", color=INK, parse_math=False
    )
    axes = figure.subplots()
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.tick_params(length=0, pad=6, labelsize=10, labelcolor=INK)
    return figure, axes


def label_axes(axes: Axes, scale: Scale) -> None:
    """Mark whole years across, and tonnes up."""
    axes.yaxis.set_major_formatter(lambda tonnes, _: scale.language.digits(tonnes / scale.divisor, 4))
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.grid(axis="y", color="#d9dde2")
    axes.set_axisbelow(True)


def draw_bars(chart: Bars) -> Figure:
    figure, axes = new_chart(chart.title, chart.unit, 0.7 + 0.33 * len(chart.bars))
    for row, bar in enumerate(chart.bars):
        axes.barh(row, bar.end - bar.start, 0.7, bar.start, color=bar.colour)
        axes.annotate(
            bar.text, (max(bar.start, bar.end), row), (4, 0), textcoords="offset points", va="center", color=INK
        )
    axes.set_yticks(range(len(chart.bars)), [bar.label for bar in chart.bars], parse_math=False)
    axes.set(xticks=[], ylim=(len(chart.bars) - 0.5, -0.5))
    axes.margins(x=0.12)
    axes.spines["bottom"].set_visible(False)
    return figure


def _draw_series(series: pd.DataFrame, colours: dict[str, str], scale: Scale, language: Language) -> Figure:
    figure, axes = new_chart(language("Over time"), f"{scale.unit} CO2", max(3.6, 0.8 + 0.22 * len(colours)))
    below = pd.Series(0.0, series.index)
    for fuel, colour in colours.items():
        co2_t = series[fuel].fillna(0).clip(lower=0)
        bars = axes.bar(series.index, co2_t, 0.72, below, color=colour, label=language.name("fuel", fuel))
        below += co2_t
    if len(series) <= 10:
        axes.bar_label(bars, list(map(scale, series.sum(axis=1))), padding=2, size=9, color=MUTED)
    axes.set_ylim(0, 1.1 * below.max())
    label_axes(axes, scale)
    figure.legend(loc="outside right center", frameon=False, fontsize=9, reverse=True)
    return figure


def write_figures(result: Result, path: Path, language: Language) -> None:
    """Write the maps and each chart, in the format of ``path``."""
    write_maps(result, path, language)
    at = Year(result, result.last_year, language)
    for chart in (*breakdowns(at), *(block for block in why_it_changed(at) if isinstance(block, Bars))):
        figure = draw_bars(chart) if isinstance(chart, Bars) else chart.draw()
        figure.supxlabel(
            f"{region_name(result, language)} · regionco2", x=0.01, ha="left", size=8, color=MUTED, parse_math=False
        )
        figure.savefig(path.with_stem(f"chart_{chart.name}"))
