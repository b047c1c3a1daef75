import { Refusal } from "../../../common/errors.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { COVER } from "../../erosion/index.ts";
import { graduated, inTonnes } from "../reading/display.ts";
import { crossings, sumsBy } from "../reading/flow.ts";
import { readFlow } from "../reading/loads.ts";
import { stripCells, stripColumns, stripParams } from "../reading/patches.ts";
import { ranked } from "../reading/ranking.ts";
import { Run, runParams } from "../reading/run.ts";
import { TRAPPING_COLUMNS, trappingCharts, trappingOf } from "../reading/trapping.ts";
import { outlinesOf, writeShapes } from "../reading/writing.ts";

const COLUMNS = ["nr", "cells", ...TRAPPING_COLUMNS, "rank", "cum_pct"];

export const stripEfficiency = defineTool({
  id: "catchment.strip-efficiency",
  title: "What grass strips trap",
  summary: "Gives the sediment that enters and leaves each grass strip of a run.",
  help: `A strip traps what enters it less what leaves it. That is negative where the strip erodes more than it holds back. The totals take all strips as one, so that what passes from one strip to the next is not counted twice.

What a strip traps is not what it saves the river, since some of it would have settled further down: compare two runs for that. Each strip keeps the columns of its layer. The run must have written its routing table.`,
  tags: ["buffer strips", "filter strips", "trapping efficiency", "measures", "erosion"],
  params: { ...runParams, ...stripParams },
  values: {
    trappedT: inTonnes("Trapped in all strips", true),
    trappedPct: { label: "Share of what enters", unit: "%", headline: true },
    strips: { label: "Grass strips", headline: true },
    inT: inTonnes("Enters the strips"),
    outT: inTonnes("Leaves the strips"),
  },
  outputs: {
    strips: {
      label: "Trapped in each strip",
      kind: "vector",
      style: { ...graduated("trapped_t", "t"), labelField: "nr" },
      show: true,
    },
  },

  async run(params, context) {
    const run = new Run(params, context);
    const { labels, numbers } = await stripCells(run, params);
    const count = numbers.length;
    if (count === 0) {
      throw new Refusal(
        `The run in ${run.results.name} has no grass strips${params.grassStrips ? " under the chosen layer" : ""}. Choose one whose model has some.`,
        "results",
      );
    }
    const flow = readFlow(run);
    const { enteringKg, leavingKg } = crossings(flow, labels, count);
    const cells = sumsBy(labels, count);
    const rows = ranked(
      outlinesOf(run.grid, labels, count).map((geometry, i) => ({
        geometry,
        nr: numbers[i],
        cells: cells[i],
        ...trappingOf(enteringKg[i], leavingKg[i]),
      })),
      (row) => row.trapped_t,
    );
    const asOne = crossings(flow, labels.map(Math.sign), 1);
    const all = trappingOf(asOne.enteringKg[0], asOne.leavingKg[0]);
    if (run.cover.some((code, cell) => code === COVER.strip && labels[cell] === 0)) {
      context.warn("Some cells of grass strip belong to no numbered strip, and are left out.");
    }
    return {
      values: {
        strips: count,
        inT: all.in_t,
        outT: all.out_t,
        trappedT: all.trapped_t,
        trappedPct: all.trapped_pct,
      },
      outputs: {
        strips: writeShapes(
          context.output("strip_efficiency.gpkg"),
          run.grid,
          COLUMNS,
          rows,
          "MultiPolygon",
          await stripColumns(run, params, context),
        ),
      },
      charts: trappingCharts(
        "Strip",
        "strips",
        rows.map((row) => [row.nr, row]),
      ),
      context: run.backdrop,
    };
  },
});
