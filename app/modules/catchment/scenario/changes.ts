// The differences between two runs on one grid. Every change is scenario less baseline.
import type { Chart } from "../../../contract/chart.ts";
import { Refusal } from "../../../common/errors.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import type { ToolContext, ToolResult } from "../../../sdk/tool.ts";
import type { OutputSpec } from "../../../contract/tool.ts";
import { sameMap } from "../../../io/crs/vertical.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { writeCsv, writeCsvRecords } from "../../../io/table/index.ts";
import { percentile, ratio } from "../../../math/statistics/statistics.ts";
import {
  COVER,
  GAIN_COLOUR,
  isOnGrid,
  LOSS_COLOUR,
  netErosionStyle,
  readBuffers,
} from "../../erosion/index.ts";
import { RESULT_RASTERS, rounded, SEDIMENT_COLOUR, tonnesPerHaOfKg } from "../../erosion/index.ts";
import { classOf, LAND_USE_WORDS } from "../land-use.ts";
import type { Run } from "../reading/run.ts";
import { KG_PER_T } from "../units.ts";

type Pair = [baseline: Run, scenario: Run];

const QUANTITIES = {
  erosion: "erosion",
  deposition: "deposition",
  river: "toRiver",
  outside: "toOutside",
  buffers: "inBuffers",
  endpoints: "inSewers",
} as const;

const MAPS = {
  netChange: ["netErosionKg", "net_change.tif"],
  inflowChange: ["sedimentIn", "inflow_change.tif"],
  outflowChange: ["sedimentOut", "outflow_change.tif"],
  exportChange: ["sedimentExport", "export_change.tif"],
} as const;

export const CHANGE_OUTPUTS = {
  netChange: { label: "Change in net erosion", kind: "raster", show: true },
  outflowChange: { label: "Change in sediment leaving each cell", kind: "raster" },
  inflowChange: { label: "Change in sediment entering each cell", kind: "raster" },
  exportChange: { label: "Change in export to the river", kind: "raster" },
  totals: { label: "Totals of both runs", kind: "table" },
  landUseChange: { label: "Changes in land use", kind: "table" },
} satisfies Record<string, OutputSpec>;

function requireOneGrid([baseline, scenario]: Pair): void {
  const [a, b] = [baseline.grid, scenario.grid];
  if (isOnGrid(a, b) && (!a.crs || !b.crs || sameMap(a.crs, b.crs))) return;
  const [first, second] = [a, b].map(
    ({ columns, rows, transform: t }) =>
      `${columns} × ${rows} cells of ${t[1]} m from ${t[0]}, ${t[3]}`,
  );
  throw new Refusal(
    `The scenario is on another grid (${second}) than the baseline (${first}), or in another CRS. ` +
      "Prepare both with the same terrain model, outline, margin and cell size.",
    "scenario",
  );
}

function totalsOf(runs: Pair) {
  const both = runs.map(({ results }) => results.totals());
  return Object.entries(QUANTITIES).map(([quantity, name]) => {
    const [baseline_t, scenario_t] = both.map((totals) => Math.abs(totals[name]) / KG_PER_T);
    const change_t = scenario_t - baseline_t;
    return {
      quantity,
      baseline_t,
      scenario_t,
      change_t,
      change_pct: 100 * ratio(change_t, baseline_t),
    };
  });
}

/** NaN outside either domain. */
function difference(
  [baseline, scenario]: Pair,
  id: (typeof MAPS)[keyof typeof MAPS][0],
): Float64Array {
  const [before, change] = [baseline.raster(id), scenario.raster(id)];
  for (let cell = 0; cell < change.length; cell++) {
    const isInBoth =
      baseline.cover[cell] !== COVER.outside && scenario.cover[cell] !== COVER.outside;
    change[cell] = isInBoth ? change[cell] - before[cell] : NaN;
  }
  return change;
}

/** More sediment in red and less in blue. A measure leaves most cells as they were, so those do not set the scale. */
function loadChangeStyle(changeKg: Float64Array): RasterStyle {
  const sizes: number[] = [];
  for (let cell = 0; cell < changeKg.length; cell++)
    if (changeKg[cell]) sizes.push(Math.abs(changeKg[cell]));
  const end = Number(percentile(Float64Array.from(sizes).sort(), 90).toPrecision(1)) || 1;
  return {
    kind: "raster",
    scale: { type: "ramp", ramp: "red-blue", reverse: true, min: -end, max: end },
    unit: "kg",
  };
}

function writeMaps(runs: Pair, context: ToolContext): ToolResult["outputs"] {
  const [baseline, scenario] = runs;
  const grid = { ...baseline.grid, crs: baseline.grid.crs ?? scenario.grid.crs };
  const outputs: ToolResult["outputs"] = {};
  for (const [name, [id, fileName]] of Object.entries(MAPS)) {
    const lacking = runs.findIndex(({ results }) => !results.findRaster(id));
    if (lacking >= 0) {
      const { name: file, key } = RESULT_RASTERS[id];
      context.warn(
        `The ${lacking ? "scenario" : "baseline"} has no ${file}, so that change is left out. Run it again with "${key}" on.`,
      );
      continue;
    }
    const [path, values] = [context.output(fileName), difference(runs, id)];
    writeRaster(path, { ...grid, values }, { unit: "kg" });
    const style =
      id === "netErosionKg"
        ? netErosionStyle(tonnesPerHaOfKg(baseline.maps.cellSize))
        : loadChangeStyle(values);
    outputs[name] = { path, style: { ...style, transparent: [0] } };
  }
  return outputs;
}

function landUseChanges([baseline, scenario]: Pair): (string | number)[][] {
  const words = [...LAND_USE_WORDS, "outside"];
  const placeOf = (code: number) => (code === COVER.outside ? words.length - 1 : classOf(code));
  const cells = words.map(() => new Int32Array(words.length));
  for (let cell = 0; cell < baseline.cover.length; cell++) {
    cells[placeOf(baseline.cover[cell])][placeOf(scenario.cover[cell])]++;
  }
  return words.flatMap((from, i) =>
    words.flatMap((to, j) =>
      i !== j && cells[i][j] > 0 ? [[from, to, cells[i][j], cells[i][j] * baseline.cellHa]] : [],
    ),
  );
}

/** On each cell 0 for no basin, 1 for a basin's outlet and 2 for its other cells. */
function bufferStates({ ini, maps, cover, results }: Run): Uint8Array | undefined {
  const states = new Uint8Array(cover.length);
  if (!ini.get("include buffers")) return states;
  if (!ini.findFile("buffer map filename")) {
    ini.feedback.warn(
      `The buffer map of ${results.name} is absent, so the basins' cells were not compared.`,
    );
    return undefined;
  }
  const { numbers, list } = readBuffers(maps, false);
  for (let cell = 0; cell < states.length; cell++) {
    if (numbers[cell]) states[cell] = list[numbers[cell] - 1].outlet === cell ? 1 : 2;
  }
  return states;
}

function bufferCellsChanged(runs: Pair): number {
  const [before, after] = runs.map(bufferStates);
  if (!before || !after) return NaN;
  let count = 0;
  for (let cell = 0; cell < before.length; cell++) if (before[cell] !== after[cell]) count++;
  return count;
}

function charts(totals: ReturnType<typeof totalsOf>): Chart[] {
  const shown = totals.filter((row) => row.baseline_t > 0 || row.scenario_t > 0);
  const categories = shown.map(({ quantity }) => quantity[0].toUpperCase() + quantity.slice(1));
  const column = (name: "baseline_t" | "scenario_t" | "change_t") =>
    shown.map((row) => rounded(row[name]));
  const isSoilLost = ({ quantity, change_t }: (typeof shown)[number]) =>
    change_t > 0 !== ["deposition", "buffers"].includes(quantity);
  return [
    {
      title: "Change from the baseline",
      caption: "Blue keeps soil on the land, and red loses it.",
      x: { label: "", categories },
      y: { label: "Change", unit: "t" },
      series: [
        {
          type: "bars",
          name: "Change",
          values: column("change_t"),
          colours: shown.map((row) => (isSoilLost(row) ? LOSS_COLOUR : GAIN_COLOUR)),
        },
      ],
    },
    {
      title: "Sediment budget of both runs",
      x: { label: "", categories },
      y: { label: "Sediment", unit: "t" },
      series: [
        { type: "bars", name: "Baseline", values: column("baseline_t"), colour: SEDIMENT_COLOUR },
        { type: "bars", name: "Scenario", values: column("scenario_t"), colour: "#009e73" },
      ],
    },
  ];
}

export function compareRuns(runs: Pair, context: ToolContext) {
  requireOneGrid(runs);
  const totals = totalsOf(runs);
  const [erosion, river] = ["erosion", "river"].map((name) =>
    totals.find(({ quantity }) => quantity === name)!,
  );
  return {
    values: {
      riverChangeT: river.change_t,
      riverChangePct: river.change_pct,
      baselineRiverT: river.baseline_t,
      scenarioRiverT: river.scenario_t,
      erosionChangeT: erosion.change_t,
      bufferCellsChanged: bufferCellsChanged(runs),
    },
    outputs: {
      ...writeMaps(runs, context),
      totals: writeCsvRecords(
        context.output("totals.csv"),
        ["quantity", "baseline_t", "scenario_t", "change_t", "change_pct"],
        totals,
      ),
      landUseChange: writeCsv(
        context.output("land_use_change.csv"),
        ["from", "to", "cells", "area_ha"],
        landUseChanges(runs),
      ),
    },
    charts: charts(totals),
    context: runs[1].backdrop.filter(({ place }) => place !== "beside"),
  };
}

export const CHANGE_VALUES = {
  riverChangePct: { label: "Change in the river's load", unit: "%", decimals: 1, headline: true },
  baselineRiverT: { label: "To the river in the baseline", unit: "t" },
  scenarioRiverT: { label: "To the river in the scenario", unit: "t" },
  erosionChangeT: { label: "Change in erosion", unit: "t" },
};
