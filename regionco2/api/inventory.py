"""The result of a run, as users hold it."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from regionco2.analyses.allocation_table import table_in_force
from regionco2.analyses.indicators import avoided_by_biofuels, indicators
from regionco2.analyses.parts import group_result
from regionco2.analyses.summary import summarise
from regionco2.outputs.text.explanation import explanation_text
from regionco2.outputs.text.language import choose_language
from regionco2.outputs.text.notebook import inventory_html
from regionco2.outputs.text.parts import parts_text
from regionco2.outputs.text.terminal import inventory_text
from regionco2.results.explain import Chains, explain
from regionco2.results.result import Result

if TYPE_CHECKING:
    import geopandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Explanation(dict[str, Any]):
    """What ``regionco2 explain --json`` prints, as a dict that shows itself as text."""

    def __init__(self, chains: Chains) -> None:
        super().__init__(chains.summary())
        self._chains = chains

    def to_text(self, lang: str | None = None) -> str:
        """Return what ``regionco2 explain`` prints."""
        return explanation_text(self._chains, choose_language(lang))

    def __repr__(self) -> str:
        return self.to_text()


class Inventory:
    """A region's emissions by year, municipality, sector and fuel.

    Attributes
    ----------
    parts
        With ``by``, the inventory of each part, by name.
    """

    def __init__(self, result: Result, parts: "Mapping[str, Inventory] | None" = None) -> None:
        self.result = result
        self._in_folders = dict(parts or {})
        self.parts = self._in_folders if parts or result.parts.empty else _Groups(result)

    @property
    def emissions(self) -> pd.DataFrame:
        """The rows of ``emissions.csv``."""
        return self.result.emissions

    @property
    def checks(self) -> pd.DataFrame:
        """The rows of ``checks.csv``."""
        return self.result.checks

    @property
    def completeness(self) -> pd.DataFrame:
        """What the figures rest on, by year, fuel as sold and place: months, basis, series breaks, replacements."""
        return self.result.completeness

    @property
    def years(self) -> tuple[int, ...]:
        return self.result.years

    def summary(self) -> dict[str, Any]:
        """Return the content of ``summary.json``."""
        return summarise(self.result)

    def explain(
        self,
        year: int | None = None,
        municipality: "str | int | None" = None,
        sector: str | None = None,
        fuel: str | None = None,
        reporting: str | None = None,
    ) -> Explanation:
        """Return the chain behind a figure, or behind the total over whatever is left out. Print it, or index it."""
        return Explanation(explain(self.result, year, municipality, sector, fuel, reporting))

    def allocation(self) -> pd.DataFrame:
        """Return the allocation table in force, wide, as ``run(allocation=...)`` reads it from a CSV file."""
        return table_in_force(self.result)

    def grid(self, km: float | None = None) -> "geopandas.GeoDataFrame":
        """Return scope 1 by year, sector group and cell of IBGE's equal-area grid: the rows of ``grid.parquet``."""
        from regionco2.analyses.grid import grid
        from regionco2.config.settings import parse_grid

        return grid(self.result, parse_grid(km or self.result.settings.grid_km))

    def indicators(self) -> pd.DataFrame:
        """Return fossil CO2 per head, km2, value added, GDP and TJ, by year; NaN where an input is absent."""
        return indicators(self.result)

    def avoided(self) -> pd.DataFrame:
        """Return the CO2 that ethanol, biodiesel and bagasse avoid. It is in no total."""
        return avoided_by_biofuels(self.result)

    def to_geodataframe(self, year: int | None = None) -> "geopandas.GeoDataFrame":
        """Return a feature for each municipality, for one year (default: the last)."""
        from regionco2.outputs.files.geopackage import municipal_features

        return municipal_features(self.result, year)

    def plot(
        self,
        year: "int | str | Iterable[int] | None" = None,
        sector: "str | Iterable[str] | None" = None,
        fuel: "str | Iterable[str] | None" = None,
        measure: str = "total",
        lang: str | None = None,
        *,
        ax: "Axes | None" = None,
        cmap: Any = None,
        breaks: Sequence[float] | None = None,
        title: str | None = None,
    ) -> "Figure":
        """Draw scope 1 fossil CO2 by municipality. Several years, sectors or fuels give small maps on one scale.

        ``sector`` takes sectors, groups or ``"all"`` (each group); ``measure`` is total, per_head or per_km2.
        ``ax`` takes one map, ``cmap`` is a Matplotlib colour map, and ``breaks`` are the limits between classes.
        """
        from regionco2.outputs.maps.panels import inventory_map

        style = {"ax": ax, "cmap": cmap, "breaks": breaks, "title": title}
        return inventory_map(self.result, choose_language(lang), year, sector, fuel, measure, **style)

    def write(
        self, dir: "str | os.PathLike[str]", formats: "str | Iterable[str] | None" = None, lang: str | None = None
    ) -> list[Path]:
        """Write the output files into a folder, in place of an earlier run's, and return their paths."""
        from regionco2.outputs.write import write_outputs

        parts = {name: part.result for name, part in self._in_folders.items()}
        return write_outputs(self.result, parts, Path(dir), formats, choose_language(lang))

    def to_text(self, lang: str | None = None) -> str:
        """Return the tables that ``regionco2 run`` prints."""
        language, parts = choose_language(lang), self.result.parts
        compared = [parts_text(parts, self.result.last_year, language)] if len(parts) else []
        return "\n\n".join([inventory_text(self.result, language), *compared])

    def _repr_html_(self) -> str:
        return inventory_html(self.result, choose_language())

    def __repr__(self) -> str:
        return self.to_text()


class _Groups(Mapping[str, Inventory]):
    """The parts of a kind. There can be thousands, so each is made when it is asked for."""

    def __init__(self, result: Result) -> None:
        self._result, self._names = result, dict.fromkeys(result.part_members["part"])

    def __getitem__(self, name: str) -> Inventory:
        if name not in self._names:
            raise KeyError(name)
        return Inventory(group_result(self._result, name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)
