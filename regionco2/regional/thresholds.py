"""When a figure is odd enough to flag. These are our assumptions."""

from functools import cache

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import fuels


@cache
def threshold(name: str) -> float:
    return float(read_bundled("regionco2.regional", "audit_thresholds.csv").set_index("name").at[name, "value"])


def material_quantity(fuel: str) -> float:
    """Return the smallest jump or excess worth a finding, in the fuel's unit."""
    return threshold("material_mwh" if fuels().at[fuel, "unit"] == "MWh" else "material_quantity")
