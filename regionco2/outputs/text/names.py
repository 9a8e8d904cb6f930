"""The names by which people are shown ids."""

from functools import cache

import pandas as pd

from regionco2.bundled import data_path, read_bundled, read_table
from regionco2.factors.balance_terms import balance_fuels
from regionco2.factors.fuels import fuels
from regionco2.factors.sectors import sectors, shown_groups
from regionco2.messages.catalogue import plugin_folders


def name_of(id_kind: str, id_: str, language_code: str) -> str:
    """Return an id's name, which may be a message. Fuels and sectors are named in their own tables."""
    return names_of(id_kind, language_code).get(id_) or id_


@cache
def names_of(id_kind: str, language_code: str) -> dict[str, str]:
    """Return the names of all ids of one kind."""
    tables = {"fuel": (fuels, balance_fuels), "sector": (shown_groups, sectors), "group": (shown_groups,)}
    if id_kind in tables:
        return {
            id_: name for table in tables[id_kind] for id_, name in table()[f"name_{language_code}"].items() if name
        }
    if id_kind == "finding":
        return findings_catalogue()["title"].to_dict()
    terms = read_bundled("regionco2.outputs.text", "terms.csv")
    return terms[terms["kind"] == id_kind].set_index("id")["title"].to_dict()


@cache
def findings_catalogue() -> pd.DataFrame:
    """Return each finding's ``title`` and ``cure`` by code, from every package's and plugin's ``data/findings.csv``."""
    core = data_path("regionco2", "").parent.rglob("data/findings.csv")
    paths = [*core, *(path for folder in plugin_folders() for path in folder.glob("data/findings.csv"))]
    return pd.concat(map(read_table, paths)).drop_duplicates("code").set_index("code").sort_index()
