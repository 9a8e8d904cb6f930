"""Scenarios, from Python."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from regionco2.analyses.scenario.projection import Projection, own_plan, project
from regionco2.api.compare import result_of
from regionco2.config.plan import read_plan
from regionco2.config.region_file import read_toml
from regionco2.config.section import Section
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.outputs.report.scenario import draw_wedges, scale_of, scenario_title, years_table
from regionco2.outputs.text.language import choose_language
from regionco2.outputs.text.table import text_table
from regionco2.outputs.text.words import region_name
from regionco2.outputs.write_scenario import savings_table, write_scenario
from regionco2.tables.source import open_file


class Scenario(dict[str, Any]):
    """A projection. As a dict, it is what ``regionco2 scenario --json`` prints."""

    def __init__(self, projection: Projection) -> None:
        super().__init__(projection.summary())
        self._projection = projection

    def summary(self) -> dict[str, Any]:
        return dict(self)

    @property
    def years(self) -> pd.DataFrame:
        """The baseline, the scenario, the target and the other gases, by year."""
        return self._projection.years

    @property
    def savings(self) -> pd.DataFrame:
        """The rows of ``savings.csv``: by year, measure and municipality."""
        return savings_table(self._projection)

    @property
    def checks(self) -> pd.DataFrame:
        return self._projection.checks

    def plot(self, lang: str | None = None) -> Any:
        """Return the wedge chart, as a Matplotlib figure."""
        return draw_wedges(self._projection, choose_language(lang))

    def write(self, dir: "str | os.PathLike[str]", lang: str | None = None) -> list[Path]:
        """Write the page, the workbook, the chart and the tables into a folder of their own."""
        return write_scenario(self._projection, Path(dir), choose_language(lang))

    def to_text(self, lang: str | None = None) -> str:
        """Return what ``regionco2 scenario`` prints."""
        projection, language = self._projection, choose_language(lang)
        scale, years = scale_of(projection, language), years_table(projection, language)
        unit = language("{unit} CO2, scopes 1 and 2", unit=scale.unit)
        title = f"{region_name(projection.result, language)}. {scenario_title(projection, language)} ({unit})"
        saved = [[name, scale(co2_t)] for name, co2_t in projection.saved_t.iloc[-1].items()]
        by_measure = (
            text_table([language("Saved by each measure"), str(projection.plan.end_year)], saved) if saved else ""
        )
        return "\n\n".join(
            filter(None, [title, projection.plan.note, text_table(years.header, years.rows), by_measure])
        )

    def __repr__(self) -> str:
        return self.to_text()


def scenario(run: Any, plan: Any = None) -> Scenario:
    """Project a run under a plan.

    Parameters
    ----------
    run
        An ``Inventory``, or a run's folder.
    plan
        The path of a plan, or of a region file that holds one; or the same as a dict. Default: the run's own.
    """
    result = result_of(run)
    if plan is None:
        if (held := own_plan(result)) is None:
            raise InputError(Message("The run holds no plan. Give one; `regionco2 init --plan` writes an example."))
        return Scenario(project(result, held))
    if isinstance(plan, Mapping):
        top = Section("plan", {key: _with_text_keys(value) for key, value in plan.items()})
    else:
        top = Section(str(plan), read_toml(open_file(Path(plan)), Path(plan)))
    return Scenario(project(result, read_plan(top.table("plan") if "plan" in top else top)))


def _with_text_keys(value: Any) -> Any:
    """In Python a year is a number; in TOML every key is text."""
    return {str(key): item for key, item in value.items()} if isinstance(value, Mapping) else value
