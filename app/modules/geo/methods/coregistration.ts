// Aligns one DEM to another, after Nuth and Kääb (2011), in linear form: a small shift changes the
// height by the gradient times that shift.
import { Refusal } from "../../../common/errors.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import { cellSizeOf, extentOf, TILE, type Grid, type Raster } from "../../../math/grid/grid.ts";
import { hornGradient } from "../../../math/grid/horn.ts";
import { strictIndexSampler } from "../../../math/grid/sampling.ts";
import { ProductSums } from "../../../math/statistics/least-squares.ts";
import { inlierRange } from "../../../math/statistics/robust.ts";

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
export const MOST_FITTED_CELLS = 250_000;
/** The standard deviation of the gradient, in the direction in which it varies least. */
const LEAST_RELIEF = 0.002;
const SETTLED_CELLS = 0.001;
const PLANE_ROUNDS = 3;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The places of the variables in a fit. */
const [ONE, X, Y, P, Q, DIFFERENCE] = [0, 1, 2, 3, 4, 5];

/** Gives the aligned height at a column and row of the reference. Neither grid may be rotated. */
function alignedSampler(dem: Raster, reference: Grid, alignment: Alignment) {
  const { shiftX, shiftY, shiftZ, tiltX, tiltY } = alignment;
  const [left, width, , top, , height] = reference.transform;
  const [xc, yc] = middleOf(extentOf(reference));
  const t = dem.transform;
  const firstColumn = (left - t[0] + width / 2 - shiftX) / t[1] - 0.5;
  const firstRow = (top - t[3] + height / 2 - shiftY) / t[5] - 0.5;
  const [columnStep, rowStep] = [width / t[1], height / t[5]];
  const lift = shiftZ + tiltX * (left + width / 2 - xc) + tiltY * (top + height / 2 - yc);
  const sample = strictIndexSampler(dem);
  return (column: number, row: number) =>
    sample(firstColumn + column * columnStep, firstRow + row * rowStep) +
    (lift + tiltX * width * column + tiltY * height * row);
}

/** Fills `heights`, which is on the reference's grid. */
export function sampleAligned(
  dem: Raster,
  reference: Grid,
  alignment: Alignment,
  heights: Float64Array,
): void {
  const at = alignedSampler(dem, reference, alignment);
  for (let row = 0, i = 0; row < reference.rows; row++) {
    for (let column = 0; column < reference.columns; column++) heights[i++] = at(column, row);
  }
}

/** Cells of the reference with Horn's gradient, which is NaN on the rim and beside a gap. */
interface FitCells {
  cells: number[];
  p: number[];
  q: number[];
}

/** An even sample of the cells that have a difference. Unlike a stride, it cannot fall in step with furrows. */
function chooseCells(reference: Raster, differences: Float64Array, share: number): FitCells {
  const { columns, rows, values } = reference;
  const chosen: FitCells = { cells: [], p: [], q: [] };
  const cellSize = cellSizeOf(reference.transform);
  const inner = Math.max(0, columns - 2);
  let phase = 0;
  for (let top = 0; top < rows; top += TILE) {
    const bottom = Math.min(rows, top + TILE);
    const [first, last] = [Math.max(1, top), Math.min(rows - 1, bottom)];
    const heights = values.subarray((first - 1) * columns, (last + 1) * columns);
    const hasInside = inner > 0 && last > first;
    const gradient =
      hasInside && hornGradient({ heights, columns: inner, rows: last - first, cellSize });
    for (let row = top; row < bottom; row++) {
      for (let column = 0; column < columns; column++) {
        if (Number.isNaN(differences[row * columns + column])) continue;
        phase += phase < 1 - GOLDEN_RATIO ? GOLDEN_RATIO : GOLDEN_RATIO - 1;
        if (phase > share) continue;
        const isInside = gradient && row >= first && row < last && column > 0 && column <= inner;
        const at = (row - first) * inner + column - 1;
        chosen.cells.push(row * columns + column);
        chosen.p.push(isInside ? gradient.east[at] : NaN);
        chosen.q.push(isInside ? gradient.north[at] : NaN);
      }
    }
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
  const { cells, p, q } = chooseCells(
    reference,
    unaligned.differences,
    MOST_FITTED_CELLS / unaligned.count,
  );
  const differences = new Float64Array(cells.length);
  const levelTerms = options.tilt ? [ONE, X, Y] : [ONE];

  /** Over the inliers. X and Y are in widths and heights of the reference, from its middle. */
  function gather(leastGradient?: number): ProductSums {
    const at = alignedSampler(dem, reference, alignment);
    for (let i = 0; i < cells.length; i++) {
      const counts = leastGradient === undefined || p[i] * p[i] + q[i] * q[i] >= leastGradient ** 2;
      const row = Math.floor(cells[i] / columns);
      differences[i] = counts ? at(cells[i] - row * columns, row) - values[cells[i]] : NaN;
    }
    const { low, high } = inlierRange(differences, options.sigmas);
    const sums = new ProductSums(6);
    const variables = new Float64Array(6).fill(1);
    for (let i = 0; i < cells.length; i++) {
      if (!(differences[i] >= low && differences[i] <= high)) continue;
      const row = Math.floor(cells[i] / columns);
      variables[X] = (cells[i] - row * columns + 0.5) / columns - 0.5;
      variables[Y] = (row + 0.5) / rows - 0.5;
      variables[P] = p[i];
      variables[Q] = q[i];
      variables[DIFFERENCE] = differences[i];
      sums.add(variables);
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
