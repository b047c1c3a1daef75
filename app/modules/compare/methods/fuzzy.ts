// Fuzzy numerical map comparison: Hagen-Zanker (2006), as applied by Negreiros et al. (2021).
//
// With w = 2^(-distance / halvingDistance), and n running over a cell's window in the other map:
//   sAB = max of w · likeness(a, b[n])        eAB = min of (a - b[n])² / w
//   s   = min(sAB, sBA)                       e   = max(eAB, eBA)
// The likeness, 1 - |a - b| / max(|a|, |b|), runs from -1 to 1 and is not clamped at 0.
import { FUZZY_SUMS, fuzzyKernel } from "../../../../native/fuzzy.ts";
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import {
  overlapOf,
  stripsOf,
  wholeOf,
  withMargin,
  type Grid,
  type Window,
} from "../../../math/grid/grid.ts";
import { Correlation } from "../../../math/statistics/statistics.ts";

export interface FuzzySettings {
  radius: number;
  halvingDistance: number;
  window: "square" | "circle";
}

/** Two maps on one grid, read window by window, with NaN for no-data. */
export interface MapPair {
  grid: Grid;
  read(window: Window): { a: Float64Array; b: Float64Array };
}

export interface FuzzyStrip {
  window: Window;
  a: Float64Array;
  b: Float64Array;
  similarity: Float64Array;
  /** The root of e. */
  error: Float64Array;
  rowSums: Float64Array;
}

export interface FuzzyScores {
  cells: number;
  similarity: number;
  fuzzyRmse: number;
  cellSimilarity: number;
  rmse: number;
  mae: number;
  bias: number;
  correlation: number;
}

function compareStrip(
  maps: MapPair,
  window: Window,
  settings: FuzzySettings,
  feedback: Feedback,
): FuzzyStrip {
  const { columns } = window;
  // Further out than this, every weight has underflowed to 0.
  const reach = Math.ceil(1075 * settings.halvingDistance);
  const radius = Math.min(settings.radius, reach, 2 ** 31);
  const around = overlapOf(withMargin(window, radius), wholeOf(maps.grid))!;
  const { a, b } = maps.read(around);
  const firstRow = window.row - around.row;
  const similarity = new Float64Array(columns * window.rows);
  const error = new Float64Array(columns * window.rows);
  const rowSums = new Float64Array(FUZZY_SUMS.length * window.rows);
  fuzzyKernel({
    a,
    b,
    columns,
    rows: around.rows,
    firstRow,
    rowCount: window.rows,
    radius,
    halvingDistance: settings.halvingDistance,
    circle: settings.window === "circle",
    similarity,
    error,
    rowSums,
    progress: (fraction) => feedback.progress(fraction),
  });
  const own = (values: Float64Array) =>
    values.subarray(firstRow * columns, (firstRow + window.rows) * columns);
  return { window, a: own(a), b: own(b), similarity, error, rowSums };
}

/** Sums over the cells that are valid in both maps. */
class Totals {
  private readonly correlation = new Correlation();
  private readonly sums = {
    cells: 0,
    fuzzy: 0,
    fuzzySquares: 0,
    alike: 0,
    squares: 0,
    absolute: 0,
    signed: 0,
  };

  add({ a, b, rowSums }: FuzzyStrip): void {
    rowSums.forEach((sum, i) => (this.sums[FUZZY_SUMS[i % FUZZY_SUMS.length]] += sum));
    this.correlation.add(a, b);
  }

  scores(): FuzzyScores {
    const { cells, fuzzy, fuzzySquares, alike, squares, absolute, signed } = this.sums;
    return {
      cells,
      similarity: fuzzy / cells,
      fuzzyRmse: Math.sqrt(fuzzySquares / cells),
      cellSimilarity: alike / cells,
      rmse: Math.sqrt(squares / cells),
      mae: absolute / cells,
      bias: signed / cells,
      correlation: this.correlation.value(),
    };
  }
}

/** Compares strip by strip, and hands each to `onStrip`, so memory does not grow with the maps. */
export function compareFuzzily(
  maps: MapPair,
  settings: FuzzySettings,
  {
    feedback = silent,
    onStrip,
  }: { feedback?: Feedback; onStrip?: (strip: FuzzyStrip) => void } = {},
): FuzzyScores {
  const totals = new Totals();
  const { rows } = maps.grid;
  for (const window of stripsOf(maps.grid)) {
    const part = step(feedback, window.row / rows, (window.row + window.rows) / rows);
    const strip = compareStrip(maps, window, settings, part);
    totals.add(strip);
    onStrip?.(strip);
  }
  return totals.scores();
}
