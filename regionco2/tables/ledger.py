"""What a reader took from a sheet, so that what it left can be settled."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from regionco2.tables.sheet import Sheet

if TYPE_CHECKING:
    from regionco2.tables.table import Table


@dataclass(eq=False)
class Entry:
    """One table's use: the positions of the columns read, read as figures, and ignored."""

    read: set[int] = field(default_factory=set)
    figures: set[int] = field(default_factory=set)
    ignored: set[int] = field(default_factory=set)
    titles_ignored: bool = False


@dataclass(eq=False)
class Ledger:
    """One sheet's use: the tables whose cells were read, and whether the sheet is passed over on purpose."""

    tables: "dict[Entry, Table]" = field(default_factory=dict)
    ignored: bool = False
    # A table loads the sheet's rows too, even one that is only looked at.
    loaded_by_table: bool = False


def ledger_of(sheet: Sheet) -> Ledger:
    """Return a sheet's ledger, which lives as long as the sheet."""
    return vars(sheet).setdefault("ledger", Ledger())


def was_walked(sheet: Sheet) -> bool:
    """Say whether a reader asked for the sheet's ``rows``."""
    return "rows" in vars(sheet) and not ledger_of(sheet).loaded_by_table


def forget(sheet: Sheet) -> None:
    """Start a sheet's ledger afresh."""
    vars(sheet).pop("ledger", None)
    vars(sheet).pop("rows", None)
