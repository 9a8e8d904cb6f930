"""Boil findings down to a line for each kind."""

import sys

import pandas as pd

from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import check_title, finding_message


def digest(checks: pd.DataFrame) -> pd.DataFrame:
    """Return the first finding of each kind, with its ``count``, and ``co2_at_stake_t`` summed over ``years``."""
    kinds = checks.groupby(["severity", "code"], sort=False)
    stake = kinds["co2_at_stake_t"].transform("sum", min_count=1)
    years = checks["year"].where(checks["co2_at_stake_t"] > 0).groupby(kinds.ngroup()).transform("nunique")
    summed = checks.assign(count=kinds["code"].transform("size"), co2_at_stake_t=stake, years=years)
    return summed.drop_duplicates(["severity", "code"])


def stake_words(stake_t: float, years: int, language: Language) -> str:
    """A stake summed over several years says so: it can pass any one year's total. Under half a tonne gives ""."""
    if not stake_t >= 0.5:
        return ""
    if years > 1:
        return language("{value} t CO2 at stake over {count} years", value=language.number(stake_t), count=years)
    return language("{value} t CO2 at stake", value=language.number(stake_t))


def digest_lines(checks: pd.DataFrame, language: Language | None = None, most: int = 10) -> list[str]:
    """Return up to ``most`` lines, in the findings' order, and a count of the rest."""
    kinds, lines, language = digest(checks), [], language or Language()
    severities = {"warning": language("warning"), "note": language("note")}
    for kind in kinds.head(most).itertuples():
        extras = [language("{count} more like it", count=language.number(kind.count - 1))] * (kind.count > 1)
        extras += filter(None, [stake_words(kind.co2_at_stake_t, kind.years, language)])
        title = f"{check_title(kind.code, language)} | " if language.code != "en" else ""
        line = f"{severities[kind.severity]}: [{kind.code}] {title}{finding_message(kind.message, language)}"
        lines.append(line + (f" ({'; '.join(extras)})" if extras else ""))
    if len(kinds) > most:
        rest = kinds.iloc[most:]
        lines.append(
            language(
                "... and {count} more finding(s): {codes}.",
                count=language.number(rest["count"].sum()),
                codes=", ".join(rest["code"].unique()),
            )
        )
    return lines


def print_digest(checks: pd.DataFrame, language: Language | None = None) -> None:
    """Print the digest on stderr."""
    if len(checks):
        print(*digest_lines(checks, language), "", sep="\n", file=sys.stderr)
