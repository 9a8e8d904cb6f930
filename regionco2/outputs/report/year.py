"""One year of a result, as the sections of a report share it."""

from functools import cached_property

import pandas as pd

from regionco2.analyses.summary import as_shown, summarise_year
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import Scale
from regionco2.regional.row import in_total
from regionco2.results.result import Result


class Year:
    """Every year of a report has the same ``scale``, so that no two units stand side by side."""

    def __init__(self, result: Result, year: int, language: Language) -> None:
        self.result, self.year, self.language = result, year, language
        self.figures = as_shown(summarise_year(result, year))
        self.scale = Scale.suiting(summarise_year(result, result.last_year)["co2_fossil_t"], language)
        self.totals = result.totals[result.totals["year"] == year]
        self.fossil = self.totals[in_total(self.totals) & ~self.totals["biogenic"]]
        self.is_one_town = len(result.region.shares) == 1

    @cached_property
    def towns(self) -> pd.DataFrame:
        return self.result.municipal[self.result.municipal["year"] == self.year].set_index("ibge_code")

    @cached_property
    def depots(self) -> pd.DataFrame:
        """The year's warnings of a depot, the largest first."""
        checks = self.result.checks
        return checks[(checks["code"] == "depot") & (checks["year"] == self.year).fillna(False)]
