// An outlet, and the catchment that drains to it.
import type { Point } from "../../contract/data.ts";
import type { Geometry } from "../../contract/geometry.ts";
import { gridOfWindow, toCell, type Grid } from "../../math/grid/grid.ts";
import { polygonize } from "../../math/grid/polygonize.ts";
import { OUT, type Drainage } from "../../math/grid/drainage.ts";

/** The river cell nearest to a point, with its distance in metres. In a tie the larger wins. */
export function nearestRiver(grid: Grid, drainage: Drainage, leastCells: number, [x, y]: Point) {
  const { upstreamCells } = drainage;
  const [u, v] = toCell(grid.transform, x, y);
  let [nearest, least] = [OUT, Infinity];
  for (let cell = 0; cell < upstreamCells.length; cell++) {
    if (upstreamCells[cell] < leastCells) continue;
    const column = cell % grid.columns;
    const distance = Math.hypot(column + 0.5 - u, (cell - column) / grid.columns + 0.5 - v);
    const isTie = Math.abs(distance - least) < 1e-9;
    if (isTie ? upstreamCells[cell] > upstreamCells[nearest] : distance < least) {
      [nearest, least] = [cell, distance];
    }
  }
  return { cell: nearest, distanceM: least * grid.transform[1] };
}

export function largestOutlet({ upstreamCells }: Drainage): number {
  let largest = 0;
  for (let cell = 1; cell < upstreamCells.length; cell++) {
    if (upstreamCells[cell] > upstreamCells[largest]) largest = cell;
  }
  return largest;
}

/** 1 on all that drains to the outlet. */
export function catchmentOf({ order, receivers }: Drainage, outlet: number): Uint8Array {
  const mask = new Uint8Array(receivers.length);
  mask[outlet] = 1;
  for (let i = order.lastIndexOf(outlet) - 1; i >= 0; i--) {
    const receiver = receivers[order[i]];
    if (receiver !== OUT) mask[order[i]] = mask[receiver];
  }
  return mask;
}

/** The outline of a mask, along the edges of its cells. */
export function outlineOf(grid: Grid, mask: Uint8Array): Geometry {
  const row = Math.floor(mask.indexOf(1) / grid.columns);
  const rows = Math.floor(mask.lastIndexOf(1) / grid.columns) + 1 - row;
  const values = new Float64Array(rows * grid.columns);
  for (let i = 0; i < values.length; i++) values[i] = mask[row * grid.columns + i] ? 1 : NaN;
  const window = gridOfWindow(grid, { column: 0, row, columns: grid.columns, rows });
  const regions = polygonize({ ...window, values });
  return { type: "MultiPolygon", coordinates: regions.flatMap(({ polygons }) => polygons) };
}
