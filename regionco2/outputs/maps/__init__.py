"""Choropleth maps fit for a report."""

from regionco2.outputs.maps.panels import inventory_map, write_maps

__all__ = ["inventory_map", "write_maps"]
