"""EPE's open data: a row for each month, place, class and market, in MWh."""

import re

import numpy as np

from regionco2.plugin import Message, Reading, SourceFile, finding, lookup, sum_months
from regionco2_electricity.epe import as_reading

_COLUMNS = {"date": ["Data"], "class": ["Classe"], "market": ["TipoConsumidor"], "use": ["Consumo"], "state": ["UF"]}
_REQUIRED = ["date", "class", "market", "use"]
_DATE = re.compile(r"((?:19|20)\d\d)-?(0[1-9]|1[0-2])-?\d\d")


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _REQUIRED) is not None


def read(file: SourceFile) -> Reading:
    """Later releases have a sheet by state beside the one by region. They hold the same consumption."""
    table = max(file.find_tables(_COLUMNS, _REQUIRED), key=lambda sheet: "state" in sheet)
    dates = table.text("date")
    stamps = lookup(
        dates, lambda text: int("".join(match.groups())) if (match := _DATE.fullmatch(text)) else 0, np.int32
    )
    if not stamps.all():
        reason = Message('"{text}" is not a date such as 20240601.', text=dates.iloc[stamps.argmin()])
        raise table.error(int(stamps.argmin()), reason)
    rows = table.origin().assign(
        year=stamps // 100,
        month=stamps % 100,
        uf=table.text("state"),
        category=table.text("class"),
        quantity=table.numbers("use", ","),
    )
    if "state" in table and (rows["uf"] == "").any():
        raise table.error(int((rows["uf"] == "").argmax()), Message("the state is empty. Fill it."))
    findings = list(table.findings)
    if "state" not in table:
        message = Message(
            "{source} has no sheet by state, so its electricity counts only in a run of all Brazil.", source=file.name
        )
        findings.append(finding("warning", "no_states", message, source=file.name))
    return as_reading(sum_months(rows).assign(trust="" if "state" in table else "nation"), "MWh", findings)
