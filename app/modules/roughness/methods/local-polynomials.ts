// Savitzky and Golay's (1964) filter of a raster.
import { addWeighted } from "../../../../native/weighted-sums.ts";
import type { Cells } from "../../../io/raster/index.ts";
import { withMargin, type Window } from "../../../math/grid/grid.ts";
import { detrendWindows } from "./windows.ts";

/** A block's heights, with a margin of `reach` cells on each side. */
interface Framed {
  values: Float64Array;
  stride: number;
  reach: number;
}

/** Gram's polynomials of degree 0, 2 and 4 over a window, each times its middle value over its norm. */
function middleWeights(window: number, order: number): Float64Array[] {
  const reach = (window - 1) / 2;
  const weights: Float64Array[] = [];
  let [before, now] = [new Float64Array(window), new Float64Array(window).fill(1)];
  for (let degree = 0; degree <= order; degree++) {
    const norm = now.reduce((sum, value) => sum + value * value, 0);
    if (degree % 2 === 0) weights.push(now.map((value) => (value * now[reach]) / norm));
    const factor = (degree ** 2 * (window ** 2 - degree ** 2)) / (4 * (4 * degree ** 2 - 1));
    const next = now.map((value, i) => (i - reach) * value - factor * before[i]);
    [before, now] = [now, next];
  }
  return weights;
}

/**
 * With no gap in reach, the fit is a fixed weighting. In orthogonal polynomials that is a sum of
 * at most three products of a weighting along the rows and one down the columns. The answer has
 * the frame's stride, and NaN where a gap is in reach.
 */
function trendAwayFromGaps({ values, stride, reach }: Framed, order: number): Float64Array {
  const weights = middleWeights(2 * reach + 1, order);
  const columnSums = new Float64Array(values.length - 2 * reach * stride);
  const trend = new Float64Array(columnSums.length - 2 * reach);
  weights.forEach((across, i) => {
    const terms = weights.slice(0, weights.length - i);
    const down = across.map((_, k) => terms.reduce((sum, term) => sum + term[k], 0));
    addWeighted({ sums: columnSums.fill(0), values, weights: down, step: stride });
    addWeighted({ sums: trend, values: columnSums, weights: across, step: 1 });
  });
  return trend;
}

/** Near gaps, a block is worked on in squares of so many cells. */
const partSize = (reach: number) => Math.max(16, 4 * reach);

interface Split {
  trend: Float64Array;
  residuals: Float64Array;
}

/**
 * Fits a polynomial for each cell of these parts, to the valid cells around it as to scattered
 * points, and splits its height by that. The parts count from the block's corner.
 */
function fitAmongGaps(framed: Framed, parts: Window[], order: number, found: Split): void {
  const { values, stride, reach } = framed;
  const [size, columns] = [partSize(reach), stride - 2 * reach];
  const side = size + 2 * reach;
  const buffer = parts.length * side * side;
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(buffer));
  /** Each point's cell in the block, or -1 if it lies in its part's margin. */
  const targets = new Int32Array(buffer);
  const starts = [0];
  let count = 0;
  for (const part of parts) {
    for (let j = -reach; j < part.rows + reach; j++) {
      const first = (part.row + j + reach) * stride + part.column + reach;
      for (let i = -reach; i < part.columns + reach; i++) {
        z[count] = values[first + i];
        if (Number.isNaN(z[count])) continue;
        x[count] = i + (1 - size) / 2;
        y[count] = (size - 1) / 2 - j;
        const inside = i >= 0 && i < part.columns && j >= 0 && j < part.rows;
        targets[count++] = inside ? (part.row + j) * columns + part.column + i : -1;
      }
    }
    starts.push(count);
  }
  const sides = new Uint32Array(parts.length).fill(side);
  const { residuals } = detrendWindows(
    {
      ...{ x: x.subarray(0, count), y: y.subarray(0, count), z: z.subarray(0, count) },
      ...{ starts: Uint32Array.from(starts), columns: sides, rows: sides },
      ...{ ranks: new Uint32Array(), resolution: 1 },
    },
    { detrend: "savitzky-golay", sgWindow: 2 * reach + 1, sgOrder: order },
  );
  for (let i = 0; i < count; i++) {
    if (targets[i] < 0) continue;
    found.residuals[targets[i]] = residuals[i];
    found.trend[targets[i]] = z[i] - residuals[i];
  }
}

/** The least window that also holds a cell, which lies in its last row or below. */
function withCell(part: Window | undefined, column: number, row: number): Window {
  if (!part) return { column, row, columns: 1, rows: 1 };
  const left = Math.min(part.column, column);
  const right = Math.max(part.column + part.columns, column + 1);
  return { column: left, row: part.row, columns: right - left, rows: row + 1 - part.row };
}

/** Splits a row's heights by their smoothed values, and lists the valid cells that have none. */
function splitRow(framed: Framed, smoothed: Float64Array, row: number, found: Split): number[] {
  const { values, stride, reach } = framed;
  const { trend, residuals } = found;
  const columns = stride - 2 * reach;
  const first = (row + reach) * stride + reach;
  const lacking: number[] = [];
  for (let column = 0, cell = row * columns; column < columns; column++, cell++) {
    const height = values[first + column];
    const residual = (residuals[cell] = height - smoothed[row * stride + column]);
    trend[cell] = height - residual;
    if (Number.isNaN(residual) && !Number.isNaN(height)) lacking.push(column);
  }
  return lacking;
}

/** For each valid cell, the polynomial through the valid cells around it, and its height above that. */
export function smoothBlock(cells: Cells, block: Window, window: number, order: number) {
  const { columns, rows } = block;
  const reach = (window - 1) / 2;
  const [values, stride] = [cells.read(withMargin(block, reach)), columns + 2 * reach];
  const framed = { values, stride, reach };
  const smoothed = trendAwayFromGaps(framed, order);
  const [trend, residuals] = [0, 1].map(() => new Float64Array(columns * rows));
  const found = { trend, residuals };
  const size = partSize(reach);
  for (let top = 0; top < rows; top += size) {
    const bottom = Math.min(rows, top + size);
    /** By square, the cells in it that still lack their fit. */
    const lacking = new Map<number, Window>();
    for (let row = top; row < bottom; row++) {
      for (const column of splitRow(framed, smoothed, row, found)) {
        const square = Math.floor(column / size);
        lacking.set(square, withCell(lacking.get(square), column, row));
      }
    }
    if (lacking.size > 0) fitAmongGaps(framed, [...lacking.values()], order, found);
  }
  return found;
}
