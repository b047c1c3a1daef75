"""Writes a raster's sum and mean in each zone, by exact cover. Arguments: raster, zones."""
import json
import sys

from exactextract import exact_extract
from osgeo import gdal, ogr

gdal.UseExceptions()
zones = exact_extract(gdal.Open(sys.argv[1]), ogr.Open(sys.argv[2]), ["sum", "mean"])
with open("exactextract.json", "w") as file:
    json.dump(zones, file, default=float)
