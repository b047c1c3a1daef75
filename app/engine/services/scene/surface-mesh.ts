// A raster's cells as the vertices of a surface. Heights are cells' own values, never blended.
import type { Extent } from "../../../contract/data.ts";
import type { BodyRequest, SurfaceMesh } from "../../../contract/services/scene.ts";
import { thinnedGrid } from "../../../io/raster/display.ts";
import { cellCentre, extentOf, wholeOf, type Raster } from "../../../math/grid/grid.ts";
import { windowToSample } from "../../../math/grid/sampling.ts";
import type { RasterSource } from "../map/raster-source.ts";
import { placingOf } from "./placing.ts";
import { positionsOf } from "./positions.ts";

/** The finest thinning that has no more cells than `vertices` in an extent of the map. */
export async function heightsOf(
  source: RasterSource,
  { crs, band = 1, vertices, extent }: BodyRequest & { vertices: number; extent?: Extent },
): Promise<(Raster & { step: number }) | undefined> {
  const own = extent && placingOf(extent, crs, source.grid.crs).extent;
  for (let step = 1; ; step *= 2) {
    const grid = thinnedGrid(source.grid, step);
    const window = own ? windowToSample(grid, own) : wholeOf(grid);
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
