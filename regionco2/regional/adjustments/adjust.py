"""Adjust: apply the local knowledge in a region file to whole municipalities."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from regionco2.config.settings import Adjustment, Settings
from regionco2.factors.fuels import fuels, parts_of
from regionco2.factors.sets import FactorSet
from regionco2.frames import constant, recode, set_where, stack
from regionco2.geography.region import Region
from regionco2.geography.registry import describe, municipalities
from regionco2.inputs.weights import Weights
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message, joined
from regionco2.regional.activity.convert import multiplier_as_sold
from regionco2.regional.adjustments.assign import PLACE, assign, sector_of
from regionco2.regional.adjustments.bunkers import scale
from regionco2.regional.adjustments.move import moved_rows
from regionco2.regional.row import completed, is_modelled, row_columns, started

_ROUNDING = 1e-9
_TRACE_LINES = {
    "replace": Message("replace: {reason}"),
    "exclude": Message("exclude: {reason}"),
    "assign": Message("assign: {reason}"),
    "move": Message("move: {reason}"),
}
_TOO_MUCH = {
    "move": Message(
        "{town} has {available:,.0f} {unit} of {fuel:fuel} to move in {year}, and the entry asks for {asked:,.0f}."
    ),
    "exclude": Message(
        "{town} has {available:,.0f} {unit} of {fuel:fuel} to exclude in {year}, and the entry asks for {asked:,.0f}."
    ),
    "assign": Message(
        "{town} has {available:,.0f} {unit} of {fuel:fuel} to assign in {year}, and the entry asks for {asked:,.0f}."
    ),
}
_CHECK_ENTRY = Message("Check its fuel, year, quantity and unit.")


def adjust(
    sales: pd.DataFrame,
    settings: Settings,
    factor_set: FactorSet,
    region: Region,
    years: Collection[int],
    weights: Weights,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Replace, exclude and move in the file's order, then assign. Each change is a finding with its amount and reason.

    An entry's quantity is converted to the fuel's unit, and is the whole municipality's, before any clip.
    """
    sales = started(sales, "adjustments")
    # Assigning comes last, or a later entry would scale the quantity that it states.
    changes = [change for change in settings.adjustments if change.year in years]
    changes.sort(key=lambda change: change.action == "assign")
    if not changes:
        return sales, combine([])
    _refuse_undoing(changes)
    findings = []
    sales = sales.assign(assigned=False)
    for change in changes:
        if change.ibge_code not in region.members.index:
            reason = Message("{town} is not in the region. Correct it, or remove it.", town=describe(change.ibge_code))
            raise _refusal(change, reason)
        chosen = (
            (sales["ibge_code"] == change.ibge_code) & (sales["year"] == change.year) & (sales["fuel"] == change.fuel)
        ) & (sales["site"] == "")
        factor = (
            multiplier_as_sold(factor_set, settings.blends, change.fuel, change.unit, change.year)
            if change.unit
            else 1.0
        )
        rows, moved = _apply(change, sales[chosen], factor, sales)
        if change.action == "move":
            leaving = _noted(scale(sales[chosen], -moved / sales["quantity"][chosen].sum()), change)
            try:
                rows = stack([rows, moved_rows(change, leaving, region, weights)])
            except InputError as error:
                raise _refusal(change, error.message) from None
            findings.append(_leaves_region(change, sales[chosen], rows, region))
        sales = stack([sales[~chosen], rows])
        findings.append(_change_note(change, moved))
    return sales.drop(columns="assigned"), combine(findings)


def _leaves_region(change: Adjustment, before: pd.DataFrame, after: pd.DataFrame, region: Region) -> pd.DataFrame:
    had, has = ((rows["quantity"] * region.share_of(rows)).sum() for rows in (before, after))
    if has >= had * (1 - _ROUNDING):
        return combine([])
    details = {"year": change.year, "fuel": change.fuel, "quantity": had - has, "unit": before["unit"].iloc[0]}
    message = Message("{entry} moves {quantity:,.0f} {unit} of {fuel:fuel} out of the region, whose total falls.")
    return finding("warning", "moved_out", message.format(entry=_entry(change), **details), **details)


def _change_note(change: Adjustment, moved: float) -> pd.DataFrame:
    if change.action == "assign":
        message = Message(
            "{town}, {year}: {amount:,.0f} {unit} of {fuel:fuel} assigned to {sector:sector}. Reason: {reason}"
        )
    elif change.action == "exclude":
        message = Message("{town}, {year}: {amount:,.0f} {unit} of {fuel:fuel} excluded. Reason: {reason}")
    elif change.action == "move":
        message = Message("{town}, {year}: {amount:,.0f} {unit} of {fuel:fuel} moved to other towns. Reason: {reason}")
    elif moved >= 0:
        message = Message("{town}, {year}: {amount:,.0f} {unit} of {fuel:fuel} added. Reason: {reason}")
    else:
        message = Message("{town}, {year}: {amount:,.0f} {unit} of {fuel:fuel} taken off. Reason: {reason}")
    details = {"year": change.year, "fuel": change.fuel, "unit": fuels().at[change.fuel, "unit"]}
    message = message.format(
        town=describe(change.ibge_code), amount=abs(moved), sector=change.sector, reason=change.reason, **details
    )
    details |= {"source": change.source, "row": change.number, "ibge_code": change.ibge_code, "quantity": moved}
    return finding("note", "adjustment", message, **details)


def _entry(change: Adjustment) -> Message:
    return Message("{source}, [[adjustments]] number {number}", source=change.source, number=change.number)


def _refusal(change: Adjustment, reason: str) -> InputError:
    return InputError(joined([_entry(change), reason], ": "))


def unused_adjustments(settings: Settings, years_with_data: Collection[int]) -> list[pd.DataFrame]:
    """Warn of each entry for a year that is neither in the run nor in any file: it is likely mistyped."""
    message = Message("{entry} is for {year}, which no file has. Check the year.")
    return [
        finding(
            "warning", "setting_unused", message.format(entry=_entry(change), year=change.year), source=change.source
        )
        for change in settings.adjustments
        if change.year not in years_with_data
    ]


def _refuse_undoing(changes: list[Adjustment]) -> None:
    """A ``replace`` sets the whole figure, so an earlier entry for it would be listed and have no effect."""
    earlier: dict[tuple[int, int, str], Adjustment] = {}
    for change in changes:
        first = earlier.setdefault((change.ibge_code, change.year, change.fuel), change)
        if first is not change and change.action == "replace":
            reason = Message(
                "this replace undoes number {number}, which is for the same town, fuel and year. "
                "Keep one, or put the replace first."
            )
            raise _refusal(change, reason.format(number=first.number))


def _apply(
    change: Adjustment, rows: pd.DataFrame, unit_factor: float, sales: pd.DataFrame
) -> tuple[pd.DataFrame, float]:
    """Return the town's new rows, and the quantity that changed [the fuel's unit]."""
    sold = rows["quantity"].sum()
    quantity = sold if change.quantity is None else change.quantity * unit_factor
    _refuse_other_name(change, rows, sales)
    if change.action == "replace":
        new = _rescaled(change, rows, quantity / sold) if sold > 0 else _replacement(change, unit_factor, rows)
        return new, quantity - sold
    if change.action == "assign":
        return _assigned(change, rows, quantity), quantity
    if change.quantity is None and len(rows) and change.action == "exclude":
        return _noted(scale(rows, 0.0), change), -quantity
    _require(change, quantity, sold, _CHECK_ENTRY)
    return _noted(scale(rows, 1 - min(1.0, quantity / sold)), change), -quantity


def _rescaled(change: Adjustment, rows: pd.DataFrame, ratio: float) -> pd.DataFrame:
    """Bring the rows to the user's figure for the whole year, each keeping its sector."""
    # A downscaled row's category is its state's, and must not pass for the town's once the row counts as reported.
    category = set_where(rows["category"], is_modelled(rows), "")
    return _noted(scale(rows, ratio), change).assign(
        category=category,
        level=constant("municipality", len(rows)),
        basis=constant("reported", len(rows)),
        months=np.int8(12),
        months_lacking=np.int8(0),
        replaced=True,
    )


def _assigned(change: Adjustment, rows: pd.DataFrame, quantity: float) -> pd.DataFrame:
    """Take from the rows with no sector, then from the other sectors in proportion. Earlier assignments stay."""
    free = (sector_of(rows) != change.sector) & ~rows["assigned"].to_numpy()
    amounts = rows["quantity"].to_numpy()
    cure = _CHECK_ENTRY
    if kept := amounts[~free].sum():
        cure = Message(
            "Another {kept:,.0f} is in {sector:sector} already, or assigned by an earlier entry. Ask for less."
        )
        cure = cure.format(kept=kept, sector=change.sector)
    elif (rows["adjustment"] != "").any():
        cure = Message("That is what is left after replace and exclude, which apply first. Ask for less.")
    _require(change, quantity, amounts[free].sum(), cure)
    claim = rows[PLACE].head(1).assign(quantity=quantity, sector=change.sector, site="", grade="")
    note = pd.Series([_TRACE_LINES["assign"].format(reason=change.reason)], claim.index, object)
    left, taken, _ = assign(rows[free], claim.assign(note=note))
    return stack([rows[~free], left, taken.assign(assigned=True)])


def _require(change: Adjustment, quantity: float, available: float, cure: str) -> None:
    if available <= 0 or quantity > available * (1 + _ROUNDING):
        town, unit = describe(change.ibge_code), fuels().at[change.fuel, "unit"]
        reason = _TOO_MUCH[change.action].format(
            town=town, available=available, unit=unit, fuel=change.fuel, year=change.year, asked=quantity
        )
        raise _refusal(change, reason + " " + cure)


def _refuse_other_name(change: Adjustment, rows: pd.DataFrame, sales: pd.DataFrame) -> None:
    """Replacing diesel_oil in a town that has diesel_b would add to its sales, not replace them."""
    present = sales["fuel"][(sales["ibge_code"] == change.ibge_code) & (sales["year"] == change.year)].unique()
    for fuel in present:
        if rows.empty and parts_of(fuel)[0] == parts_of(change.fuel)[0]:
            reason = Message("the sales of {town} are {sold}, not {asked}. Name that.")
            raise _refusal(change, reason.format(town=describe(change.ibge_code), sold=fuel, asked=change.fuel))


def _noted(rows: pd.DataFrame, change: Adjustment) -> pd.DataFrame:
    line = _TRACE_LINES[change.action].format(reason=change.reason)
    return rows.assign(adjustment=recode(rows["adjustment"], lambda earlier: joined([earlier, line], "; ")))


def _replacement(change: Adjustment, unit_factor: float, like: pd.DataFrame) -> pd.DataFrame:
    blank = {name: "" if isinstance(dtype, pd.CategoricalDtype) else 0 for name, dtype in like.dtypes.items()}
    row = {name: value for name, value in blank.items() if name not in row_columns().index} | {
        "year": change.year, "ibge_code": change.ibge_code, "uf": municipalities().at[change.ibge_code, "uf"],
        "level": "municipality", "fuel": change.fuel, "source": change.source, "row": change.number,
        "replaced": True, "given_quantity": change.quantity, "given_unit": change.unit, "unit_factor": unit_factor,
        "quantity": (change.quantity or 0) * unit_factor, "unit": fuels().at[change.fuel, "unit"],
    }  # fmt: skip
    types = {
        name: "category" if isinstance(dtype, pd.CategoricalDtype) else dtype for name, dtype in like.dtypes.items()
    }
    return _noted(completed(pd.DataFrame([row]), like.columns).astype(types), change)
