"""The Common Reporting Framework's exchange workbook (eCRF), built from its description.

Importers find sheets and columns by their English names, want exactly these three sheets, and need numeric cells.
"""

from pathlib import Path
from typing import Any

import pandas as pd

from regionco2.analyses.gpc import confidential, entered, references
from regionco2.analyses.gpc_table import gpc_rows, gpc_table, lacking_from_basic
from regionco2.analyses.summary import summarise_year
from regionco2.bundled import read_bundled
from regionco2.factors.fuels import ELECTRICITY, fuel_name, holds_any
from regionco2.frames import total
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import region_name, shortfall_lines
from regionco2.outputs.workbooks.sheets import new_workbook
from regionco2.regional.checks.coverage import missing_fuels
from regionco2.results.result import Result
from regionco2.version import VERSION

_SCOPES = {1: "Direct emissions", 2: "Indirect emissions", 3: "Outside city boundary"}
_KEY_PRECEDENCE = ["C", "NE", "IE", "NO"]
_KG_PER_T = 1000
# CityCatalyst maps units by labels of this form. Only the first was read in its code.
_UNIT_LABELS = {"l": "Liters (l)", "kg": "Kilograms (kg)", "m3": "Cubic meters (m3)", "MWh": "Megawatt hours (MWh)"}


def write_ecrf(result: Result, path: Path, _: Language) -> None:
    """Write the last year with data."""
    rows = gpc_rows(result, result.last_year)
    table = gpc_table(rows, result, result.last_year)
    # CityCatalyst's importer does not know II.5.3.
    is_blank = (table["key"] == "NE") & table["reference"].str.startswith("III")
    listed = table[(table["reference"] != "II.5.3") & ~is_blank]
    data = pd.DataFrame([_data_row(row, rows, result) for row in listed.itertuples()])
    headers = read_bundled("regionco2.outputs.workbooks", "ecrf_columns.csv").set_index("field")["header"]
    cells = data.reindex(columns=headers.index).astype(object)
    with new_workbook(path) as book:
        book.add_rows("eCRF_1", _city_rows(result, table), [18, 40, 90])
        book.add_rows("eCRF_2", _summary_rows(listed, rows, result), [58, *[16] * 6, 110], header_rows=[1, 2])
        book.add_rows(
            "eCRF_3", [list(headers), *cells.where(cells.notna(), None).to_numpy().tolist()], [22] * len(headers), [0]
        )


def _data_row(row: Any, rows: pd.DataFrame, result: Result) -> dict[str, Any]:
    head = {
        "year": result.last_year,
        "reference": row.reference,
        "sector": row.crf_sector,
        "sub_sector": row.crf_sub_sector,
        "scope": _SCOPES[row.scope],
    }
    if row.key:
        return head | {"key": row.key, "description": row.explanation}
    if not row.fuel:
        return head | {"co2e": row.co2e_t, "description": "Entered by the compiler.", "source": row.explanation}
    gwp, sources = result.trace.factors.gwp, _sources(_summed_in(row, rows), row.fuel, result)
    carbon_year = int(_summed_in(row, rows)["carbon_year"].iloc[0])
    tonnes = {
        "co2": row.co2_fossil_t,
        "ch4": row.ch4_t,
        "n2o": row.n2o_t,
        "co2e": row.co2e_t,
        "biogenic": row.co2_biogenic_t,
    }
    factors = (
        {f"factor_{gas}": _KG_PER_T * amount / row.quantity for gas, amount in tonnes.items()} if row.quantity else {}
    )
    return (
        head
        | factors
        | tonnes
        | {
            # These two columns are tonnes of CO2e, not of the gas.
            "ch4": row.ch4_t * gwp["CH4"],
            "n2o": row.n2o_t * gwp["N2O"],
            "fuel": fuel_name(row.fuel),
            "amount": row.quantity,
            "unit": _UNIT_LABELS.get(row.unit, row.unit),
            "description": _description(row, rows, result),
            "source": "; ".join(sources),
            "quality": row.activity_quality,
            "factor_unit": f"kg/{row.unit}",
            "oxidation": row.oxidised_fraction,
            "factor_year": result.last_year if row.fuel == ELECTRICITY else carbon_year or None,
            "factor_scale": "Default" if row.factor_quality == "L" else "National",
            "factor_description": "; ".join(filter(None, [result.factor_set.name, row.technology])),
            "factor_source": "; ".join(
                filter(
                    None,
                    [row.grid_source, row.energy_source * (row.fuel != ELECTRICITY), row.carbon_source, row.gas_source],
                )
            ),
            "factor_quality": row.factor_quality,
        }
    )


def _sources(summed: pd.DataFrame, fuel: str, result: Result) -> list[str]:
    """Return the input files that have a part in some totals of one fuel."""
    activity, key = result.trace.activity, ["sector", "allocation", "basis", "bunker"]
    sales = activity[holds_any(activity["fuel"], [fuel]) & (activity["year"] == result.last_year)]
    terms = sales[["source", "basis", "bunker", "profile"]].drop_duplicates()
    terms = terms.merge(result.trace.allocation[["profile", "sector", "allocation"]], on="profile")
    return list(
        terms["source"][pd.MultiIndex.from_frame(terms[key]).isin(pd.MultiIndex.from_frame(summed[key]))].unique()
    )


def _summed_in(row: Any, rows: pd.DataFrame) -> pd.DataFrame:
    """Return the totals that one row of the GPC table sums."""
    return rows[rows["exported"] & (rows["reference"] == row.reference) & (rows["fuel"] == row.fuel)]


def _description(row: Any, rows: pd.DataFrame, result: Result) -> str:
    summed = _summed_in(row, rows)
    method = "Metered use" if row.fuel == ELECTRICITY else "Fuel sales"
    notes = [f"{method} ({row.basis}); sectors: {row.sector}; allocation: {row.allocation}."]
    notes += [f"IPCC {row.ipcc}."] if row.ipcc else []
    notes += (
        ["Transport of unknown mode is taken as road."] if (summed["sector"] == "transport_unspecified").any() else []
    )
    if row.reference == "I.6.1" and summed["allocation"].isin(["national", "calibrated", "categories"]).any():
        notes.append("It may hold fuel for power stations, which scope 2 counts too.")
    if len(left_out := rows["fuel"][(rows["reference"] == row.reference) & ~rows["exported"]].unique()):
        notes.append(f"Downscaled and left out: {', '.join(left_out)}.")
    if row.scope == 1 and (missing := [fuel for fuel in missing_fuels(rows["fuel"].unique()) if fuel != ELECTRICITY]):
        notes.append(f"Missing from the inventory: {', '.join(missing)}.")
    figures = summarise_year(result, result.last_year)
    notes += ["Fewer than twelve months."] if row.fuel in figures["part_year_fuels"] else []
    if count := figures[f"municipalities_without_{'electricity' if row.fuel == ELECTRICITY else 'fuel'}"]:
        notes.append(f"{count:,} of {len(result.region.shares):,} municipalities have no data, and are left out.")
    if given := result.settings.gpc.get("notation_keys", {}).get(row.reference):
        notes.append(f"The region file gives the key {given['key']}, but there is a figure, which stands.")
    return " ".join(notes)


def _city_rows(result: Result, table: pd.DataFrame) -> list[list[Any]]:
    options, shares = result.settings.gpc, result.region.shares
    values = dict(options) | {
        "type": "Community-scale inventory"
        + ": stationary energy and transportation only" * (not entered(options, result.last_year)),
        "city": region_name(result, Language()),
        "country": "Brazil",
        "region": ", ".join(result.region.states),
        "year": result.last_year,
        "boundary": f"{len(shares)} municipalities" if len(shares) > 1 else "The municipality",
        "area": float(result.region.area_km2.sum()),
        "population": total(result.population(result.last_year)),
        "software": f"regionco2 {VERSION}",
        "level": f"Part of BASIC. Not estimated: {lacking}."
        if (lacking := ", ".join(lacking_from_basic(table)))
        else "BASIC",
        "gases": "CO2, CH4, N2O",
        "gwp": f"IPCC {result.settings.gwp.upper()}, 100 years",
        "method": "Fuel sales, after Pinto (1999). The GPC pairing and the quality grades are our assumptions.",
    }
    layout = read_bundled("regionco2.outputs.workbooks", "ecrf_city.csv")
    return [[row.group, row.label, values.get(row.field)] for row in layout.itertuples()]


def _cells(rows: pd.DataFrame) -> list[Any]:
    """Return a figure or a key for each of the three scopes."""
    cells = []
    for scope in _SCOPES:
        in_scope = rows[rows["scope"] == scope]
        figure = total(in_scope["co2e_t"][in_scope["key"] == ""])
        cells += [figure, min(in_scope["key"], key=_KEY_PRECEDENCE.index) if figure is None and len(in_scope) else None]
    return cells


def _key_notes(rows: pd.DataFrame, is_total: bool) -> list[str]:
    """Explain a sub-sector's every key, and a total's where it shows one."""
    has_figure = rows["scope"].isin(rows["scope"][rows["key"] == ""])
    keyed = rows[(rows["key"] != "") & ~(has_figure & is_total)]
    alike = keyed.groupby(["key", "explanation"], sort=False)["reference"]
    return [f"{', '.join(keyed_references)} {key}: {explanation}" for (key, explanation), keyed_references in alike]


def _left_out_notes(rows: pd.DataFrame, result: Result) -> list[str]:
    """Name what the inventory has and a summary row does not. A confidential figure is not given."""
    withheld = rows["reference"].isin(confidential(result.settings.gpc))
    unknown = rows["co2e_t"].isna()
    downscaled = rows[~withheld & ~unknown].groupby(["reference", "fuel"])["co2e_t"].sum()
    reasons = {
        "as downscaled": [
            f"{fuel_name(fuel)} in {reference}, {co2e_t:,.3f} t CO2e"
            for (reference, fuel), co2e_t in downscaled.items()
        ],
        "as confidential": sorted(set(rows["reference"][withheld])),
        "for want of a grid factor": sorted(set(rows["reference"][~withheld & unknown])),
    }
    return [f"Left out {reason}: {'; '.join(names)}." for reason, names in reasons.items() if names]


def _summary_rows(table: pd.DataFrame, placed: pd.DataFrame, result: Result) -> list[list[Any]]:
    figures, left_out = summarise_year(result, result.last_year), placed[~placed["exported"]]
    left_out_of = left_out["reference"].map(references()["summary_row"])
    rows: list[list[Any]] = [
        ["Summary of emissions"],
        ["Sector > Sub-sector", "Direct emissions", "", "Grid energy", "", "Outside the boundary", "", "Explanation"],
        ["", *["t CO2e", "Notation key"] * 3, ""],
    ]
    for line in read_bundled("regionco2.outputs.workbooks", "ecrf_summary.csv").itertuples():
        covered = table[table["summary_row"].between(line.first_row, line.last_row)]
        if line.key and covered.empty:
            rows.append([line.label, None, line.key, None, None, None, None, line.note])
            continue
        notes = _left_out_notes(left_out[left_out_of.between(line.first_row, line.last_row)], result)
        notes += _key_notes(covered, is_total=line.first_row != line.last_row)
        rows.append([line.label, *_cells(covered), " ".join(filter(None, ["" if line.key else line.note, *notes]))])
    if (basic := figures["gpc_basic_energy_co2e_t"]) is not None:
        rows[-1][-1] += f" BASIC, energy only: {basic:,.3f} t CO2e."
    if entered(result.settings.gpc, result.last_year) and figures["gpc_basic_co2e_t"] is not None:
        rows[-1][-1] += f" BASIC, with the figures entered: {figures['gpc_basic_co2e_t']:,.3f} t CO2e."
    rows[-1][-1] += "".join(f" {line}" for line in shortfall_lines(figures, len(result.region.shares), Language()))
    if moved := figures["gpc_aviation_moved_to_scope3_co2e_t"]:
        rows[-1][-1] += (
            f" {moved:,.3f} t CO2e of jet fuel, in regionco2's scope 1, are outside the boundary here (II.4.3)."
        )
    return rows
