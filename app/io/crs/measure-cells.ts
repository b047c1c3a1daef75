// The size of a grid's cells: in map units, or in a geographic CRS in metres on its ellipsoid.
import { cellAreaOf, cellSizeOf, isRotated, toMap, type Grid } from "../../math/grid/grid.ts";
import { isGeographic } from "./crs.ts";
import { Ruler } from "./measure.ts";

/** The width and height of the cells in each row of a grid that is not rotated. */
export function cellSizesOf({ crs, transform: t }: Grid): (row: number) => [number, number] {
  if (!isGeographic(crs)) return () => cellSizeOf(t);
  const ruler = new Ruler(crs);
  const sizes: [number, number][] = [];
  return (row) =>
    (sizes[row] ??= [
      ruler.distance(toMap(t, 0, row + 0.5), toMap(t, 1, row + 0.5)),
      ruler.distance(toMap(t, 0, row), toMap(t, 0, row + 1)),
    ]);
}

/** The area of every cell, or in a geographic CRS a function that gives each cell's. */
export function cellAreasOf({
  crs,
  transform: t,
}: Grid): number | ((column: number, row: number) => number) {
  if (!isGeographic(crs)) return cellAreaOf(t);
  const ruler = new Ruler(crs);
  const areaAt = (column: number, row: number) =>
    ruler.area([[0, 1, 1, 0, 0].map((east, i) => toMap(t, column + east, row + +(i % 4 > 1)))]);
  if (isRotated(t)) return areaAt;
  const areas: number[] = [];
  return (_, row) => (areas[row] ??= areaAt(0, row));
}
