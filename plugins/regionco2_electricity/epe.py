"""What EPE's state tables have in common."""

import numpy as np
import pandas as pd

from regionco2.plugin import InputError, Message, Reading, Sheet, at_row, find_state, parse_numbers
from regionco2_electricity.classes import with_sectors


def state_cells(sheet: Sheet, name_column: int, columns: dict[int, dict[str, int]]) -> pd.DataFrame:
    """Return a row for each state and filled column, with that column's fields (``year``, ``month``).

    Brazil, regions and subsystems share the column of names, so the states are picked by name.
    """
    width = max(columns) + 1
    lines = {
        row: [*cells, *[""] * width][:width]
        for row, cells in enumerate(sheet.rows, start=1)
        if len(cells) > name_column and len(cells[name_column]) > 2 and find_state(cells[name_column])
    }
    text = [cells[at].strip() for cells in lines.values() for at in columns]
    table = pd.DataFrame(list(columns.values()) * len(lines)).assign(
        source=sheet.source,
        row=np.repeat(list(lines), len(columns)),
        uf=np.repeat([find_state(cells[name_column]) for cells in lines.values()], len(columns)),
        quantity=parse_numbers(["0" if cell == "-" else cell for cell in text], ",", sheet.decimal),
    )
    if (faulty := table["quantity"].isna() & (np.array(text) != "")).any():
        reason = Message('"{text}" is not a number.', text=text[faulty.idxmax()])
        raise InputError(at_row(sheet.source, table["row"][faulty.idxmax()], reason))
    return table.dropna(subset="quantity")


def as_reading(rows: pd.DataFrame, unit: str, findings: list[pd.DataFrame]) -> Reading:
    """Return yearly rows by state and class as EPE's totals."""
    activity = with_sectors(rows, findings).assign(fuel="electricity", unit=unit, publisher="EPE", breakdown="class")
    return Reading(activity=activity, findings=findings)
