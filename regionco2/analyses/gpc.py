"""An inventory in the terms of the Global Protocol for Community-Scale inventories (GPC)."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.config.settings import Settings
from regionco2.frames import total
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.regional.adjustments.bunkers import AVIATION_FUELS
from regionco2.regional.emissions.rates import MEASURES
from regionco2.regional.row import is_modelled, reportings

_AMOUNTS = ["quantity", *MEASURES]
_ROAD, _LOCAL_FLIGHTS, _LEAVING_FLIGHTS, _LEAVING_SHIPS = "II.1.1", "II.4.1", "II.4.3", "II.3.3"
_IPCC_DEFAULTS = "ipcc2006"
_BUNKER_CATEGORIES = {_LEAVING_FLIGHTS: "1A3ai", _LEAVING_SHIPS: "1A3di"}


@cache
def references() -> pd.DataFrame:
    """Return ``scope``, ``basic`` and the eCRF's labels by ``reference``. I.4.4 is scope 1, but not in BASIC."""
    return read_bundled("regionco2.analyses", "gpc_references.csv").set_index("reference")


@cache
def _sectors() -> pd.DataFrame:
    return read_bundled("regionco2.analyses", "gpc_sectors.csv").set_index("sector")


def by_reference(totals: pd.DataFrame, options: Mapping[str, Any]) -> pd.DataFrame:
    """Add ``reference``, ``ipcc``, the two quality grades and ``exported`` to one year's totals.

    ``options`` is the region file's ``[gpc]``. Downscaled and estimated rows are exported only if it opts in.
    """
    rows = _placed(totals, options)
    return rows.assign(
        activity_quality=np.select([is_modelled(rows), rows["allocation"].isin(["given", "class"])], ["L", "H"], "M"),
        factor_quality=np.where(rows["carbon_set"] == _IPCC_DEFAULTS, "L", "M"),
    )


def entered(options: Mapping[str, Any], year: int) -> list[dict[str, Any]]:
    """Return the figures from elsewhere, such as waste, that the region file gives for a year."""
    given = options.get("figures", ())
    return [figure for figure in given if figure["year"] == year and figure["reference"] not in confidential(options)]


def confidential(options: Mapping[str, Any]) -> list[str]:
    """Return the references that the user withholds with the key C."""
    return [reference for reference, entry in options.get("notation_keys", {}).items() if entry["key"] == "C"]


def _placed(totals: pd.DataFrame, options: Mapping[str, Any]) -> pd.DataFrame:
    rows = totals[totals["reporting"].isin(reportings().index[reportings()["in_gpc"]])]
    sector = rows["sector"].mask(
        rows["fuel"].isin(AVIATION_FUELS) & (rows["sector"] == "transport_unspecified"), "transport_air"
    )
    # In the balance, transport burns fuel oil only in ships.
    sector = sector.mask((rows["fuel"] == "fuel_oil") & (sector == "transport_unspecified"), "transport_water")
    pairing, grid, bunker = _sectors().loc[sector], rows["reporting"] == "scope2", rows["reporting"] == "bunker"
    reference = pd.Series(
        np.where(grid, pairing["electricity_reference"], pairing["fuel_reference"]), rows.index, object
    )
    reference = reference.mask(bunker, np.where(reference == _LOCAL_FLIGHTS, _LEAVING_FLIGHTS, _LEAVING_SHIPS))
    ipcc = np.select([grid, bunker], ["", reference.map(_BUNKER_CATEGORIES)], pairing["ipcc"])
    rows = rows.assign(reference=reference, ipcc=ipcc)
    jet, local = (
        rows[(reference == _LOCAL_FLIGHTS) & (rows["fuel"] == "jet_kerosene")],
        options.get("local_aviation_share", 0.0),
    )
    if len(jet):
        parts = [
            jet.assign(reference=flights, **{name: jet[name] * share for name in _AMOUNTS})
            for flights, share in ((_LOCAL_FLIGHTS, local), (_LEAVING_FLIGHTS, 1 - local))
            if share > 0
        ]
        rows = pd.concat([rows.drop(jet.index), *parts], ignore_index=True)
    admitted = ~is_modelled(rows) | options.get("include_downscaled", False)
    return rows.assign(exported=admitted & rows["co2e_t"].notna() & ~rows["reference"].isin(confidential(options)))


def key_findings(emissions: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Warn of each year in which a notation key or a figure of the user's meets a computed figure."""
    keys = settings.gpc.get("notation_keys", {})
    figures = settings.gpc.get("figures", ())
    if not (keys or figures) or emissions.empty:
        return combine([])
    cell = ["year", "sector", "fuel", "reporting", "basis"]
    totals = emissions.groupby(cell, observed=True)[_AMOUNTS].sum(min_count=1).reset_index()
    rows = _placed(totals.astype(dict.fromkeys(cell[1:], object)), settings.gpc)
    computed = set(zip(rows["year"][rows["exported"]], rows["reference"][rows["exported"]], strict=True))
    twice = Message(
        "The figure entered for {reference} in {year} adds to one that was computed. Check that they do not overlap."
    )
    findings = [
        finding("warning", "gpc_figure_beside", twice.format(**figure), year=figure["year"])
        for figure in figures
        if (figure["year"], figure["reference"]) in computed
    ]
    for (year, reference), keyed in rows[rows["reference"].isin(keys)].groupby(["year", "reference"]):
        if co2e_t := keyed["co2e_t"].sum():
            key = keys[reference]["key"]
            message = Message(
                "[gpc] notation_keys gives {reference} the key {key}, "
                "but {year} has {co2e_t:,.1f} t CO2e there. {outcome}",
                reference=reference, key=key, year=year, co2e_t=co2e_t,
                outcome=_outcome(key, references().at[reference, "basic"], keyed["exported"].any()),
            )  # fmt: skip
            affected_t = round(abs(keyed["co2_fossil_t"].sum()), 3)
            findings.append(finding("warning", "notation_key", message, year=year, co2_at_stake_t=affected_t))
    return combine(findings)


def _outcome(key: str, is_basic: bool, is_exported: bool) -> Message:
    if key == "C":
        left_out = (
            Message("They are left out of the eCRF, the GPC sheet and the GPC totals, BASIC among them.")
            if is_basic
            else Message("They are left out of the eCRF, the GPC sheet and the GPC totals.")
        )
        return (
            left_out
            + " "
            + Message("Every other sheet and file still shows them: share only the eCRF, or remove the key.")
        )
    if is_exported:
        return Message("The figure stands and the key is ignored. Remove the key, or correct the data.")
    return Message("They are downscaled, so the key stands in their place. Check that it is true.")


def gpc_totals(rows: pd.DataFrame, figures: list[dict[str, Any]]) -> dict[str, float | None]:
    """Return the totals [t CO2e] of ``by_reference``. Generation for the grid is in scope 2, so not in BASIC."""
    terms, co2e_t, exported = references().loc[rows["reference"]].set_axis(rows.index), rows["co2e_t"], rows["exported"]
    others = [figure["co2e_t"] for figure in figures if references().at[figure["reference"], "basic"]]
    return {
        "gpc_basic_co2e_t": total(pd.Series([*co2e_t[exported & terms["basic"]], *others], dtype=float)),
        "gpc_basic_energy_co2e_t": total(co2e_t[exported & terms["basic"]]),
        "gpc_basic_energy_with_downscaled_co2e_t": total(co2e_t[terms["basic"]].dropna()),
        "gpc_scope1_co2e_t": total(co2e_t[exported & (terms["scope"] == 1)]),
        "gpc_grid_generation_co2e_t": total(co2e_t[exported & (rows["reference"] == "I.4.4")]),
        "gpc_left_out_beyond_basic_co2e_t": total(
            co2e_t[~exported & ~terms["basic"] & (rows["reporting"] == "scope1")]
        ),
        "gpc_aviation_moved_to_scope3_co2e_t": total(
            co2e_t[exported & (terms["scope"] == 3) & (rows["reporting"] == "scope1")]
        ),
    }


def notation_keys(rows: pd.DataFrame, options: Mapping[str, Any]) -> dict[str, tuple[str, str]]:
    """Return a key and its explanation for each reference with no figure. NO and C are only ever the user's."""
    exported, keys = rows[rows["exported"]], {}
    filled, given = set(exported["reference"]), options.get("notation_keys", {})
    unknown_mode = (exported["sector"] == "transport_unspecified").any() and _ROAD in filled
    for reference, scope in references()["scope"].drop(list(filled)).items():
        left_out = rows[rows["reference"] == reference]
        if reference in given:
            keys[reference] = given[reference]["key"], given[reference]["explanation"]
        elif len(left_out):
            is_downscaled = left_out["co2e_t"].notna().any()
            keys[reference] = (
                "NE",
                Message("Only a downscaled or estimated figure exists.")
                if is_downscaled
                else Message("There is no grid factor."),
            )
        elif _ROAD in filled and (
            reference in ("II.1.3", "II.5.1") or (reference in ("II.2.1", "II.3.1") and unknown_mode)
        ):
            keys[reference] = "IE", Message("Included in II.1.1, by the fuel-sales method.")
        elif reference == _LOCAL_FLIGHTS and _LEAVING_FLIGHTS in filled:
            keys[reference] = "IE", Message("Included in II.4.3.")
        elif scope == 2 and reference.startswith("II") and {"I.1.2", "I.2.2"} <= filled:
            keys[reference] = "IE", Message("Included in the electricity of buildings, I.1.2 and I.2.2.")
        else:
            keys[reference] = "NE", Message("No data.")
    return keys
