"""Text for people, kept as a template and its values until it is shown."""

import re
import string
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

# A field such as {fuel:fuel} holds an id of that kind, which people are shown by its name.
ID_KINDS = frozenset(
    {"fuel", "sector", "group", "account", "weight", "method", "basis", "reporting", "parameter", "kind"}
)
HINT = " {hint}"


class Message(str):
    """A sentence that can be said in any language: ``Message("{count:,} rows of {fuel:fuel}", count=2, fuel="lpg")``.

    As a string it is the English, with ids, so tables, JSON and ``str(error)`` need no conversion. The template is
    the key in the catalogues. A value may be a number, another message, or a list of values; plain text is the
    user's own and is never translated. Until it has all its values, a message is a template to ``format`` later.

    ``+`` keeps a message whole. An f-string, ``str.join`` or a pandas string column would leave only the English.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> "Message":
        return cls._of(str(template), {name: _storable(value) for name, value in values.items()})

    @classmethod
    def _of(cls, template: str, values: dict[str, Any]) -> "Message":
        message = str.__new__(cls, _english(template, values))
        message.template, message.values = template, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values

    def __add__(self, other: Any) -> Any:
        return joined([self, other], "") if isinstance(other, str) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return joined([other, self], "") if isinstance(other, str) else NotImplemented

    def format(self, **values: Any) -> "Message":  # type: ignore[override]
        """Return the message with these values."""
        return Message(self.template, **self.values | values)

    def each(self, rows: "pd.DataFrame", **more: Any) -> "pd.Series":
        """Return a message for each row. A field with no value, here or in ``more``, takes the column of its name."""
        import pandas as pd

        more = self.values | more
        given = {name: more[name] if name in more else rows[name] for name, _, _ in fields(self.template)}
        columns = [
            list(map(_storable, value.tolist())) if getattr(value, "ndim", 0) else [_storable(value)] * len(rows)
            for value in given.values()
        ]
        messages = [
            Message._of(self.template, dict(zip(given, row, strict=True))) for row in zip(*columns, strict=True)
        ]
        messages = messages if given else [self] * len(rows)
        return pd.Series(messages, index=rows.index, dtype=object)


def joined(parts: Iterable[Any], separator: str = ", ") -> Message:
    """Join messages and plain text, leaving out the empty."""
    values = {f"p{at}": part for at, part in enumerate(part for part in parts if part != "")}
    return Message(separator.join(f"{{{name}}}" for name in values), **values)


def hint(advice: Message) -> Message:
    """Return advice on options, to follow a sentence. It is for whoever runs the program, so reports leave it out."""
    return Message(HINT, hint=advice)


def named(kind: str, id_: str) -> Message:
    """Return an id, such as a fuel's, that people are shown by its name."""
    return Message(f"{{id:{kind}}}", id=id_)


def at_row(source: str, row: Any, reason: str) -> Message:
    """Return "file, row 3: reason"."""
    return Message("{source}, row {row}: {reason}", source=source, row=row, reason=reason)


@cache
def fields(template: str) -> tuple[tuple[str, str, str | None], ...]:
    """Return the name, format and conversion of each field of a template."""
    parts = string.Formatter().parse(template)
    return tuple((name, spec or "", conversion) for _, name, spec, conversion in parts if name)


def fill(template: str, values: Mapping[str, Any], show: Callable[[Any, str], str]) -> str:
    """Put ``values`` in a template. ``show`` turns one value and its format into text."""
    if not values or any(name not in values for name, _, _ in fields(template)):
        return template
    text = []
    for literal, name, spec, conversion in string.Formatter().parse(template):
        text.append(literal)
        if name:
            items = values[name] if isinstance(values[name], list) else [values[name]]
            text.append(", ".join(repr(item) if conversion else show(item, spec or "") for item in items))
    return "".join(text)


def _english(template: str, values: dict[str, Any]) -> str:
    """A run can have a message for each of thousands of rows, so Python's own formatting does the usual case."""
    plain, names = _plain_template(template)
    if values and names <= values.keys() and list not in map(type, values.values()):
        return plain.format_map(values)
    return fill(template, values, lambda value, spec: format(value, "" if spec in ID_KINDS else spec))


@cache
def _plain_template(template: str) -> tuple[str, frozenset[str]]:
    try:
        names = frozenset(name for name, _, _ in fields(template))
    except ValueError:
        # A cell of a bundled table may have a lone brace.
        return template, frozenset()
    return re.sub(rf":({'|'.join(ID_KINDS)})}}", "}", template), names


def _storable(value: Any) -> Any:
    """Keep to what JSON holds, so that a run's folder can store the message."""
    if value is None or type(value) in (int, float, bool) or isinstance(value, str):
        return value
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, list | tuple):
        return [_storable(item) for item in value]
    return getattr(value, "message", None) or str(value)
