"""What a report is made of. The page and the document each lay out the same blocks, whose text is finished."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Text:
    text: str
    is_aside: bool = False


class Card(NamedTuple):
    title: str
    figure: str
    unit: str = ""
    note: str = ""
    id: str = ""


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]


@dataclass(frozen=True)
class Facts:
    """Headings, each with its text. Those of caution stand out."""

    items: Sequence[tuple[str, str]]
    is_caution: bool = False


@dataclass(frozen=True)
class Table:
    """Columns hold figures, except ``text_columns``. ``links`` are the addresses of each row's first cell."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: Sequence[int] = (0,)
    has_total: bool = False
    links: Sequence[str] = ()


class Bar(NamedTuple):
    label: str
    start: float
    end: float
    colour: str
    text: str


@dataclass(frozen=True)
class Bars:
    """Level bars. Where they do not start at zero, they make a waterfall."""

    name: str
    title: str
    unit: str
    bars: Sequence[Bar]


@dataclass(frozen=True)
class Picture:
    """A figure that is drawn only if it is needed. A page shows ``marks`` instead, if there are any."""

    name: str
    title: str
    draw: Callable[[], "Figure"]
    marks: Any = None


@dataclass(frozen=True)
class Finding:
    """The findings of one kind."""

    severity: str
    badge: str
    title: str
    extent: str
    messages: Sequence[str]


Block = Heading | Text | Cards | Facts | Table | Bars | Picture | Finding
