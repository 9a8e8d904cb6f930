"""Commands that list what is installed."""

import sys
from typing import Annotated

from typer import Argument


def regions() -> None:
    """List the regions that can be run by name."""
    from regionco2.outputs.text.table import text_table
    from regionco2.sources.host import plugin_host

    host = plugin_host()
    rows = [[name, region.title] for name, region in host.regions().items()]
    rows += [["brazil", "The whole country"], ["SP, MG, ...", "A state"], ['"Campinas, SP", 3509502', "A municipality"]]
    print(text_table(["Region", "Title"], rows, left=(0, 1)))
    for warning in host.findings():
        print(f"warning: {warning['message'].item()}", file=sys.stderr)


def plugins() -> None:
    """List the plugins and the layouts that they read."""
    from regionco2.outputs.text.table import text_table
    from regionco2.sources.host import plugin_host

    host = plugin_host()
    offers = [(plugin, adapter.name, adapter.description) for plugin, adapter in host.adapters()]
    offering_regions = [plugin for plugin, _ in host.offers("regionco2_regions")]
    offers += [(plugin, "regions", f"{offering_regions.count(plugin)} named") for plugin in set(offering_regions)]
    offers += [(plugin, "BROKEN", fault) for plugin, fault in host.faults.items()]
    offers += [(plugin, "", "") for plugin in host.distributions.keys() - {offer[0] for offer in offers}]
    packages = {plugin: f"{own.name} {own.version}" for plugin, own in host.distributions.items() if own}
    rows = [[plugin, packages.get(plugin, ""), name, text] for plugin, name, text in sorted(offers)]
    print(text_table(["Plugin", "Package", "Offers", "Description"], rows, left=range(4)))


def factors(
    name: Annotated[str | None, Argument(metavar="[SET]", help="Print this set as CSV, with its sources.")] = None,
) -> None:
    """List the factor sets, fuels and units, or print one set."""
    from regionco2.factors.fuels import fuels
    from regionco2.factors.sets import DEFAULT_FACTOR_SET, FACTOR_SETS, set_table
    from regionco2.factors.units import units
    from regionco2.messages.errors import InputError, near_matches
    from regionco2.outputs.files.tables import write_csv
    from regionco2.outputs.text.table import text_table

    if name:
        if name.lower() not in FACTOR_SETS:
            raise InputError(
                f'Unknown factor set "{name}".{near_matches(name, FACTOR_SETS)} Use {", ".join(FACTOR_SETS)}.'
            )
        write_csv(set_table(name.lower()), sys.stdout.buffer)
        return
    sets = [[key + " (default)" * (key == DEFAULT_FACTOR_SET), text] for key, text in FACTOR_SETS.items()]
    print(text_table(["Factor set", "Source"], sets, left=(0, 1)), end="\n\n")
    listed = fuels().reset_index()[["fuel", "unit", "origin", "use", "name_en", "name_pt"]].to_numpy().tolist()
    print(text_table(["Fuel", "Unit", "Origin", "Use", "Name", "Nome"], listed, left=range(6)), end="\n\n")
    print(f"Units: {', '.join(units().index)}\n`regionco2 factors SET` prints a set's values with their sources.")
