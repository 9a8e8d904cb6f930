"""The national methods and the cane balance, from Python."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from regionco2.analyses.cane import CaneBalance
from regionco2.api.inventory import Inventory
from regionco2.api.regional import DEFAULT_REGION, as_list
from regionco2.config.resolve import resolve_region
from regionco2.config.settings import Years, parse_decimal, parse_years
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.national.biomass import WOODS
from regionco2.national.carbon_balance import CarbonBalance
from regionco2.national.reconcile import Reconciliation
from regionco2.national.reference import ReferenceApproach
from regionco2.outputs.text.language import choose_language
from regionco2.pipeline.cane import regional_cane
from regionco2.pipeline.national import carbon_balance, reconcile_run, reference_approach
from regionco2.results.stored import open_result


def _years(year: Years | None) -> tuple[int, ...]:
    return () if year is None else parse_years(year)


def reference(
    source: Any,
    year: Years | None = None,
    factors: "str | os.PathLike[str] | None" = None,
    *,
    reductants: Any = None,
    renewable_firewood: float | None = None,
    renewable_charcoal: float | None = None,
    decimal: str | None = None,
) -> ReferenceApproach:
    """Run the IPCC reference approach on ``"coppe2002"``, ``"mcti2020"``, a balance file or a DataFrame.

    Parameters
    ----------
    reductants
        ``"mcti2020"``, ``"none"`` or a balance table with the account ``reductant``; default: the metals rows.
    renewable_firewood, renewable_charcoal
        The share [0-1] of that wood which regrows.
    """
    shares = {
        fuel: share
        for fuel, share in zip(WOODS, (renewable_firewood, renewable_charcoal), strict=True)
        if share is not None
    }
    if not all(0 <= share <= 1 for share in shares.values()):
        raise InputError(Message("A renewable share is a fraction from 0 to 1. Write 30% as 0.3."))
    return reference_approach(
        source, _years(year), str(factors or ""), reductants, shares, parse_decimal(decimal or "")
    )


def balance(source: Any, year: Years | None = None, *, decimal: str | None = None) -> CarbonBalance:
    """Return the carbon balance of ``"ee2005"``, a balance file or a DataFrame."""
    return carbon_balance(source, _years(year), parse_decimal(decimal or ""))


def reconcile(run: "Inventory | str | os.PathLike[str]", balance: Any, *, decimal: str | None = None) -> Reconciliation:
    """Set an inventory, or its output folder, against a national balance."""
    stored = run.result if isinstance(run, Inventory) else open_result(Path(run))
    return reconcile_run(stored, balance, parse_decimal(decimal or ""))


def cane(
    region: Any = DEFAULT_REGION,
    year: int | str | None = None,
    data: Any = (),
    factors: "str | os.PathLike[str] | None" = None,
) -> CaneBalance:
    """Return the carbon balance of a region's sugar cane, from its ``[cane]`` table or IBGE's harvest in ``data``."""
    resolved = resolve_region(region)
    in_file = resolved.settings
    if "cane_t" in in_file.cane and in_file.years and _years(year) not in ((), in_file.years):
        raise InputError(
            Message("The region file's [cane] table is for its own year. Leave --year out, or change the file.")
        )
    years = _years(year) or in_file.years
    in_year = in_file.in_year(years[0]) if years else in_file
    settings = replace(
        in_year, years=years, data=(*in_file.data, *as_list(data)), factors=str(factors or in_year.factors)
    )
    return regional_cane(resolved.region, settings)


def write_reference(approach: ReferenceApproach, dir: "str | os.PathLike[str]", lang: str | None = None) -> list[Path]:
    """Write the IPCC worksheet as a workbook, with a plot of the series, and return the paths."""
    from regionco2.outputs.workbooks import reference as reference_files

    return reference_files.write_reference(approach, Path(dir), choose_language(lang))
