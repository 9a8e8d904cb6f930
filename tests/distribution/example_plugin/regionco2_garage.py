"""Reads the fuel log of a bus garage: Exercício;Garagem;Litros."""

from regionco2.plugin import Adapter, Reading, hookimpl

COLUMNS = {"year": ["Exercício"], "town": ["Garagem"], "litres": ["Litros"]}


def recognise(file):
    return file.find_table(COLUMNS, required=COLUMNS) is not None


def read(file):
    table = file.find_table(COLUMNS, required=COLUMNS)
    activity = table.origin().assign(
        year=table.years("year"),
        municipality=table.text("town"),
        quantity=table.numbers("litres", convention=","),
        fuel="diesel_b",
        sector="transport_road",
        unit="l",
    )
    return Reading(activity=activity, findings=table.findings)


@hookimpl
def regionco2_adapters():
    return [Adapter("garage-log", "A bus garage's yearly fuel log", recognise, read)]
