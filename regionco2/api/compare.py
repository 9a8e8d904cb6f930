"""Comparing inventories, from Python."""

from pathlib import Path
from typing import Any

from regionco2.analyses.compare import Difference, compare_outside, compare_runs
from regionco2.api.inventory import Inventory
from regionco2.config.settings import parse_decimal
from regionco2.inputs.outside import read_outside
from regionco2.outputs.text.difference import difference_text
from regionco2.outputs.text.language import choose_language
from regionco2.results.result import Result
from regionco2.results.selection import year_choice
from regionco2.results.stored import open_result


class Comparison(dict[str, Any]):
    """What ``regionco2 compare --json`` prints, as a dict that shows itself as text."""

    def __init__(self, difference: Difference) -> None:
        super().__init__(difference.summary())
        self.difference = difference

    def summary(self) -> dict[str, Any]:
        return dict(self)

    def to_text(self, lang: str | None = None) -> str:
        """Return what ``regionco2 compare`` prints."""
        return difference_text(self.difference, choose_language(lang))

    def __repr__(self) -> str:
        return self.to_text()


def result_of(run: Any) -> Result:
    """Return the result of an ``Inventory``, or of a run's folder."""
    return run.result if isinstance(run, Inventory) else open_result(Path(run))


def compare(
    a: Any, b: Any, year: int | str | None = None, *, gas: str | None = None, decimal: str | None = None
) -> Comparison:
    """Set a run against another, or against an outside inventory.

    Parameters
    ----------
    a
        An ``Inventory``, or a run's folder.
    b
        The same; or a file or DataFrame: SEEG's, or a table of ``year``, ``sector``, ``fuel`` and ``co2_t``.
    year
        Default: the last that both have.
    gas
        ``"co2"`` or ``"co2e"``, for an export of SEEG's portal, which does not say what it holds.
    """
    run = result_of(a)
    chosen = None if year is None else year_choice(run, year)
    if isinstance(b, Inventory) or (isinstance(b, str | Path) and Path(b).is_dir()):
        return Comparison(compare_runs(run, result_of(b), chosen))
    return Comparison(compare_outside(run, read_outside(b, (gas or "").lower(), parse_decimal(decimal or "")), chosen))
