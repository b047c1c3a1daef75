import type { Points } from "../../../../math/geometry/delaunay.ts";
import type { Grid } from "../../../../math/grid/grid.ts";

/** What a filter works on. A point whose cell is -1 takes no part. */
export interface GriddedPoints extends Points {
  grid: Grid;
  cells: Int32Array;
}

export interface GroundFilter {
  cellSize: number;
  /** How far off a point can change the result, in map units. */
  reach: number;
  /** Marks the ground with 1. */
  find(points: GriddedPoints): Uint8Array;
}
