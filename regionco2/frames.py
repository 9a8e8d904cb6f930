"""Fast operations on tables whose text columns are categorical.

Text is kept as Python objects throughout: pandas' own string type would turn a ``Message`` into plain English.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd


def constant(value: str, length: int) -> pd.Categorical:
    """Return a categorical column that repeats one value."""
    return pd.Categorical.from_codes(np.zeros(length, dtype=np.int8), pd.Index([value], dtype=object), validate=False)


def categorical(values: Any) -> pd.Categorical:
    """Return values as a categorical column."""
    if isinstance(getattr(values, "dtype", None), pd.CategoricalDtype):
        return getattr(values, "array", values)
    if getattr(values, "dtype", np.dtype(object)) != np.dtype(object):
        return pd.Categorical(values)
    codes, categories = pd.factorize(np.asarray(values, dtype=object), sort=True)
    return pd.Categorical.from_codes(codes, pd.Index(categories, dtype=object), validate=False)


def from_records(rows: Iterable[Any], columns: Sequence[str] | None = None) -> pd.DataFrame:
    """Return a table of dicts or tuples, with numbers as numbers and text as it is."""
    table = pd.DataFrame(list(rows), columns=columns, dtype=object)
    return table.assign(**table.infer_objects().select_dtypes(["number", "bool"]))


def recode(column: pd.Series, convert: Callable[[Any], str]) -> pd.Series:
    """Apply ``convert`` to each distinct value of a column, giving a categorical column."""
    values = categorical(column)
    codes, categories = pd.factorize(np.array([convert(value) for value in values.categories.tolist()], dtype=object))
    recoded = pd.Categorical.from_codes(codes[values.codes], pd.Index(categories, dtype=object), validate=False)
    return pd.Series(recoded, index=column.index)


def lookup(column: pd.Series, convert: Callable[[Any], Any], dtype: Any) -> np.ndarray:
    """Apply ``convert`` to each distinct value of a column, giving an array of ``dtype``."""
    values = categorical(column)
    return np.array([convert(value) for value in values.categories.tolist()], dtype=dtype)[values.codes]


def set_where(column: pd.Series, where: Any, values: Any) -> pd.Series:
    """Return a categorical column with ``values`` (one text, or one for each chosen row) put where ``where`` holds."""
    new = constant(values, 1) if isinstance(values, str) else categorical(values)
    old = column.array
    categories = _every_category([old, new])
    codes = old.codes.astype(np.int32)
    codes[np.asarray(where)] = categories.get_indexer(new.categories.astype(object))[new.codes]
    return pd.Series(pd.Categorical.from_codes(codes, categories, validate=False), index=column.index)


def stack(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Concatenate tables that have the columns of the first, keeping categorical columns categorical."""
    filled = [frame for frame in frames if len(frame)] or [frames[0]]
    if len(filled) == 1:
        return filled[0][list(frames[0].columns)].reset_index(drop=True)
    columns: dict[str, Any] = {}
    for name, dtype in frames[0].dtypes.items():
        parts = [frame[name] for frame in filled]
        if isinstance(dtype, pd.CategoricalDtype):
            columns[name] = _stack_categorical([categorical(part) for part in parts])
        else:
            columns[name] = pd.concat(parts, ignore_index=True)
    return pd.DataFrame(columns, copy=False)


def _every_category(parts: Sequence[pd.Categorical]) -> pd.Index:
    return pd.Index(pd.unique(np.concatenate([part.categories.to_numpy(dtype=object) for part in parts])), dtype=object)


def _stack_categorical(parts: Sequence[pd.Categorical]) -> pd.Categorical:
    categories = _every_category(parts)
    code_type = np.int8 if len(categories) < 127 else np.int32
    maps = (categories.get_indexer(part.categories.astype(object)).astype(code_type) for part in parts)
    codes = np.concatenate([to_common[part.codes] for to_common, part in zip(maps, parts, strict=True)])
    return pd.Categorical.from_codes(codes, categories, validate=False)


def row_key(frame: pd.DataFrame, columns: Sequence[str]) -> np.ndarray:
    """Return an integer for each row that is equal where ``columns`` are, and sorts by their values or codes."""
    key = np.zeros(len(frame), dtype=np.int64)
    span = 1
    for name in columns:
        column = frame[name]
        if isinstance(column.dtype, pd.CategoricalDtype):
            codes, size = column.array.codes, len(column.array.categories)
        elif column.dtype.kind in "iub" and len(column):
            codes = column.to_numpy()
            codes = np.subtract(codes, codes.min(), dtype=np.result_type(codes, np.int32))
            size = int(codes.max()) + 1
        else:
            codes, distinct = pd.factorize(column, sort=True, use_na_sentinel=False)
            size = len(distinct)
        if size <= 1:
            continue
        if span * size >= 1 << 62:
            key, distinct = pd.factorize(key, sort=True)
            span = len(distinct)
        key *= size
        key += codes
        span *= size
    return key


def distinct_rows(frame: pd.DataFrame, columns: Sequence[str]) -> tuple[pd.DataFrame, np.ndarray]:
    """Return the distinct combinations of ``columns``, in order, and each row's position among them."""
    position = row_key(frame, columns)
    is_dense = len(frame) > 0 and position.max() < 4 * len(frame)
    if not is_dense:
        position = pd.factorize(position, sort=True)[0]
    # Few possible keys need no hashing: a table with a slot for each is faster.
    example = np.full(position.max(initial=-1) + 1, -1)
    example[position] = np.arange(len(frame))
    used = example >= 0
    position = position if used.all() else (np.cumsum(used) - 1).take(position)
    return frame[list(columns)].take(example[used]).reset_index(drop=True), position


def expand(group: np.ndarray, group_sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Pair each row with every entry of its group, in a table of entries sorted by group.

    Returns the position of the row and of the entry for each pair: a one-to-many join without hashing.
    """
    counts = group_sizes[group]
    first_entry = (np.cumsum(group_sizes) - group_sizes)[group]
    rows = np.repeat(np.arange(len(group)), counts)
    entries = np.repeat(first_entry - (np.cumsum(counts) - counts), counts)
    entries += np.arange(len(entries))
    return rows, entries


def total(values: pd.Series) -> float | None:
    """Return a sum, or None if there is nothing to sum or a part is unknown."""
    value = float(values.sum(min_count=1, skipna=False))
    return None if np.isnan(value) else value + 0.0


def nested(values: pd.Series) -> dict[Any, dict[Any, Any]]:
    """Return a series as a dict of dicts, by its first level and then the rest: far quicker to slice many times."""
    found: dict[Any, dict[Any, Any]] = {}
    for (first, *rest), value in values.items():
        found.setdefault(first, {})[rest[0] if len(rest) == 1 else tuple(rest)] = value
    return found
