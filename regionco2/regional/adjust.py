"""Adjust: apply the local knowledge in a region file to whole municipalities."""

from collections.abc import Collection

import pandas as pd

from regionco2.config.settings import Adjustment, Settings
from regionco2.errors import InputError
from regionco2.factors.fuels import fuels, parts_of
from regionco2.factors.sets import FactorSet
from regionco2.findings import combine, finding
from regionco2.frames import constant, recode, stack
from regionco2.geography.region import Region
from regionco2.geography.registry import describe, municipalities
from regionco2.regional.bunkers import scale
from regionco2.regional.convert import multiplier_as_sold

_ROUNDING = 1e-9


def adjust(
    sales: pd.DataFrame, settings: Settings, factor_set: FactorSet, region: Region, years: Collection[int]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Replace, exclude or assign, in the file's order. Each change is a finding with its amount and reason."""
    findings = []
    for change in (own for own in settings.adjustments if own.year in years):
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
    return sales, combine(findings)


def _apply(
    change: Adjustment, rows: pd.DataFrame, unit_factor: float, where: str, sales: pd.DataFrame
) -> tuple[pd.DataFrame, float, str]:
    """Return the town's new rows, the quantity that changed, and what became of it."""
    quantity = rows["quantity"].sum() if change.quantity is None else change.quantity * unit_factor
    if change.action == "replace":
        _refuse_other_name(change, rows, where, sales)
        difference = quantity - rows["quantity"].sum()
        return _replacement(change, unit_factor, rows), difference, "added" if difference >= 0 else "taken off"
    if change.quantity is None and len(rows):
        return _noted(scale(rows, 0.0), change), -quantity, "excluded"
    # What already has a sector is not assigned a second time.
    free = ((rows["sector"] == "") | (change.action == "exclude")).to_numpy()
    available = rows["quantity"][free].sum()
    if available <= 0 or quantity > available * (1 + _ROUNDING):
        raise InputError(
            f"{where}: {describe(change.ibge_code)} has {available:,.0f} {fuels().at[change.fuel, 'unit']} of "
            f"{change.fuel} to {change.action} in {change.year}, and the entry asks for {quantity:,.0f}. "
            "Check its fuel, year, quantity and unit."
        )
    part = min(1.0, quantity / available)
    rest = [rows[~free], _noted(scale(rows[free], 1 - part), change)]
    if change.action == "exclude":
        return stack(rest), -quantity, "excluded"
    assigned = _noted(scale(rows[free], part), change).assign(sector=constant(change.sector, int(free.sum())))
    return stack([*rest[: 1 + (part < 1)], assigned]), quantity, f"assigned to {change.sector}"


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
    blank = {name: "" if isinstance(dtype, pd.CategoricalDtype) else 1 for name, dtype in like.dtypes.items()}
    row = blank | {
        "year": change.year, "ibge_code": change.ibge_code, "uf": municipalities().at[change.ibge_code, "uf"],
        "level": "municipality", "fuel": change.fuel, "source": change.source, "row": change.number, "last_row": 0,
        "months": 12, "given_quantity": change.quantity, "given_unit": change.unit, "unit_factor": unit_factor,
        "quantity": (change.quantity or 0) * unit_factor, "unit": fuels().at[change.fuel, "unit"], "basis": "reported",
        "adjustment": f"replace: {change.reason}",
    }  # fmt: skip
    types = {
        name: "category" if isinstance(dtype, pd.CategoricalDtype) else dtype for name, dtype in like.dtypes.items()
    }
    return pd.DataFrame([row]).astype(types)
