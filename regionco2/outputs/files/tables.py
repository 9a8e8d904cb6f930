"""Write tables and JSON so that equal inputs give equal bytes."""

import json
import sys
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from regionco2.text import defuse_formula

_CSV_CHUNK_ROWS = 200_000
# Past this many digits a sum depends on the order of its terms.
_JSON_DIGITS = 13


def write_csv(frame: pd.DataFrame, target: "Path | BinaryIO") -> None:
    """Write UTF-8 CSV with commas and decimal points. Text that a spreadsheet would run gets an apostrophe."""
    if isinstance(target, Path):
        with target.open("wb") as stream:
            write_csv(frame, stream)
        return
    target.write((",".join(map(_csv_cell, frame.columns)) + "\n").encode())
    for start in range(0, len(frame), _CSV_CHUNK_ROWS):
        chunk = frame.iloc[start : start + _CSV_CHUNK_ROWS]
        lines = pc.binary_join_element_wise(*(_as_text(chunk[name]) for name in chunk), ",", null_handling="replace")
        whole = pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "\n")
        target.write(whole[0].as_buffer().to_pybytes() + b"\n")


def _csv_cell(value: object) -> str:
    text = defuse_formula(str(value))
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',;"\n\r\t') else text


def _as_text(column: pd.Series) -> pa.Array:
    if column.dtype.kind in "iub":
        return pc.cast(pa.array(column), pa.string())
    if column.dtype.kind == "f":
        values = column.to_numpy(dtype=float)
        # Arrow writes large whole numbers with an exponent.
        whole = (np.abs(values) < 1e18) & (values == np.trunc(values))
        digits = pc.cast(pa.array(np.where(whole, values, 0).astype(np.int64)), pa.string())
        return pc.if_else(whole, digits, pc.cast(pa.array(values, from_pandas=True), pa.string()))
    values = column.astype("category").array.remove_unused_categories()
    cells = pa.array([_csv_cell(value) for value in values.categories], pa.string())
    return cells.take(pa.array(values.codes, mask=values.codes < 0))


def write_parquet(frame: pd.DataFrame, path: Path) -> None:
    """Write Parquet, spending no time on dictionaries and statistics for the measures."""
    repeating = [name for name, dtype in frame.dtypes.items() if dtype.kind != "f" or _is_constant(frame[name])]
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    pq.write_table(table, path, use_dictionary=repeating, write_statistics=["year"])


def _is_constant(column: pd.Series) -> bool:
    return column.iloc[:: max(1, len(column) // 100)].nunique() <= 1


def json_text(content: Any) -> str:
    """Return indented JSON in which an unknown number is null."""
    return json.dumps(plain(content), indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def write_json(content: Any, path: Path) -> None:
    path.write_bytes(json_text(content).encode(errors="replace"))


def print_json(content: Any) -> None:
    """Print UTF-8, whatever the terminal's encoding."""
    sys.stdout.buffer.write(json_text(content).encode(errors="replace"))


def plain(value: Any) -> Any:
    """Return nested data in the types that JSON has."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float | np.floating):
        return float(f"{value:.{_JSON_DIGITS}g}") + 0.0 if np.isfinite(value) else None
    return value.item() if isinstance(value, np.generic) else None if value is pd.NA else value
