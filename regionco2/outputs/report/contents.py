"""Which sections a report has, and in what order."""

from collections.abc import Iterator

from regionco2.analyses.trend import Trend
from regionco2.outputs.maps.neighbours import own_neighbourhood
from regionco2.outputs.report import tables
from regionco2.outputs.report.blocks import Block, Picture, Text
from regionco2.outputs.report.city import city_blocks
from regionco2.outputs.report.headline import headline
from regionco2.outputs.report.year import Year


def opening(at: Year, trend: Trend) -> Iterator[Block]:
    cards, gpc = city_blocks(at) if at.is_one_town else ([], [])
    yield from headline(at, trend, cards)
    yield from gpc
    if around := own_neighbourhood(at.result, at.year, at.language):
        yield Picture("neighbours", around.title, around.draw, around.marks())
        yield Text(around.note, is_aside=True)


def details(at: Year) -> Iterator[Block]:
    for section in (tables.parts, tables.sectors_and_fuels, tables.sites, tables.context, tables.annexes):
        yield from section(at)
