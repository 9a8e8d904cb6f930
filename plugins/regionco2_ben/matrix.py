"""The open matrix of one year: a column for each fuel in its commercial unit, with toe per unit near the foot."""

import numpy as np
import pandas as pd

from regionco2.plugin import (
    InputError,
    Message,
    Sheet,
    find_balance_fuel,
    fold,
    parse_numbers,
    read_bundled,
    squash,
    year_in,
)
from regionco2_ben.grid import account_cells

# A fuel's name is broken over rows 3 and 4, and its unit is in row 5.
_HEADER_ROWS = 5


def fits(sheet: Sheet) -> bool:
    return len(sheet.head) > _HEADER_ROWS and "base de dados do ben" in fold(" ".join(sheet.head[0][:1]))


def read(sheet: Sheet) -> pd.DataFrame:
    """Return ``energy_ktoe`` [thousand toe] by ``account`` and ``fuel``, through the sheet's conversion factors."""
    year = max(map(year_in, sheet.head[0][:3]))
    toe_per_unit, bunkers = _labelled_row(sheet, "fator de conversao"), _labelled_row(sheet, "bunker incluido")
    if not year or toe_per_unit is None:
        raise InputError(
            Message(
                "{source}: the year (cell B1) or the row of conversion factors is missing. Give EPE's original.",
                source=sheet.source,
            )
        )
    cells = account_cells(sheet, _HEADER_ROWS, 0, _fuels(sheet))
    if bunkers is not None:
        # Exports include the bunkers.
        exports = cells[(cells["account"] == "exports") & (bunkers[cells["column"]] > 0)]
        abroad = bunkers[exports["column"]]
        cells = pd.concat([cells, exports.assign(value=abroad), exports.assign(account="bunkers", value=-abroad)])
    return cells.assign(year=year, energy_ktoe=cells["value"].to_numpy() * toe_per_unit[cells["column"]])


def _labelled_row(sheet: Sheet, label: str) -> np.ndarray | None:
    row = next((row for row in sheet.rows[:70] if row and fold(row[0]).startswith(label)), None)
    return None if row is None else parse_numbers(row, ",")


def _fuels(sheet: Sheet) -> dict[int, str]:
    known = {squash(row.label): row.fuel for row in read_bundled("regionco2_ben", "matrix_columns.csv").itertuples()}
    labels = {
        at: f"{first} {second}".strip() for at, (first, second) in enumerate(zip(*sheet.head[2:4], strict=True)) if at
    }
    return {
        at: known.get(squash(label)) or find_balance_fuel(label.replace("C.VAPOR", "carvão vapor")) or label
        for at, label in labels.items()
        if label and "total" not in fold(label)
    }
