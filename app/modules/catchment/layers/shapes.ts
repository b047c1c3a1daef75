// Measures of shapes in metres, and the cells that they take.
import Flatbush from "flatbush";
import type { Extent } from "../../../contract/data.ts";
import type { Geometry, Position } from "../../../contract/geometry.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { emptyExtent, extendExtent, polygonsOf } from "../../../math/geometry/geometry.ts";
import { wholeOf, type Grid } from "../../../math/grid/grid.ts";
import { ShapeCells, walkOf, type CellRule } from "../../../math/grid/shape-cells.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";

interface Shaped {
  geometry: Geometry;
}

const ruler = new Ruler(null);

export const lengthOf = (line: Position[]) => ruler.length(line);
export const areaOf = (geometry: Geometry | null) =>
  sumOf(polygonsOf(geometry).map((rings) => ruler.area(rings)));
/** Of all rings. */
export const perimeterOf = (geometry: Geometry) => sumOf(polygonsOf(geometry).flat().map(lengthOf));

export const extentOfShape = (geometry: Geometry): Extent => extendExtent(emptyExtent(), geometry);

export function pointAlong(a: Position, b: Position, share: number): Position {
  if (share === 1) return [b[0], b[1]];
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** Gives a function for the features whose bounds meet those of a shape, in their order. */
export function nearby<Feature extends Shaped>(features: readonly Feature[]) {
  if (features.length === 0) return (): Feature[] => [];
  const index = new Flatbush(features.length);
  for (const { geometry } of features) index.add(...extentOfShape(geometry));
  index.finish();
  return (shape: Geometry) =>
    index
      .search(...extentOfShape(shape))
      .sort((a, b) => a - b)
      .map((i) => features[i]);
}

/** Sets each feature's cells, by default to its place in the list from 1. The later one wins. */
export function burn<Feature extends Shaped, Map extends Int32Array | Uint8Array>(
  map: Map,
  grid: Grid,
  features: readonly Feature[],
  rule: CellRule = "touched",
  valueOf: (feature: Feature, i: number) => number = (_, i) => i + 1,
): Map {
  const whole = wholeOf(grid);
  features.forEach((feature, i) =>
    new ShapeCells(grid, feature.geometry, rule).burn(whole, map, valueOf(feature, i)),
  );
  return map;
}

/** The cells that a line passes through, from its first vertex to its last. */
export function cellsAlong(grid: Grid, line: Position[]): number[] {
  return walkOf(grid, line).map(([column, row]) => row * grid.columns + column);
}

const [NORTH, EAST, SOUTH, WEST] = [1, 3, 5, 7];

/** Gives each cell of a walk the direction in which the walk leaves it. */
export function paintDirections(directions: Uint8Array, walk: readonly number[]): void {
  for (let i = 1; i < walk.length; i++) {
    const step = walk[i] - walk[i - 1];
    directions[walk[i - 1]] = step === 1 ? EAST : step === -1 ? WEST : step > 0 ? SOUTH : NORTH;
  }
  // A line that ends on its own path would lead the water round in a circle.
  const last = walk[walk.length - 1];
  if (walk.indexOf(last) < walk.length - 1) directions[last] = 0;
}
