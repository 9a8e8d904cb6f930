"""Read a user's vector file into valid shapes in longitude and latitude."""

from dataclasses import dataclass
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import shapely

from regionco2.geography.crs import CRS
from regionco2.geography.registry import code_digits, find_code
from regionco2.geography.vector_files import read_features
from regionco2.messages.errors import InputError, listing, near_matches
from regionco2.messages.message import Message
from regionco2.tables import limits

# Long straight edges get a vertex this often, so that they stay in place in another projection.
_STEP_DEGREES, _STEP_METRES = 0.01, 1000
_WIDEST_METRES = 4.1e7


@dataclass(frozen=True, eq=False)
class Layer:
    """``features`` are in ``CRS``; ``repaired`` counts those with invalid rings, and ``shapeless`` those left out."""

    name: str
    features: geopandas.GeoDataFrame
    repaired: int
    shapeless: int

    def column(self, wanted: str) -> pd.Series:
        """Return an attribute column by name, in any letter case."""
        names = {str(name).lower(): name for name in self.features.columns if name != self.features.geometry.name}
        if wanted.lower() not in names:
            hint = near_matches(wanted, names.values())
            raise InputError(
                Message(
                    '{name} has no column "{wanted}".{hint} It has: {names}.',
                    name=self.name,
                    wanted=wanted,
                    hint=hint,
                    names=listing(names.values(), 30),
                )
            )
        return self.features[names[wanted.lower()]]


def read_layer(source: "Path | geopandas.GeoDataFrame", layer: str = "") -> Layer:
    """Return the features of a file or GeoDataFrame. One with no CRS is refused: its numbers could be anywhere."""
    name = source.name if isinstance(source, Path) else Message("The GeoDataFrame")
    features = read_features(source, layer) if isinstance(source, Path) else source
    features = geopandas.GeoDataFrame(geometry=features) if isinstance(features, geopandas.GeoSeries) else features
    shapeless = features.geometry.isna() | features.geometry.is_empty
    features = features[~shapeless]
    if features.empty:
        raise InputError(Message("{name} has no shapes. Export the layer again with its geometry.", name=name))
    crs = features.crs
    if crs is None or crs.is_engineering or crs.name.lower().startswith("undefined"):
        raise InputError(
            Message(
                "{name} has no CRS (coordinate reference system). Assign one in a GIS and save it again; a "
                "Shapefile needs its .prj file beside it.",
                name=name,
            )
        )
    shapes = shapely.force_2d(features.geometry.to_numpy())
    limits.enforce(name, int(shapely.get_num_coordinates(shapes).sum()), limits.MAX_VERTICES, Message("vertices"))
    if not np.abs(shapely.get_coordinates(shapes)).max() <= (360 if crs.is_geographic else _WIDEST_METRES):
        raise InputError(
            Message(
                "{name}: its coordinates do not fit its CRS, {crs}. Assign the right CRS, such as UTM.",
                name=name,
                crs=crs.name,
            )
        )
    step = _STEP_DEGREES if crs.is_geographic else _STEP_METRES
    limits.enforce(
        name, int(shapely.length(shapes).sum() / step), limits.MAX_VERTICES, Message("kilometres of outline")
    )
    moved = geopandas.GeoSeries(shapely.segmentize(repair(shapes), step), features.index, crs).to_crs(CRS)
    if not np.isfinite(moved.total_bounds).all():
        raise InputError(
            Message("{name}: its coordinates do not fit its CRS, {crs}. Assign the right CRS.", name=name, crs=crs.name)
        )
    attributes = pd.DataFrame(features.drop(columns=features.geometry.name))
    valid = geopandas.GeoDataFrame(attributes, geometry=repair(moved.to_numpy()), crs=CRS)
    return Layer(name, valid, int((~shapely.is_valid(shapes)).sum()), int(shapeless.sum()))


def repair(shapes: np.ndarray) -> np.ndarray:
    """Return valid shapes. Overlapping parts are merged, and both halves of a bow tie are kept."""
    shapes, invalid = shapes.copy(), ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
    return shapes


def read_user_mesh(path: Path) -> pd.Series:
    """Return a user's municipal polygons by IBGE code. The column of codes is found by its values."""
    layer = read_layer(path)
    attributes = layer.features.drop(columns="geometry")
    codes = [attributes[name].map(lambda value: find_code(str(value))) for name in attributes]
    # Distinct codes, so that a column naming each town's regional seat cannot win.
    best = max(codes, key=lambda found: found[found > 0].nunique(), default=None)
    if best is None or (best > 0).mean() < 0.5:
        raise InputError(
            Message("{layer}: no column holds IBGE municipality codes. Add one, such as CD_MUN.", layer=layer.name)
        )
    column = attributes[best.name].map(lambda value: code_digits(str(value)))
    # IBGE's mesh has two lagoons, with codes that end in 0000 and a digit.
    if (unknown := (best == 0) & (column // 10 % 10_000 > 0)).any():
        raise InputError(
            Message(
                "{layer}, feature {number}: no municipality has the code {value}. Correct it, or clear it to "
                "leave the feature out.",
                layer=layer.name,
                number=unknown.to_numpy().argmax() + 1,
                value=column[unknown].iloc[0],
            )
        )
    known = layer.features.assign(ibge_code=best)[(best > 0) & (shapely.area(layer.features.geometry.to_numpy()) > 0)]
    mesh = known[["ibge_code", "geometry"]].dissolve("ibge_code").geometry
    return pd.Series(mesh.to_numpy(), index=mesh.index, dtype=object)
