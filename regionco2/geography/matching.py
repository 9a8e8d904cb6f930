"""Match a code, a name and a state, as a file gives them, to today's municipality."""

from functools import cache, lru_cache
from typing import NamedTuple

from regionco2.geography import registry
from regionco2.geography.registry import NO_MUNICIPALITY, describe, find_code, find_name, find_state
from regionco2.messages.message import Message
from regionco2.text import fold, squash

CUT_NAME_MARK = "…"


class Match(NamedTuple):
    """Where one spelling of a place leads. ``rival`` is the town that the cell which lost points to."""

    code: int
    uf: str
    level: str = "municipality"
    outcome: str = ""
    rival: int = NO_MUNICIPALITY
    fault: str = ""


@lru_cache(maxsize=1 << 17)
def match_place(code: str, name: str, state: str, trust: str = "") -> Match:
    """Match one combination of code, name and state, as ``regionco2.sources.schema.TRUST`` describes."""
    if not trust:
        return _match_strictly(code, name, state)
    uf = find_state(state)
    if trust == "nation":
        return Match(NO_MUNICIPALITY, "", "nation")
    if trust == "none":
        return Match(NO_MUNICIPALITY, uf, "unplaced", "unplaced")
    by_code, by_name = find_code(code), _find_cut_name(name, uf)
    if trust == "name_only":
        by_code, trust, code = by_code if by_name else NO_MUNICIPALITY, "name", code if by_name else ""
    if (
        by_code
        and uf
        and _uf_of(by_code) != uf
        and by_code not in registry.codes_by_name().get(squash(name), {}).values()
    ):
        by_code = NO_MUNICIPALITY
    if by_code and by_name and by_code != by_name:
        winner, rival = (by_name, by_code) if trust == "name" else (by_code, by_name)
        return Match(winner, _uf_of(winner), outcome=trust, rival=rival)
    if by_code or by_name:
        return Match(by_code or by_name, _uf_of(by_code or by_name), outcome="" if by_code or not code else "recoded")
    by_stem = find_code(str(registry.code_digits(code) // 10)) if trust == "name" else NO_MUNICIPALITY
    if by_stem and _uf_of(by_stem) == uf:
        return Match(by_stem, uf, outcome="stem")
    return Match(NO_MUNICIPALITY, uf, "unplaced", "unmatched")


def _match_strictly(code: str, name: str, state: str) -> Match:
    uf = find_state(state)
    if state and not uf:
        return _refusal(Message('unknown state "{state}". Use its two letters, such as SP, or its name.', state=state))
    code_in_name, name, uf_in_name = registry.split_place(name) if name else ("", "", "")
    if uf and uf_in_name and uf != uf_in_name:
        return _refusal(
            Message(
                '"{name}" is given both in {uf_in_name} and in {uf}. Correct one.',
                name=name,
                uf_in_name=uf_in_name,
                uf=uf,
            )
        )
    code, uf = code or code_in_name, uf or uf_in_name
    if not code and not name:
        return Match(NO_MUNICIPALITY, uf, "state" if uf else "region")
    found = find_code(code) if code else find_name(name, uf)
    if not found:
        return _refusal(registry.why_not_found(code, name, uf))
    if uf and uf != _uf_of(found):
        return _refusal(
            Message(
                "the code {code} is {town}, but the state is given as {uf}. Correct one.",
                code=code,
                town=describe(found),
                uf=uf,
            )
        )
    namesakes = registry.codes_by_name().get(squash(name), {})
    if name and found not in namesakes.values():
        if namesakes:
            other = namesakes.get(_uf_of(found)) or min(namesakes.values())
            return _refusal(
                Message(
                    'the code {code} is {town}, but "{name}" is {other}. Correct one, or clear it.',
                    code=code,
                    town=describe(found),
                    name=name,
                    other=other,
                )
            )
        return Match(found, _uf_of(found), outcome="odd_name")
    return Match(found, _uf_of(found))


def _refusal(fault: str) -> Match:
    return Match(NO_MUNICIPALITY, "", fault=fault)


@cache
def _ufs() -> dict[int, str]:
    return dict(zip(registry.states()["state_code"].tolist(), registry.states().index, strict=True))


def _uf_of(code: int) -> str:
    return _ufs()[code // 100_000]


def _find_cut_name(name: str, uf: str) -> int:
    found = find_name(name, uf) or find_name(fold(name).replace(" do oeste", " d oeste"), uf)
    if found or not name.endswith(CUT_NAME_MARK):
        return found
    start = squash(name)
    longer = {codes[uf] for full, codes in registry.codes_by_name().items() if full.startswith(start) and uf in codes}
    return longer.pop() if len(longer) == 1 else NO_MUNICIPALITY
