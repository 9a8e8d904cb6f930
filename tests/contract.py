"""What programs can depend on. To pin additions: python tests/contract.py"""

import inspect
import json
from pathlib import Path

import typer

import regionco2
import regionco2.plugin
from regionco2.analyses import carbon_content, comparisons
from regionco2.cli import app
from regionco2.conformance import check_plugin
from regionco2.factors.fuels import fuels
from regionco2.factors.sectors import sectors
from regionco2.sources import hooks, schema

PATH = Path(__file__).parent / "data/contract.json"


def parameters(function):
    """Positional parameters are pinned with their place."""
    own = inspect.signature(function).parameters.values()
    return [p.name if p.kind == p.KEYWORD_ONLY else f"{at}:{p.name}" for at, p in enumerate(own)]


def public(owner):
    return {name: member for name, member in vars(owner).items() if not name.startswith("_")}


def current():
    named = {name: getattr(module, name) for module in (regionco2, regionco2.plugin) for name in module.__all__}
    named |= {"check_plugin": check_plugin}
    for module in (carbon_content, comparisons):
        named |= {
            name: own for name, own in public(module).items() if getattr(own, "__module__", "") == module.__name__
        }
    for name in ("Inventory", "Table", "SourceFile"):
        named |= {f"{name}.{member}": own for member, own in public(named[name]).items()}
    with_parameters = ("Adapter", "Reading", "Download", "NamedRegion")
    contract = {
        f"python {name}": parameters(own) if inspect.isfunction(own) or name in with_parameters else []
        for name, own in named.items()
    }
    for name, command in typer.main.get_command(app).commands.items():
        contract[f"command {name}"] = [
            flag for option in command.params for flag in option.opts if flag.startswith("-")
        ]
    inventory = regionco2.run("rbpc-1995")
    tables = {
        "emissions": inventory.emissions,
        "checks": inventory.checks,
        "municipalities": inventory.to_geodataframe(),
    }
    tables |= {f"trace/{name}": table for name, table in inventory.result.trace.tables().items()}
    tables |= {"read": regionco2.read(inventory.result.settings.data[0]), "summary": inventory.summary()}
    tables |= {"summary year": inventory.summary()["years"]["1995"], "explain": inventory.explain()}
    tables |= {name: getattr(schema, name) for name in ("ACTIVITY", "ALLOCATION", "WEIGHTS", "BALANCE")}
    plan = {"end_year": 2000, "measures": [{"name": "Less", "kind": "save", "share": 0.1}]}
    projection = regionco2.scenario(inventory, plan)
    tables |= {"completeness": inventory.completeness, "grid": inventory.grid(100), "savings": projection.savings}
    tables |= {"scenario": projection.summary(), "scenario year": projection.summary()["years"]["2000"]}
    tables |= {"compare": regionco2.compare(inventory, inventory).summary(), "regions": regionco2.regions("rbpc")[0]}
    contract |= {f"columns {name}": list(table) for name, table in tables.items()}
    contract |= {"hooks": [name for name in public(hooks) if name.startswith("regionco2_")]}
    return contract | {"fuels": list(fuels().index), "sectors": list(sectors().index)}


def pinned():
    """An entry is never edited: what a later release adds to it stands under its name and a "+"."""
    merged = {}
    for name, own in json.loads(PATH.read_bytes()).items():
        merged.setdefault(name.rstrip("+"), []).extend(own)
    return merged


if __name__ == "__main__":
    entries, before = json.loads(PATH.read_bytes()), pinned()
    for name, own in current().items():
        if (added := [item for item in own if item not in before.get(name, [])]) or name not in before:
            entries[name + "+" * sum(key.rstrip("+") == name for key in entries)] = added
    lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(own)}" for name, own in entries.items())
    PATH.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
