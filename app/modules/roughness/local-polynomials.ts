// Savitzky and Golay's (1964) filter of a raster.
import { cellsOf, type Cells } from "../../io/raster/index.ts";
import { gridOfWindow, withMargin, type Window } from "../../math/grid.ts";
import { detrendWindows } from "./windows.ts";

/** A block is worked on in parts of so many columns and rows. */
const partSize = (window: number) => Math.max(64, 2 * window);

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

/** Adds to each of `sums` the weighted sum of values that lie `step` apart. */
function addWeighted(
  sums: Float64Array,
  values: Float64Array,
  weights: Float64Array,
  step: number,
) {
  for (let k = 0; k < weights.length; k++) {
    const [weight, shift] = [weights[k], k * step];
    for (let i = 0; i < sums.length; i++) sums[i] += weight * values[i + shift];
  }
}

/**
 * With no gap in reach, the fit is a fixed weighting. In orthogonal polynomials that is a sum of
 * at most three products of a weighting along the rows and one down the columns.
 */
function residualsWithNoGap(heights: Float64Array, part: Window, weights: Float64Array[]) {
  const window = weights[0].length;
  const [stride, reach] = [part.columns + window - 1, (window - 1) / 2];
  const trend = new Float64Array(part.rows * stride - window + 1);
  weights.forEach((across, i) => {
    const terms = weights.slice(0, weights.length - i);
    const down = across.map((_, k) => terms.reduce((sum, term) => sum + term[k], 0));
    const columnSums = new Float64Array(part.rows * stride);
    addWeighted(columnSums, heights, down, stride);
    addWeighted(trend, columnSums, across, 1);
  });
  return (row: number, into: Float64Array) => {
    const [first, middle] = [row * stride, (row + reach) * stride + reach];
    for (let i = 0; i < into.length; i++) into[i] = heights[middle + i] - trend[first + i];
  };
}

interface GappyPart {
  /** Counted from the block's corner. */
  part: Window;
  heights: Float64Array;
}

/** Fits a polynomial for each cell, to the valid cells around it as to scattered points. */
function fitAmongGaps(
  parts: GappyPart[],
  window: number,
  order: number,
  found: Float64Array,
  columns: number,
) {
  const size = partSize(window);
  const [reach, side] = [(window - 1) / 2, size + window - 1];
  const room = parts.length * side * side;
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(room));
  /** Each point's cell in the block, or -1 if it lies in its part's margin. */
  const targets = new Int32Array(room);
  const starts = [0];
  let count = 0;
  for (const { part, heights } of parts) {
    for (let j = -reach, at = 0; j < part.rows + reach; j++) {
      for (let i = -reach; i < part.columns + reach; i++) {
        z[count] = heights[at++];
        if (Number.isNaN(z[count])) continue;
        x[count] = i + (1 - size) / 2;
        y[count] = (size - 1) / 2 - j;
        const inside = i >= 0 && i < part.columns && j >= 0 && j < part.rows;
        targets[count++] = inside ? (part.row + j) * columns + part.column + i : -1;
      }
    }
    if (count > starts.at(-1)!) starts.push(count);
  }
  const sides = new Uint32Array(starts.length - 1).fill(side);
  const { residuals } = detrendWindows(
    {
      ...{ x: x.subarray(0, count), y: y.subarray(0, count), z: z.subarray(0, count) },
      ...{ starts: Uint32Array.from(starts), columns: sides, rows: sides },
      ...{ ranks: new Uint32Array(), resolution: 1 },
    },
    { detrend: "savitzky-golay", sgWindow: window, sgOrder: order },
  );
  for (let i = 0; i < count; i++) if (targets[i] >= 0) found[targets[i]] = residuals[i];
}

/** Each valid cell's height above the polynomial through the valid cells around it. */
export function localResiduals(cells: Cells, block: Window, window: number, order: number) {
  const reach = (window - 1) / 2;
  const framed = withMargin(block, reach);
  const held = cellsOf({ ...gridOfWindow(cells.grid, framed), values: cells.read(framed) }, "");
  const [weights, size] = [middleWeights(window, order), partSize(window)];
  const found = new Float64Array(block.columns * block.rows).fill(NaN);
  for (let row = 0; row < block.rows; row += size) {
    const gappy: GappyPart[] = [];
    for (let column = 0; column < block.columns; column += size) {
      const [columns, rows] = [block.columns - column, block.rows - row].map((n) =>
        Math.min(size, n),
      );
      const part = { column, row, columns, rows };
      const heights = held.read({
        column,
        row,
        columns: columns + 2 * reach,
        rows: rows + 2 * reach,
      });
      if (heights.includes(NaN)) {
        gappy.push({ part, heights });
        continue;
      }
      const copyRow = residualsWithNoGap(heights, part, weights);
      for (let j = 0, at = row * block.columns + column; j < rows; j++, at += block.columns) {
        copyRow(j, found.subarray(at, at + columns));
      }
    }
    if (gappy.length > 0) fitAmongGaps(gappy, window, order, found, block.columns);
  }
  return found;
}
