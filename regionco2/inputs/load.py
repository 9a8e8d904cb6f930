"""Read everything that a run needs, so that no step has to open a file."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from regionco2.config.settings import Settings, allocation_method
from regionco2.factors.gases import warming_potentials
from regionco2.factors.overlay import load_factor_set
from regionco2.factors.sets import FactorSet
from regionco2.inputs.fetching import fetch_for_run, nothing_came, require_essential
from regionco2.inputs.files import Inputs, load_inputs, read_file
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.sources.unread.settle import settle
from regionco2.tables.source import open_file


@dataclass(frozen=True, eq=False)
class Loaded:
    """A run's settings, with the content of the files that they name."""

    settings: Settings
    inputs: Inputs
    factor_set: FactorSet
    allocation_tables: list[pd.DataFrame]
    by_year: dict[int, "Loaded"] = field(default_factory=dict)

    def periods(self, years: tuple[int, ...]) -> dict["Loaded", tuple[int, ...]]:
        """Group years by the settings that hold in them."""
        periods: dict[Loaded, tuple[int, ...]] = {}
        for year in years:
            loaded = self.by_year.get(year, self)
            periods[loaded] = (*periods.get(loaded, ()), year)
        return periods

    @property
    def files(self) -> list[dict[str, str]]:
        """The ``name``, ``sha256`` and ``read_as`` of every file."""
        others = [(*file, Message("region")) for file in self.settings.files]
        others += [
            (*file, Message("factors"))
            for file in dict.fromkeys(f for at in (self, *self.by_year.values()) for f in at.factor_set.files)
        ]
        return [*(dict(zip(("name", "sha256", "read_as"), file, strict=True)) for file in others), *self.inputs.files]


def load(settings: Settings, fetch: bool | None = None, offline: bool = False) -> Loaded:
    """Check the options, which is quick, and then read the files. The user's come last, so that they stand.

    ``fetch`` of None downloads only for a run that has no data of its own.
    """
    warming_potentials(settings.gwp)
    periods = [settings, *map(settings.in_year, settings.by_year)]
    factor_sets = {
        name: load_factor_set(name, settings.decimal).with_grid_factors(settings.grid_factors)
        for name in dict.fromkeys(period.factors for period in periods)
    }
    names = dict.fromkeys(period.allocation for period in periods)
    table_files = [Path(name) for name in names if not allocation_method(name)]
    downloads = settings.fetch or not (settings.data or settings.tables or settings.prefer) if fetch is None else fetch
    fetched = fetch_for_run(bool(fetch), offline) if downloads else []
    require_essential(fetched, offline)
    data = [*(download.file for download in fetched if download.file), *settings.data]
    inputs = load_inputs(data, settings.tables, settings.decimal, table_files, prefer=settings.prefer)
    if fetched and not inputs.of("activity"):
        raise nothing_came(fetched)
    # A file of the user's stands in for a failed download that holds the same.
    held = (
        {kind for parsed in inputs.readings for kind in parsed.holds}
        if any(each.problem for each in fetched)
        else set()
    )
    inputs.note(note for each in fetched if each.file or each.download.holds not in held for note in each.findings())
    user_files = (factor_set.user_file for factor_set in factor_sets.values())
    inputs.note(settle(file, pd.DataFrame(columns=["parameter"])) for file in user_files if file)
    in_data = list(inputs.of("allocation"))
    tables = {name: in_data if allocation_method(name) == "auto" else [] for name in names}
    tables |= {name: [_named_table(name, settings, inputs)] for name in names if not allocation_method(name)}
    usual, *special = (
        Loaded(period, inputs, factor_sets[period.factors], tables[period.allocation]) for period in periods
    )
    return replace(usual, by_year=dict(zip(settings.by_year, special, strict=True)))


def _named_table(name: str, settings: Settings, inputs: Inputs) -> pd.DataFrame:
    file = open_file(Path(name), settings.decimal)
    parsed = read_file(file, inputs.host)
    if parsed is None or "allocation" not in parsed.tables:
        message = Message(
            "{file} is not an allocation table. It needs the columns fuel, category, sector and share, "
            "or categories down and sectors across."
        )
        raise InputError(message.format(file=file.name))
    inputs.add(file, parsed)
    return parsed.tables["allocation"]
