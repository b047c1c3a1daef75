import { Refusal } from "../../../common/errors.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { topBars } from "../../erosion/index.ts";
import { byErosionRate, inTonnes } from "../reading/display.ts";
import { crossings, spreadBy, sumsBy } from "../reading/flow.ts";
import { optionalFlow, splitNet } from "../reading/loads.ts";
import { parcelCells, parcelColumns, parcelParams } from "../reading/patches.ts";
import { Run, runParams } from "../reading/run.ts";
import { outlinesOf, writeShapes } from "../reading/writing.ts";

const COLUMNS = [
  ...["nr", "cells", "area_ha", "erosion_t", "erosion_t_ha", "erosion_sd_kg"],
  ...["deposition_t", "entering_t", "leaving_t"],
];

export const parcelBudget = defineTool({
  id: "catchment.parcel-budget",
  title: "Erosion by parcel",
  summary:
    "Gives each parcel's erosion and deposition, and the sediment that enters and leaves it.",
  help: `Erosion is the net loss of the cells that lose soil. Its rate and its standard deviation run over all the parcel's cells, with 0 where there is deposition. Cells of rivers, roads, water and grass strips belong to no parcel.

Erosion less deposition equals what leaves less what enters, except in a parcel with a basin's outlet or a sewer. What enters and leaves needs the run's routing table.

Each parcel keeps the columns of its layer, so the result can be summed by farm or by crop.`,
  tags: ["fields", "farm", "net erosion", "export", "erosion", "soil loss"],
  params: { ...runParams, ...parcelParams },
  values: {
    erosionT: inTonnes("Erosion in the parcels", true),
    leavingT: inTonnes("Sediment that leaves a parcel", true),
    parcels: { label: "Parcels", headline: true },
  },
  outputs: {
    parcels: {
      label: "Erosion by parcel",
      kind: "vector",
      style: byErosionRate("erosion_t_ha"),
      show: true,
      opacity: 0.85,
    },
  },

  async run(params, context) {
    const run = new Run(params, context);
    const { erosionKg, depositionKg } = splitNet(run.raster("netErosionKg"));
    const { labels, numbers } = await parcelCells(run, params);
    const count = numbers.length;
    if (count === 0) {
      throw new Refusal(
        "No parcel has a cell in this model. Choose parcels that lie on its fields.",
        "parcels",
      );
    }
    context.progress(0.2, "Following the sediment");
    const flow = optionalFlow(run, "what enters and leaves the parcels");
    const crossing = flow && crossings(flow, labels, count);
    const cells = sumsBy(labels, count);
    const { means, deviations } = spreadBy(labels, cells, erosionKg);
    const deposition = sumsBy(labels, count, depositionKg);
    context.progress(0.7, "Tracing the parcels");
    const rows = outlinesOf(run.grid, labels, count).map((geometry, i) => ({
      geometry,
      nr: numbers[i],
      cells: cells[i],
      area_ha: cells[i] * run.cellHa,
      erosion_t: (means[i] * cells[i]) / 1000,
      erosion_t_ha: means[i] / 1000 / run.cellHa,
      erosion_sd_kg: deviations[i],
      deposition_t: deposition[i] / 1000,
      entering_t: crossing ? crossing.enteringKg[i] / 1000 : NaN,
      leaving_t: crossing ? crossing.leavingKg[i] / 1000 : NaN,
    }));
    return {
      values: {
        parcels: count,
        erosionT: sumOf(rows.map((row) => row.erosion_t)),
        leavingT: sumOf(rows.map((row) => row.leaving_t)),
      },
      outputs: {
        parcels: writeShapes(
          context.output("parcel_budget.gpkg"),
          run.grid,
          COLUMNS,
          rows,
          "MultiPolygon",
          await parcelColumns(run, params, context),
        ),
      },
      charts: [
        topBars(
          "The parcels that erode most",
          ["Parcel", { label: "Erosion", unit: "t" }],
          rows.map((row) => [row.nr, row.erosion_t]),
        ),
      ],
      context: run.backdrop,
    };
  },
});
