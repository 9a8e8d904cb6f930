"""A town among its neighbours, coloured by CO2 per head."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely

from regionco2.analyses.context import Context
from regionco2.geography.boundaries import load_mesh
from regionco2.geography.registry import describe, municipalities
from regionco2.outputs.maps import classes
from regionco2.outputs.maps.shapes import Shapes, rings, svg_path
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import fuel_list
from regionco2.results.result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_KM_PER_DEGREE, _UNITS, _NEAR_DEGREES = 111.2, 2000, 0.01


@cache
def _mesh(user_mesh: Path | None) -> tuple[pd.Series, shapely.STRtree]:
    mesh = load_mesh(user_mesh=user_mesh)
    return mesh, shapely.STRtree(mesh.to_numpy())


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """``shapes`` [km] and ``values`` are by IBGE code: the town first, then its neighbours, the highest first."""

    title: str
    note: str
    shapes: pd.Series
    values: pd.Series
    language: Language

    @classmethod
    def around(
        cls, code: int, per_head: pd.Series, title: str, note: str, language: Language, user_mesh: Path | None
    ) -> "Neighbourhood | None":
        mesh, tree = _mesh(user_mesh)
        if code not in mesh.index:
            return None
        near = mesh.index[tree.query(mesh[code], "dwithin", _NEAR_DEGREES)].drop(code)
        codes = [code, *per_head.reindex(near).sort_values(ascending=False).index]
        # Over a few towns, scaling the degrees is as good as a projection, and far quicker.
        scale = _KM_PER_DEGREE * np.array([np.cos(np.radians(mesh[code].centroid.y)), 1])
        shapes = shapely.transform(mesh[codes].to_numpy(), lambda points: points * scale)
        return cls(title, note, pd.Series(shapes, codes), per_head.reindex(codes), language)

    def marks(self) -> dict[str, Any]:
        """Return what the page's script draws."""
        language, values = self.language, self.values.to_numpy()
        west, south, east, north = shapely.total_bounds(self.shapes.to_numpy())
        per_km, breaks = _UNITS / max(east - west, north - south), classes.class_breaks(values)
        simple = shapely.simplify(self.shapes.to_numpy(), 2 / per_km)
        spots = (shapely.get_coordinates(shapely.point_on_surface(simple)) - [west, north]) * [per_km, -per_km]
        towns = zip(
            self.values.index,
            rings(simple),
            spots.round().tolist(),
            classes.colours_of(values, breaks),
            values,
            strict=True,
        )
        return {
            "title": self.title,
            "unit": language("t CO2 per head"),
            "size": [(east - west) * per_km, (north - south) * per_km],
            "unitsPerKm": per_km,
            "towns": [
                {
                    "name": describe(code),
                    "path": svg_path(lines, (west, north), per_km),
                    "spot": spot,
                    "colour": colour,
                    "text": language.digits(value, 3),
                }
                for code, lines, spot, colour, value in towns
            ],
        }

    def draw(self, **style: Any) -> "Figure":
        from regionco2.outputs.maps.drawing import Captions, Panel, draw_map

        shapes = self.shapes.sort_index()
        outline = rings(self.shapes.to_numpy()[:1])[0]
        names = pd.Series({municipalities().at[self.shapes.index[0], "name"]: self.shapes.iloc[0]})
        drawn = Shapes(shapes, shapes, outline, [], shapely.total_bounds(shapes.to_numpy()), parts=names)
        credit = self.language("Made with regionco2.")
        captions = Captions(
            describe(self.shapes.index[0]), self.title, self.language("t CO2 per head"), [self.note], credit
        )
        return draw_map(drawn, [Panel("", self.values, pd.Index([]), pd.DataFrame())], captions, self.language, **style)


def own_neighbourhood(result: Result, year: int, language: Language) -> Neighbourhood | None:
    """Return the neighbourhood of a run of one town. Other towns are known only from a publisher's sales."""
    if len(result.region.shares) > 1:
        return None
    code, (per_head, fuels) = result.region.shares.index[0], Context(result, year).towns_per_head()
    note = language(
        "Fossil CO2 of the sales of: {fuels}. Only the state's own municipalities have figures.",
        fuels=fuel_list(fuels, language),
    )
    if not fuels or per_head.isna().all():
        per_head = result.municipal[result.municipal["year"] == year].set_index("ibge_code")["co2_fossil_t_per_head"]
        note = language("The data do not cover the neighbours.")
    title = f"{language('Among its neighbours')}, {year}"
    return Neighbourhood.around(code, per_head, title, note, language, result.region.mesh)
