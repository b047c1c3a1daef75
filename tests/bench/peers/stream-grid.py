"""Linear gridding in (s / 10, n) on 1 m cells, with stations by GEOS and triangles by SciPy."""
import sys

import numpy as np
from osgeo import gdal, ogr
from scipy.interpolate import griddata
from scipy.spatial import cKDTree
from shapely import wkt
from shapely.geometry import Point

points = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
source = ogr.Open(sys.argv[2])
feature = source.GetLayer().GetNextFeature()
line = wkt.loads(feature.GetGeometryRef().ExportToWkt())
half = float(sys.argv[3]) / 2
vertices = np.array(line.coords)
steps = np.hypot(*np.diff(vertices, axis=0).T)
along = np.r_[0, steps.cumsum()]
tree = cKDTree(vertices)


def in_corridor(xy):
    """The indices of the places in the corridor, and their (s / 10, n). GEOS sees only the near ones."""
    near = np.flatnonzero(np.isfinite(tree.query(xy, distance_upper_bound=half + steps.max())[0]))
    s = np.array([line.project(Point(place)) for place in xy[near]])
    foot = np.column_stack([np.interp(s, along, axis) for axis in vertices.T])
    segment = np.clip(np.searchsorted(along, s) - 1, 0, len(steps) - 1)
    away = xy[near] - foot
    n = np.hypot(*away.T) * np.sign(np.cross(away, vertices[segment + 1] - vertices[segment]))
    kept = np.abs(n) <= half
    return near[kept], np.column_stack([s / 10, n])[kept]


west, south = np.floor(vertices.min(0) - half)
east, north = np.ceil(vertices.max(0) + half)
x, y = np.meshgrid(np.arange(west, east) + 0.5, np.arange(north, south, -1) - 0.5)
used, known = in_corridor(points[:, :2])
cells, wanted = in_corridor(np.column_stack([x.ravel(), y.ravel()]))
bed = np.full(x.shape, np.nan)
bed.flat[cells] = griddata(known, points[used, 2], wanted)

options = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1"]
out = gdal.GetDriverByName("GTiff").Create("peer.tif", *x.shape[::-1], 1, gdal.GDT_Float32, options)
out.SetGeoTransform([west, 1, 0, north, 0, -1])
out.GetRasterBand(1).WriteArray(bed)
out = None
