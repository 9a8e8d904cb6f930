"""Access to the data files that ship inside a package."""

from collections.abc import Mapping
from importlib import resources
from pathlib import Path

import pandas as pd


def data_path(package: str, name: str) -> Path:
    """Return the path of ``data/<name>`` in an installed package."""
    return Path(str(resources.files(package).joinpath("data", name)))


def read_bundled(package: str, name: str, dtype: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read a bundled CSV file. An empty cell is ``""`` in a text column and NaN in a numeric one."""
    frame = pd.read_csv(data_path(package, name), dtype=dtype, keep_default_na=False, na_values=[""])
    text = frame.select_dtypes(exclude=["number", "bool"]).columns
    return frame.fillna(dict.fromkeys(text, ""))
