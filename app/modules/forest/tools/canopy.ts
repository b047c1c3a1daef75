import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import type { Grid, Raster } from "../../../math/grid/grid.ts";
import { medianFiltered } from "../../../math/grid/median-filter.ts";
import { countHoles, describeHoles, distanceParam } from "../../../sdk/clouds/index.ts";
import { extentParam, gridOver, keepCells, ownCells } from "../../../sdk/clouds/index.ts";
import { settleLengths, surroundOf } from "../../../sdk/clouds/index.ts";
import type { Settled } from "../../../sdk/clouds/index.ts";
import { CANOPY_STYLE } from "../canopy-file.ts";
import { highestReturns, pitFree } from "../methods/canopy.ts";
import { fillFromNearest } from "../methods/cells.ts";
import { Heights, type HeightPoints } from "../stand/heights.ts";
import { FIRST_RETURN } from "../stand/marks.ts";
import { cellSizeParam, heightParams, standParams } from "../params.ts";
import { GRID_VALUES, writeModel } from "../stand/rasters.ts";
import { Stand } from "../stand/stand.ts";
import { suggestForStand } from "../suggest.ts";

const THRESHOLD_METRES = [0, 2, 5, 10, 15];
const whenPitFree = { when: { method: ["pitfree"] }, advanced: true };

const params = {
  ...standParams,
  cellSize: cellSizeParam(0.5, "Each cell should hold a point or two."),
  ...heightParams,
  method: p.choice({
    label: "Method",
    help: "The highest return leaves pits where a pulse went deep into a crown. The pit-free model bridges them.",
    options: { highest: "Highest return in each cell", pitfree: "Pit-free" },
    default: "highest",
  }),
  fill: p.choice({
    label: "Fill empty cells",
    help: "Cells that hold a point always keep their value.",
    options: { none: "No", nearest: "From the nearest cell" },
    default: "none",
  }),
  fillDistance: distanceParam(5, {
    label: "Fill up to",
    help: "Further from any point, cells stay empty, so that lakes and unflown land do.",
    min: 0,
    when: { fill: ["nearest"] },
    advanced: true,
  }),
  pitFilter: p.choice({
    label: "Pit filter",
    help: "The median removes pits, and also lowers sharp tops.",
    options: { none: "None", median: "Median" },
    default: "none",
  }),
  kernel: p.integer({
    label: "Width of the median",
    help: "An odd number.",
    unit: "cells",
    min: 1,
    max: 99,
    default: 3,
    when: { pitFilter: ["median"] },
    advanced: true,
  }),
  subcircle: distanceParam(0, {
    label: "Radius of a pulse",
    help: "Replaces each point by eight at this distance, which closes small gaps. About 0.15 m suits airborne lidar.",
    min: 0,
    advanced: true,
  }),
  thresholds: p.list(p.number({ label: "Height", unit: "height units" }), {
    label: "Layers",
    help: `Rising heights, above each of which the first returns are triangulated. By default ${THRESHOLD_METRES.join(", ")} m.`,
    single: true,
    minLength: 1,
    optional: true,
    ...whenPitFree,
  }),
  maxEdge: distanceParam(1.5, {
    label: "Longest edge",
    help: "In the upper layers. It should be longer than the spacing of the points, and shorter than the gaps between crowns.",
    above: 0,
    ...whenPitFree,
  }),
  extent: extentParam,
};
type Settings = Settled<typeof params> & { thresholds: number[] };

function check({ kernel, thresholds }: Settings): void {
  if (kernel % 2 === 0) {
    throw new Refusal(
      `The width of the median ("kernel") of ${kernel} cells is even, and has no middle. Choose an odd one, such as ${kernel + 1}.`,
      "kernel",
    );
  }
  if (thresholds.some((height, i) => i > 0 && height <= thresholds[i - 1])) {
    throw new Refusal(
      `The layers ("thresholds") ${thresholds.join(", ")} must rise. Give each once, from the lowest.`,
      "thresholds",
    );
  }
}

/** How far off a point can change a cell. */
function reachOf(settings: Settings): number {
  const { subcircle, method, maxGap, fill, fillDistance, pitFilter, kernel, cellSize } = settings;
  return (
    subcircle +
    (method === "pitfree" ? 2 * maxGap : 0) +
    (fill === "nearest" ? fillDistance : 0) +
    (pitFilter === "median" ? ((kernel - 1) / 2) * cellSize : 0)
  );
}

function canopyOf(
  { columns, heights, marks }: HeightPoints,
  grid: Grid,
  settings: Settings,
): Raster {
  let model: Raster;
  if (settings.method === "highest") {
    model = highestReturns({ ...columns, z: heights }, grid, settings.subcircle);
  } else {
    for (let i = 0; i < marks.length; i++) if (!(marks[i] & FIRST_RETURN)) heights[i] = NaN;
    model = pitFree({ ...columns, z: heights }, grid, settings);
  }
  if (settings.fill === "nearest") model = fillFromNearest(model, settings.fillDistance);
  return settings.pitFilter === "median" ? medianFiltered(model, settings.kernel) : model;
}

export const canopy = defineTool({
  id: "forest.canopy",
  title: "Canopy height model",
  summary: "Makes a raster of the height of the vegetation above the ground.",
  help: `The cloud may hold heights already, or they are worked out on the way from its ground class, a ground filter or a bare-earth model. A folder of tiles gives one seamless raster.

The highest return in each cell is quick and true to the data, but has empty cells and pits. Fill the first from their neighbours and remove the second with the median, in that order. For finding single trees, the pit-free model is better: it stacks triangulations of the first returns above several heights, and keeps the tops sharp.`,
  tags: [
    "chm",
    "ndsm",
    "tree height",
    "vegetation",
    "pit-free",
    "lidar",
    "rasterize_canopy",
    "grid_canopy",
    "pitfree",
  ],
  citations: [
    "Khosravipour et al. (2014): generating pit-free canopy height models from airborne lidar.",
  ],
  params,
  values: {
    max: { label: "Greatest height", headline: true, decimals: 2 },
    mean: { label: "Mean height", headline: true, decimals: 2 },
    min: { label: "Least height", decimals: 2 },
    ...GRID_VALUES,
  },
  outputs: { canopy: { label: "Canopy height", kind: "raster", show: true } },
  inPieces: true,
  suggest: suggestForStand(params, { fitsCells: true }),

  async run(given, context) {
    nameOutputs(context, "canopy.tif");
    const stand = new Stand(given, context);
    const { verticalMetres, verticalSymbol: unit } = stand.units;
    const settings: Settings = {
      thresholds: THRESHOLD_METRES.map((metres) => metres / verticalMetres),
      ...settleLengths(params, given, stand.units),
    };
    check(settings);
    const source = new Heights(stand, given);
    const [grid, reach] = [gridOver(stand.cloud, settings, context), reachOf(settings)];
    const pieces = await stand.run(stand.plan(source.reach + reach, grid), (job) => {
      const points = source.of(job, { reach: reach && reach + settings.cellSize });
      const { tally } = points;
      if (points.count === 0) return { tally, neighbours: 0, empty: 0 };
      const near = job.surroundedTo(reach + settings.cellSize);
      const { values } = canopyOf(points, surroundOf(near), settings);
      keepCells(near, "canopy", values);
      return { tally, ...countHoles(ownCells(near, values), job.tile.window.columns) };
    });
    source.report(pieces);
    const holes = describeHoles(
      pieces.map(({ summary }) => summary),
      { name: "the canopy model", cellSize: settings.cellSize, unit: stand.units.horizontalSymbol },
    );
    if (holes) {
      context.warn(
        `${holes.finding} Tree tops and crowns found in it will be wrong. Choose the pit-free method, "Fill empty cells", or a cell size of ${holes.suits}.`,
      );
    }
    const model = writeModel(stand, pieces, grid, { name: "canopy", label: "Canopy height" });
    return {
      ...model,
      outputs: { canopy: { path: model.path, style: { ...CANOPY_STYLE, unit } } },
      next: [
        { label: "Find the tree tops", tool: "forest.tree-tops", params: { canopy: model.path } },
      ],
    };
  },
});
