"""Fuel ids and the names that people give them."""

from collections.abc import Collection
from functools import cache

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.vocabulary import by_squashed_spelling, spellings
from regionco2.messages.errors import InputError, listing, near_matches
from regionco2.messages.message import Message
from regionco2.text import fold, squash

ELECTRICITY = "electricity"


@cache
def fuels() -> pd.DataFrame:
    """Return, by ``fuel``: names, result ``unit``, ``origin``, ``use`` and where it is ``expected`` from."""
    return read_bundled("regionco2.factors", "fuels.csv").set_index("fuel")


@cache
def blend_parts() -> dict[str, tuple[str, str]]:
    """Return the fossil fuel and the biofuel in each blend."""
    table = read_bundled("regionco2.factors", "blend_parts.csv")
    return dict(zip(table["blend"], zip(table["fossil"], table["biofuel"], strict=True), strict=True))


def parts_of(fuel: str) -> tuple[str, ...]:
    """Return the pure fuels in a fuel as sold, the fossil one first."""
    return blend_parts().get(fuel, (fuel,))


def holds_any(sold: pd.Series, pure: Collection[str]) -> pd.Series:
    """Mark the fuels as sold, a categorical column, that are or contain one of the ``pure`` fuels."""
    return sold.isin([fuel for fuel in sold.cat.categories if any(part in pure for part in parts_of(fuel))])


@cache
def _ids() -> dict[str, str]:
    return by_squashed_spelling(fuels())


def find_fuel(text: str) -> str:
    """Return the id of a fuel, or "". Everyday names mean the product as sold."""
    # In words, "diesel oil" and "motor gasoline" are what the pump sells; only the ids mean the pure fuels.
    if "_" not in text:
        for blend, (fossil, _) in blend_parts().items():
            if fold(text) == fold(fossil):
                return blend
    return _ids().get(squash(text), "")


def why_unknown_fuel(text: str) -> Message:
    """Say that a fuel is unknown, with near matches and the cure, to follow "file, row 3: "."""
    return _why_unknown(text, Message('unknown fuel "{text}".', text=text))


def unknown_fuel_error(text: str) -> InputError:
    """Return the same as an error that stands alone."""
    return InputError(_why_unknown(text, Message('Unknown fuel "{text}".', text=text)))


def _why_unknown(text: str, opening: Message) -> Message:
    main = spellings(fuels()[fuels()["parent"] == ""])
    names = {fuel: name for name, fuel in reversed(main.items()) if fold(name).startswith(f"{fold(text)} ")}
    if len(names) > 1:
        return Message(
            '"{text}" could be several fuels: {names}. Write the whole name.',
            text=text,
            names=listing(sorted(names.values()), 12),
        )
    return opening + near_matches(text, spellings(fuels())) + " " + Message("`regionco2 factors` lists the fuels.")


def fuel_name(fuel: str, language_code: str = "en") -> str:
    """Return a fuel's name for people."""
    return fuels()[f"name_{language_code}"].get(fuel, fuel)


def family(fuel: str) -> str:
    """Return the fuel that a grade is of, such as steam coal; any other fuel is its own."""
    return fuels().at[fuel, "parent"] or fuel


def pure_fuels_in(fuel: str) -> list[str]:
    """Return the fuels of a result that a name picks: a blend's parts, or a fuel and its grades."""
    return [*parts_of(fuel), *fuels().index[fuels()["parent"] == fuel]]
