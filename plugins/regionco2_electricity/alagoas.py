"""Alagoas's open data: a row for each municipality, year and class, of consumption or of customers."""

from regionco2.plugin import Message, Reading, SourceFile, code_digits, finding, fold, listing, lookup
from regionco2_electricity.classes import with_sectors

_COLUMNS = {
    "code": ["co_mun"],
    "town": ["no_mun"],
    "year": ["ano"],
    "measure": ["inf_categoria"],
    "class": ["inf_subcategoria"],
    "value": ["valor"],
}
_CAVEAT = Message(
    "{source} states no unit; its magnitudes imply MWh. It is reported to lack the free market in its earlier years."
)


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _COLUMNS) is not None


def read(file: SourceFile) -> Reading:
    table = file.find_table(_COLUMNS, _COLUMNS)
    assert table is not None
    consumption = lookup(table.text("measure"), lambda text: fold(text).split()[:1] == ["consumo"], bool)
    # A short code is the state's subtotal.
    table = table.select(consumption & ~lookup(table.text("code"), lambda text: 0 < code_digits(text) < 100, bool))
    rows = table.origin().assign(
        year=table.years("year"),
        ibge_code=table.text("code"),
        municipality=table.text("town"),
        category=table.text("class"),
        quantity=table.numbers("value", "." if table.sheet.separator == "," else ",", blanks=["", "NA"]),
    )
    table.ignore("variavel", "it has one value")
    findings = [finding("note", "source_caveat", _CAVEAT.format(source=table.source), source=table.source)]
    if len(unknown := rows["row"][rows["quantity"].isna()]):
        message = Message("{source}: no figure in row {rows}.", source=table.source, rows=listing(unknown))
        findings.append(finding("warning", "no_figure", message, source=table.source, row=unknown.iloc[0]))
    activity = with_sectors(rows.dropna(subset="quantity"), findings)
    return Reading(activity=activity.assign(uf="AL", trust="code", fuel="electricity", unit="MWh"), findings=findings)
