"""Smooths the raster in argv[1] by blocks of 7 and degree 2, and writes the trend and the residual.

It is a plain convolution, which does not look for gaps or refit at the edges.
"""

import sys
import time

import numpy as np
from osgeo import gdal
from scipy import ndimage

started = time.perf_counter()
source = gdal.Open(sys.argv[1])
heights = source.ReadAsArray().astype(np.float64)
y, x = (offsets.ravel() for offsets in np.mgrid[-3:4, -3:4])
terms = np.column_stack([x**a * y**b for a in range(3) for b in range(3 - a)])
trend = ndimage.correlate(heights, np.linalg.pinv(terms)[0].reshape(7, 7))

options = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "NUM_THREADS=ALL_CPUS"]
outputs = [("trend", trend, gdal.GDT_Float64), ("residual", heights - trend, gdal.GDT_Float32)]
for name, values, cell_type in outputs:
    rows, columns = values.shape
    raster = gdal.GetDriverByName("GTiff").Create(f"{name}.tif", columns, rows, 1, cell_type, options)
    raster.SetProjection(source.GetProjection())
    raster.GetRasterBand(1).WriteArray(values)
    raster = None
print(time.perf_counter() - started)
