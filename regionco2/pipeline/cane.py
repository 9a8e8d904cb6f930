"""Gather what the cane balance of a region needs."""

from dataclasses import replace

import numpy as np
import pandas as pd

from regionco2.analyses.cane import ETHANOL_USE_KEYS, CaneBalance, cane_balance, read_cane
from regionco2.config.section import Section
from regionco2.config.settings import Settings
from regionco2.frames import total
from regionco2.geography.region import Region
from regionco2.geography.registry import describe, municipalities, positions_of
from regionco2.inputs.files import Inputs
from regionco2.inputs.load import load
from regionco2.inputs.years import choose_years, coverage
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message, named
from regionco2.pipeline.regional import allocated_sales, emissions_of
from regionco2.text import year_spans


def regional_cane(region: Region, settings: Settings) -> CaneBalance:
    """Take the harvest from ``[cane]`` or IBGE's table, and the ethanol burnt from the region's sales, if given."""
    given = read_cane(Section(f"{settings.files[0][0] if settings.files else region.name}, [cane]", settings.cane))
    loaded = load(settings, fetch=False)
    inputs = loaded.inputs
    if len(settings.years) > 1:
        raise InputError(Message("The cane balance is for one year. Choose it with --year."))
    findings = []
    if "cane_t" in given:
        if not settings.years and not inputs.of("activity"):
            raise InputError(
                Message("Nothing says which year [cane] is for. Add year to the region file, or use --year.")
            )
        (year,) = settings.years or choose_years((), coverage(inputs.of("activity")))
    else:
        year, tonnes = _harvest(region, inputs, settings.years)
        given["cane_t"] = float((tonnes * region.shares).sum())
        findings += _members_without(region, year, tonnes.index, Message("cane harvest"), "cane_t")
    fossil_t = np.nan
    if any((table["year"] == year).any() for table in inputs.of("activity")):
        result = emissions_of(
            allocated_sales(replace(loaded, settings=replace(settings, years=(year,))), region), region
        )
        burnt = result.emissions[result.emissions["reporting"] == "scope1"]
        fossil_t = total(burnt["co2_fossil_t"]) or np.nan
        for fuel, key in ETHANOL_USE_KEYS.items():
            if key not in given and len(rows := burnt[burnt["fuel"] == fuel]):
                given[key] = rows["quantity"].sum()
                # A total that is in no municipality may hold the rest.
                if rows["ibge_code"].notna().all():
                    findings += _members_without(region, year, rows["ibge_code"], named("fuel", fuel), key)
    return replace(cane_balance(region.name, year, given, loaded.factor_set, fossil_t), checks=combine(findings))


def _members_without(
    region: Region, year: int, having: "pd.Series | pd.Index", what: str, key: str
) -> list[pd.DataFrame]:
    members, lacking = region.shares.index, region.members_without(having, year)
    if lacking.empty:
        return []
    message = Message(
        "{count:,} of {members:,} members have no figure for {what} in {year}, and add nothing: {names}. "
        "Set {key} under [cane] if they had some.",
        count=len(lacking),
        members=len(members),
        what=what,
        year=year,
        names=listing(lacking, name=describe),
        key=key,
    )
    return [finding("warning", "no_data", message, year=year)]


def _harvest(region: Region, inputs: Inputs, years: tuple[int, ...]) -> tuple[int, pd.Series]:
    table = inputs.weights.table
    table = table[table["weight"] == "cane_t"]
    if table.empty:
        raise InputError(
            Message(
                "Nothing gives the cane of {region}. Add cane_t under [cane] in a region file, or pass IBGE's "
                "harvest by municipality (SIDRA table 1612) with --data.",
                region=region.name,
            )
        )
    year = years[0] if years else int(table["year"].max())
    tonnes = table[table["year"] == year].drop_duplicates("ibge_code", keep="last").set_index("ibge_code")["value"]
    if tonnes.empty:
        raise InputError(
            Message(
                "The harvest table has no {year}. It covers {years}: choose with --year.",
                year=year,
                years=year_spans(table["year"]),
            )
        )
    if absent := set(region.states) - set(municipalities()["uf"].iloc[positions_of(tonnes.index)]):
        raise InputError(
            Message(
                "The harvest table has no municipality of {states}. Export those states too.", states=sorted(absent)
            )
        )
    if not tonnes.index.isin(region.shares.index).any():
        raise InputError(
            Message("The harvest table has no figure for {region} in {year}.", region=region.name, year=year)
        )
    return year, tonnes
