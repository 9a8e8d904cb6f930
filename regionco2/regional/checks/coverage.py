"""What an inventory lacks: fuels with no data, and members with none."""

from collections.abc import Collection

import pandas as pd

from regionco2.factors.fuels import ELECTRICITY, fuels, parts_of
from regionco2.frames import distinct_rows, lookup
from regionco2.geography.region import Region
from regionco2.geography.registry import describe
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.messages.errors import listing
from regionco2.messages.findings import Severity, combine, finding, findings_for
from regionco2.messages.message import Message, hint
from regionco2.regional.row import place_names
from regionco2.text import year_spans


def missing_fuels(present: Collection[str]) -> list[str]:
    """Return the main fuels of the national balance that are not among those ``present``, pure or as sold."""
    table = fuels()
    pure = {part for fuel in present for part in parts_of(fuel)}
    known = pure | set(table.loc[list(pure), "parent"])
    return [fuel for fuel in table.index[table["expected"] != ""] if fuel not in known]


def coverage_findings(
    sales: pd.DataFrame, years: Collection[int], region: Region, given: pd.DataFrame, coverage: str
) -> pd.DataFrame:
    """Return findings on missing years, fuels and members. ``given`` has each ``year`` and ``fuel`` in any file."""
    fuel_years, _ = distinct_rows(sales, ["year", "fuel"])
    gaps: dict[tuple[str, tuple[str, ...]], list[int]] = {}
    for year in years:
        missing = missing_fuels(fuel_years["fuel"][fuel_years["year"] == year].tolist())
        in_no_file = missing_fuels(given["fuel"][given["year"] == year].tolist())
        sold = {fuel for fuel in missing if fuels().at[fuel, "expected"] == "distributors" or fuel == ELECTRICITY}
        if coverage == "full":
            # The balance has every fossil fuel, so one that the region lacks has only no key here.
            in_no_file = [fuel for fuel in in_no_file if fuel in sold or fuels().at[fuel, "origin"] != "fossil"]
        by_cause = {
            "no_file": [fuel for fuel in in_no_file if fuel in sold],
            "no_record": [fuel for fuel in missing if fuel not in in_no_file],
            "not_sold": [fuel for fuel in in_no_file if fuel not in sold],
        }
        for cause, names in by_cause.items() if (fuel_years["year"] == year).any() else [("no_year", ["*"])]:
            if names:
                gaps.setdefault((cause, tuple(names)), []).append(year)
    notes = []
    for (cause, lacking), gap_years in gaps.items():
        severity, code, template = _GAPS[cause]
        message = template.format(fuels=lacking, years=year_spans(gap_years))
        notes.append(finding(severity, code, message, year=gap_years[0] if len(gap_years) == 1 else None))
    return combine([*notes, *_members_without_data(sales, region)])


_GAPS: dict[str, tuple[Severity, str, Message]] = {
    "no_year": (
        "warning",
        "missing_year",
        Message("The region has no data for {years}: its totals are empty, not zero."),
    ),
    "no_file": (
        "warning",
        "missing_fuels",
        Message("Missing in {years}, since no file has them: {fuels:fuel}. Totals are partial."),
    ),
    "no_record": (
        "note",
        "fuel_not_recorded",
        Message("The files give the region no figure in {years} for: {fuels:fuel}."),
    ),
    "not_sold": (
        "note",
        "industry_partial",
        Message("Fuels that distributors do not sell are missing in {years}, so industry is partial: {fuels:fuel}."),
    ),
}


def _members_without_data(sales: pd.DataFrame, region: Region) -> list[pd.DataFrame]:
    members, notes = region.shares.index, []
    for year, rows in sales.groupby("year").indices.items():
        lacking = region.members_without(sales["ibge_code"].to_numpy()[rows], year)
        if len(lacking):
            message = Message("{count:,} of {members:,} municipalities have no data on any fuel in {year}: {towns}.")
            message = message.format(
                count=len(lacking), members=len(members), year=year, towns=listing(lacking, 5, describe)
            )
            notes.append(finding("note", "no_data", message, year=year))
    return notes


def missing_years(covered: pd.DataFrame) -> list[pd.DataFrame]:
    findings = []
    for fuel, years in covered.groupby("fuel", observed=True)["year"]:
        for year in sorted(set(range(years.min(), years.max())) - set(years)):
            message = Message("{fuel:fuel} has no figures for {year}; the files cover {years}.")
            message = message.format(fuel=fuel, year=year, years=year_spans(years))
            findings.append(finding("warning", "missing_year", message, fuel=fuel, year=year))
    return findings


def part_years(sales: pd.DataFrame) -> pd.DataFrame:
    """Return a warning for each source, fuel and year that has fewer than twelve months."""
    parts, _ = distinct_rows(sales[sales["months"] < WHOLE_YEAR], ["source", "fuel", "year", "months"])
    message = Message("{source} has only {months} month(s) of {fuel:fuel} in {year}.")
    short = (
        sales[sales["months_lacking"] > 0].drop_duplicates(["source", "row", "fuel", "year"]).drop(columns="quantity")
    )
    fewer = Message(
        "{source}, row {row}: this series of {fuel:fuel} in {place} has only {count} month(s) of {year}, fewer than "
        "the others. Give 0 for a month with no use."
    ).each(short, place=place_names(short, Message("the region")), count=short["months"] - short["months_lacking"])
    return combine(
        [
            findings_for(parts, "warning", "part_year", message.each(parts)),
            findings_for(short, "warning", "part_year", fewer),
        ]
    )


def reductants_as_fuel(sales: pd.DataFrame) -> pd.DataFrame:
    """Warn of the user's coke and coking coal that count as burnt: most of Brazil's reduces ore."""
    is_coke = lookup(sales["fuel"], lambda fuel: fuel.startswith(("coke", "coking_coal")) and "gas" not in fuel, bool)
    rows = sales[is_coke & ~sales["process"] & (sales["basis"] == "reported") & (sales["sector"] != "non_energy")]
    message = Message(
        "{source}, row {row}: this {fuel:fuel} counts as burnt, in scope 1.{advice}",
        advice=hint(
            Message("If it reduces ore at a listed steel works, use --coverage full and the works' name in sites.csv.")
        ),
    )
    rows = rows.drop_duplicates(["source", "row", "year", "fuel"])
    return findings_for(rows, "warning", "reductant_as_fuel", message.each(rows))
