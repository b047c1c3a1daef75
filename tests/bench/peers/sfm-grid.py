"""The z-score filter of a LAS cloud (point format 7) and all its rasters, in NumPy and SciPy.

    sfm-grid.py CLOUD filter|scipy|numpy

It writes the kept points, then any rasters as plain arrays, and prints its own seconds.
"scipy" takes from SciPy's binned statistics all that they offer, and bins the points only once.
"numpy" is faster: it takes all order statistics from the one sort that the percentile needs anyway.
"""

import struct
import sys
import time

import numpy as np
from scipy.stats import binned_statistic_dd

EPSILON = 1e-8
RECORD = np.dtype([("xyz", "<i4", 3), ("other", "V18"), ("rgb", "<u2", 3)])


def cells_of(x, y):
    column = np.floor(x - np.floor(x.min() + EPSILON) + EPSILON).astype(np.int64)
    row = np.floor(np.ceil(y.max() - EPSILON) - y + EPSILON).astype(np.int64)
    columns = column.max() + 1
    return row * columns + column, columns * (row.max() + 1)


def scipy_statistics(x, y, z):
    edges = [np.arange(np.floor(along.min()), np.floor(along.max()) + 2) for along in (-y, x)]
    counted = binned_statistic_dd([-y, x], z, "count", bins=edges)
    found = {"count": counted.statistic.ravel()}
    for name in ("min", "max", "mean", "median", "std"):
        binned = binned_statistic_dd([-y, x], z, name, binned_statistic_result=counted)
        found[name] = binned.statistic.ravel()
    return found


def rasters_of(x, y, z, colours, with_scipy):
    cell, cells = cells_of(x, y)
    count = np.bincount(cell, minlength=cells)
    order = np.lexsort((z, cell))
    ranked = z[order]
    last = np.cumsum(count).astype(np.int64) - 1

    def percentile(share):
        place = np.minimum(last - (1 - share) * (count - 1), len(z) - 1)
        below = place.astype(np.int64)
        value = ranked[below] + (place - below) * (ranked[np.minimum(below + 1, last)] - ranked[below])
        return np.where(count > 0, value, np.nan)

    if with_scipy:
        found = scipy_statistics(x, y, z)
        low, high, mean, median, deviation = (found[name] for name in ("min", "max", "mean", "median", "std"))
        deviation *= np.sqrt(found["count"] / (found["count"] - 1))
    else:
        low, high, median = percentile(0), percentile(1), percentile(0.5)
        mean = np.bincount(cell, z, cells) / count
        deviation = np.sqrt(np.bincount(cell, (z - mean[cell]) ** 2, cells) / (count - 1))
    return {
        "min": low,
        "max": high,
        "mean": mean,
        "median": median,
        "percentile": percentile(0.95),
        "range": high - low,
        "stddev": deviation,
        "cv": deviation / mean,
        "count": count,
        "density": count,
        "log-density": np.nan_to_num(count * np.log(count)),
        "colour": colours[order[last]] // 257,
    }


started = time.perf_counter()
np.seterr(all="ignore")
with open(sys.argv[1], "rb") as file:
    header = file.read(375)
scale, offset = struct.unpack_from("<3d", header, 131), struct.unpack_from("<3d", header, 155)
records = np.fromfile(sys.argv[1], RECORD, offset=struct.unpack_from("<I", header, 96)[0])
x, y, z = (records["xyz"][:, axis] * scale[axis] + offset[axis] for axis in range(3))

kept = np.abs(z - z.mean()) <= 3 * z.std() + 1e-9
cell, cells = cells_of(x, y)
count = np.bincount(cell, kept, cells)
away = z - (np.bincount(cell, z * kept, cells) / count)[cell]
deviation = np.sqrt(np.bincount(cell, away * away * kept, cells) / count)
kept &= np.abs(away) <= 3 * deviation[cell] + 1e-9
records.view("V36")[kept].tofile("peer-kept.bin")

if sys.argv[2] != "filter":
    rasters = rasters_of(x[kept], y[kept], z[kept], records["rgb"][kept], sys.argv[2] == "scipy")
    for name, values in rasters.items():
        values.astype(np.float32).tofile(f"peer-{name}.bin")
print(int(kept.sum()))
print(time.perf_counter() - started)
