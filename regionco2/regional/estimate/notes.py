"""What a run should say of its estimates."""

from collections.abc import Iterator

import pandas as pd

from regionco2.frames import categorical
from regionco2.geography.region import Region
from regionco2.messages.findings import Severity, finding, findings_for
from regionco2.messages.message import Message, hint
from regionco2.regional.estimate.keys import field_shares
from regionco2.regional.estimate.sites import Evidence
from regionco2.text import year_spans

# Plants that closed before this year are not in the list.
_LIST_IS_GOOD_FROM = 2015
_UNPLACED = Message("{title}, {year}: {ktoe:,.0f} ktoe are in no municipality, and count only in the total of {area}.")


def years_lacking(years: tuple[int, ...], use: pd.DataFrame) -> list[pd.DataFrame]:
    message = Message(
        "No energy balance covers {year}, so that year has only sales.{advice}",
        advice=hint(Message("Give EPE's open matrix with --data.")),
    )
    lacking = sorted(set(years) - set(use["year"]))
    return [finding("warning", "estimate_lacking", message.format(year=year), year=year) for year in lacking]


def on_shortfall(wanted: pd.Series, short: pd.Series) -> Iterator[pd.DataFrame]:
    unknown = Message(
        "The {fuel:fuel} of oil fields and refineries ({wanted:,.0f} ktoe in Brazil in {year}) is not added: without "
        "every state's sales, it cannot be told from them."
    )
    beyond = Message(
        "In {year} the balance has {rest:,.0f} ktoe more {fuel:fuel} than sales, fields and refineries hold."
    )
    for (year, fuel), ktoe in wanted.items():
        if not short[year, fuel] <= ktoe:
            message = unknown if pd.isna(short[year, fuel]) else beyond
            values = {"year": year, "fuel": fuel, "wanted": ktoe, "rest": max(0, short[year, fuel] - ktoe)}
            yield finding("note", "estimate_lacking", message.format(**values), year=year, fuel=fuel)


def on_estimates(shares: pd.DataFrame, region: Region, evidence: Evidence) -> Iterator[pd.DataFrame]:
    """Say what each block rests on here, and what stays with a state or the nation."""
    shares = shares.assign(title=categorical(shares["title"]))
    here = shares[shares["ibge_code"].isin(region.shares.index)]
    for (block, title, weight, borrowed), years in here.groupby(
        ["block", "title", "weight", "borrowed"], observed=True
    )["year"]:
        message = Message("{title}, {years}: estimated from the national balance, by {weight}.")
        message = message.format(title=title, years=year_spans(years), weight=weight)
        severity: Severity = "warning" if borrowed and block == "gas_power" else "note"
        lent = message + " " + Message("That key is not of the year itself.")
        yield finding(severity, "estimate_borrowed", lent) if borrowed else finding("note", "estimated", message)
    for shares_year, years in here[here["shares_year"] > 0].groupby("shares_year")["year"]:
        message = Message("The balance of {years} has less detail, so its fuels and uses take the shares of {other}.")
        yield finding("note", "estimate_borrowed", message.format(years=year_spans(years), other=shares_year))
    if len(early := here["year"][(here["site"] != "") & (here["year"] < _LIST_IS_GOOD_FROM)]):
        message = Message(
            "Closed plants are not listed: in {years} their towns lack their fuel, and the other plants take too much."
        )
        yield finding("warning", "estimate_borrowed", message.format(years=year_spans(early)))
    if (here["block"] == "piped_gas").any():
        message = Message(
            "Piped gas is put only in towns that may be served: São Paulo's list, and elsewhere the urban "
            "concentrations, which is our assumption. A town's figure can be far off: ask its distributor."
        )
        yield finding("note", "piped_gas", message)
    unplaced = shares[(shares["ibge_code"] == 0) & shares["uf"].isin(["", *region.states])]
    sums = unplaced.groupby(["year", "title", "uf"], observed=True, as_index=False)["ktoe"].sum().query("ktoe >= 1")
    area = pd.Series([uf or Message("Brazil") for uf in sums["uf"]], sums.index, object)
    yield findings_for(sums, "note", "estimate_unplaced", _UNPLACED.each(sums, area=area))
    yield from _at_sea(shares[shares["block"] == "fields"], region, evidence)


def _at_sea(fields: pd.DataFrame, region: Region, evidence: Evidence) -> Iterator[pd.DataFrame]:
    message = Message("Fields at sea off {uf} burnt about {ktoe:,.0f} ktoe in {year}, which count in Brazil alone.")
    for year, ktoe in fields.groupby("year")["ktoe"].sum().items():
        at_sea = field_shares(evidence, year)[1]["gas_sea"] * ktoe
        rows = at_sea[(at_sea >= 1) & at_sea.index.isin(region.whole_states)].reset_index(name="ktoe").assign(year=year)
        yield findings_for(rows, "note", "estimate_unplaced", message.each(rows))
