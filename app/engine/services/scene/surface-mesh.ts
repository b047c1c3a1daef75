// A raster's cells as the vertices of a surface. Heights are cells' own values, never blended.
import type { Crs, Extent } from "../../../contract/data.ts";
import type { BodyRequest, SurfaceMesh } from "../../../contract/services/scene.ts";
import { thinnedGrid } from "../../../io/raster/display.ts";
import { boundsOf, cellCentre, extentOf, overlapOf, toCell } from "../../../math/grid.ts";
import { wholeOf, withMargin, type Grid, type Raster, type Window } from "../../../math/grid.ts";
import { movePoint } from "../map/places.ts";
import type { RasterSource } from "../map/raster-source.ts";
import { placingOf } from "./placing.ts";
import { positionsOf } from "./positions.ts";

function windowOf(grid: Grid, crs: Crs | null, extent?: Extent): Window | undefined {
  if (!extent) return wholeOf(grid);
  const corners = [0, 1, 2, 3].map((i) =>
    toCell(grid.transform, ...movePoint([extent[i & 2], extent[1 + 2 * (i & 1)]], crs, grid.crs)),
  );
  const [left, top, right, bottom] = boundsOf(
    corners.map(([column]) => column),
    corners.map(([, row]) => row),
  ).map(Math.floor);
  const inside = { column: left, row: top, columns: right - left + 1, rows: bottom - top + 1 };
  return overlapOf(withMargin(inside, 1), wholeOf(grid));
}

/** The finest thinning that has no more cells than `vertices` in an extent of the map. */
export async function heightsOf(
  source: RasterSource,
  { crs, band = 1, vertices, extent }: BodyRequest & { vertices: number; extent?: Extent },
): Promise<(Raster & { step: number }) | undefined> {
  for (let step = 1; ; step *= 2) {
    const window = windowOf(thinnedGrid(source.grid, step), crs, extent);
    if (!window) return undefined;
    if (window.columns * window.rows > Math.max(1, vertices)) continue;
    return { ...(await source.read(band, step, window)), step };
  }
}

export async function meshOf(
  source: RasterSource,
  request: Parameters<typeof heightsOf>[1],
): Promise<SurfaceMesh> {
  const heights = await heightsOf(source, request);
  if (!heights) return { ...positionsOf([], [], []), columns: 0, rows: 0, step: 1 };
  const { columns, rows, transform, values, step } = heights;
  const [ownX, ownY] = [0, 1].map((axis) =>
    values.map((_, i) => cellCentre(transform, i % columns, Math.floor(i / columns))[axis]),
  );
  const [x, y] = placingOf(extentOf(heights), heights.crs, request.crs).place(ownX, ownY);
  return { ...positionsOf(x, y, values), columns, rows, step };
}
