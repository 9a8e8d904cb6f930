"""Matplotlib figures that need no display and touch no global state."""

import io
from typing import Any

from matplotlib.figure import Figure

INK, MUTED = "#1f2933", "#52606d"
_DPI = 160


class NotebookFigure(Figure):
    """A figure that shows in a notebook without ``pyplot``."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=100)
        return image.getvalue()


def new_figure(width_in: float, height_in: float, **options: Any) -> Figure:
    return NotebookFigure(figsize=(width_in, height_in), dpi=_DPI, facecolor="white", **options)


def write_text(figure: Figure, left_in: float, top_in: float, text: str, color: str = INK, **style: Any) -> None:
    """Write text at a distance from the top left corner. A user's "$" stays a dollar sign."""
    x, y = left_in / figure.get_figwidth(), 1 - top_in / figure.get_figheight()
    figure.text(x, y, text, va="top", color=color, parse_math=False, **style)
