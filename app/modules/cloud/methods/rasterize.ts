// Statistics of the points in each cell, as rasters. `cloud.rasterize` is a front for this.
import { samplingParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { colourDivisor, hasAttribute, rangeOf, recycling } from "../../../io/cloud/index.ts";
import { requireAttribute, RGB, unfilledRows, unitsOf, XYZ } from "../../../io/cloud/index.ts";
import type { Cloud } from "../../../io/cloud/index.ts";
import { histogramChart, RasterWriter } from "../../../io/raster/index.ts";
import { CELL_STATISTICS, CellStatistics } from "../../../math/statistics/cell-statistics.ts";
import type { CellStatistic } from "../../../math/statistics/cell-statistics.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { cellAreaOf, EPSILON, extentOf, type Grid } from "../../../math/grid/grid.ts";
import {
  countHoles,
  describeHoles,
  distanceParam,
  extentParam,
} from "../../../sdk/clouds/index.ts";
import { gridOver, heightUnitText, keepCells, nothingInGrid } from "../../../sdk/clouds/index.ts";
import { ownCells, planTiles, runTiles, settleLengths } from "../../../sdk/clouds/index.ts";
import { SurfaceUnder, surroundOf, SURVEY_SHARE, UNDER_CLOUD } from "../../../sdk/clouds/index.ts";
import { cellsOfPieces, writeMosaic } from "../../../sdk/clouds/index.ts";
import type { TileJob, TilePiece } from "../../../sdk/clouds/index.ts";
import { describeRaster, isCounted, outputNameOf } from "../display/rasters.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { nameOutputs } from "../../../sdk/tool.ts";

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
  terrain: rasterInput({
    tiles: true,
    label: "Bare-earth model",
    help: "With it, z is the height above the ground, and not the elevation.",
    needs: UNDER_CLOUD,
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

/** A percentile holds 12 bytes of each point. */
const MAX_SORTED_POINTS = 20_000_000;

/** The colour of the highest point in each cell. The first wins among equals. */
class TopColours {
  brightest = 0;
  /** Each cell's height as a double and its colour as three floats, side by side in 24 bytes. */
  private readonly heights: Float64Array;
  private readonly colours: Float32Array;

  constructor(private readonly cells: number) {
    this.heights = new Float64Array(3 * cells).fill(-Infinity);
    this.colours = new Float32Array(this.heights.buffer);
  }

  add(cells: Int32Array, z: Float64Array, bands: Float64Array[]): void {
    this.brightest = Math.max(this.brightest, ...bands.map((values) => rangeOf(values)[1]));
    const { heights, colours } = this;
    const [red, green, blue] = bands;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (cell < 0 || z[i] <= heights[3 * cell] + EPSILON) continue;
      heights[3 * cell] = z[i];
      colours[6 * cell + 2] = red[i] || 0;
      colours[6 * cell + 3] = green[i] || 0;
      colours[6 * cell + 4] = blue[i] || 0;
    }
  }

  /** NaN where a cell has no point. */
  band(band: number): Float32Array {
    return new Float32Array(this.cells).map((_, cell) =>
      this.heights[3 * cell] > -Infinity ? this.colours[6 * cell + 2 + band] : NaN,
    );
  }
}

/** Each point's cell, or -1 unless it is `own` and has a value. */
function cellsOf(
  grid: Grid,
  x: Float64Array,
  y: Float64Array,
  own: Uint8Array,
  values: Float64Array,
) {
  const { buffer, byteOffset } = unfilledRows(own.length);
  const cells = new Int32Array(buffer, byteOffset, own.length);
  const { columns, rows, transform } = grid;
  const [left, size, , top] = transform;
  // An own point lies in the grid, so this is the rule of `cellIndexer` without its tests.
  for (let i = 0; i < cells.length; i++) {
    const column = Math.min(((x[i] - left + EPSILON) / size) | 0, columns - 1);
    const row = Math.min(((top - y[i] + EPSILON) / size) | 0, rows - 1);
    cells[i] = own[i] && !Number.isNaN(values[i]) ? row * columns + column : -1;
  }
  return cells;
}

function tallyOf(counts: Float64Array) {
  let occupied = 0;
  let squares = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell] > 0) occupied++;
    squares += counts[cell] * counts[cell];
  }
  return { occupied, squares };
}

function rasterizeTile(job: TileJob, params: RasterizeParams, terrain?: SurfaceUnder) {
  const { attribute, percentile } = params;
  const grid = surroundOf(job);
  const size = grid.columns * grid.rows;
  const statistics = params.statistics.filter((name) => name !== "colour");
  const gathered = new CellStatistics(size, statistics);
  const colours = params.statistics.includes("colour") ? new TopColours(size) : undefined;
  let [covered, uncovered] = [0, 0];
  for (const [batch] of recycling(job.batches([...XYZ, attribute, ...(colours ? RGB : [])]))) {
    const [x, y, z, values] = [...XYZ, attribute].map((name) => batch.column(name));
    const [own, ground] = [job.owns(x, y), terrain?.valuesAt(x, y)];
    ground?.forEach((height, i) => {
      if (!own[i]) return;
      if (Number.isNaN(height)) {
        own[i] = 0;
        uncovered++;
      } else covered++;
    });
    const cells = cellsOf(grid, x, y, own, values);
    gathered.addAll(
      cells,
      ground && values === z ? ground.map((height, i) => z[i] - height) : values,
    );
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
  if (colours) RGB.forEach((name, i) => keepCells(job, name, colours.band(i)));
  const counts = ownCells(job, gathered.counts);
  const { occupied, squares } = tallyOf(counts);
  const brightest = colours?.brightest ?? 0;
  const holes = countHoles(counts, job.tile.window.columns, 0);
  return { points: gathered.points, covered, uncovered, occupied, squares, brightest, ...holes };
}

type Pieces = TilePiece<ReturnType<typeof rasterizeTile>>[];

const squareMetresOf = (cloud: Cloud, grid: Grid) =>
  cellAreaOf(grid.transform) * unitsOf(cloud).horizontalMetres ** 2;

function writeColours(path: string, grid: Grid, pieces: Pieces): string {
  const divisor = colourDivisor(
    pieces.reduce((most, each) => Math.max(most, each.summary.brightest), 0),
  );
  const writer = new RasterWriter(path, grid, {
    dataType: "uint8",
    bands: 4,
    colour: true,
    occupied: cellsOfPieces(pieces),
  });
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
  if (params.statistics.includes("colour") && !RGB.every((name) => hasAttribute(cloud, name))) {
    throw new Refusal(`${cloud.name} has no colour. Choose another statistic.`, "statistics");
  }
  if (params.statistics.includes("cv") && params.attribute === "z" && !params.terrain) {
    context.warn(
      "The coefficient of variation of elevation depends on the vertical datum. Give a bare-earth model to have that of height.",
    );
  }
}

/** Gives the values, outputs and charts of a tool. Declare that tool `inPieces`. */
export async function rasterizeCloud(cloud: Cloud, given: RasterizeParams, context: ToolContext) {
  const units = unitsOf(cloud);
  const params = {
    ...settleLengths(rasterizeParams, given, units),
    attribute: requireAttribute(cloud, given.attribute),
    statistics: [...new Set(given.statistics)],
  };
  checkRequest(cloud, params, context);
  nameOutputs(context, ...params.statistics.map((name) => `${name}.tif`));
  const terrain = params.terrain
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
  const holes = describeHoles(
    pieces.map(({ summary }) => summary),
    { name: "the raster", cellSize: params.cellSize, unit: units.horizontalSymbol },
  );
  if (holes && given.cellSize === undefined && !params.statistics.every(isCounted)) {
    context.warn(`${holes.finding} Choose a cell size of ${holes.suits}.`);
  }

  context.progress(0.9, "Writing");
  const rasters = params.statistics.map((name, place) => {
    const [path, about] = [context.output(`${name}.tif`), describeRaster(name, cloud, params)];
    const output = { ...about, path, kind: "raster" as const, show: place === 0 };
    if (name === "colour")
      return { name, output: { ...output, path: writeColours(path, grid, pieces) } };
    const unit =
      about.style.unit === units.verticalSymbol ? heightUnitText(cloud) : about.style.unit;
    const histogram = new GrowingHistogram();
    const writer = new RasterWriter(path, grid, {
      unit,
      histogram,
      occupied: cellsOfPieces(pieces),
    });
    writeMosaic(pieces, name, writer, { empty: isCounted(name as CellStatistic) ? 0 : NaN });
    return { name, output, histogram, written: writer.close() };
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
            histogram: charted.histogram,
          }),
        ]
      : [],
  };
}
