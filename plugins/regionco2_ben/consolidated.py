"""The consolidated balance (Annex IX): a sheet for each year, in thousand toe."""

import re

import pandas as pd

from regionco2.plugin import InputError, Message, Sheet, find_account, find_balance_fuel, fold
from regionco2_ben.grid import account_cells

_KEROSENE_FOR_FLYING = ("air", "imports", "exports", "stock_change", "refineries", "losses", "adjustments")


def _header(sheet: Sheet) -> tuple[int, int]:
    for number, row in enumerate(sheet.head[:20], start=1):
        labels = [fold(cell) for cell in row[:8]]
        if "conta" in labels and "petroleo" in labels:
            return number, labels.index("conta")
    return 0, 0


def fits(sheet: Sheet) -> bool:
    return _header(sheet)[0] > 0


def read(sheets: list[Sheet]) -> pd.DataFrame:
    """Return ``energy_ktoe`` [thousand toe, in BEN's signs] by ``year``, ``account`` and ``fuel``."""
    by_year: dict[int, Sheet] = {}
    for sheet in sheets:
        if by_year.setdefault(_year(sheet), sheet) is not sheet:
            message = Message("{source} is a second balance for {year}. Keep one.")
            raise InputError(message.format(source=sheet.source, year=_year(sheet)))
    cells = pd.concat([_cells(sheet).assign(year=year) for year, sheet in by_year.items()], ignore_index=True)
    return with_aviation_fuels(cells.rename(columns={"value": "energy_ktoe"}))


def with_aviation_fuels(cells: pd.DataFrame) -> pd.DataFrame:
    """Split the one column of gasoline, and the one of kerosene, by the account that uses it."""
    account, fuel = cells["account"].map(find_account), cells["fuel"].map(find_balance_fuel)
    any_kerosene = cells["fuel"].map(fold).isin(["querosene", "kerosene"])
    flown = cells["fuel"].mask((fuel == "motor_gasoline") & (account == "air"), "aviation_gasoline")
    return cells.assign(fuel=flown.mask(any_kerosene & account.isin(_KEROSENE_FOR_FLYING), "jet_kerosene"))


def _year(sheet: Sheet) -> int:
    titles = " ".join(" ".join(row) for row in sheet.head[: _header(sheet)[0] - 1])
    year = re.search(r"(?<!\d)(19|20)\d\d(?!\d)", f"{sheet.name} {titles}")
    if year is None:
        raise InputError(
            Message(
                "{source}: cannot tell the year. Name the sheet after it, or type it above the table.",
                source=sheet.source,
            )
        )
    return int(year[0])


def _cells(sheet: Sheet) -> pd.DataFrame:
    """Columns are found by name: biodiesel, from 2005, shifts those after it."""
    header_row, label_column = _header(sheet)
    labels = {at: text for at, text in enumerate(sheet.head[header_row - 1]) if at > label_column and text}
    fuels = {at: " ".join(text.split()) for at, text in labels.items() if "total" not in fold(text)}
    return account_cells(sheet, header_row, label_column, fuels)
