"""Boil findings down to a line for each kind."""

import sys

import pandas as pd

from regionco2.language import Language
from regionco2.outputs.words import check_title


def digest(checks: pd.DataFrame) -> pd.DataFrame:
    """Return the first finding of each kind, with the kind's ``count`` and its summed ``co2_at_stake_t``."""
    kinds = checks.groupby(["severity", "code"], sort=False)
    stake = kinds["co2_at_stake_t"].transform("sum", min_count=1)
    return checks.assign(count=kinds["code"].transform("size"), co2_at_stake_t=stake).drop_duplicates(
        ["severity", "code"]
    )


def digest_lines(checks: pd.DataFrame, language: Language | None = None, most: int = 10) -> list[str]:
    """Return up to ``most`` lines, in the findings' order, and a count of the rest."""
    kinds, lines = digest(checks), []
    for kind in kinds.head(most).itertuples():
        extras = [f"{kind.count - 1:,} more like it"] if kind.count > 1 else []
        extras += [f"{kind.co2_at_stake_t:,.0f} t CO2 at stake"] if kind.co2_at_stake_t >= 0.5 else []
        title = f"{check_title(kind.code, language)} | " if language and language.code != "en" else ""
        lines.append(
            f"{kind.severity}: [{kind.code}] {title}{kind.message}" + (f" ({'; '.join(extras)})" if extras else "")
        )
    if len(kinds) > most:
        rest = kinds.iloc[most:]
        lines.append(f"... and {rest['count'].sum():,} more finding(s): {', '.join(rest['code'].unique())}.")
    return lines


def print_digest(checks: pd.DataFrame, language: Language | None = None) -> None:
    """Print the digest on stderr."""
    if len(checks):
        print(*digest_lines(checks, language), "", sep="\n", file=sys.stderr)
