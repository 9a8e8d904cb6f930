"""Access to the data files that ship inside a package."""

from collections.abc import Mapping
from functools import cache
from importlib import resources
from pathlib import Path

import pandas as pd


def data_path(package: str, name: str) -> Path:
    """Return the path of ``data/<name>`` in an installed package."""
    return Path(str(resources.files(package).joinpath("data", name)))


def read_bundled(package: str, name: str, dtype: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read a bundled CSV file. An empty cell is ``""`` in a text column and NaN in a numeric one."""
    return _read_once(package, name, tuple((dtype or {}).items())).copy()


@cache
def _read_once(package: str, name: str, dtype: tuple[tuple[str, str], ...]) -> pd.DataFrame:
    frame = pd.read_csv(data_path(package, name), dtype=dict(dtype), keep_default_na=False, na_values=[""])
    # Plain objects: these tables are small, and are looked up far more than they are scanned.
    text = {
        column: frame[column].to_numpy(dtype=object, na_value="")
        for column, own in frame.dtypes.items()
        if own.kind not in "iufb"
    }
    return frame.assign(**{column: pd.Series(values, dtype=object) for column, values in text.items()})
