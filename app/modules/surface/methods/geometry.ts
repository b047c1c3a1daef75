// Moving, turning and resampling surfaces. None of these changes its input, or closes a hole.
import { strictWarpKernel } from "../../../../native/warp.ts";
import type { Extent, Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import { latticeOf, newSamples, unitFactor, withRisingAxes } from "../../../io/surface/index.ts";
import type { Lattice, Surface, SurfaceUnits } from "../../../io/surface/index.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import { strictIndexSampler, type Sampling } from "../../../math/grid/sampling.ts";

/** [a, b, c, d, e, f] moves a point to x' = ax + by + c, y' = dx + ey + f. */
export type Affine = readonly number[];

/** Positions this share of a pitch apart are the same. */
export const SLACK = 1e-6;

const IDENTITY = [1, 0, 0, 0, 1, 0];
const TRANSPOSED_BLOCK = 32;

export function moved([a, b, c, d, e, f]: Affine, [x, y]: Point): Point {
  return [a * x + b * y + c, d * x + e * y + f];
}

/** From the first sample to the last. */
export function boundsOfSamples({ columns, rows, x0, y0, dx, dy }: Lattice): Extent {
  return [x0, y0, x0 + (columns - 1) * dx, y0 + (rows - 1) * dy];
}

export function middleOf(lattice: Lattice): Point {
  const [left, bottom, right, top] = boundsOfSamples(lattice);
  return [(left + right) / 2, (bottom + top) / 2];
}

/** Whether the first sample, the pitches and their unit agree. */
export function hasSamePositions(a: Surface, b: Surface): boolean {
  const offsets = [(a.x0 - b.x0) / b.dx, (a.y0 - b.y0) / b.dy, a.dx / b.dx - 1, a.dy / b.dy - 1];
  return a.xyUnit === b.xyUnit && offsets.every((offset) => Math.abs(offset) <= SLACK);
}

export function heightSampler(surface: Surface): (point: Point) => number {
  const at = strictIndexSampler(surface);
  return ([x, y]) => at((x - surface.x0) / surface.dx, (y - surface.y0) / surface.dy);
}

/** Each height times `factor` plus `offset`. The same array if that changes nothing. */
function changedHeights(values: Float64Array, factor: number, offset = 0): Float64Array {
  if (factor === 1 && offset === 0) return values;
  const changed = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) changed[i] = values[i] * factor + offset;
  return changed;
}

export function shifted(surface: Surface, [x, y, z = 0]: readonly number[]): Surface {
  const values = changedHeights(surface.values, 1, z);
  return { ...surface, x0: surface.x0 + x, y0: surface.y0 + y, values };
}

/** About 0. A negative factor mirrors. */
export function scaled(surface: Surface, [x, y, z = 1]: readonly number[]): Surface {
  const { x0, y0, dx, dy } = surface;
  const mirrors = x < 0 || y < 0;
  const values = mirrors && z === 1 ? surface.values.slice() : changedHeights(surface.values, z);
  return withRisingAxes({ ...surface, x0: x0 * x, y0: y0 * y, dx: dx * x, dy: dy * y, values });
}

export function inUnits(surface: Surface, units: Partial<SurfaceUnits>): Surface {
  const { name } = surface;
  const { xyUnit = surface.xyUnit, zUnit = surface.zUnit } = units;
  const lateral = unitFactor(surface.xyUnit, xyUnit, `The x and y of ${name}`);
  const vertical = unitFactor(surface.zUnit, zUnit, `The heights of ${name}`);
  return { ...scaled(surface, [lateral, lateral, vertical]), xyUnit, zUnit };
}

export function transposed(surface: Surface): Surface {
  const { columns, rows, x0, y0, dx, dy, values: source } = surface;
  const values = new Float64Array(source.length);
  // A few rows at a time, so that reading and writing both stay in the cache.
  for (let first = 0; first < rows; first += TRANSPOSED_BLOCK) {
    const end = Math.min(rows, first + TRANSPOSED_BLOCK);
    for (let i = 0; i < columns; i++) {
      for (let j = first; j < end; j++) values[i * rows + j] = source[j * columns + i];
    }
  }
  return { ...surface, columns: rows, rows: columns, x0: y0, y0: x0, dx: dy, dy: dx, values };
}

/** Counter-clockwise. Quarter turns move the samples exactly. */
export function rotated(surface: Surface, degrees: number, [x, y] = middleOf(surface)): Surface {
  const turn = ((degrees % 360) + 360) % 360;
  if (turn === 0) return surface;
  if (turn === 90) return shifted(scaled(transposed(surface), [-1, 1]), [x + y, y - x]);
  if (turn === 180) return shifted(scaled(surface, [-1, -1]), [2 * x, 2 * y]);
  if (turn === 270) return shifted(scaled(transposed(surface), [1, -1]), [x - y, y + x]);
  const [cos, sin] = [Math.cos((turn * Math.PI) / 180), Math.sin((turn * Math.PI) / 180)];
  return warped(surface, [cos, -sin, x - cos * x + sin * y, sin, cos, y - sin * x - cos * y]);
}

function movedCorners(lattice: Lattice, matrix: Affine): Point[] {
  const [left, bottom, right, top] = boundsOfSamples(lattice);
  const [xs, ys] = [
    [left, right, right, left],
    [bottom, bottom, top, top],
  ];
  return xs.map((x, i) => moved(matrix, [x, ys[i]]));
}

/** Keeps the pitches, and is centred on the moved corners. */
function latticeAfter(lattice: Lattice, matrix: Affine): Lattice {
  const { dx, dy } = lattice;
  const corners = movedCorners(lattice, matrix);
  const [left, bottom, right, top] = boundsOf(
    corners.map(([x]) => x),
    corners.map(([, y]) => y),
  );
  const columns = Math.ceil((right - left) / dx - SLACK) + 1;
  const rows = Math.ceil((top - bottom) / dy - SLACK) + 1;
  const [x0, y0] = [(left + right - (columns - 1) * dx) / 2, (bottom + top - (rows - 1) * dy) / 2];
  return { columns, rows, x0, y0, dx, dy };
}

/** Each new sample is the input's at its inverse image. */
export function warped(
  surface: Surface,
  matrix: Affine,
  onto = latticeAfter(surface, matrix),
  sampling: Sampling = "bilinear",
): Surface {
  const [a, b, c, d, e, f] = matrix;
  const determinant = a * e - b * d;
  if (!(Math.abs(determinant) > 1e-12 * (Math.abs(a * e) + Math.abs(b * d)))) {
    throw new Refusal(
      `The matrix is singular: it would flatten ${surface.name} onto a line. Check its entries.`,
    );
  }
  const { columns, rows, x0, y0, dx, dy } = onto;
  const values = newSamples(columns, rows, surface.name);
  if (values.length === 0) return { ...surface, ...latticeOf(onto), values };
  const [x, y] = [x0 - c, y0 - f];
  const inX = [e * dx, -b * dy, e * x - b * y].map((term) => term / determinant);
  const inY = [-d * dx, a * dy, a * y - d * x].map((term) => term / determinant);
  const toIndices = ([across, up, first]: number[], origin: number, pitch: number) =>
    [across, up, first - origin].map((term) => term / pitch);
  strictWarpKernel({
    source: surface.values,
    sourceColumns: surface.columns,
    target: values,
    targetColumns: columns,
    indices: Float64Array.of(
      ...toIndices(inX, surface.x0, surface.dx),
      ...toIndices(inY, surface.y0, surface.dy),
    ),
    nearest: sampling === "nearest",
  });
  return { ...surface, ...latticeOf(onto), values };
}

export function sampledOn(surface: Surface, lattice: Lattice, sampling?: Sampling): Surface {
  return warped(surface, IDENTITY, lattice, sampling);
}

/** The mean of the valid samples in each new cell. */
export function averagedOn(surface: Surface, lattice: Lattice): Surface {
  const { columns, rows, x0, y0, dx, dy } = lattice;
  const values = newSamples(columns, rows, surface.name);
  const counts = new Uint32Array(values.length);
  const nearest = (index: number) => Math.floor(index + 0.5 + SLACK);
  for (let j = 0; j < surface.rows; j++) {
    const row = nearest((surface.y0 + j * surface.dy - y0) / dy);
    if (row < 0 || row >= rows) continue;
    for (let i = 0; i < surface.columns; i++) {
      const column = nearest((surface.x0 + i * surface.dx - x0) / dx);
      const height = surface.values[j * surface.columns + i];
      if (column < 0 || column >= columns || Number.isNaN(height)) continue;
      values[row * columns + column] += height;
      counts[row * columns + column]++;
    }
  }
  for (let i = 0; i < values.length; i++) values[i] /= counts[i];
  return { ...surface, ...latticeOf(lattice), values };
}

/** As many whole cells of another size as fit, from the lower left edge of the old ones. */
export function latticeWithPitch(old: Lattice, [dx, dy]: readonly number[]): Lattice {
  return {
    columns: Math.floor((old.columns * old.dx) / dx + SLACK),
    rows: Math.floor((old.rows * old.dy) / dy + SLACK),
    x0: old.x0 + (dx - old.dx) / 2,
    y0: old.y0 + (dy - old.dy) / 2,
    dx,
    dy,
  };
}

/** The columns and rows of the nodes within an extent, on the lattice continued without end. */
export function nodesWithin({ x0, y0, dx, dy }: Lattice, [left, bottom, right, top]: Extent) {
  const [column, row] = [
    Math.ceil((left - x0) / dx - SLACK),
    Math.ceil((bottom - y0) / dy - SLACK),
  ];
  const columns = Math.floor((right - x0) / dx + SLACK) - column + 1;
  const rows = Math.floor((top - y0) / dy + SLACK) - row + 1;
  return { column, row, columns, rows, x0: x0 + column * dx, y0: y0 + row * dy, dx, dy };
}
