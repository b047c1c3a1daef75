// The statistics of the windows on a grid's cells.
import type { Feedback } from "../../../common/feedback.ts";
import { joined } from "../../../math/arrays.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { cellCentre, type Grid, type Window } from "../../../math/grid/grid.ts";
import { countBelow } from "../../../math/search.ts";
import { FiledPoints, WindowBatch, type WindowRule } from "./gathering.ts";
import type { DetrendOptions, SpectralOptions } from "../params.ts";
import { ReusedBuffer } from "./reused-buffer.ts";
import { spectralAnalyser } from "./spectral.ts";
import type { StatisticName } from "../statistics.ts";
import { detrendWindows, isRough, LEAST_NODES_ACROSS, spectraOfWindows } from "./windows.ts";
import type { Windows } from "./windows.ts";

export interface WindowPlan extends WindowRule, DetrendOptions, SpectralOptions {
  resolution: number;
  withSpectra: boolean;
  /** The statistics to keep. */
  names: StatisticName[];
}

/** Windows in the order of their cells. */
export interface WindowRows {
  cells: Float64Array;
  /** For each window, the plan's statistics in their order. */
  values: Float64Array;
  shrunk: number;
}

/** Points and nodes in a batch: few, to stay in the cache, unless that would leave cores idle. */
const BATCH = { usualSize: 2 ** 18, greatestSize: 2 ** 21, leastWindows: 32 };

const isFull = ({ size, gathered }: WindowBatch) =>
  size >= (gathered.length < BATCH.leastWindows ? BATCH.greatestSize : BATCH.usualSize);

type Buffers = Record<"residuals" | "grids", ReusedBuffer>;
type Found = Partial<Record<StatisticName, number>>;

function spectralValues(
  windows: Windows,
  residuals: Float64Array,
  rough: boolean[],
  plan: WindowPlan,
  buffer: ReusedBuffer,
) {
  const bySide = new Map<number, number[]>();
  windows.columns.forEach((side, i) => {
    if (!rough[i] || side < LEAST_NODES_ACROSS) return;
    if (!bySide.get(side)?.push(i)) bySide.set(side, [i]);
  });
  const found: (Found | undefined)[] = [];
  for (const chosen of bySide.values()) {
    const { layout, spectra } = spectraOfWindows(windows, residuals, chosen, plan, buffer);
    const analyse = spectralAnalyser(layout, plan);
    spectra.forEach((spectrum, i) => (found[chosen[i]] = analyse(spectrum).values));
  }
  return found;
}

function analyseBatch(
  batch: WindowBatch,
  cells: number[],
  plan: WindowPlan,
  buffers: Buffers,
): WindowRows {
  const { windows, gathered } = batch.take();
  const { residuals, statistics } = detrendWindows(windows, plan, buffers.residuals);
  const rough = statistics.map(isRough);
  const spectral = plan.withSpectra
    ? spectralValues(windows, residuals, rough, plan, buffers.grids)
    : [];
  const { names } = plan;
  const values = new Float64Array(gathered.length * names.length);
  gathered.forEach(({ centre, halfWidth }, i) => {
    statistics[i].centroidX += centre[0];
    statistics[i].centroidY += centre[1];
    const spatial: Found = Object.assign(statistics[i], { halfWidth });
    names.forEach((name, k) => {
      values[i * names.length + k] = spatial[name] ?? spectral[i]?.[name] ?? NaN;
    });
  });
  const shrunk = gathered.filter((window) => window.shrunk).length;
  return { cells: Float64Array.from(cells), values, shrunk };
}

/** The windows on a part of the grid. The points must include all that those windows reach. */
export function analyseWindows(
  points: Points,
  grid: Grid,
  part: Window,
  plan: WindowPlan,
  feedback: Feedback,
): WindowRows[] {
  const batch = new WindowBatch(new FiledPoints(points, plan.halfWidth), plan, plan.resolution);
  const buffers = { residuals: new ReusedBuffer(), grids: new ReusedBuffer() };
  const found: WindowRows[] = [];
  const cells: number[] = [];
  for (let row = part.row; row < part.row + part.rows; row++) {
    for (let column = part.column; column < part.column + part.columns; column++) {
      if (batch.add(cellCentre(grid.transform, column, row)))
        cells.push(row * grid.columns + column);
      if (isFull(batch)) found.push(analyseBatch(batch, cells.splice(0), plan, buffers));
    }
    feedback.progress((row + 1 - part.row) / part.rows);
  }
  return cells.length > 0 ? [...found, analyseBatch(batch, cells, plan, buffers)] : found;
}

/** All windows from the top row down and from west to east, with a column for each statistic. */
export interface WindowTable {
  cells: Float64Array;
  columns: Map<StatisticName, Float64Array>;
}

export function joinWindows(parts: WindowRows[], names: StatisticName[]): WindowTable {
  const cells = joined(parts.map((part) => part.cells)).sort();
  const columns = names.map(() => new Float64Array(cells.length));
  for (const part of parts) {
    part.cells.forEach((cell, i) => {
      const place = countBelow(cells, cell);
      columns.forEach((column, k) => (column[place] = part.values[i * names.length + k]));
    });
  }
  return { cells, columns: new Map(names.map((name, k) => [name, columns[k]])) };
}
