import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { centreOf, colRowOf } from "../../erosion/index.ts";
import { areaMapOutput, graduated, inTonnes, rankCharts } from "../reading/display.ts";
import {
  crossings,
  receiversOf,
  sourceAreas,
  sumsBy,
  type Flow,
  type Patches,
} from "../reading/flow.ts";
import { endpointLoads, readFlow, riverLoads } from "../reading/loads.ts";
import { parcelCells, parcelParams } from "../reading/patches.ts";
import { ranked } from "../reading/ranking.ts";
import { Run, runParams } from "../reading/run.ts";
import { outlinesOf, writeAreaMap, writeShapes } from "../reading/writing.ts";

const SINK_COLUMNS = [
  "rank",
  "kind",
  "col",
  "row",
  "load_t",
  "pct",
  "cum_pct",
  "class",
  "selected",
];
const SOURCE_COLUMNS = ["rank", "load_t", "cells", "area_ha"];

/** Keeps a running share that is meant to lie on a limit from missing it by rounding. */
const PERCENT_SLACK = 1e-9;

const KINDS = {
  all: "The river, sewers and ditches",
  river: "The river",
  endpoints: "Sewers and ditches",
};

/** In raster order. */
function findSinks(run: Run, kind: keyof typeof KINDS) {
  const endpoints = kind === "river" ? undefined : endpointLoads(run);
  const maps = Object.entries({
    river: kind === "endpoints" ? undefined : riverLoads(run),
    sewer: endpoints?.sewersKg,
    ditch: endpoints?.ditchesKg,
  });
  const sinks: { cell: number; kind: string; load_t: number }[] = [];
  for (const [word, kg] of maps) {
    for (let cell = 0; kg && cell < kg.length; cell++) {
      if (kg[cell] > 0) sinks.push({ cell, kind: word, load_t: kg[cell] / 1000 });
    }
  }
  if (sinks.length > 0) return sinks.sort((a, b) => a.cell - b.cell);
  throw new Refusal(
    `No sediment reaches ${KINDS[kind].toLowerCase()} in ${run.results.name}, so there is no sink to rank. Choose another kind, or another run.`,
    "kind",
  );
}

/** Each parcel with a cell in a source area: its number, the lowest rank there, and what leaves it. */
function parcelRows({ labels, numbers }: Patches, ranks: Int32Array, flow: Flow): number[][] {
  const lowest = new Float64Array(numbers.length + 1).fill(Infinity);
  for (let cell = 0; cell < labels.length; cell++) {
    if (ranks[cell] > 0) lowest[labels[cell]] = Math.min(lowest[labels[cell]], ranks[cell]);
  }
  const { leavingKg } = crossings(flow, labels, numbers.length);
  return numbers
    .map((nr, i) => [nr, lowest[i + 1], leavingKg[i] / 1000])
    .filter(([, rank]) => rank < Infinity);
}

export const sinks = defineTool({
  id: "catchment.sinks",
  title: "Where sediment enters the river",
  summary:
    "Ranks the places where sediment leaves the land, and finds the land that drains to them.",
  help: `A sink is a cell at which sediment enters the river, a sewer or a ditch that ends the flow. A few of them usually take most of the load, and measures pay most there. The largest are selected until together they hold the chosen share.

A cell belongs to the source area of the first selected sink on its way down, where the way follows the larger part of each cell's flow. The run must have written its routing table.`,
  tags: ["sinks", "hotspots", "entry points", "source areas", "subcatchments", "erosion"],
  params: {
    ...runParams,
    kind: p.choice({
      label: "Sediment that enters",
      help: "The sinks to rank.",
      options: KINDS,
      default: "all",
    }),
    percent: p.number({
      label: "Share of the load",
      help: "The largest sinks are selected up to this share, and always the first.",
      unit: "%",
      above: 0,
      max: 100,
      default: 50,
    }),
    ...parcelParams,
  },
  values: {
    selected: { label: "Selected sinks", headline: true },
    selectedPct: { label: "Their share of the load", unit: "%", headline: true },
    sourceAreaHa: { label: "Land that drains to them", unit: "ha", headline: true },
    sinks: { label: "All sinks" },
    totalT: inTonnes("Load of all sinks"),
  },
  outputs: {
    sinks: {
      label: "Sinks",
      kind: "vector",
      style: {
        kind: "vector",
        field: "class",
        scale: { type: "ramp", ramp: "viridis", min: 0, max: 100 },
        size: 22,
        sizeField: "load_t",
        unit: "running % of the load",
      },
      show: true,
    },
    sources: {
      label: "Source areas",
      kind: "vector",
      style: { ...graduated("load_t", "t"), labelField: "rank" },
      show: true,
      opacity: 0.7,
    },
    sourceMap: areaMapOutput("Source areas, as a raster"),
    parcels: { label: "Parcels in the source areas", kind: "table" },
  },

  async run(params, context) {
    const run = new Run(params, context);
    const { grid, cover, cellHa } = run;
    const found = ranked(findSinks(run, params.kind), (sink) => sink.load_t);
    const totalT = sumOf(found.map((sink) => sink.load_t));
    const all = found.map((sink) => {
      const [col, row] = colRowOf(grid, sink.cell);
      return {
        ...sink,
        geometry: { type: "Point" as const, coordinates: centreOf(grid, sink.cell) },
        col,
        row,
        pct: (100 * sink.load_t) / totalT,
        class: 10 * Math.ceil((sink.cum_pct - PERCENT_SLACK) / 10),
        selected: Number(sink.rank === 1 || sink.cum_pct <= params.percent + PERCENT_SLACK),
      };
    });
    const selected = all.filter((sink) => sink.selected);

    context.progress(0.2, "Finding the source areas");
    const flow = readFlow(run);
    const starts = new Int32Array(cover.length);
    for (const { cell, rank } of selected) starts[cell] = rank;
    const ranks = sourceAreas(receiversOf(flow, cover), starts);
    const cells = sumsBy(ranks, selected.length);
    const sources = outlinesOf(grid, ranks, selected.length).map((geometry, i) => ({
      geometry,
      rank: i + 1,
      load_t: selected[i].load_t,
      cells: cells[i],
      area_ha: cells[i] * cellHa,
    }));
    const parcels = parcelRows(await parcelCells(run, params), ranks, flow);
    const loads = all.map(({ kind, col, row, rank, load_t, cum_pct }) => ({
      name: `${kind} at column ${col}, row ${row}`,
      rank,
      tonnes: load_t,
      cumulativePercent: cum_pct,
    }));
    return {
      values: {
        sinks: all.length,
        totalT,
        selected: selected.length,
        selectedPct: selected[selected.length - 1].cum_pct,
        sourceAreaHa: sumOf(cells) * cellHa,
      },
      outputs: {
        sinks: writeShapes(context.output("sinks.gpkg"), grid, SINK_COLUMNS, all, "Point"),
        sources: writeShapes(context.output("source_areas.gpkg"), grid, SOURCE_COLUMNS, sources),
        sourceMap: writeAreaMap(context.output("source_areas.tif"), grid, ranks),
        parcels: writeCsv(context.output("parcels.csv"), ["nr", "rank", "leaving_t"], parcels),
      },
      charts: rankCharts(loads, {
        linkedOutput: "sinks",
        quantity: "Load",
        percent: params.percent,
      }),
      context: run.backdrop,
    };
  },
});
