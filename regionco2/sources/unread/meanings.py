"""The one vocabulary of what a title, sheet name, heading or column can mean: unit, scale, place, fuel, period..."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from regionco2.factors.fuels import find_fuel
from regionco2.factors.units import find_unit, units
from regionco2.geography.registry import codes_by_name, find_code, find_state, split_place
from regionco2.sources.periods import dates_in
from regionco2.tables import Table
from regionco2.tables.years import year_heading, year_in
from regionco2.text import fold, squash

_BOOKKEEPING = re.compile(
    r"(note|nota|obs|comment|coment|remark|source|fonte|total|atualiz|updated|unnamed)\w*( .*)?|.* (fonte|source)"
)
# As folded: 10³ is "103", and 10^3 is "10 3".
_SCALES = {
    1e3: r"mil|milhar(es)?|thousands?|10 ?3|1 ?000|x1 ?000|x10 ?3|000s?",
    1e6: r"milhao|milhoes|millions?|10 ?6|x?1 ?000 ?000|x10 ?6",
    1e9: r"bilhao|bilhoes|billions?|10 ?9",
}
_PHRASE_END = re.compile(r"[()\[\]:;|=–—_]|, |\s-\s|\b(?:em|in)\s|\.\s", re.IGNORECASE)
_MONEY_OR_RATIO = re.compile(r"(?i)\$|\breais\b|co[2₂]|\w\s*/\s*(l|litro|m[3³]|t|kg|[kMG]Wh|[GT]J|km|hab\w*)\b")
_DAILY = re.compile(r"(?i)(/|\bpor |\bper )\s*(d|dia|day)\b")
_COUNTED = re.compile(r"habitantes|hab|pessoas|people|inhabitants|unidades")
_TIMES = re.compile(r"\b(x|multipl\w+ (por|by))$")
_LONGEST_UNIT_WORDS = 3
_MONTHS = [
    "jan(eiro|uary)?", "fev(ereiro)?|feb(ruary)?", "mar(co|ch)?", "abr(il)?|apr(il)?", "maio?|may", "jun(ho|e)?",
    "jul(ho|y)?", "ago(sto)?|aug(ust)?", "set(embro)?|sep(tember)?", "out(ubro)?|oct(ober)?", "nov(embro|ember)?",
    "dez(embro)?|dec(ember)?",
]  # fmt: skip
_MONTH = f"({'|'.join(_MONTHS)})"
_TO = r"( (de )?\d+)? ((a|ate|to) )?"
_PART_YEAR = re.compile(
    rf"\b((se|tri|bi|quadri)mestre|quarter|half year|(first|second) half|[1-4][tq] ?(\d\d){{1,2}}|"
    rf"medi[ao] mensal|mensal medi[ao]|monthly (mean|average)|(ate|until) {_MONTH}|{_MONTH}{_TO}{_MONTH})\b"
)
# These could be said of a whole year too, so they are only doubts.
_SHORTER_SPAN = re.compile(r"(?i)(/|\bpor |\bper )\s*(m[eê]s|month)\b|\b([1-9]|1[01]) (meses|months)\b")
_DAILY_MEAN = re.compile(r"\b(medi[ao]s? diari[ao]s?|diari[ao] medi[ao]|daily (mean|average))\b")
_RUNNING_TOTAL = re.compile(r"\b(acumulad[ao]s?|cumulative|year.to.date|ytd)\b")
_WHOLE_YEAR = re.compile(rf"\b(({_MONTHS[0]}){_TO}|ate |until )({_MONTHS[-1]})\b")
_TOWN_PREFIX = re.compile(r"(?i).*\b(?:munic[ií]pio|cidade|prefeitura(?: municipal)?|municipality)(?: de | of |: *)")
_YES_NO = {"sim", "nao", "s", "n", "yes", "no", "y", "true", "false", "verdadeiro", "falso", "1", "0", "x"}
_CELLS_LOOKED_AT = 50
_MOST_CELLS = 0.8


class Measure(NamedTuple):
    """A unit as ``size`` times its ``base``. A scale alone, as in "em milhares", has no base."""

    words: str
    base: str
    size: float


def is_bookkeeping(text: str) -> bool:
    """Say whether a header, such as "note", marks a column that is not meant to be read."""
    return bool(_BOOKKEEPING.fullmatch(fold(text)))


def measure_of(unit: str, scale: float = 1, words: str = "") -> Measure:
    """Return the measure of a unit, given by its id."""
    return Measure(words or unit, str(units().at[unit, "base"]), scale * float(units().at[unit, "multiplier"]))


def measures_in(text: str) -> Iterator[Measure]:
    """Yield the units and scales in "Vendas (10³ litros)", "Consumo MWh" or "Valores em milhares"."""
    for phrase in _PHRASE_END.split(text):
        if _MONEY_OR_RATIO.search(phrase):
            continue
        words, at = fold(phrase).split(), 0
        while at < len(words):
            measure, length = _measure_at(words, at)
            if measure:
                measure = measure if find_unit(measure.words) else measure._replace(words=phrase.strip())
                # A daily rate is no amount in any unit.
                yield Measure(phrase.strip(), "day", 1) if _DAILY.search(phrase) else measure
            at += length or 1


def _measure_at(words: list[str], at: int) -> tuple[Measure | None, int]:
    scales = (
        (size, end)
        for end in range(at + 3, at, -1)
        for size, pattern in _SCALES.items()
        if end <= len(words) and re.fullmatch(pattern, " ".join(words[at:end]))
    )
    scale, start = next(scales, (1, at))
    start += scale > 1 and words[start : start + 1] in (["de"], ["of"])
    # "Tanques de 15 mil litros" gives an amount, not the table's unit.
    after_amount = at > 0 and words[at - 1].isdigit() and not year_in(words[at - 1])
    for end in range(min(start + _LONGEST_UNIT_WORDS, len(words)), start, -1):
        spelt = " ".join(words[start:end])
        # A lone letter inside a sentence is seldom a unit.
        if (unit := find_unit(spelt)) and (len(spelt) > 1 or at == 0 or scale > 1):
            said = " ".join(words[at:end])
            return None if after_amount else measure_of(unit, scale, find_unit(said) or said), end - at
    stands_alone = start == len(words) or _COUNTED.fullmatch(words[start])
    # "Posto 103" and "Tabela 10.3" end in digits too.
    is_scale = (
        scale > 1 and stands_alone and (at == 0 or _TIMES.search(" ".join(words[:at])) or not words[at].isdigit())
    )
    return Measure(" ".join(words[at:start]), "", scale) if is_scale and not after_amount else None, start - at


def is_part_year(text: str) -> bool:
    """Say whether a text speaks of part of a year: "1º semestre", "janeiro a junho"."""
    return bool(_PART_YEAR.search(fold(text))) and not _WHOLE_YEAR.search(fold(text))


def may_be_part_year(text: str, years: Collection[int]) -> bool:
    """Say whether a text hints at it: "por mês", "9 meses", or dates that start or end inside one of ``years``."""
    dates = dates_in(text)
    if _WHOLE_YEAR.search(fold(text)) or (dates and all(year not in years for year, _ in dates)):
        return False
    ends_early = bool(dates) and dates[-1][0] in years and dates[-1][1] < 12
    starts_late = len(dates) > 1 and dates[0][0] in years and dates[0][1] > 1
    return ends_early or starts_late or is_part_year(text) or bool(_SHORTER_SPAN.search(text))


def is_no_amount(text: str, is_monthly: bool) -> bool:
    """Say whether a text calls the figures daily means or, if they are by month, running totals."""
    return bool(_DAILY_MEAN.search(fold(text)) or (is_monthly and _RUNNING_TOTAL.search(fold(text))))


def _is_town(cell: str) -> bool:
    code, name, _ = split_place(cell)
    return bool(find_code(code)) or squash(name) in codes_by_name()


def _is_measure(cell: str) -> bool:
    return len(cell) < 25 and not cell.isdigit() and any(measures_in(cell))


# What gives a role away: words in the header, or a test of the cells. States come first, as some are towns' names.
_ROLES: dict[str, tuple[str, Callable[[str], object]]] = {
    "uf": (r"^(uf|estado|state)$", lambda cell: not cell[0].isdigit() and find_state(cell)),
    "municipality": (r"\bmuni|ibge|\b(cidade|city|town)", _is_town),
    "fuel": (r"^(fuel|combustivel)", find_fuel),
    "year": (r"^(ano|year)\b", year_in),
    "month": (r"^(mes|month|(se|tri|bi)mestre|quarter)\b", lambda c: re.fullmatch(rf"{_MONTH}( \d+)?", fold(c))),
    "unit": (r"^(escala|scale|multiplicador)$", _is_measure),
}


def label_role(text: str) -> tuple[str, str, bool]:
    """Return the role that a title, sheet name or heading plays, the words that play it, and whether that is sure.

    A bare name is not sure: Saúde, Modelo and Registro are towns too.
    """
    if not fold(text) or is_bookkeeping(text):
        return "", "", False
    named = _TOWN_PREFIX.sub("", text)
    for part in (named, *re.split(r"\s[-–]\s|: ", named)):
        if fold(part) and not find_state(part) and not part[0].isdigit() and _is_town(part):
            return "municipality", part, named != text or bool(split_place(part)[2])
    role = next((role for role, (_, holds) in _ROLES.items() if holds(text)), "")
    return "" if role == "year" and not year_heading(text) else role, text, False


def column_role(table: Table, at: int) -> str:
    """Return what a column seems to hold: a key of ``_ROLES``, "yes_no", or ""."""
    cells = [cell for cell in table.peek(at).cat.categories[:_CELLS_LOOKED_AT] if fold(cell)]
    if not cells or is_bookkeeping(table.headers[at]):
        return ""
    for role, (words, holds) in _ROLES.items():
        if re.search(words, fold(table.headers[at])) or sum(map(bool, map(holds, cells))) >= _MOST_CELLS * len(cells):
            return role
    return "yes_no" if set(map(fold, cells)) <= _YES_NO and table.peek(at).nunique() > 1 else ""
