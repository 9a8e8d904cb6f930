"""The place columns of tables that users type, shared by the core and the plugins."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows, recode
from regionco2.geography.matching import match_place
from regionco2.tables import Table

PLACE_COLUMNS = {
    "ibge_code": [
        "ibge_code", "código município completo", "código IBGE",
        "cod IBGE", "IBGE", "cd_mun", "cod_mun", "co_mun", "código do município",
        "código município", "cod município", "id_municipio", "geocódigo", "cd_geocmu", "cd_geocodi",
        "municipality code", "code", "código", "cód",
    ],
    "municipality": [
        "municipality", "nome município", "município", "nome do município", "nm_mun", "no_mun", "municipalities",
        "municípios", "cidade", "city", "town", "localidade", "nome_mun", "nm_municip",
    ],
    "uf": ["uf", "estado", "state", "sigla_uf", "sg_uf", "unidade da federação"],
}  # fmt: skip


def match_places(table: Table, blank: Callable[[str], bool] = lambda cell: False) -> pd.DataFrame:
    """Return ``ibge_code`` (0 for none) and ``uf`` for each row, refusing a place that is unknown or ambiguous.

    ``blank`` says which cells, such as "*", stand for no place.
    """
    given = pd.DataFrame(
        {name: recode(table.text(name), lambda cell: "" if blank(cell) else cell) for name in PLACE_COLUMNS}
    )
    spellings, position = distinct_rows(given, list(given))
    matches = list(map(match_place, *(spellings[name].tolist() for name in PLACE_COLUMNS)))
    faulty = np.array([bool(match.fault) for match in matches], dtype=bool)[position]
    table.refuse(faulty, lambda at: matches[position[at]].fault)
    codes, ufs = np.array([m.code for m in matches], dtype=np.int32), np.array([m.uf for m in matches], dtype=object)
    return pd.DataFrame({"ibge_code": codes[position], "uf": ufs[position]})
