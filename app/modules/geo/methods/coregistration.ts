// Aligns one DEM to another, after Nuth and Kääb (2011), in linear form: a small shift changes the
// height by the gradient times that shift.
import { Refusal } from "../../../common/errors.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import { cellSizeOf, extentOf, type Grid, type Raster } from "../../../math/grid/grid.ts";
import { hornGradient } from "../../../math/grid/horn.ts";
import { strictRowSampler } from "../../../math/grid/sampling.ts";
import { ProductSums } from "../../../math/statistics/least-squares.ts";
import { GOLDEN_RATIO, inlierRange } from "../../../math/statistics/robust.ts";

/** aligned(x, y) = dem(x - shiftX, y - shiftY) + shiftZ + tiltX · (x - xc) + tiltY · (y - yc) */
export interface Alignment {
  shiftX: number;
  shiftY: number;
  shiftZ: number;
  tiltX: number;
  tiltY: number;
}

export interface FitOptions {
  horizontal: boolean;
  tilt: boolean;
  /** In degrees. */
  minSlope: number;
  sigmas: number;
  iterations: number;
}

export const UNMOVED: Alignment = { shiftX: 0, shiftY: 0, shiftZ: 0, tiltX: 0, tiltY: 0 };
export const LEAST_CELLS = 100;
/** More cells than this make the fit slower, and no surer. */
const MOST_FITTED_CELLS = 250_000;
/** The standard deviation of the gradient, in the direction in which it varies least. */
const LEAST_RELIEF = 0.002;
const SETTLED_CELLS = 0.001;
const PLANE_ROUNDS = 3;

/** The places of the variables in a fit. */
const [ONE, X, Y, P, Q, DIFFERENCE] = [0, 1, 2, 3, 4, 5];

/** Gives a function that fills in the aligned heights of a row of the reference. Neither grid may be rotated. */
function alignedSampler(dem: Raster, reference: Grid, alignment: Alignment) {
  const { shiftX, shiftY, shiftZ, tiltX, tiltY } = alignment;
  const [left, width, , top, , height] = reference.transform;
  const [xc, yc] = middleOf(extentOf(reference));
  const t = dem.transform;
  const firstColumn = (left - t[0] + width / 2 - shiftX) / t[1] - 0.5;
  const firstRow = (top - t[3] + height / 2 - shiftY) / t[5] - 0.5;
  const [columnStep, rowStep] = [width / t[1], height / t[5]];
  const lift = shiftZ + tiltX * (left + width / 2 - xc) + tiltY * (top + height / 2 - yc);
  const columns = new Float64Array(reference.columns).map((_, i) => firstColumn + i * columnStep);
  const sample = strictRowSampler(dem, columns);
  return (row: number, heights: Float64Array) => {
    sample(firstRow + row * rowStep, heights);
    if (lift === 0 && tiltX === 0 && tiltY === 0) return;
    const atStart = lift + tiltY * height * row;
    for (let i = 0; i < heights.length; i++) heights[i] += atStart + tiltX * width * i;
  };
}

/** Fills `heights`, which is on the reference's grid. */
export function sampleAligned(
  dem: Raster,
  reference: Grid,
  alignment: Alignment,
  heights: Float64Array,
): void {
  const { columns, rows } = reference;
  const fill = alignedSampler(dem, reference, alignment);
  for (let row = 0; row < rows; row++)
    fill(row, heights.subarray(row * columns, (row + 1) * columns));
}

/** Cells in one row of the reference, with Horn's gradient, which is NaN on the rim and beside a gap. */
interface FitRow {
  row: number;
  cells: number[];
  p: Float64Array;
  q: Float64Array;
}

/** The cells that have a difference, in an even share of the rows that cannot fall in step with furrows. */
function chooseRows(reference: Raster, differences: Float64Array, share: number): FitRow[] {
  const { columns, rows, values } = reference;
  const cellSize = cellSizeOf(reference.transform);
  const chosen: FitRow[] = [];
  for (let row = 0; row < rows; row++) {
    if ((row * GOLDEN_RATIO) % 1 > share) continue;
    const cells: number[] = [];
    for (let i = 0; i < columns; i++)
      if (!Number.isNaN(differences[row * columns + i])) cells.push(i);
    if (cells.length === 0) continue;
    const heights = values.subarray((row - 1) * columns, (row + 2) * columns);
    const isInside = row > 0 && row < rows - 1 && columns > 2;
    const gradient = isInside
      ? hornGradient({ heights, columns: columns - 2, rows: 1, cellSize })
      : undefined;
    const [p, q] = [gradient?.east, gradient?.north].map((rises) =>
      new Float64Array(cells.length).map((_, i) => rises?.[cells[i] - 1] ?? NaN),
    );
    chosen.push({ row, cells, p, q });
  }
  return chosen;
}

/** The lesser eigenvalue of the covariance of the gradient, less what the other terms explain of it. */
function leastVariance(sums: ProductSums, others: number[]): number {
  const covariance = (i: number, j: number) => sums.residualSum(i, j, others) / sums.sum(ONE, ONE);
  const [pp, pq, qq] = [covariance(P, P), covariance(P, Q), covariance(Q, Q)];
  return (pp + qq) / 2 - Math.hypot((pp - qq) / 2, pq);
}

/**
 * The shifts and tilts. It is left to the caller to set `shiftZ` by the median.
 * @param unaligned the differences on stable ground before any shift, NaN elsewhere, and their count
 */
export function fitAlignment(
  reference: Raster,
  dem: Raster,
  unaligned: { differences: Float64Array; count: number },
  options: FitOptions,
): { alignment: Alignment; iterations: number; converged: boolean } {
  const { columns, rows, values, transform: t } = reference;
  const alignment = { ...UNMOVED };
  if (!options.horizontal && !options.tilt) return { alignment, iterations: 0, converged: true };
  const chosen = chooseRows(reference, unaligned.differences, MOST_FITTED_CELLS / unaligned.count);
  const differences = new Float64Array(
    chosen.reduce((count, { cells }) => count + cells.length, 0),
  );
  const heights = new Float64Array(columns);
  const levelTerms = options.tilt ? [ONE, X, Y] : [ONE];

  /** Over the inliers. X and Y are in widths and heights of the reference, from its middle. */
  function gather(leastGradient?: number): ProductSums {
    const fill = alignedSampler(dem, reference, alignment);
    let next = 0;
    for (const { row, cells, p, q } of chosen) {
      fill(row, heights);
      for (let i = 0; i < cells.length; i++) {
        const counts =
          leastGradient === undefined || p[i] * p[i] + q[i] * q[i] >= leastGradient * leastGradient;
        differences[next++] = counts ? heights[cells[i]] - values[row * columns + cells[i]] : NaN;
      }
    }
    const { low, high } = inlierRange(differences, options.sigmas);
    const sums = new ProductSums(6);
    const variables = new Float64Array(6).fill(1);
    next = 0;
    for (const { row, cells, p, q } of chosen) {
      variables[Y] = (row + 0.5) / rows - 0.5;
      for (let i = 0; i < cells.length; i++) {
        const difference = differences[next++];
        if (!(difference >= low && difference <= high)) continue;
        variables[X] = (cells[i] + 0.5) / columns - 0.5;
        variables[P] = p[i];
        variables[Q] = q[i];
        variables[DIFFERENCE] = difference;
        sums.add(variables);
      }
    }
    return sums;
  }

  function removePlane([level, alongX = 0, alongY = 0]: Float64Array): void {
    alignment.shiftZ -= level;
    alignment.tiltX -= alongX / (columns * t[1]);
    alignment.tiltY -= alongY / (rows * t[5]);
  }

  let iterations = 0;
  let converged = !options.horizontal;
  while (!converged && iterations < options.iterations) {
    const sums = gather(Math.tan((options.minSlope * Math.PI) / 180));
    if (
      sums.sum(ONE, ONE) < LEAST_CELLS ||
      !(leastVariance(sums, levelTerms) >= LEAST_RELIEF ** 2)
    ) {
      throw new Refusal(
        "The stable ground has too little relief to show a horizontal shift: it needs slopes that face several ways. " +
          'Include more sloping ground, or turn off “Shift horizontally” ("horizontal") to align the heights alone.',
        "horizontal",
      );
    }
    const { solution } = sums.fit(DIFFERENCE, [P, Q, ...levelTerms]);
    alignment.shiftX += solution[0];
    alignment.shiftY += solution[1];
    removePlane(solution.subarray(2));
    iterations++;
    converged = Math.hypot(solution[0], solution[1]) < SETTLED_CELLS * Math.min(...cellSizeOf(t));
  }
  for (let round = 0; options.tilt && round < PLANE_ROUNDS; round++) {
    const { solution, determined } = gather().fit(DIFFERENCE, levelTerms);
    if (!determined) {
      throw new Refusal(
        'The stable ground lies along one line, which cannot show a tilt. Add some beside it, or turn off “Remove a tilt” ("tilt").',
        "tilt",
      );
    }
    removePlane(solution);
  }
  return { alignment, iterations, converged };
}

/** Fills `differences` with aligned less reference, or NaN where a mask is given and 0. Gives their count. */
export function subtract(
  aligned: Float64Array,
  reference: Float64Array,
  differences: Float64Array,
  mask?: Uint8Array,
): number {
  let count = 0;
  for (let i = 0; i < differences.length; i++) {
    differences[i] = mask?.[i] === 0 ? NaN : aligned[i] - reference[i];
    if (!Number.isNaN(differences[i])) count++;
  }
  return count;
}

export function lower(heights: Float64Array, by: number): void {
  for (let i = 0; i < heights.length; i++) heights[i] -= by;
}
