import { kernel, type WithProgress } from "./addon.ts";

interface Search {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  /** Heights are multiplied by this, to bring them to the unit of x and y. */
  zFactor: number;
  /** How many of the nearest points to find. A point is its own nearest. */
  count: number;
}

/** For each point, fills in the sum of its distances to the nearest, and the greatest of them. */
export const sumNearest = kernel<
  Search & WithProgress & { sums: Float64Array; reaches: Float64Array }
>("sumNearest");

/**
 * For each of the `places` (x, y, z, x, y, z, …), `nearest` holds `count` rising squared distances,
 * which start as infinity. Those to these points are merged in.
 */
export const mergeNearest = kernel<Search & { places: Float64Array; nearest: Float64Array }>(
  "mergeNearest",
);
