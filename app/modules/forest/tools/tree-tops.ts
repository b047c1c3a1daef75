import { bandParam } from "../../../sdk/common-params.ts";
import { inColour } from "../../../graphics/styles.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext, nameOutputs } from "../../../sdk/tool.ts";
import { rangeOf, type Units } from "../../../io/cloud/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { cellSizeOf, EPSILON, gridOfWindow, overlapOf, wholeOf } from "../../../math/grid/grid.ts";
import { withMargin } from "../../../math/grid/grid.ts";
import type { Window } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { cloudInput, countHoles, defaultLengths } from "../../../sdk/clouds/index.ts";
import { distanceParam, heightParam, histogramOf } from "../../../sdk/clouds/index.ts";
import { settleLengths, toProposals, widened } from "../../../sdk/clouds/index.ts";
import type { CloudInput, TileJob } from "../../../sdk/clouds/index.ts";
import { rasterInput, type HeightsInput } from "../../../sdk/inputs/raster.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { CANOPY_INPUT, canopyBeneath, canopyUnits, warnOfHoles } from "../canopy-file.ts";
import { centresOf } from "../methods/cells.ts";
import { Heights, ownExtent, warnIfElevations } from "../stand/heights.ts";
import { heightParams, STAND_NEEDS, standParams } from "../params.ts";
import { PIECES_DONE, Stand } from "../stand/stand.ts";
import { suggestForStand } from "../suggest.ts";
import { findPeaks, keepPeaks, peaksInOrder, radiusAt, topsAmong } from "../methods/tops.ts";
import type { TopSettings } from "../methods/tops.ts";

const { cloud: _, ...readingParams } = standParams;

const params = {
  canopy: rasterInput({
    ...CANOPY_INPUT,
    fills: { crs: "crs" },
    help: "Give this, or a point cloud. A pit-free or smoothed model gives fewer false tops.",
    optional: true,
  }),
  cloud: cloudInput({
    label: "Point cloud",
    help: "In place of a canopy model: a file, or a folder of tiles.",
    needs: STAND_NEEDS,
    dropStrays: true,
    optional: true,
  }),
  window: distanceParam(3, {
    label: "Window",
    help: "The diameter of the circle in which a top is the highest, for a tree of no height. About the width of the smallest crowns.",
    above: 0,
  }),
  windowSlope: p.number({
    label: "Widening with height",
    help: "What the diameter gains for each metre of height. 0 gives a fixed window.",
    unit: "m per m",
    min: 0,
    max: 10,
    default: 0.07,
  }),
  minHeight: heightParam(2, { label: "Lowest tree", help: "Lower points are no tops." }),
  ...heightParams,
  terrain: { ...heightParams.terrain, advanced: true },
  band: bandParam("canopy"),
  ...readingParams,
};
type Params = Parsed<typeof params>;

function settingsOf(given: Params, units: Units): TopSettings {
  const windowSlope = (given.windowSlope * units.verticalMetres) / units.horizontalMetres;
  return { ...settleLengths(params, given, units), windowSlope };
}

/** Above any mountain, and below the numbers that stand for no data. Their windows would be endless. */
const IMPOSSIBLE_HEIGHT = 32_000;

function requirePossible(name: string, height: number, units: Units, cure: string): void {
  if (height < IMPOSSIBLE_HEIGHT || height * units.verticalMetres < 2 * TALL_METRES) return;
  throw new Refusal(
    `${name} has a height of ${Number(height.toPrecision(7))}, which no tree has. ${cure}`,
  );
}

/** Margins are planned for trees this tall. A piece that has a taller peak is read again. */
const TALL_METRES = 80;

async function peaksOfCloud(given: Params & { cloud: CloudInput }, context: ToolContext) {
  const stand = new Stand(given, context);
  const { cloud, units } = stand;
  const settings = settingsOf(given, units);
  const source = new Heights(stand, given);
  const planned = radiusAt(settings, TALL_METRES / units.verticalMetres);

  function search(job: TileJob, reach: number) {
    const { columns, heights, own, tally } = source.of(job, { reach });
    return { tally, peaks: findPeaks({ ...columns, z: heights }, own, settings) };
  }
  const plan = stand.plan(source.reach + planned);
  const pieces = await stand.run(plan, (job) => {
    const { tally, peaks } = search(job, planned);
    for (const { height } of peaks) {
      requirePossible(cloud.name, height, units, "Leave such points out with a filter on z.");
    }
    const widest = peaks.reduce(
      (most, { height }) => Math.max(most, radiusAt(settings, height)),
      0,
    );
    if (widest <= planned || plan.tiles.length === 1)
      return { tally, ...keepPeaks(job.folder, peaks) };
    const wider = job.reading(widened(ownExtent(job), source.reach + widest));
    return { tally, ...keepPeaks(job.folder, search(wider, widest).peaks) };
  });
  source.report(pieces);
  return { pieces, settings, units, crs: cloud.crs };
}

const cellWidthOf = ({ grid }: HeightsInput) => Math.max(...cellSizeOf(grid.transform));

/** The narrowest window that reaches all eight neighbours of a cell. */
const windowFor = (canopy: HeightsInput) => Number((3 * cellWidthOf(canopy)).toPrecision(3));

function warnOfNarrowWindow(canopy: HeightsInput, settings: TopSettings, feedback: Feedback) {
  if (radiusAt(settings, settings.minHeight) >= cellWidthOf(canopy) - EPSILON) return;
  const length = (value: number) =>
    `${formatNumber(value)} ${canopyUnits(canopy).horizontalSymbol}`;
  feedback.warn(
    `The window of ${length(settings.window)} does not reach from one cell of ${canopy.name} to the next (${length(cellWidthOf(canopy))}), ` +
      `so every cell of a low crown counts as a tree. Choose a window of ${length(windowFor(canopy))} or more.`,
  );
}

function suggestWindow(canopy: HeightsInput) {
  const lengths = toProposals(defaultLengths(params, canopyUnits(canopy)));
  return { ...lengths, window: Math.max(lengths.window, windowFor(canopy)) };
}

/** The side of the pieces of a raster. */
const PIECE_CELLS = 1024;

async function peaksOfRaster(given: Params & { canopy: HeightsInput }, context: ToolContext) {
  const band = given.canopy;
  const units = canopyUnits(band);
  const [{ grid }, settings] = [band, settingsOf(given, units)];
  warnOfNarrowWindow(band, settings, context);
  const [across, down] = [grid.columns, grid.rows].map((cells) => Math.ceil(cells / PIECE_CELLS));

  function search(window: Window, folder: string) {
    const values = band.read(window);
    const [lowest, highest] = rangeOf(values);
    const cure = "If it stands for no data, declare it as the raster's no-data value.";
    requirePossible(band.name, highest, units, cure);
    const margin = Math.ceil(radiusAt(settings, highest) / Math.min(...cellSizeOf(grid.transform)));
    const around = overlapOf(withMargin(window, margin || 0), wholeOf(grid))!;
    const own = new Uint8Array(around.columns * around.rows);
    for (let row = window.row; row < window.row + window.rows; row++) {
      const start = (row - around.row) * around.columns + window.column - around.column;
      own.fill(1, start, start + window.columns);
    }
    const points = { ...centresOf(gridOfWindow(grid, around)), z: band.read(around) };
    const holes = countHoles(values, window.columns);
    return { lowest, holes, ...keepPeaks(folder, findPeaks(points, own, settings)) };
  }
  const pieces = await context.pieces(
    across * down,
    (index, folder) => {
      const [column, row] = [index % across, Math.floor(index / across)].map(
        (i) => i * PIECE_CELLS,
      );
      const square = { column, row, columns: PIECE_CELLS, rows: PIECE_CELLS };
      return search(overlapOf(square, wholeOf(grid))!, folder);
    },
    step(context, 0, PIECES_DONE, "Searching"),
  );
  const lowest = pieces.reduce((least, { summary }) => Math.min(least, summary.lowest), Infinity);
  warnIfElevations(band.name, lowest, units, context);
  const holes = pieces.map(({ summary }) => summary.holes);
  warnOfHoles(band, holes, "A cell with no filled neighbours can pass for a tree top.", context);
  return { pieces, settings, units, crs: grid.crs };
}

function findAllPeaks({ cloud, canopy, ...given }: Params, context: ToolContext) {
  if (cloud && !canopy) return peaksOfCloud({ ...given, cloud }, context);
  if (cloud || !canopy) {
    throw new Refusal("Give either a canopy model or a cloud, but not both.", "canopy");
  }
  if (given.ground !== "none" || given.terrain || given.filter) {
    throw new Refusal(
      "A canopy model holds heights already. Ground, terrain and filter are for a cloud: leave them out.",
      given.terrain ? "terrain" : given.filter ? "filter" : "ground",
    );
  }
  return peaksOfRaster({ ...given, canopy }, context);
}

const TOPS_STYLE = inColour("#e6331a", { sizeField: "height", size: 5 });

export const treeTops = defineTool({
  id: "forest.tree-tops",
  title: "Tree tops",
  summary: "Finds single trees and their heights, in a canopy height model or a cloud.",
  help: `A top is a point with nothing higher in a circle around it. The circle widens with height, since tall trees have wide crowns. If one crown gets several tops, widen the window. If neighbours are missed, narrow it.

Trees under the canopy are not seen, and broad crowns have no clear top, so expect fewer trees than a field count has, and check a part by eye. Trees are numbered from north to south, over a whole folder of tiles.`,
  tags: [
    "individual trees",
    "itd",
    "local maxima",
    "stems",
    "count",
    "lidar",
    "tree detection",
    "locate_trees",
    "find_trees",
    "lmf",
  ],
  citations: [
    "Popescu and Wynne (2004): seeing the trees in the forest: using lidar and multispectral data fusion with local filtering and variable window size for estimating tree height.",
  ],
  params,
  values: {
    trees: { label: "Trees", headline: true },
    meanHeight: { label: "Mean height", headline: true, decimals: 2 },
    maxHeight: { label: "Tallest", headline: true, decimals: 2 },
  },
  outputs: { tops: { label: "Tree tops", kind: "vector", show: true } },
  inPieces: true,
  suggest: async (given, open) =>
    given.canopy ? suggestWindow((await open("canopy"))!) : suggestForStand(params)(given),

  async run(given, context) {
    nameOutputs(context, "tops.gpkg");
    const { pieces, settings, units, crs } = await findAllPeaks(given, context);
    const writer = new VectorWriter(context.output("tops.gpkg"), {
      crs,
      type: "Point",
      fields: [
        { name: "tree_id", type: "integer" },
        { name: "height", type: "real" },
      ],
    });
    const peaks = pieces.reduce((sum, { summary }) => sum + summary.count, 0);
    const [writing, histogram] = [
      step(context, PIECES_DONE, 1, "Writing"),
      new GrowingHistogram(48),
    ];
    let [trees, sum, maxHeight] = [0, 0, -Infinity];
    for (const { x, y, height } of topsAmong(peaksInOrder(pieces), settings)) {
      writer.add({ type: "Point", coordinates: [x, y] }, { tree_id: ++trees, height });
      sum += height;
      maxHeight = Math.max(maxHeight, height);
      histogram.add([height]);
      writing.progress(trees / peaks);
    }
    writer.close();
    const unit = units.verticalSymbol;
    return {
      values: { trees, meanHeight: sum / trees, maxHeight },
      units: { meanHeight: unit, maxHeight: unit },
      outputs: { tops: { path: writer.path, style: { ...TOPS_STYLE, unit } } },
      charts: trees ? [histogramOf(histogram, { label: "Tree height", unit, of: "Trees" })] : [],
      context: canopyBeneath(given),
      next: given.canopy
        ? [
            {
              label: "Outline the crowns",
              tool: "forest.crowns",
              params: { canopy: given.canopy.path, tops: writer.path },
            },
          ]
        : [],
    };
  },
});
