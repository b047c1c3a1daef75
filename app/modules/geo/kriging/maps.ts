// Kriges the cells of a grid, and writes the prediction, its error and its limits.
import type { Feedback } from "../../../common/feedback.ts";
import { RasterWriter, type RasterValues } from "../../../io/raster/index.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { PointTree } from "../../../math/geometry/point-tree.ts";
import { cellCentre, stripsOf, TILE, type Grid } from "../../../math/grid/grid.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { SurfaceUnder } from "../../../sdk/clouds/surface-under.ts";
import type { Kriging } from "../methods/kriging/system.ts";
import { LARGEST_FLOAT32 } from "../point-raster.ts";
import type { KrigeParams } from "./params.ts";
import { keptSamples, type DriftReader, type Samples } from "./samples.ts";
import { limitFactor } from "./validation.ts";

/** A map's value, from the prediction and its variance on the working scale. */
type Formula = (value: number, variance: number) => number;

export function mapFormulas({ transform, confidence }: KrigeParams): Record<string, Formula> {
  const factor = limitFactor(confidence);
  const lower: Formula = (value, variance) => value - factor * Math.sqrt(variance);
  const upper: Formula = (value, variance) => value + factor * Math.sqrt(variance);
  if (transform === "none") {
    const standardError: Formula = (_, variance) => Math.sqrt(variance);
    return { raster: (value) => value, standardError, lower, upper };
  }
  const mean: Formula = (value, variance) => Math.exp(value + variance / 2);
  return {
    raster: mean,
    standardError: (value, variance) => mean(value, variance) * Math.sqrt(Math.expm1(variance)),
    lower: (value, variance) => Math.exp(lower(value, variance)),
    upper: (value, variance) => Math.exp(upper(value, variance)),
    median: (value) => Math.exp(value),
  };
}

export interface MapJob {
  kriging: Kriging;
  samples: Samples;
  driftsAt: DriftReader;
  grid: Grid;
  unit: string | undefined;
  /** By the names of `mapFormulas`. */
  paths: Record<string, string>;
  /** A cell with a greater variance counts as remote from the points. */
  remoteVariance: number;
}

export interface WrittenMaps {
  written: Record<string, RasterValues>;
  /** Counts of cells. `unsolved` had their drifts and were wanted, but got no value. */
  counts: { remote: number; beyondDrifts: number; unsolved: number };
}

/** Gives the centres of the cells of one row that are to be kriged. Their `z` is the column. */
function rowReader({ grid, samples, driftsAt }: MapJob, params: KrigeParams, feedback: Feedback) {
  const { mask, maxDistance, points } = params;
  const maskUnder = mask && new SurfaceUnder(mask, points, "nearest", feedback);
  const near = maxDistance && new PointTree(samples, { count: 1, radiusX: maxDistance });
  const columns = Float64Array.from({ length: grid.columns }, (_, column) => column);
  return (row: number): Samples => {
    const [x, y] = [0, 1].map((axis) =>
      columns.map((column) => cellCentre(grid.transform, column, row)[axis]),
    );
    const drifts = driftsAt(x, y);
    const needed = maskUnder ? [...drifts, maskUnder.valuesAt(x, y)] : drifts;
    const isWanted = (i: number) =>
      needed.every((values) => !Number.isNaN(values[i])) && (!near || near.search(x[i], y[i]) > 0);
    return keptSamples({ x, y, z: columns, drifts }, isWanted);
  };
}

export function writeMaps(job: MapJob, params: KrigeParams, feedback: Feedback): WrittenMaps {
  const { kriging, samples, grid, unit, paths, remoteVariance } = job;
  const { columns, rows } = grid;
  requireMemory(
    48 * columns * Math.min(rows, TILE),
    `Kriging ${columns} × ${rows} cells`,
    'Choose a larger cell size ("cellSize"), or a smaller extent.',
  );
  const isLarge = params.points.z.some((value) => Math.abs(value) > LARGEST_FLOAT32);
  const storage = { dataType: isLarge ? "float64" : "float32", unit } as const;
  const maps = Object.entries(mapFormulas(params)).map(([name, formula]) => ({
    name,
    formula,
    writer: new RasterWriter(paths[name], grid, storage),
  }));
  const cellsOfRow = rowReader(job, params, feedback);
  const sampled = samples.drifts.map((drift) => summarise(drift));
  const counts = { remote: 0, beyondDrifts: 0, unsolved: 0 };

  for (const strip of stripsOf(grid)) {
    const stripValues = new Float64Array(columns * strip.rows).fill(NaN);
    const stripVariances = stripValues.slice();
    for (let row = 0; row < strip.rows; row++) {
      const cells = cellsOfRow(strip.row + row);
      const { values, variances } = kriging.predict(cells, cells.drifts);
      for (let i = 0; i < values.length; i++) {
        stripValues[row * columns + cells.z[i]] = values[i];
        stripVariances[row * columns + cells.z[i]] = variances[i];
        if (variances[i] > remoteVariance) counts.remote++;
        if (Number.isNaN(values[i])) counts.unsolved++;
        else if (
          sampled.some(({ min, max }, k) => cells.drifts[k][i] < min || cells.drifts[k][i] > max)
        )
          counts.beyondDrifts++;
      }
      feedback.progress((strip.row + row + 1) / rows);
    }
    for (const { formula, writer } of maps)
      writer.write(
        strip,
        stripValues.map((value, i) => formula(value, stripVariances[i])),
      );
  }
  const written = Object.fromEntries(maps.map(({ name, writer }) => [name, writer.close()]));
  return { written, counts };
}
