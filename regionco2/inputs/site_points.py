"""Give each of the user's sites its municipality and its one point."""

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows, set_where
from regionco2.geography.matching import match_place
from regionco2.geography.registry import describe
from regionco2.messages.message import Message
from regionco2.sources.activity import refuse_first

POINT_COLUMNS = ["site", "ibge_code", "latitude", "longitude"]
_PLACE = ["ibge_code", "municipality", "uf", "trust"]


def no_points() -> pd.DataFrame:
    types = dict(zip(POINT_COLUMNS, [object, np.int32, float, float], strict=True))
    return pd.DataFrame(columns=POINT_COLUMNS).astype(types)


def locate_sites(activity: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the activity without its coordinates, with a code for each site that had only those; and the points."""
    rows, is_site = activity.drop(columns=["latitude", "longitude"]), (activity["site"] != "").to_numpy()
    if not is_site.any():
        return rows, no_points()
    sites = activity[is_site]
    places, position = distinct_rows(sites, _PLACE)
    matches = [match_place(*place) for place in places.to_numpy()]
    named, faulty = (np.array([getattr(match, name) for match in matches])[position] for name in ("code", "fault"))
    has_point = sites[["latitude", "longitude"]].notna().all(axis=1).to_numpy()
    reason = Message("the site has one coordinate. Give both latitude and longitude, or neither.")
    refuse_first(sites, sites["latitude"].isna() != sites["longitude"].isna(), lambda _: reason)
    reason = Message("the site has no place. Give its municipality, or its latitude and longitude.")
    refuse_first(sites, (named == 0) & ~has_point & (faulty == ""), lambda _: reason)
    code = named.copy()
    if has_point.any():
        code[has_point] = _towns_of(sites[has_point], named[has_point])
    unnamed = np.zeros(len(rows), dtype=bool)
    unnamed[is_site] = (named == 0) & (faulty == "")
    rows["ibge_code"] = set_where(rows["ibge_code"], unnamed, code[unnamed[is_site]].astype(str).astype(object))
    points = sites.assign(ibge_code=code.astype(np.int32))[has_point].drop_duplicates(POINT_COLUMNS)
    reason = Message('"{site}" has two points. Give it one, or give each place a name of its own.')
    refuse_first(points, points.duplicated(["site", "ibge_code"]), lambda row: reason.format(site=row["site"]))
    return rows, points[POINT_COLUMNS].astype({"site": object}).reset_index(drop=True)


def _towns_of(sites: pd.DataFrame, named: np.ndarray) -> np.ndarray:
    # Shapely is slow to import, and most tables have no points.
    from regionco2.geography.points import is_near, towns_at

    longitude, latitude = sites["longitude"].to_numpy(), sites["latitude"].to_numpy()
    code = np.where(named > 0, named, towns_at(longitude, latitude))
    reason = Message(
        "the point at latitude {latitude:g} and longitude {longitude:g} is not in {place}. "
        "Give decimal degrees, with a minus for south and west."
    )
    refuse_first(
        sites.assign(code=code),
        ~is_near(longitude, latitude, code),
        lambda row: reason.format(
            place=describe(row["code"]) if row["code"] else Message("Brazil"), **row[["latitude", "longitude"]]
        ),
    )
    return code
