"""RiverREM's method: 1,000 samples along the line, spread by inverse distance from the 50 nearest."""
import sys

import numpy as np
from osgeo import gdal, ogr
from scipy.spatial import cKDTree
from shapely import wkt

dem = gdal.Open(sys.argv[1])
z = dem.ReadAsArray()
left, size, _, top, _, _ = dem.GetGeoTransform()
source = ogr.Open(sys.argv[2])
feature = source.GetLayer().GetNextFeature()
line = wkt.loads(feature.GetGeometryRef().ExportToWkt())

samples = np.array([line.interpolate(s).coords[0] for s in np.linspace(0, line.length, 1001)])
columns = np.clip((samples[:, 0] - left) // size, 0, z.shape[1] - 1).astype(int)
rows = np.clip((top - samples[:, 1]) // size, 0, z.shape[0] - 1).astype(int)
heights = z[rows, columns]
tree = cKDTree(samples)
x = left + size * (np.arange(z.shape[1]) + 0.5)
for first in range(0, z.shape[0], 50):
    strip = z[first : first + 50]
    y = top - size * (first + np.arange(len(strip)) + 0.5)
    distances, nearest = tree.query(np.dstack(np.meshgrid(x, y)), 50, workers=-1)
    weights = 1 / np.maximum(distances, 1e-9) ** 2
    strip -= (weights * heights[nearest]).sum(2) / weights.sum(2)

options = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1"]
out = gdal.GetDriverByName("GTiff").Create("peer.tif", *z.shape[::-1], 1, gdal.GDT_Float32, options)
out.SetGeoTransform(dem.GetGeoTransform())
out.GetRasterBand(1).WriteArray(z)
out = None
