"""Plain-text tables for the terminal."""

from collections.abc import Sequence


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: Sequence[int] = (0,), foot: int = 0) -> str:
    """Align columns to the right, except those in ``left``. The last ``foot`` rows get a rule above them."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]

    def line(cells: Sequence[str]) -> str:
        aligned = (
            cell.ljust(w) if at in left else cell.rjust(w)
            for at, (cell, w) in enumerate(zip(cells, widths, strict=True))
        )
        return "  ".join(aligned).rstrip()

    rule = line(["-" * width for width in widths])
    body = [line(row) for row in rows]
    if foot:
        body.insert(len(body) - foot, rule)
    return "\n".join([line(header), rule, *body])
