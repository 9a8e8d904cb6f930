"""Piped gas by distributor: a row for each month, and a column of million m3 a day for each company."""

import numpy as np
import pandas as pd

from regionco2.plugin import Message, Reading, SourceFile, finding, listing, lookup, periods_in, read_bundled

_REQUIRED = ["comgas", "ceg", "bahiagas", "gasmar"]
# Maranhão's distributor sells only to power stations, so its column shows whether a file holds their gas.
_ONLY_POWER, _MOST_WITHOUT_POWER = "gasmar", 0.1


def _states() -> pd.Series:
    return read_bundled("regionco2_sites", "distributors.csv").set_index("distributor")["uf"]


def _columns() -> dict[str, list[str]]:
    return {name: [name] for name in [*_states().index, "total"]}


def recognise(file: SourceFile) -> bool:
    return file.find_table(_columns(), _REQUIRED) is not None


def read(file: SourceFile) -> Reading:
    table = next(file.find_tables(_columns(), _REQUIRED))
    table.ignore("total", "it is their sum")
    dates = table.text(0)
    periods = periods_in(dates.cat.categories, table.source)
    year, month = (lookup(dates, lambda date, at=at: periods[date][at], np.int16) for at in (0, 1))  # type: ignore[misc]
    if (undated := (year == 0) | (month == 0)).any():
        message = Message("{source}: row {rows} has no date, and is left out.")
        message = message.format(source=table.source, rows=listing(table.rows[undated]))
        table.findings.append(finding("warning", "key_not_used", message, source=table.source))
    names = [name for name in _states().index if name in table]
    sold = pd.DataFrame(table.number_grid(names, blanks=["", "-"]), columns=names)
    has_power = sold[_ONLY_POWER].max() > _MOST_WITHOUT_POWER
    if has_power:
        message = Message(
            "{source} holds the gas of power stations too, so it is no key. Give the series without them."
        )
        table.findings.append(
            finding("warning", "key_not_used", message.format(source=table.source), source=table.source)
        )
    by_state = sold.T.groupby(_states()).sum().T.assign(year=year, month=month, row=table.rows)[~undated]
    rows = by_state.melt(["year", "month", "row"], var_name="uf")
    return Reading(keys=rows.assign(measure="gas_sales_with_power" if has_power else "gas_sales", year_share=1 / 12))
