"""Plain-text tables for the terminal."""

from collections.abc import Sequence

import tabulate

tabulate.MIN_PADDING = 0


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: Sequence[int] = (0,), foot: int = 0) -> str:
    """Align columns to the right, except those in ``left``. The last ``foot`` rows get a rule above them."""
    body = [*rows[:-foot], tabulate.SEPARATING_LINE, *rows[-foot:]] if foot else rows
    align = ["left" if column in left else "right" for column in range(len(header))]
    return tabulate.tabulate(body, header, disable_numparse=True, colalign=align if rows else None)
