"""Boil findings down to a line for each code."""

import sys

import pandas as pd

from regionco2.messages.message import Message, joined
from regionco2.outputs.text.language import Language

SEVERITY_NAMES = {"warning": Message("warning"), "note": Message("note")}


def digest(checks: pd.DataFrame) -> pd.DataFrame:
    """Return the first finding of each code, with its ``count``, and ``co2_at_stake_t`` summed over ``years``."""
    alike = checks.groupby(["severity", "code"], sort=False)
    affected_t = alike["co2_at_stake_t"].transform("sum", min_count=1)
    years = checks["year"].where(checks["co2_at_stake_t"] > 0).groupby(alike.ngroup()).transform("nunique")
    summed = checks.assign(count=alike["code"].transform("size"), co2_at_stake_t=affected_t, years=years)
    return summed.drop_duplicates(["severity", "code"])


def affected_co2(co2_t: float, years: int) -> str:
    """A sum over several years says so: it can pass any one year's total. Under half a tonne gives ""."""
    if not co2_t >= 0.5:
        return ""
    if years > 1:
        return Message("{co2_t:,.0f} t CO2 at stake over {count} years", co2_t=co2_t, count=years)
    return Message("{co2_t:,.0f} t CO2 at stake", co2_t=co2_t)


def digest_messages(checks: pd.DataFrame, most: int = 10) -> list[Message]:
    """Return up to ``most`` lines, in the findings' order, and a count of the rest."""
    firsts, lines = digest(checks), []
    for first in firsts.head(most).itertuples():
        more = Message("{count:,} more like it", count=first.count - 1) if first.count > 1 else ""
        extras = joined([more, affected_co2(first.co2_at_stake_t, first.years)], "; ")
        line = SEVERITY_NAMES[first.severity] + f": [{first.code}] " + first.message
        lines.append(line + " (" + extras + ")" if extras else line)
    if len(rest := firsts.iloc[most:]):
        count, codes = rest["count"].sum(), list(rest["code"].unique())
        lines.append(Message("... and {count:,} more finding(s): {codes}.", count=count, codes=codes))
    return lines


def digest_lines(checks: pd.DataFrame, language: Language | None = None) -> list[str]:
    """Return the digest in words."""
    return list(map((language or Language()).say, digest_messages(checks)))


def print_digest(checks: pd.DataFrame, language: Language | None = None) -> None:
    """Print the digest on stderr."""
    if len(checks):
        print(*digest_lines(checks, language), "", sep="\n", file=sys.stderr)
