// Resampling between north-up grids in one CRS, where the weights of a column hold for all rows.
// That is several times as fast as GDAL's warper, which also has no "class of the largest area".
import type { Cells } from "./cells.ts";
import type { Grid } from "../../math/grid/grid.ts";

/** In source cells, or squares of them: less is a remnant of rounding. */
const SLACK = 1e-7;
const SOURCE_CELLS_PER_READ = 2 ** 20;

export type Method = "average" | "largest" | "bilinear" | "nearest";

/** The source cells along one axis that bear on a new cell. */
interface Span {
  first: number;
  weights: number[];
  /** For interpolation, the one that holds the new cell's centre. Where that is empty, so is the new cell. */
  centre?: number;
}

/** @param from where the new cell starts, in source cells */
function spanOf(from: number, to: number, method: Method): Span {
  const middle = (from + to) / 2;
  if (method === "nearest") return { first: Math.floor(middle + SLACK), weights: [1] };
  if (method === "bilinear") {
    const first = Math.floor(middle - 0.5);
    const share = middle - 0.5 - first;
    return { first, weights: [1 - share, share], centre: Math.floor(middle + SLACK) };
  }
  const first = Math.floor(from + SLACK);
  const overlap = (_: unknown, k: number) =>
    Math.min(to, first + k + 1) - Math.max(from, first + k);
  return { first, weights: Array.from({ length: Math.ceil(to - SLACK) - first }, overlap) };
}

const endOf = ({ first, weights }: Span) => first + weights.length;

/** `origin` is where the source's cell 0, 0 would be in `values`, whose rows are `stride` long. */
type Reducer = (values: Float64Array, origin: number, stride: number, x: Span, y: Span) => number;

const weightedMean: Reducer = (values, origin, stride, x, y) => {
  if (x.centre !== undefined && Number.isNaN(values[origin + y.centre! * stride + x.centre]))
    return NaN;
  let sum = 0;
  let total = 0;
  for (let j = 0; j < y.weights.length; j++) {
    const start = origin + (y.first + j) * stride + x.first;
    for (let i = 0; i < x.weights.length; i++) {
      if (Number.isNaN(values[start + i])) continue;
      const weight = x.weights[i] * y.weights[j];
      sum += weight * values[start + i];
      total += weight;
    }
  }
  return sum / total;
};

/** In a tie the lowest code wins. */
function largestClass(): Reducer {
  const [codes, areas]: number[][] = [[], []];
  return (values, origin, stride, x, y) => {
    let count = 0;
    for (let j = 0; j < y.weights.length; j++) {
      const start = origin + (y.first + j) * stride + x.first;
      for (let i = 0; i < x.weights.length; i++) {
        const code = values[start + i];
        if (Number.isNaN(code)) continue;
        let k = 0;
        while (k < count && codes[k] !== code) k++;
        if (k === count) {
          codes[count] = code;
          areas[count++] = 0;
        }
        areas[k] += x.weights[i] * y.weights[j];
      }
    }
    let best = 0;
    for (let k = 1; k < count; k++) {
      const lead = areas[k] - areas[best];
      if (lead > SLACK || (lead >= -SLACK && codes[k] < codes[best])) best = k;
    }
    return count > 0 ? codes[best] : NaN;
  };
}

/** No-data never enters a result. */
export function resampleUpright(source: Cells, grid: Grid, method: Method): Float64Array {
  const [s, t] = [source.grid.transform, grid.transform];
  const spans = (start: number, step: number, length: number) =>
    Array.from({ length }, (_, i) => spanOf(start + i * step, start + (i + 1) * step, method));
  const across = spans((t[0] - s[0]) / s[1], t[1] / s[1], grid.columns);
  const down = spans((t[3] - s[3]) / s[5], t[5] / s[5], grid.rows);
  const column = across[0].first;
  const columns = endOf(across[grid.columns - 1]) - column;
  const rowsPerRead = Math.ceil(SOURCE_CELLS_PER_READ / (columns * (t[5] / s[5])));

  const reduce = method === "largest" ? largestClass() : weightedMean;
  const result = new Float64Array(grid.columns * grid.rows);
  for (let top = 0; top < grid.rows; top += rowsPerRead) {
    const band = down.slice(top, top + rowsPerRead);
    const row = band[0].first;
    const values = source.read({ column, row, columns, rows: endOf(band[band.length - 1]) - row });
    const origin = -row * columns - column;
    band.forEach((y, j) => {
      const start = (top + j) * grid.columns;
      for (let i = 0; i < across.length; i++)
        result[start + i] = reduce(values, origin, columns, across[i], y);
    });
  }
  return result;
}
