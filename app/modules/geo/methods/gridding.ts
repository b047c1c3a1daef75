// Scattered points to the cells of a grid.
import { Refusal } from "../../../common/errors.ts";
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import { CellStatistics } from "../../../math/statistics/cell-statistics.ts";
import { distinctPoints, inLocalOrder, triangulate } from "../../../math/geometry/delaunay.ts";
import type { Points, Triangulation } from "../../../math/geometry/delaunay.ts";
import {
  cellCentre,
  cellIndexer,
  stripsOf,
  type Grid,
  type Window,
} from "../../../math/grid/grid.ts";
import { PointTree } from "../../../math/geometry/point-tree.ts";
import { linearPatch, triangleScanner } from "../../../math/grid/triangle-scan.ts";
import { cubicPatch } from "./clough-tocher.ts";

const BINNING_METHODS = ["mean", "min", "max", "count"] as const;
export const INTERPOLATION_METHODS = ["linear", "cubic", "nearest", "idw"] as const;
type Binning = (typeof BINNING_METHODS)[number];

export interface GriddingOptions {
  method: Binning | (typeof INTERPOLATION_METHODS)[number];
  /** Replaces the points by the mean of each occupied cell, at its centre. */
  averageFirst?: boolean;
  maxDistance?: number;
  power?: number;
  smoothing?: number;
  radius?: number;
  radiusY?: number;
  minPoints?: number;
  /** 0 is all. */
  maxPoints?: number;
  /** That of the grid's CRS. */
  epsilon?: number;
}

export type NamedPoints = Points & { name: string };
type Surface = (strip: Window, feedback: Feedback) => Float64Array;

export const isBinning = (method: string): method is Binning =>
  BINNING_METHODS.includes(method as Binning);

export function requireTriangulation({ x, y, name }: Omit<NamedPoints, "z">): Triangulation {
  const mesh = triangulate(x, y);
  if (mesh.triangles.length > 0) return mesh;
  throw new Refusal(
    `The points of ${name} are collinear: there are fewer than three positions, or all lie on one line, so they ` +
      "span no area. Check the coordinate columns. A single transect can be gridded by the nearest point or the mean.",
    "points",
  );
}

function bin({ x, y, z }: Points, grid: Grid, statistic: Binning, epsilon?: number): Float64Array {
  const cells = new CellStatistics(grid.columns * grid.rows, [statistic]);
  cells.addPoints(cellIndexer(grid, epsilon), x, y, z);
  return cells.result(statistic);
}

function cellMeans(points: NamedPoints, grid: Grid, epsilon?: number): NamedPoints {
  const means = bin(points, grid, "mean", epsilon);
  const z = means.filter((mean) => !Number.isNaN(mean));
  const [x, y] = [new Float64Array(z.length), new Float64Array(z.length)];
  for (let cell = 0, i = 0; cell < means.length; cell++) {
    if (Number.isNaN(means[cell])) continue;
    [x[i], y[i]] = cellCentre(grid.transform, cell % grid.columns, Math.floor(cell / grid.columns));
    i++;
  }
  if (z.length > 0) return { x, y, z, name: points.name };
  throw new Refusal(
    `No point of ${points.name} lies inside the grid. Check the extent and the CRS.`,
  );
}

function atCentres(
  { transform: t }: Grid,
  { column, row, columns, rows }: Window,
  feedback: Feedback,
  valueAt: (x: number, y: number, cell: number) => number,
): Float64Array {
  const values = new Float64Array(columns * rows);
  for (let j = 0, cell = 0; j < rows; j++) {
    const [x, y] = cellCentre(t, column, row + j);
    for (let i = 0; i < columns; i++, cell++)
      values[cell] = valueAt(x + i * t[1], y + i * t[4], cell);
    feedback.progress((j + 1) / rows);
  }
  return values;
}

/** Shepard (1968): the mean of the points in reach, weighted by (d² + smoothing²)^(-power / 2). */
export function inverseDistance(
  points: Points,
  options: GriddingOptions,
): (x: number, y: number) => number {
  const { power = 2, smoothing = 0, minPoints = 1, maxPoints, radius, radiusY } = options;
  // Enough are looked for to tell whether there are `minPoints`.
  const count = maxPoints ? Math.max(maxPoints, minPoints) : Infinity;
  const kept = maxPoints || Infinity;
  const tree = new PointTree(points, { count, radiusX: radius, radiusY });
  const { squares, values } = tree;
  const added = smoothing * smoothing;
  return (x, y) => {
    const found = tree.search(x, y);
    if (found === 0 || found < minPoints) return NaN;
    const used = Math.min(found, kept);
    let nearest = Infinity;
    for (let i = 0; i < used; i++) if (squares[i] + added < nearest) nearest = squares[i] + added;
    let sum = 0;
    let total = 0;
    for (let i = 0; i < used; i++) {
      // Against the nearest point's, so that no power can make the weights overflow or vanish.
      const square = squares[i] + added;
      const ratio = square === 0 ? 1 : nearest / square;
      const weight =
        power === 2 || nearest === 0
          ? ratio
          : power === 1
            ? Math.sqrt(ratio)
            : ratio ** (power / 2);
      sum += weight * values[i];
      total += weight;
    }
    return sum / total;
  };
}

function interpolator(points: NamedPoints, grid: Grid, options: GriddingOptions): Surface {
  const { method, maxDistance } = options;
  const distinct = method === "idw" ? points : distinctPoints(points);
  const near =
    method === "nearest" || maxDistance !== undefined
      ? new PointTree(distinct, { count: 1, radiusX: maxDistance })
      : undefined;
  if (method === "nearest" || method === "idw") {
    const valueAt = method === "idw" ? inverseDistance(points, options) : () => near!.values[0];
    return (strip, feedback) =>
      atCentres(grid, strip, feedback, (x, y) => (near?.search(x, y) === 0 ? NaN : valueAt(x, y)));
  }
  const { mesh, z } = inLocalOrder(
    requireTriangulation({ ...distinct, name: points.name }),
    distinct.z,
  );
  const scan = triangleScanner(
    mesh,
    (method === "cubic" ? cubicPatch : linearPatch)(mesh, z),
    grid,
  );
  return (strip, feedback) => {
    const values = scan(strip);
    if (!near) return values;
    return atCentres(grid, strip, feedback, (x, y, cell) =>
      Number.isNaN(values[cell]) || near.search(x, y) === 0 ? NaN : values[cell],
    );
  };
}

function binner(points: Points, grid: Grid, statistic: Binning, epsilon?: number): Surface {
  const values = bin(points, grid, statistic, epsilon);
  return ({ row, rows, columns }) => values.subarray(row * columns, (row + rows) * columns);
}

/** The gridded values, in strips from the top. */
export function* gridInStrips(
  points: NamedPoints,
  grid: Grid,
  options: GriddingOptions,
  feedback: Feedback = silent,
): Generator<{ window: Window; values: Float64Array }> {
  const { method, averageFirst, epsilon } = options;
  const surface = isBinning(method)
    ? binner(points, grid, method, epsilon)
    : interpolator(averageFirst ? cellMeans(points, grid, epsilon) : points, grid, options);
  for (const window of stripsOf(grid)) {
    const part = step(feedback, window.row / grid.rows, (window.row + window.rows) / grid.rows);
    yield { window, values: surface(window, part) };
  }
}
