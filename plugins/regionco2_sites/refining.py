"""ANP's crude oil processed, by refinery and month."""

import numpy as np

from regionco2.plugin import Message, Reading, SourceFile, fold, lookup, month_in, recode, squash

_COLUMNS = {
    "year": ["ANO"],
    "month": ["MÊS"],
    "refinery": ["REFINARIA"],
    "feed": ["MATÉRIA PRIMA"],
    "m3": ["PROCESSADO"],
}
_FORMER_NAMES = {"rlam": "refmat", "reman": "ream"}


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _COLUMNS) is not None


def read(file: SourceFile) -> Reading:
    """Return thousand m3 of crude. Other feedstock is not crude."""
    table = next(file.find_tables(_COLUMNS, _COLUMNS))
    table.ignore(table.other_columns, "a refinery has one state")
    table = table.select(lookup(table.text("feed"), lambda feed: fold(feed).startswith("petroleo"), bool))
    month = lookup(table.text("month"), month_in, np.int8)
    reason = Message('"{text}" is not a month. Use 1 to 12, or its name.')
    table.refuse(month == 0, lambda at: reason.format(text=table.text("month").iloc[at]))
    rows = table.origin().assign(
        year=table.years("year"),
        month=month,
        site_id=recode(table.text("refinery"), lambda name: "anp_" + _FORMER_NAMES.get(squash(name), squash(name))),
        value=table.numbers("m3", ",") / 1000,
    )
    summed = rows.groupby(["source", "year", "month", "site_id"], observed=True).agg({"value": "sum", "row": "min"})
    return Reading(keys=summed.reset_index().assign(measure="crude", year_share=1 / 12))
