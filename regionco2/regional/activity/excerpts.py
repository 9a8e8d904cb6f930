"""Tell a publisher's whole file from one that a user has filtered to some towns."""

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows
from regionco2.geography.registry import census_people, municipalities, positions_of
from regionco2.regional.thresholds import threshold

_SOLD_EVERYWHERE = ("diesel_b", "gasoline_c", "lpg")


def lists_its_state(rows: pd.DataFrame) -> np.ndarray:
    """Return whether each row is of a publisher's whole list of its state's sales in that year.

    It is an excerpt if the towns that sold any everyday fuel hold too few of the state's people. Other fuels, such as
    jet fuel, are sold in few towns and cannot show it.
    """
    published = ((rows["publisher"] != "") & (rows["level"] != "state")).to_numpy()
    cells, cell = distinct_rows(rows, ["year", "uf"])
    town, people = positions_of(rows["ibge_code"]), census_people()
    tells = published & (town >= 0) & rows["fuel"].isin(_SOLD_EVERYWHERE).to_numpy()
    is_listed = np.zeros((len(cells), len(people)), dtype=bool)
    is_listed[cell[tells], town[tells]] = True
    in_state = people.groupby(municipalities()["uf"]).sum().reindex(cells["uf"].astype(object)).to_numpy()
    is_excerpt = is_listed.any(axis=1) & (is_listed @ people.to_numpy() < threshold("least_listed") * in_state)
    return published & ~is_excerpt[cell]
