"""Adjust: apply the local knowledge in a region file to whole municipalities."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from regionco2.config.settings import Adjustment, Settings
from regionco2.factors.fuels import fuels, parts_of
from regionco2.factors.sectors import find_sector
from regionco2.factors.sets import FactorSet
from regionco2.frames import constant, lookup, recode, set_where, stack
from regionco2.geography.region import Region
from regionco2.geography.registry import describe, municipalities
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine, finding
from regionco2.regional.activity.convert import multiplier_as_sold
from regionco2.regional.adjustments.bunkers import scale
from regionco2.regional.row import completed, row_columns, started

_ROUNDING = 1e-9


def adjust(
    sales: pd.DataFrame, settings: Settings, factor_set: FactorSet, region: Region, years: Collection[int]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Replace and exclude in the file's order, then assign. Each change is a finding with its amount and reason."""
    sales = started(sales, "adjustments")
    # Assigning comes last, or a later entry would scale the quantity that it states.
    changes = sorted((own for own in settings.adjustments if own.year in years), key=lambda own: own.action == "assign")
    if not changes:
        return sales, combine([])
    _refuse_undoing(changes)
    findings = []
    sales = sales.assign(assigned=False)
    for change in changes:
        where = f"{change.source}, [[adjustments]] number {change.number}"
        if change.ibge_code not in region.members.index:
            raise InputError(f"{where}: {describe(change.ibge_code)} is not in the region. Correct it, or remove it.")
        chosen = (
            (sales["ibge_code"] == change.ibge_code) & (sales["year"] == change.year) & (sales["fuel"] == change.fuel)
        )
        factor = (
            multiplier_as_sold(factor_set, settings.blends, change.fuel, change.unit, change.year)
            if change.unit
            else 1.0
        )
        rows, moved, what = _apply(change, sales[chosen], factor, where, sales)
        sales = stack([sales[~chosen], rows])
        unit = fuels().at[change.fuel, "unit"]
        message = f"{describe(change.ibge_code)}, {change.year}: {abs(moved):,.0f} {unit} of {change.fuel} {what}."
        details = {
            "year": change.year,
            "ibge_code": change.ibge_code,
            "fuel": change.fuel,
            "unit": unit,
            "quantity": moved,
        }
        findings.append(
            finding(
                "note",
                "adjustment",
                f"{message} Reason: {change.reason}",
                source=change.source,
                row=change.number,
                **details,
            )
        )
    return sales.drop(columns="assigned"), combine(findings)


def unused_adjustments(settings: Settings, years_with_data: Collection[int]) -> list[pd.DataFrame]:
    """Warn of each entry for a year that is neither in the run nor in any file: it is likely mistyped."""
    template = "{0.source}, [[adjustments]] number {0.number} is for {0.year}, which no file has. Check the year."
    unused = (own for own in settings.adjustments if own.year not in years_with_data)
    return [finding("warning", "setting_unused", template.format(own), source=own.source) for own in unused]


def _refuse_undoing(changes: list[Adjustment]) -> None:
    """A ``replace`` sets the whole figure, so an earlier entry for it would be listed and have no effect."""
    earlier: dict[tuple[int, int, str], Adjustment] = {}
    for change in changes:
        first = earlier.setdefault((change.ibge_code, change.year, change.fuel), change)
        if first is not change and change.action == "replace":
            raise InputError(
                f"{change.source}, [[adjustments]] number {change.number}: this replace undoes number {first.number}, "
                f"which is for the same town, fuel and year. Keep one, or put the replace first."
            )


def _apply(
    change: Adjustment, rows: pd.DataFrame, unit_factor: float, where: str, sales: pd.DataFrame
) -> tuple[pd.DataFrame, float, str]:
    """Return the town's new rows, the quantity that changed, and what became of it."""
    sold = rows["quantity"].sum()
    quantity = sold if change.quantity is None else change.quantity * unit_factor
    _refuse_other_name(change, rows, where, sales)
    if change.action == "replace":
        new = _rescaled(change, rows, quantity / sold) if sold > 0 else _replacement(change, unit_factor, rows)
        return new, quantity - sold, "added" if quantity >= sold else "taken off"
    if change.action == "assign":
        return _assigned(change, rows, quantity, where), quantity, f"assigned to {change.sector}"
    if change.quantity is None and len(rows):
        return _noted(scale(rows, 0.0), change), -quantity, "excluded"
    _require(change, quantity, sold, where, "Check its fuel, year, quantity and unit.")
    return _noted(scale(rows, 1 - min(1.0, quantity / sold)), change), -quantity, "excluded"


def _rescaled(change: Adjustment, rows: pd.DataFrame, ratio: float) -> pd.DataFrame:
    """Bring the rows to the user's figure for the whole year, each keeping its sector."""
    # A downscaled row's category is its state's, and must not pass for the town's once the row counts as reported.
    category = set_where(rows["category"], rows["basis"] != "reported", "")
    return _noted(scale(rows, ratio), change).assign(
        category=category,
        level=constant("municipality", len(rows)),
        basis=constant("reported", len(rows)),
        months=np.int8(12),
        months_lacking=np.int8(0),
        replaced=True,
    )


def _assigned(change: Adjustment, rows: pd.DataFrame, quantity: float, where: str) -> pd.DataFrame:
    """Take from the rows with no sector, then from the other sectors in proportion. Earlier assignments stay."""
    sector = lookup(rows["sector"], str, object)
    sector = np.where(sector == "", lookup(rows["category"], find_sector, object), sector)
    free = (sector != change.sector) & ~rows["assigned"].to_numpy()
    amounts = rows["quantity"].to_numpy()
    cure = "Check its fuel, year, quantity and unit."
    if kept := amounts[~free].sum():
        cure = f"Another {kept:,.0f} is in {change.sector} already, or assigned by an earlier entry. Ask for less."
    elif (rows["adjustment"] != "").any():
        cure = "That is what is left after replace and exclude, which apply first. Ask for less."
    _require(change, quantity, amounts[free].sum(), where, cure)
    part, wanted = np.zeros(len(rows)), quantity
    for pool in (free & (sector == ""), free & (sector != "")):
        held = amounts[pool].sum()
        if held > 0 and wanted > quantity * _ROUNDING:
            part[pool] = min(1.0, wanted / held)
            wanted -= held
    taken = part > 0
    if not taken.any():
        return rows
    noted = _noted(rows, change)
    moved = scale(noted, part)[taken].assign(sector=constant(change.sector, int(taken.sum())), assigned=True)
    return stack([rows[~taken], scale(noted, 1 - part)[taken & (part < 1)], moved])


def _require(change: Adjustment, quantity: float, available: float, where: str, cure: str) -> None:
    if available <= 0 or quantity > available * (1 + _ROUNDING):
        raise InputError(
            f"{where}: {describe(change.ibge_code)} has {available:,.0f} {fuels().at[change.fuel, 'unit']} of "
            f"{change.fuel} to {change.action} in {change.year}, and the entry asks for {quantity:,.0f}. {cure}"
        )


def _refuse_other_name(change: Adjustment, rows: pd.DataFrame, where: str, sales: pd.DataFrame) -> None:
    """Replacing diesel_oil in a town that has diesel_b would add to its sales, not replace them."""
    present = sales["fuel"][(sales["ibge_code"] == change.ibge_code) & (sales["year"] == change.year)].unique()
    for fuel in (own for own in present if rows.empty and parts_of(own)[0] == parts_of(change.fuel)[0]):
        raise InputError(
            f"{where}: the sales of {describe(change.ibge_code)} are {fuel}, not {change.fuel}. Name that."
        )


def _noted(rows: pd.DataFrame, change: Adjustment) -> pd.DataFrame:
    reason = f"{change.action}: {change.reason}"
    return rows.assign(
        adjustment=recode(rows["adjustment"], lambda earlier: f"{earlier}; {reason}" if earlier else reason)
    )


def _replacement(change: Adjustment, unit_factor: float, like: pd.DataFrame) -> pd.DataFrame:
    blank = {name: "" if isinstance(dtype, pd.CategoricalDtype) else 0 for name, dtype in like.dtypes.items()}
    row = {name: value for name, value in blank.items() if name not in row_columns().index} | {
        "year": change.year, "ibge_code": change.ibge_code, "uf": municipalities().at[change.ibge_code, "uf"],
        "level": "municipality", "fuel": change.fuel, "source": change.source, "row": change.number,
        "replaced": True, "given_quantity": change.quantity, "given_unit": change.unit, "unit_factor": unit_factor,
        "quantity": (change.quantity or 0) * unit_factor, "unit": fuels().at[change.fuel, "unit"],
        "adjustment": f"replace: {change.reason}",
    }  # fmt: skip
    types = {
        name: "category" if isinstance(dtype, pd.CategoricalDtype) else dtype for name, dtype in like.dtypes.items()
    }
    return completed(pd.DataFrame([row]), like.columns).astype(types)
