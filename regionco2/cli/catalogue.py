"""Commands that list what is installed."""

import sys
from typing import Annotated

from typer import Argument, Option

from regionco2.cli.language import chosen_language, warn
from regionco2.cli.options import AsJson
from regionco2.messages.message import Message


def regions(
    words: Annotated[
        list[str] | None, Argument(metavar="[TEXT]", help="Words of the name; accents do not matter.")
    ] = None,
    kind: Annotated[str | None, Option("--kind", metavar="KIND", help="Such as metro, immediate or biome.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the regions that can be run by name."""
    from collections import Counter

    from regionco2.config.names import search
    from regionco2.outputs.files.tables import print_json
    from regionco2.outputs.text.table import text_table
    from regionco2.sources.host import plugin_host

    text = " ".join(words or ())
    host, language, found = plugin_host(), chosen_language(), search(text, kind or "")
    if as_json:
        print_json(found)
    else:
        shown = found if text or kind else [region for region in found if region["kind"] == "other"]
        rows = [[r["name"], language.say(r["title"]), r["kind"], language.number(r["municipalities"])] for r in shown]
        header = [language("Region"), language("Title"), language("Kind"), language("Municipalities")]
        print(text_table(header, rows, left=(0, 1, 2)) if rows else language("No named region matches."), end="\n\n")
        if len(shown) < len(found):
            counts = [
                f"{name} ({count})" for name, count in Counter(r["kind"] for r in found if r not in shown).items()
            ]
            print(language("Give a text to search, or --kind for one of: {kinds}.", kinds=counts))
        print(language('Also: brazil, a state such as SP, or a municipality such as "Campinas, SP".'))
        print(language("`regionco2 fetch basins` adds IBGE's river basins; that download has not been tried."))
    for warning in host.findings():
        warn(warning["message"].item())


def plugins() -> None:
    """List the plugins and the layouts that they read."""
    from regionco2.outputs.text.table import text_table
    from regionco2.sources.host import plugin_host

    host, language = plugin_host(), chosen_language()
    offers = [(plugin, adapter.name, adapter.description) for plugin, adapter in host.adapters()]
    offering_regions = [plugin for plugin, _ in host.offers("regionco2_regions")]
    offers += [
        (plugin, language("regions"), language("{count} named", count=offering_regions.count(plugin)))
        for plugin in set(offering_regions)
    ]
    offers += [(plugin, language("BROKEN"), fault) for plugin, fault in host.faults.items()]
    offers += [(plugin, "", "") for plugin in host.distributions.keys() - {offer[0] for offer in offers}]
    packages = {
        plugin: f"{package.name} {package.version}" for plugin, package in host.distributions.items() if package
    }
    rows = [[plugin, packages.get(plugin, ""), name, language.say(text)] for plugin, name, text in sorted(offers)]
    print(text_table(["Plugin", language("Package"), language("Offers"), language("Description")], rows, left=range(4)))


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
                Message(
                    'Unknown factor set "{name}".{hint} Use {sets}.',
                    name=name,
                    hint=near_matches(name, FACTOR_SETS),
                    sets=list(FACTOR_SETS),
                )
            )
        write_csv(set_table(name.lower()), sys.stdout.buffer)
        return
    language = chosen_language()
    sets = [
        [language("{name} (default)", name=key) if key == DEFAULT_FACTOR_SET else key, language.say(text)]
        for key, text in FACTOR_SETS.items()
    ]
    print(text_table([language("Factor set"), language("Source")], sets, left=(0, 1)), end="\n\n")
    words = {
        "fossil": language("fossil"),
        "biogenic": language("biogenic"),
        "grid": language("grid"),
        "blend": language("blend"),
        "fuel": language("fuel"),
        "non_energy": language("non_energy"),
    }
    table = fuels().reset_index().replace({"origin": words, "use": words})
    listed = table[["fuel", "unit", "origin", "use", "name_en", "name_pt"]].to_numpy().tolist()
    print(
        text_table(
            [
                language("Fuel"),
                language("Unit"),
                language("Origin"),
                language("Use"),
                language("English name"),
                language("Portuguese name"),
            ],
            listed,
            left=range(6),
        ),
        end="\n\n",
    )
    print(language("Units: {units}", units=list(units().index)))
    print(language("`regionco2 factors SET` prints a set's values with their sources."))
