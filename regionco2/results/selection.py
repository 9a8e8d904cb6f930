"""The year or fuel that a user picks out of a result."""

from regionco2.config.settings import parse_years
from regionco2.factors.fuels import find_fuel, unknown_fuel_error
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.results.result import Result
from regionco2.text import year_spans


def fuel_choice(text: str) -> str:
    """Return the fuel, pure or as sold, that ``text`` names."""
    if not find_fuel(text):
        raise unknown_fuel_error(text)
    return find_fuel(text)


def year_choice(result: Result, year: "int | str | None") -> int:
    """Return the one year that ``year`` names; by default, the last with data."""
    years, with_data = (
        (result.last_year,) if year is None else parse_years(year),
        result.trace.activity["year"].unique(),
    )
    if len(years) != 1 or years[0] not in with_data:
        raise InputError(
            Message("Choose one year that the run has data for: {years}.", years=year_spans(with_data) or "–")
        )
    return years[0]
