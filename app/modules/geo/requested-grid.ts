// The grid that a tool's `gridParams` ask for.
import type { Crs, Extent } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { epsilonOf } from "../../io/crs/crs.ts";
import { newGrid, type Grid, type GridRequest } from "../../math/grid/grid.ts";

/** The grid for data with these bounds. */
type GridOver = (bounds: Extent, kind: GridRequest["over"], crs: Crs | null) => Grid;

/** Refuses at once if there is neither a cell size nor a raster to match. */
export function requestedGrid(given: {
  like?: { grid: Grid };
  cellSize?: number;
  extent?: Extent;
}): GridOver {
  const { like, cellSize, extent } = given;
  if (like) return (_bounds, _kind, crs) => ({ ...like.grid, crs });
  if (cellSize === undefined) {
    throw new Refusal(
      'Give a cell size ("cellSize"), or a raster whose grid to take ("like").',
      "cellSize",
    );
  }
  return (bounds, over, crs) =>
    newGrid({ cellSize, crs, bounds, over, extent, epsilon: epsilonOf(crs) });
}
