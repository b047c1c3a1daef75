// Statistics of the points in each cell, as rasters. `cloud.rasterize` is a front for this.
import { samplingParam } from "../../contract/common-params.ts";
import type { Extent } from "../../contract/data.ts";
import { Refusal } from "../../contract/errors.ts";
import { step } from "../../contract/feedback.ts";
import { p, type Parsed } from "../../contract/params.ts";
import type { ToolContext } from "../../contract/tool.ts";
import { colourDivisor, hasAttribute, rangeOf, requireAttribute } from "../../io/cloud/index.ts";
import { recycling, RGB, unfilledRows, unitsOf, XYZ, type Cloud } from "../../io/cloud/index.ts";
import { requireProjected } from "../../io/crs.ts";
import { histogramChart, RasterWriter } from "../../io/raster/index.ts";
import { CELL_STATISTICS, CellStatistics, type CellStatistic } from "../../math/cell-statistics.ts";
import { cellAreaOf, cellIndexer, EPSILON, extentOf, type Grid } from "../../math/grid.ts";
import { gridOver, SURVEY_SHARE } from "./input.ts";
import { distanceParam, settleLengths } from "./lengths.ts";
import { extentParam } from "./params.ts";
import { describeRaster, isCounted, outputNameOf } from "./rasterize-display.ts";
import { SurfaceUnder } from "./surface-under.ts";
import { keepCells, ownCells, surroundOf, writeMosaic } from "./tiling/mosaic.ts";
import { planTiles } from "./tiling/plan.ts";
import { runTiles, type TileJob, type TilePiece } from "./tiling/run.ts";

export const statisticItem = p.choice({
  label: "Statistic",
  options: { ...CELL_STATISTICS, colour: "Colour of the highest point" },
});

export const rasterizeParams = {
  cellSize: distanceParam(1, { label: "Cell size", help: "The width of a cell.", above: 0 }),
  statistics: p.list(statisticItem, {
    label: "Statistics",
    help: "Each becomes a raster of its own.",
    default: ["max"],
    single: true,
    minLength: 1,
  }),
  terrain: p.raster({
    label: "Bare-earth model",
    help: "With it, z is the height above the ground, and not the elevation.",
    optional: true,
  }),
  attribute: p.field({
    label: "Attribute",
    help: "The value to summarise, such as z or intensity.",
    of: "cloud",
    default: "z",
    advanced: true,
  }),
  percentile: p.number({
    label: "Percentile",
    help: "For the statistic of that name.",
    unit: "%",
    min: 0,
    max: 100,
    default: 95,
    advanced: true,
  }),
  extent: extentParam,
  sampling: samplingParam,
};
export type RasterizeParams = Parsed<typeof rasterizeParams>;

/** A percentile holds 20 bytes of each point. */
const MAX_SORTED_POINTS = 20_000_000;

/** The colour of the highest point in each cell. The first wins among equals. */
class TopColours {
  readonly bands: Float32Array[];
  brightest = 0;
  private readonly highest: Float64Array;

  constructor(cells: number) {
    this.highest = new Float64Array(cells).fill(-Infinity);
    this.bands = RGB.map(() => new Float32Array(cells).fill(NaN));
  }

  add(cells: Int32Array, z: Float64Array, colours: Float64Array[]): void {
    this.brightest = Math.max(this.brightest, ...colours.map((values) => rangeOf(values)[1]));
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (cell < 0 || z[i] <= this.highest[cell] + EPSILON) continue;
      this.highest[cell] = z[i];
      for (let band = 0; band < 3; band++) this.bands[band][cell] = colours[band][i] || 0;
    }
  }
}

function rasterizeTile(job: TileJob, params: RasterizeParams, terrain?: SurfaceUnder) {
  const { attribute, percentile } = params;
  const grid = surroundOf(job);
  const [cellAt, size] = [cellIndexer(grid), grid.columns * grid.rows];
  const statistics = params.statistics.filter((name) => name !== "colour");
  const gathered = new CellStatistics(size, statistics);
  const colours = params.statistics.includes("colour") ? new TopColours(size) : undefined;
  let [covered, uncovered] = [0, 0];
  for (const [batch] of recycling(job.batches([...XYZ, attribute, ...(colours ? RGB : [])]))) {
    const [x, y, z, values] = [...XYZ, attribute].map((name) => batch.column(name));
    const [own, ground] = [job.owns(x, y), terrain?.valuesAt(x, y)];
    const { buffer, byteOffset } = unfilledRows(batch.count);
    const cells = new Int32Array(buffer, byteOffset, batch.count).fill(-1);
    for (let i = 0; i < cells.length; i++) {
      if (!own[i]) continue;
      if (ground && Number.isNaN(ground[i])) {
        uncovered++;
        continue;
      }
      covered++;
      if (Number.isNaN(values[i])) continue;
      cells[i] = cellAt(x[i], y[i]);
      gathered.add(cells[i], ground && values === z ? z[i] - ground[i] : values[i]);
    }
    colours?.add(
      cells,
      z,
      RGB.map((name) => batch.column(name)),
    );
  }
  const cellSquareMetres = squareMetresOf(job.cloud, grid);
  for (const name of gathered.points > 0 ? statistics : []) {
    keepCells(job, name, gathered.result(name, { percentile, cellSquareMetres }));
  }
  colours?.bands.forEach((band, i) => keepCells(job, RGB[i], band));
  let [occupied, squares] = [0, 0];
  for (const count of ownCells(job, gathered.counts)) {
    if (count > 0) occupied++;
    squares += count * count;
  }
  const brightest = colours?.brightest ?? 0;
  return { points: gathered.points, covered, uncovered, occupied, squares, brightest };
}

type Pieces = TilePiece<ReturnType<typeof rasterizeTile>>[];

const squareMetresOf = (cloud: Cloud, grid: Grid) =>
  cellAreaOf(grid.transform) * unitsOf(cloud).horizontalMetres ** 2;

function writeColours(path: string, grid: Grid, pieces: Pieces): string {
  const divisor = colourDivisor(
    pieces.reduce((most, each) => Math.max(most, each.summary.brightest), 0),
  );
  const writer = new RasterWriter(path, grid, { dataType: "uint8", bands: 4, colour: true });
  const toByte = (value: number) => Math.max(0, Math.min(255, Math.round(value / divisor))) || 0;
  const toAlpha = (value: number) => (Number.isNaN(value) ? 0 : 255);
  [...RGB, "red"].forEach((name, i) => {
    const visit = (values: Float32Array) => values.set(values.map(i < 3 ? toByte : toAlpha));
    writeMosaic(pieces, name, writer, { band: i + 1, visit });
  });
  writer.close();
  return path;
}

function checkRequest(cloud: Cloud, params: RasterizeParams, context: ToolContext): void {
  requireProjected(cloud.crs, cloud.name);
  if (params.statistics.includes("colour") && !RGB.every((name) => hasAttribute(cloud, name))) {
    throw new Refusal(`${cloud.name} has no colour. Choose another statistic.`, "statistics");
  }
  if (params.statistics.includes("cv") && params.attribute === "z" && !params.terrain) {
    context.warn(
      "The coefficient of variation of elevation depends on the vertical datum. Give a bare-earth model to have that of height.",
    );
  }
}

export function nothingInGrid(cloud: Cloud, extent: Extent): Refusal {
  return new Refusal(
    `No point of ${cloud.name} that has a value lies in ${extent.join(", ")}, so no points are left. Check the extent and its CRS.`,
    "extent",
  );
}

/** Gives the values, outputs and charts of a tool. Declare that tool `inPieces`. */
export async function rasterizeCloud(cloud: Cloud, given: RasterizeParams, context: ToolContext) {
  const params = {
    ...settleLengths(rasterizeParams, given, unitsOf(cloud)),
    attribute: requireAttribute(cloud, given.attribute),
    statistics: [...new Set(given.statistics)],
  };
  checkRequest(cloud, params, context);
  using terrain = params.terrain
    ? new SurfaceUnder(params.terrain, cloud, params.sampling, context)
    : undefined;
  const grid = gridOver(cloud, params, context);
  const streams = !params.statistics.some((name) => name === "median" || name === "percentile");
  const plan = planTiles(cloud, { grid, streams, maxPoints: MAX_SORTED_POINTS });
  const pieces = await runTiles(cloud, plan, context, step(context, SURVEY_SHARE, 0.9), (job) =>
    rasterizeTile(job, params, terrain),
  );
  const total = (key: keyof Pieces[number]["summary"]) =>
    pieces.reduce((sum, piece) => sum + piece.summary[key], 0);
  terrain?.report(total("uncovered"), total("covered"), "terrain");
  if (total("points") === 0) throw nothingInGrid(cloud, extentOf(grid));

  context.progress(0.9, "Writing");
  const rasters = params.statistics.map((name, place) => {
    const [path, about] = [context.output(`${name}.tif`), describeRaster(name, cloud, params)];
    const output = { ...about, path, kind: "raster" as const, show: place === 0 };
    if (name === "colour")
      return { name, output: { ...output, path: writeColours(path, grid, pieces) } };
    const writer = new RasterWriter(path, grid, { unit: about.style.unit });
    writeMosaic(pieces, name, writer, { empty: isCounted(name as CellStatistic) ? 0 : NaN });
    return { name, output, written: writer.close() };
  });
  const charted = rasters.find((raster) => raster.written);
  const [cells, area] = [grid.columns * grid.rows, squareMetresOf(cloud, grid)];
  const meanCount = total("points") / cells;
  return {
    values: {
      columns: grid.columns,
      rows: grid.rows,
      extent: extentOf(grid),
      points: total("points"),
      emptyCells: cells - total("occupied"),
      densityMean: meanCount / area,
      densityStdDev: Math.sqrt(Math.max(0, total("squares") / cells - meanCount ** 2)) / area,
    },
    outputs: Object.fromEntries(rasters.map(({ name, output }) => [outputNameOf(name), output])),
    charts: charted
      ? [
          histogramChart(charted.output.path, charted.written!, {
            label: charted.output.label,
            unit: charted.output.style.unit,
          }),
        ]
      : [],
  };
}
