"""The open matrix of one year: a column for each fuel in its commercial unit, with toe per unit near the foot."""

import numpy as np
import pandas as pd

from regionco2.plugin import (
    InputError,
    Message,
    Sheet,
    find_account,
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
# Further down, the whole sheet is repeated in toe.
_LAST_LOWER_ROW = 128
_SECTIONS = {
    "cons na geracao p autop": "self_producer_power_plants",  # not shown
    "outras transformacoes": "",
    "consumo no setor energetico": "energy_sector",  # not shown
    "consumo nao energetico": "",
}
_SUBTOTALS = ("setor energetico", "petroleo")
_USES = {
    "exploracao": "oil_gas_production",
    "refino": "refining",
    "gasodutos": "pipelines",
    "carvao mineral outros": "pig_iron_steel",
    **dict.fromkeys(["alcool", "acucar", "outros", "outros residencial", "setor eletrico"], "energy_sector"),
}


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


def lower_rows(sheet: Sheet) -> pd.DataFrame:
    """Return, as keys, whose the self-producers' and the energy sector's fuel is [ktoe], and public generation."""
    toe_per_unit, fuels = _labelled_row(sheet, "fator de conversao"), _fuels(sheet)
    measure, parts = "", []
    for number, cells in enumerate(sheet.rows[:_LAST_LOWER_ROW], start=1):
        label = fold(cells[0]) if cells else ""
        measure = _SECTIONS.get(label, measure)
        use = _USES.get(label) or ("" if label in _SUBTOTALS or label in _SECTIONS else find_account(label))
        is_generation = label.startswith("geracao publ p fonte")
        if toe_per_unit is not None and (is_generation or (measure and use)):
            values = np.nan_to_num(parse_numbers([*cells, *[""] * max(fuels)], ",")[list(fuels)])
            row = {"row": number, "fuel": list(fuels.values()), "measure": "public_gwh", "use": "", "value": values}
            split = {"measure": measure, "use": use, "value": values * toe_per_unit[list(fuels)]}
            parts.append(pd.DataFrame(row if is_generation else row | split))
    keys = pd.concat(parts) if parts else pd.DataFrame(columns=["row", "fuel", "measure", "use", "value"])
    summed = (
        keys[keys["value"] > 0].groupby(["measure", "fuel", "use"], as_index=False).agg({"value": "sum", "row": "min"})
    )
    return summed.assign(source=sheet.source, year=max(map(year_in, sheet.head[0][:3])))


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
