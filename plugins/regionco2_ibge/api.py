"""JSON replies of IBGE's aggregates API and of SIDRA's API."""

import json
import re
from typing import Any

import pandas as pd

from regionco2.plugin import InputError, Message, Reading, SourceFile, year_in
from regionco2_ibge.values import as_reading, weight_of

_START = re.compile(rb'\s*\[\s*\{.*"(resultados|D1C)"', re.DOTALL)
_PLAIN_DIMENSION = re.compile("Município$|^Variável$|^Ano$")


def recognise(file: SourceFile) -> bool:
    return bool(_START.match(file.content[:2000].removeprefix(b"\xef\xbb\xbf")))


def read(file: SourceFile) -> Reading:
    try:
        reply = json.loads(file.content)
        cells = _aggregates(reply) if "resultados" in reply[0] else _sidra(reply)
    except (ValueError, KeyError, TypeError, AttributeError):
        message = Message("{source}: the reply is cut short or has no municipalities. Download it again.")
        raise InputError(message.format(source=file.name)) from None
    cells = cells.assign(source=file.name, row=cells.index + 1, year=cells["year"].map(year_in))
    return as_reading(cells[cells["weight"] != ""], "", ".")


def _aggregates(reply: list[dict[str, Any]]) -> pd.DataFrame:
    cells = []
    for variable in reply:
        for result in variable["resultados"]:
            classes = [
                name
                for classification in result["classificacoes"]
                for name in classification["categoria"].values()
                if name != "Total"
            ]
            weight = weight_of(" ".join([variable["variavel"], *classes]))
            weight = weight if weight.startswith("cane") or not classes else ""
            cells += [
                (series["localidade"]["id"], weight, *pair)
                for series in result["series"]
                for pair in series["serie"].items()
            ]
    return pd.DataFrame(cells, columns=["place", "weight", "year", "text"])


def _sidra(reply: list[dict[str, str]]) -> pd.DataFrame:
    """The first object is the header, and the dimensions follow the order of the request."""
    rows = pd.DataFrame(reply[1:]).rename(columns=reply[0])
    (place,) = (name for name in rows if name.endswith("Município (Código)"))
    # A reply may be cut by sex, age and the like. Only the total counts.
    classes = [
        name for key, name in reply[0].items() if re.fullmatch(r"D\dN", key) and not _PLAIN_DIMENSION.search(name)
    ]
    crops = rows[classes].apply(lambda cells: cells.str.contains("Cana"))
    rows = rows[((rows[classes] == "Total") | crops).all(axis=1)] if classes else rows
    weights = (rows["Variável"] + " cana de acucar" * bool(crops.any(axis=None))).map(weight_of)
    return pd.DataFrame({"place": rows[place], "weight": weights, "year": rows["Ano"], "text": rows["Valor"]})
