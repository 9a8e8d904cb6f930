"""Access to the data files that ship inside a package."""

from collections.abc import Mapping
from functools import cache
from importlib import resources
from pathlib import Path

import pandas as pd

from regionco2.messages.message import Message

# People read these columns, so their cells are messages, and the catalogues translate them.
SHOWN_COLUMNS = ("source", "reason", "title", "advice", "credit")


def data_path(package: str, name: str) -> Path:
    """Return the path of ``data/<name>`` in an installed package."""
    return Path(str(resources.files(package).joinpath("data", name)))


def read_bundled(package: str, name: str, dtype: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read a bundled CSV file. An empty cell is ``""`` in a text column and NaN in a numeric one."""
    return read_table(data_path(package, name), tuple((dtype or {}).items())).copy()


@cache
def read_table(path: Path, dtype: tuple[tuple[str, str], ...] = ()) -> pd.DataFrame:
    frame = pd.read_csv(path, dtype=dict(dtype), keep_default_na=False, na_values=[""])
    # Plain objects: these tables are small, and are looked up far more than they are scanned.
    return pd.DataFrame({name: _as_objects(column) for name, column in frame.items()}, copy=False)


def _as_objects(column: pd.Series) -> pd.Series:
    if column.dtype.kind in "iufb":
        return column
    texts = column.to_numpy(dtype=object, na_value="")
    return pd.Series(list(map(cache(Message), texts)) if column.name in SHOWN_COLUMNS else texts, dtype=object)
