"""Energy balances: EPE's workbooks of the national balance (BEN), and a plain table."""

from regionco2.plugin import Adapter, Message, Reading, SourceFile, hookimpl
from regionco2_ben import consolidated, matrix, plain


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [
        Adapter("ben", Message("EPE's consolidated balances, or its open matrix of one year"), _recognise, _read),
        Adapter(
            "balance",
            Message("Your own energy balance: year, account, fuel and ktoe"),
            plain.recognise,
            plain.read,
            generic=True,
        ),
    ]


def _recognise(file: SourceFile) -> bool:
    return any(matrix.fits(sheet) or consolidated.fits(sheet) for sheet in file.sheets[:4])


def _read(file: SourceFile) -> Reading:
    """A matrix workbook has a consolidated sheet too, with less detail and, in one edition, the wrong year."""
    detailed = [sheet for sheet in file.sheets[:4] if matrix.fits(sheet)]
    keys = None
    if detailed:
        keys = matrix.lower_rows(max(detailed, key=lambda sheet: "aberta" in sheet.name.lower()))
        cells = matrix.read(min(detailed, key=lambda sheet: "aberta" in sheet.name.lower()))
    else:
        cells = consolidated.read([sheet for sheet in file.sheets if consolidated.fits(sheet)])
    file.ignore(file.sheets, "the others hold the same balance in other units")
    return Reading(balance=cells[["source", "row", "year", "account", "fuel", "energy_ktoe"]], keys=keys)
