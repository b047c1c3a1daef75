import type { Extent } from "../../../contract/data.ts";
import { inColour } from "../../../graphics/styles.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import {
  arrowStyle,
  centreOf,
  colRowOf,
  COVER,
  isLand,
  NO_CELL,
  openLayer,
} from "../../erosion/index.ts";
import { inTonnes } from "../reading/display.ts";
import { loadOf, type Flow } from "../reading/flow.ts";
import { readFlow } from "../reading/loads.ts";
import { parcelCells, parcelParams } from "../reading/patches.ts";
import { ranking } from "../reading/ranking.ts";
import { Run, runParams } from "../reading/run.ts";
import { fieldsOf, writeShapes } from "../reading/writing.ts";

const COLUMNS = [
  ...["col", "row", "target_col", "target_row", "part", "distance_m"],
  ...["source_land_use", "target_land_use", "jump", "load_kg", "rank", "cum_pct"],
];

/** So few arrows do not hide the map, and are drawn at any scale. */
const FEW_ARROWS = 2000;

const params = {
  ...runParams,
  select: p.choice({
    label: "Arrows to keep",
    help: "Unresolved links are those that lay in a loop.",
    options: {
      all: "All",
      land: "Those that start on land",
      "leaving-parcels": "Those that leave a parcel",
      "leaving-catchment": "Those that leave the catchment",
      unresolved: "Unresolved links",
    },
    default: "all",
  }),
  minLoadKg: p.number({
    label: "Least load",
    help: "Arrows that carry less are left out.",
    unit: "kg",
    min: 0,
    default: 0,
  }),
  extent: p.extent({
    label: "Extent",
    help: "Keeps the arrows that start in it. It is in the model's coordinates.",
    optional: true,
    advanced: true,
  }),
  ...parcelParams,
};

type Selection = (cell: number, target: number) => boolean;

async function selectionOf(run: Run, given: Parsed<typeof params>): Promise<Selection> {
  const { cover } = run;
  switch (given.select) {
    case "all":
      return () => true;
    case "land":
      return (cell) => cover[cell] !== COVER.river;
    case "leaving-catchment":
      return (_, target) => cover[target] === COVER.outside;
    case "leaving-parcels": {
      const { labels } = await parcelCells(run, given);
      return (cell, target) => labels[cell] > 0 && labels[target] !== labels[cell];
    }
    case "unresolved": {
      const links = new Set(run.results.cutLinks(run).map(({ from, to }) => `${from} ${to}`));
      return (cell, target) => links.has(`${cell} ${target}`);
    }
  }
}

/** Thalweg lists the links that it cut from loops only apart. They are added here, with no load. */
function addCutLinks(run: Run, { targets, distancesM }: Flow): void {
  for (const { from, to } of run.results.cutLinks(run)) {
    const slots = [2 * from, 2 * from + 1];
    const free = slots.find((link) => targets[link] === NO_CELL);
    if (free === undefined || slots.some((link) => targets[link] === to)) continue;
    const [[x0, y0], [x1, y1]] = [centreOf(run.grid, from), centreOf(run.grid, to)];
    [targets[free], distancesM[free]] = [to, Math.hypot(x1 - x0, y1 - y0)];
  }
}

function isWithin([west, south, east, north]: Extent, [x, y]: number[]): boolean {
  return x >= west && x <= east && y >= south && y <= north;
}

/** Gives the number of jumps among them. */
function writeArrows(path: string, { grid, cover, ini }: Run, flow: Flow, links: number[]): number {
  const layer = openLayer(path, grid, "LineString", fieldsOf(COLUMNS));
  let [jumps, done] = [0, 0];
  for (const { index, rank, cumulativePercent } of ranking(
    links.map((link) => loadOf(flow, link)),
  )) {
    const link = links[index];
    const [cell, target] = [link >> 1, flow.targets[link]];
    const [[col, row], [targetCol, targetRow]] = [colRowOf(grid, cell), colRowOf(grid, target)];
    const jump = Number(Math.max(Math.abs(targetCol - col), Math.abs(targetRow - row)) > 1);
    jumps += jump;
    layer.add(
      { type: "LineString", coordinates: [centreOf(grid, cell), centreOf(grid, target)] },
      {
        col,
        row,
        target_col: targetCol,
        target_row: targetRow,
        part: flow.parts[link],
        distance_m: flow.distancesM[link],
        source_land_use: cover[cell],
        target_land_use: cover[target],
        jump,
        load_kg: loadOf(flow, link),
        rank,
        cum_pct: cumulativePercent,
      },
    );
    ini.feedback.progress(0.2 + (0.8 * ++done) / links.length, "Writing the arrows");
  }
  layer.close();
  return jumps;
}

function deadEndsOf({ grid, cover }: Run, { targets }: Flow) {
  const cells: number[] = [];
  for (let cell = 0; cell < cover.length; cell++) {
    const hasArrow = targets[2 * cell] !== NO_CELL || targets[2 * cell + 1] !== NO_CELL;
    if (!hasArrow && isLand(cover[cell])) cells.push(cell);
  }
  return cells.map((cell) => {
    const [col, row] = colRowOf(grid, cell);
    return { geometry: { type: "Point" as const, coordinates: centreOf(grid, cell) }, col, row };
  });
}

export const routing = defineTool({
  id: "catchment.routing",
  title: "Routing arrows",
  summary: "Draws the way of the sediment as arrows from cell to cell, with the load of each.",
  help: `An arrow's load is what leaves its cell times the part of the flow that it takes. A jump, which is drawn dashed, passes over other cells: out of a pit, through a basin or along a forced link. A dead end is a land cell with no arrow.

A large selection is drawn only when you zoom in. Give a least load to see the main paths of a whole catchment.`,
  tags: ["flow paths", "vectors", "links", "sediment paths", "erosion"],
  params,
  values: {
    arrows: { label: "Arrows", headline: true },
    loadT: inTonnes("Sum of their loads", true),
    jumps: { label: "Jumps among them" },
    deadEnds: { label: "Dead ends in the model" },
    outsideT: inTonnes("Load that leaves the catchment over land"),
  },
  outputs: {
    deadEnds: {
      label: "Dead ends",
      kind: "vector",
      style: inColour("#ffb300", { size: 9 }),
    },
    arrows: { label: "Routing arrows", kind: "vector", show: true },
  },

  async run(given, context) {
    const run = new Run(given, context);
    const flow = readFlow(run);
    const deadEnds = deadEndsOf(run, flow);
    const isSelected = await selectionOf(run, given);
    if (given.select === "unresolved") addCutLinks(run, flow);
    const links: number[] = [];
    let outsideKg = 0;
    flow.targets.forEach((target, link) => {
      if (target === NO_CELL) return;
      if (run.cover[target] === COVER.outside) outsideKg += loadOf(flow, link);
      if (loadOf(flow, link) < given.minLoadKg || !isSelected(link >> 1, target)) return;
      if (!given.extent || isWithin(given.extent, centreOf(run.grid, link >> 1))) links.push(link);
    });

    const path = context.output("arrows.gpkg");
    const jumps = writeArrows(path, run, flow, links);
    const { maxResolution, ...style } = {
      ...arrowStyle(run.maps.cellSize, "load_kg"),
      size: 5,
      unit: "kg",
    };
    const isFew = links.length <= FEW_ARROWS;
    const ends = writeShapes(
      context.output("dead_ends.gpkg"),
      run.grid,
      ["col", "row"],
      deadEnds,
      "Point",
    );
    return {
      values: {
        arrows: links.length,
        jumps,
        loadT: sumOf(links.map((link) => loadOf(flow, link))) / 1000,
        deadEnds: deadEnds.length,
        outsideT: outsideKg / 1000,
      },
      outputs: {
        arrows: { path, style: isFew ? style : { ...style, maxResolution } },
        deadEnds: { path: ends, show: deadEnds.length > 0 },
      },
      notes: isFew ? [] : ["Zoom in to see the arrows, or give a least load to keep fewer."],
      context: run.backdrop,
    };
  },
});
