"""Read everything that a run needs, so that no step has to open a file."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from regionco2.config.settings import Settings, allocation_method
from regionco2.factors.gases import warming_potentials
from regionco2.factors.overlay import load_factor_set
from regionco2.factors.sets import FactorSet
from regionco2.inputs.fetching import fetch_sources, require_sales
from regionco2.inputs.files import Inputs, load_inputs, read_file
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.sources.settle import settle
from regionco2.tables.source import open_file


@dataclass(frozen=True, eq=False)
class Loaded:
    """A run's settings, with the content of the files that they name."""

    settings: Settings
    inputs: Inputs
    factor_set: FactorSet
    allocation_tables: list[pd.DataFrame]

    @property
    def files(self) -> list[dict[str, str]]:
        """The ``name``, ``sha256`` and ``read_as`` of every file."""
        others = [(*file, Message("region")) for file in self.settings.files]
        others += [(*file, Message("factors")) for file in self.factor_set.files]
        return [*(dict(zip(("name", "sha256", "read_as"), file, strict=True)) for file in others), *self.inputs.files]


def load(settings: Settings, fetch: bool | None = None, offline: bool = False) -> Loaded:
    """Check the options, which is quick, and then read the files. The user's come last, so that they stand.

    ``fetch`` of None downloads only for a run that has no data of its own.
    """
    warming_potentials(settings.gwp)
    factor_set = load_factor_set(settings.factors, settings.decimal).with_grid_factors(settings.grid_factors)
    method = allocation_method(settings.allocation)
    downloads = not (settings.data or settings.tables) if fetch is None else fetch
    fetched = fetch_sources(refresh=bool(fetch), offline=offline) if downloads else []
    require_sales(fetched, offline)
    data = [*(download.file for download in fetched if download.file), *settings.data]
    inputs = load_inputs(data, settings.tables, settings.decimal, [] if method else [Path(settings.allocation)])
    inputs.note(note for download in fetched for note in download.findings())
    if factor_set.user_file:
        inputs.note([settle(factor_set.user_file, pd.DataFrame(columns=["parameter"]))])
    tables = inputs.of("allocation") if method == "auto" else [] if method else [_named_table(settings, inputs)]
    return Loaded(settings, inputs, factor_set, tables)


def _named_table(settings: Settings, inputs: Inputs) -> pd.DataFrame:
    file = open_file(Path(settings.allocation), settings.decimal)
    parsed = read_file(file, inputs.host)
    if parsed is None or "allocation" not in parsed.tables:
        message = Message(
            "{file} is not an allocation table. It needs the columns fuel, category, sector and share, "
            "or categories down and sectors across."
        )
        raise InputError(message.format(file=file.name))
    inputs.add(file, parsed)
    return parsed.tables["allocation"]
