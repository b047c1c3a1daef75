// The grid that a tool's `gridParams` ask for.
import type { Crs, Extent } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { epsilonOf } from "../../io/crs/crs.ts";
import { RasterFile } from "../../io/raster/index.ts";
import { newGrid, type Grid, type GridRequest } from "../../math/grid/grid.ts";

export interface RequestedGrid {
  /** That of the raster to match, to whose CRS the data is to be transformed. */
  like?: Grid;
  /** The grid for data with these bounds. */
  over(bounds: Extent, kind: GridRequest["over"], crs: Crs | null): Grid;
}

/** Refuses at once if there is neither a cell size nor a raster to match. */
export function requestedGrid(given: {
  like?: string;
  cellSize?: number;
  extent?: Extent;
}): RequestedGrid {
  const { cellSize, extent } = given;
  if (given.like !== undefined) {
    using file = new RasterFile(given.like);
    const like = file.grid;
    return { like, over: (_bounds, _kind, crs) => ({ ...like, crs }) };
  }
  if (cellSize === undefined) {
    throw new Refusal(
      'Give a cell size ("cellSize"), or a raster whose grid to take ("like").',
      "cellSize",
    );
  }
  return {
    over: (bounds, over, crs) =>
      newGrid({ cellSize, crs, bounds, over, extent, epsilon: epsilonOf(crs) }),
  };
}
