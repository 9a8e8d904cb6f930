"""Store the messages in tables. A file keeps only their English, so a phrasebook beside it keeps the rest."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from regionco2.messages.message import Message


def phrasebook(tables: Iterable[pd.DataFrame]) -> dict[str, Any]:
    """Return, for JSON, every message in the tables, by the name of its column and its English."""
    phrases: dict[str, Any] = {}
    for name, column in (item for table in tables for item in table.items()):
        if messages := {text: as_data(text) for text in _distinct_texts(column) if isinstance(text, Message)}:
            phrases[name] = dict(sorted((phrases.get(name, {}) | messages).items()))
    return phrases


def with_messages(table: pd.DataFrame, phrases: Mapping[str, Any]) -> pd.DataFrame:
    """Return a table read from a file, with a message in place of each text that the phrasebook has."""
    restored = {}
    for name in phrases.keys() & set(table.columns):
        column, known = table[name], phrases[name]
        messages = {text: from_data(known[text]) for text in _distinct_texts(column) if text in known}
        if messages and isinstance(column.dtype, pd.CategoricalDtype):
            categories = pd.Index([messages.get(text, text) for text in column.cat.categories], dtype=object)
            restored[name] = pd.Categorical.from_codes(column.cat.codes, categories)
        elif messages:
            restored[name] = pd.Series([messages.get(text, text) for text in column], table.index, object)
    return table.assign(**restored) if restored else table


def as_data(value: Any) -> Any:
    """Return a message, or a list that may hold some, in the types that JSON has."""
    if isinstance(value, Message):
        values = {name: as_data(item) if type(item) in (Message, list) else item for name, item in value.values.items()}
        return {"template": value.template, "values": values}
    return [as_data(item) for item in value] if isinstance(value, list) else value


def from_data(data: Any) -> Any:
    """Undo ``as_data``."""
    if isinstance(data, dict):
        return Message(data["template"], **{name: from_data(item) for name, item in data["values"].items()})
    return [from_data(item) for item in data] if isinstance(data, list) else data


def _distinct_texts(column: pd.Series) -> Iterable[Any]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column.cat.categories.tolist()
    return column.dropna().unique().tolist() if column.dtype.kind == "O" else ()
