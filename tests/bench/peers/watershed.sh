#!/bin/sh
# Runs inside a GRASS session on the DEM in $1, and prints the seconds of r.watershed alone.
set -e
r.in.gdal --quiet input="$1" output=dem
g.region raster=dem
r.null --quiet map=dem setnull=-9999
started=$(date +%s.%N)
r.watershed --quiet -s elevation=dem threshold=10000 accumulation=area drainage=way stream=rivers basin=basins
awk "BEGIN { print $(date +%s.%N) - $started }"
