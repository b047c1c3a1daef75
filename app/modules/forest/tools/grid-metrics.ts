import fs from "node:fs";
import path from "node:path";
import { step, type Feedback } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { writePrjBeside } from "../../../io/cloud/index.ts";
import { readBytes } from "../../../io/system/files.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { CsvWriter } from "../../../io/table/index.ts";
import { cellCentre, gridOfWindow, type Grid } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { extentParam, gridOver, heightUnitText, histogramOf } from "../../../sdk/clouds/index.ts";
import {
  cellsOfPieces,
  keepOwnCells,
  settleLengths,
  writeMosaic,
} from "../../../sdk/clouds/index.ts";
import type { TileJob, TilePiece } from "../../../sdk/clouds/index.ts";
import { horizontalCrs } from "../../../io/crs/vertical.ts";
import { cellsOfPlaces } from "../methods/cells.ts";
import { Heights } from "../stand/heights.ts";
import { isCount, METRIC_NAMES, metricParams, METRICS, metricsOf } from "../methods/metrics.ts";
import { unitOfMetric } from "../methods/metrics.ts";
import type { Metric, MetricSettings } from "../methods/metrics.ts";
import { describeThinCells, RETURN_COUNTS, tallyReturns } from "../methods/thin-cells.ts";
import type { CellsByReturns } from "../methods/thin-cells.ts";
import { inventoryStep } from "../next-steps.ts";
import { cellSizeParam, heightParams, standParams } from "../params.ts";
import { byGroup, measuredPoints, ownWithHeight, returnsAt } from "../stand/returns.ts";
import { PIECES_DONE, Stand, totalOf } from "../stand/stand.ts";
import { suggestForStand } from "../suggest.ts";

const params = {
  ...standParams,
  cellSize: cellSizeParam(20, "A cell should have about the area of your field plots."),
  ...heightParams,
  ...metricParams,
  metrics: p.list(p.choice({ label: "Metric", options: METRICS }), {
    label: "Metrics",
    help: "Each becomes a band of the raster and a column of the table. By default all.",
    single: true,
    minLength: 1,
    optional: true,
    advanced: true,
  }),
  extent: extentParam,
};

/** A piece's file of the cells that hold a point: for each, its column in the grid and its metrics. */
const RECORDS = "records";

function measureCells(job: TileJob, source: Heights, names: Metric[], settings: MetricSettings) {
  const points = measuredPoints(source, job);
  const { window } = job.tile;
  const places = { ...points.columns, wanted: ownWithHeight(points) };
  const cells = cellsOfPlaces(gridOfWindow(job.grid, window), places);
  const chosen = names.map((name) => METRIC_NAMES.indexOf(name));
  const size = window.columns * window.rows;
  const bands = names.map((name) => new Float32Array(size).fill(isCount(name) ? 0 : NaN));
  const file = fs.openSync(path.join(job.folder, RECORDS), "w");
  /** How many records lie before each row, and then in all. */
  const rowStarts = new Uint32Array(window.rows + 1);
  const byReturns: CellsByReturns = new Map();
  let pending: number[] = [];
  for (const [cell, rows] of byGroup(cells, size)) {
    const all = metricsOf([returnsAt(points, rows)], settings);
    tallyReturns(byReturns, all[METRIC_NAMES.indexOf(RETURN_COUNTS[0])]);
    pending.push(window.column + (cell % window.columns));
    chosen.forEach((metric, band) => {
      bands[band][cell] = all[metric];
      pending.push(all[metric]);
    });
    rowStarts[Math.floor(cell / window.columns) + 1]++;
    if (pending.length < 2 ** 16) continue;
    fs.writeFileSync(file, Float64Array.from(pending));
    pending = [];
  }
  fs.writeFileSync(file, Float64Array.from(pending));
  fs.closeSync(file);
  for (let row = 0; row < window.rows; row++) rowStarts[row + 1] += rowStarts[row];
  names.forEach((name, band) => keepOwnCells(job, name, bands[band]));
  return { tally: points.tally, rowStarts, byReturns: [...byReturns] };
}

type Pieces = TilePiece<ReturnType<typeof measureCells>>[];

/** Row by row over the whole grid, however it was cut into pieces. */
function writeTable(file: string, grid: Grid, pieces: Pieces, names: Metric[]): string {
  const table = new CsvWriter(file, ["x", "y", ...names]);
  const length = 1 + names.length;
  const strips = new Map<number, Pieces>();
  for (const piece of pieces) {
    const { row } = piece.tile.window;
    if (!strips.get(row)?.push(piece)) strips.set(row, [piece]);
  }
  for (const [top, strip] of strips) {
    for (let row = 0; row < strip[0].tile.window.rows; row++) {
      for (const { folder, summary } of strip) {
        const [start, end] = [row, row + 1].map((at) => 8 * length * summary.rowStarts[at]);
        if (end === start) continue;
        const { buffer, byteOffset } = readBytes(path.join(folder, RECORDS), start, end - start);
        for (let at = byteOffset; at < byteOffset + end - start; at += 8 * length) {
          const [column, ...metrics] = new Float64Array(buffer, at, length);
          const centre = cellCentre(grid.transform, column, top + row);
          table.write([...centre.map((value) => Number(value.toPrecision(14))), ...metrics]);
        }
      }
    }
  }
  writePrjBeside(file, { crs: horizontalCrs(grid.crs) });
  return table.close();
}

/** A band of counts shows thin cells, and the inventory warns by it. Without one, nothing later can. */
function warnOfHiddenThinCells(pieces: Pieces, names: Metric[], feedback: Feedback): void {
  if (RETURN_COUNTS.some((count) => names.includes(count))) return;
  const byReturns: CellsByReturns = new Map();
  for (const { summary } of pieces) {
    for (const [returns, cells] of summary.byReturns) tallyReturns(byReturns, returns, cells);
  }
  const thin = describeThinCells(byReturns);
  if (!thin) return;
  feedback.warn(
    `The grid has ${thin}. The metrics there may describe only a sliver of the cell. Add “${METRICS[RETURN_COUNTS[0]]}” to the metrics to see where, or give an extent within the survey.`,
  );
}

function styleOf(band: number, unit?: string): RasterStyle {
  const ends = unit === "%" ? { min: 0, max: 100 } : {};
  return { kind: "raster", band, unit, scale: { type: "ramp", ramp: "viridis", ...ends } };
}

export const gridMetrics = defineTool({
  id: "forest.grid-metrics",
  title: "Metrics on a grid",
  summary: "Maps height percentiles, cover and the other standard metrics, cell by cell.",
  help: `These are the predictors of area-based inventory. The inventory fits a model of volume, biomass or height on the table of Metrics of plots, and applies it to this raster. Both need the same height break and minimum height, so open this tool from the result of Metrics of plots, which fills them in.

The raster has a band for each metric: choose it under the layer. The table has a row for each cell that holds a point. Shares are in percent, "above" is strict, and a metric that is undefined in a cell has no value there.

A cell at the edge of the survey is measured by the part that has points, which may be a sliver. The count of first returns shows such cells, and the inventory warns of them.`,
  tags: [
    "area-based",
    "aba",
    "percentiles",
    "cover",
    "fusion",
    "gridmetrics",
    "biomass",
    "lidar",
    "pixel_metrics",
    "canopy cover",
  ],
  citations: ["McGaughey: FUSION/LDV, software for lidar data analysis and visualization."],
  params,
  values: {
    cells: { label: "Cells with points", headline: true },
    columns: { label: "Columns" },
    rows: { label: "Rows" },
  },
  outputs: {
    raster: { label: "Forest metrics", kind: "raster", show: true },
    table: { label: "Metrics of each cell", kind: "table" },
  },
  inPieces: true,
  suggest: suggestForStand(params),

  async run(given, context) {
    nameOutputs(context, "metrics.tif", "metrics.csv");
    const stand = new Stand(given, context);
    const settings = settleLengths(params, given, stand.units);
    const names = [...new Set(given.metrics ?? METRIC_NAMES)];
    const source = new Heights(stand, given);
    const grid = gridOver(stand.cloud, settings, context);
    const pieces = await stand.run(stand.plan(source.reach, grid), (job) =>
      measureCells(job, source, names, settings),
    );
    source.report(pieces);
    warnOfHiddenThinCells(pieces, names, context);

    const units = names.map((name) => unitOfMetric(name, stand.units.verticalSymbol));
    const stated = names.map((name) => unitOfMetric(name, heightUnitText(stand.cloud)));
    const writer = new RasterWriter(context.output("metrics.tif"), grid, {
      bands: names,
      units: stated,
      occupied: cellsOfPieces(pieces),
    });
    const [shown, histogram] = [Math.max(0, names.indexOf("p_95")), new GrowingHistogram()];
    const writing = step(context, PIECES_DONE, 1, "Writing");
    names.forEach((name, i) => {
      writeMosaic(pieces, name, writer, {
        band: i + 1,
        empty: isCount(name) ? 0 : NaN,
        histogram: i === shown ? histogram : undefined,
      });
      writing.progress(i / names.length);
    });
    writer.close();
    const cells = totalOf(pieces, ({ rowStarts }) => rowStarts.at(-1)!);
    const about = { label: METRICS[names[shown]], unit: units[shown], of: "Cells" };
    return {
      values: { columns: grid.columns, rows: grid.rows, cells },
      outputs: {
        raster: { path: writer.path, style: styleOf(shown + 1, units[shown]) },
        table: writeTable(context.output("metrics.csv"), grid, pieces, names),
      },
      charts: [histogramOf(histogram, about)],
      next: [inventoryStep("Estimate timber on this grid", { metrics: writer.path })],
    };
  },
});
