#!/bin/sh
# Runs inside a GRASS session, and writes the centreline of the polygon in $1.
set -e
v.in.ogr --quiet -o input="$1" output=channel
g.region vector=channel
v.voronoi --quiet -s input=channel output=skeleton
v.out.ogr --quiet --overwrite input=skeleton type=line output=peer.gpkg
