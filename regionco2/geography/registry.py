"""Today's municipalities and states: codes, names and the lookups between them."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from regionco2.bundled import data_path, read_bundled
from regionco2.messages.errors import InputError, listing, near_matches
from regionco2.messages.message import Message, joined
from regionco2.text import squash

NO_MUNICIPALITY = 0
_PACKAGE = "regionco2.geography"
_CODE = re.compile(r"\d+([.,]0*)?")
_GROUPED_CODE = re.compile(r"\d{1,3}([., ]\d{3}){1,2}([.,]0{1,2})?")
_NAME_WITH_STATE = re.compile(r"(.+?)\s*(?:[,/(–—-]\s*|\s)([A-Za-z]{2})\)?")
_CODE_WITH_NAME = re.compile(r"(\d{6,7})[\s-]+(\D.*)")
# Each fault as it follows a colon, and as it opens a sentence.
_NO_SUCH_CODE = (
    Message('no municipality has the IBGE code "{code}".'),
    Message('No municipality has the IBGE code "{code}".'),
)
_NO_SUCH_NAME = Message("no municipality is called {place}."), Message("No municipality is called {place}.")
_NAMESAKES = (
    Message('several states have a "{name}": {options}.'),
    Message('Several states have a "{name}": {options}.'),
)


@cache
def municipalities() -> pd.DataFrame:
    """Return ``name``, ``uf``, ``installed_year`` and ``area_km2``, indexed by the sorted 7-digit ``ibge_code``."""
    registry = read_bundled(_PACKAGE, "registry.csv", {"name": "object", "uf": "object"}).set_index("ibge_code")
    mesh = pq.ParquetFile(data_path(_PACKAGE, "municipalities_2022_coarse.parquet")).read(["ibge_code", "area_km2"])
    area_km2 = pd.Series(mesh["area_km2"].to_numpy(), index=mesh["ibge_code"].to_numpy())
    return registry.assign(area_km2=area_km2).sort_index()


@cache
def census_people() -> pd.Series:
    """Return the people of each municipality in IBGE's census of 2022; 0 for one that did not exist yet."""
    people = read_bundled("regionco2.geography", "census_2022.csv").set_index("ibge_code")["people"]
    return people.reindex(municipalities().index, fill_value=0).astype(float)


def ibge_regions() -> pd.DataFrame:
    """Return IBGE's regions: ``kind``, ``name``, ``ibge_code``, and ``share`` [0-1] where it is not the whole town."""
    table = pq.ParquetFile(data_path(_PACKAGE, "regions.parquet")).read(["kind", "name", "ibge_code", "share"])
    return table.to_pandas()


@cache
def states() -> pd.DataFrame:
    """Return ``state_code`` and ``name``, indexed by ``uf``."""
    return read_bundled(_PACKAGE, "states.csv").set_index("uf")


@cache
def _states_by_spelling() -> dict[str, str]:
    table = states()
    spellings = (table.index, table["name"], table["state_code"].astype(str))
    return {squash(text): uf for column in spellings for text, uf in zip(column, table.index, strict=True)}


def find_state(text: str) -> str:
    """Return the two-letter code of a state given by code, name or number; empty if there is none."""
    return _states_by_spelling().get(squash(text.removesuffix(".0")), "")


@cache
def _codes_by_digits() -> dict[int, int]:
    codes = municipalities().index.tolist()
    return {code: code for code in codes} | {code // 10: code for code in codes}


def code_digits(text: str) -> int:
    """Return the number in a code cell (``3509502``, ``3509502.0``, ``3.509.502``), or 0."""
    text = text.strip()
    if _GROUPED_CODE.fullmatch(text):
        text = re.sub(r"[., ]", "", re.sub(r"[.,]0{1,2}$", "", text))
    return int(re.split(r"[.,]", text)[0]) if len(text) < 16 and _CODE.fullmatch(text) else 0


def find_code(text: str) -> int:
    """Return the 7-digit code that a cell gives with 6 or 7 digits, or ``NO_MUNICIPALITY``."""
    digits = int(text) if len(text) < 9 and text.isdecimal() else code_digits(text)
    return _codes_by_digits().get(digits, NO_MUNICIPALITY)


@cache
def codes_by_name() -> dict[str, dict[str, int]]:
    """Return, for each squashed name, today's or former, its code in each state that has it."""
    former = read_bundled(_PACKAGE, "former_names.csv").set_index("ibge_code").rename(columns={"former_name": "name"})
    index: dict[str, dict[str, int]] = {}
    for table in (former, municipalities()):
        for code, name, uf in zip(table.index.tolist(), table["name"].tolist(), table["uf"].tolist(), strict=True):
            index.setdefault(squash(name), {})[uf] = code
    return index


def split_place(text: str) -> tuple[str, str, str]:
    """Split ``"Campinas, SP"``, ``"Campinas (SP)"`` or ``"350950 Campinas"`` into code, name and state."""
    text = text.strip()
    if code_digits(text):
        return text, "", ""
    code = ""
    if coded := _CODE_WITH_NAME.fullmatch(text):
        code, text = coded.groups()
    match = _NAME_WITH_STATE.fullmatch(text)
    uf = find_state(match[2]) if match else ""
    # With spaces dropped, "Aracatu (BA)" is Araçatuba; and "Sento Se" only seems to end in a state.
    if match and uf and (find_name(match[1], uf) or squash(text) not in codes_by_name()):
        return code, match[1], uf
    if squash(text) in codes_by_name():
        return code, text, ""
    name, _, state = text.rpartition(",")
    return (code, name.strip(), find_state(state)) if name and find_state(state) else (code, text, "")


def find_name(name: str, uf: str = "") -> int:
    """Return the code of the one municipality with this name (in ``uf``, if given), or ``NO_MUNICIPALITY``."""
    by_state = codes_by_name().get(squash(name), {})
    if uf:
        return by_state.get(uf, NO_MUNICIPALITY)
    return next(iter(by_state.values())) if len(by_state) == 1 else NO_MUNICIPALITY


def why_not_found(code: str, name: str, uf: str, opens_sentence: bool = False) -> Message:
    """Say why a code or name gives no municipality, with the cure and near matches.

    It is worded to follow "file, row 3: ", unless it ``opens_sentence``.
    """

    def fault(wordings: tuple[Message, Message], **values: str) -> Message:
        return wordings[opens_sentence].format(**values) + " "

    if code and not find_code(code):
        near = find_name(name, uf) or find_code(str(code_digits(code) // 10))
        hint = " " + Message("Did you mean {names}?", names=[near, describe(near)]) if near else ""
        return fault(_NO_SUCH_CODE, code=code) + Message('Use the code of 7 or 6 digits, or "Name, UF".') + hint
    by_state = codes_by_name().get(squash(name), {})
    if by_state and not uf:
        options = listing(f'"{describe(code)}"' for _, code in sorted(by_state.items()))
        return fault(_NAMESAKES, name=name, options=options) + Message(
            "Add the state (a uf column) or use the IBGE code."
        )
    if not by_state and find_state(name):
        return Message(
            '"{name}" is a state, not a municipality. Give it as the region itself, or in a column uf.', name=name
        )
    table = municipalities()
    table = table.loc[list(by_state.values())] if by_state else table[table["uf"] == uf] if uf else table
    hint = near_matches(name, table["name"] + ", " + table["uf"], key=lambda known: known[:-4])
    place = Message('"{name}" in {uf}', name=name, uf=uf) if uf else f'"{name}"'
    return fault(_NO_SUCH_NAME, place=place) + Message("Check the spelling or use the IBGE code.") + hint


def resolve_municipality(text: "str | int", where: str = "") -> int:
    """Return the code of a municipality given as a code or ``"Name, UF"``; ``where`` opens the error message."""
    code, name, uf = split_place(str(text))
    found = find_code(code) if code else find_name(name, uf)
    if not found:
        raise InputError(joined([where, why_not_found(code, name, uf, opens_sentence=not where)], ": "))
    return found


def describe(code: int) -> str:
    """Return ``"Campinas, SP"`` for 3509502."""
    return _described()[code]


@cache
def _described() -> dict[int, str]:
    table = municipalities()
    return dict(zip(table.index.tolist(), (table["name"] + ", " + table["uf"]).tolist(), strict=True))


def describe_all(codes: pd.Series) -> pd.Series:
    """Return ``"Name, UF"`` for each code, and ``"no municipality"`` for a code that has none."""
    names = np.array([*_described().values(), Message("no municipality")], dtype=object)
    # An unknown code has the position -1: the last.
    return pd.Series(names[municipalities().index.get_indexer(codes)], codes.index, object, codes.name)


@cache
def _attribute(column: str) -> tuple[np.ndarray, pd.Index]:
    positions, values = pd.factorize(np.array(["", *municipalities()[column]], dtype=object), sort=True)
    return positions, pd.Index(values, dtype=object)


def attribute_of(codes: np.ndarray, column: str) -> pd.Categorical:
    """Return the ``name`` or ``uf`` of each valid code, and ``""`` for ``NO_MUNICIPALITY``."""
    positions, values = _attribute(column)
    return pd.Categorical.from_codes(positions.astype(np.int16)[positions_of(codes) + 1], values, validate=False)


@cache
def _position_by_six_digits() -> np.ndarray:
    positions = np.full(1_000_000, -1, dtype=np.int16)
    positions[municipalities().index.to_numpy() // 10] = np.arange(len(municipalities()))
    return positions


def positions_of(codes: "np.ndarray | pd.Series | pd.Index") -> np.ndarray:
    """Return each valid code's position in ``municipalities()``, and -1 for ``NO_MUNICIPALITY``."""
    return _position_by_six_digits()[np.asarray(codes) // 10]


def exists_in(year: int) -> np.ndarray:
    """Mark, in the order of ``municipalities()``, those installed by ``year``."""
    return ~(municipalities()["installed_year"].to_numpy(dtype=float) > year)
