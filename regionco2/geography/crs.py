"""The coordinate reference systems: SIRGAS 2000 for storing shapes, and Albers for measuring them."""

CRS = "EPSG:4674"
EQUAL_AREA_CRS = "+proj=aea +lat_0=-12 +lon_0=-54 +lat_1=-2 +lat_2=-22 +ellps=GRS80"
# IBGE's statistical grid has its cells at round multiples in this one.
GRID_CRS = EQUAL_AREA_CRS + " +x_0=5000000 +y_0=10000000"
