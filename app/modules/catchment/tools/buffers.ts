import { Refusal } from "../../../common/errors.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { bufferOutletAt, centreOf, colRowOf, readBuffers } from "../../erosion/index.ts";
import { areaMapOutput, graduated, inTonnes } from "../reading/display.ts";
import { receiversOf, sourceAreas, sumsBy } from "../reading/flow.ts";
import { readFlow } from "../reading/loads.ts";
import { ranked } from "../reading/ranking.ts";
import { openSideLayer, Run, runParams } from "../reading/run.ts";
import { TRAPPING_COLUMNS, trappingCharts, trappingOf } from "../reading/trapping.ts";
import { outlinesOf, writeAreaMap, writeShapes, type KeptColumns } from "../reading/writing.ts";

const COLUMNS = ["buffer", ...TRAPPING_COLUMNS, "area_ha", "rank", "cum_pct"];

/** The buffers that have an outlet on land, which are those that can trap. */
function findOutlets(run: Run): { buffer: number; cell: number }[] {
  const all = run.ini.get("include buffers") ? readBuffers(run.maps, false) : undefined;
  const outlets = (all?.list ?? []).flatMap(({ outlet }, i) =>
    bufferOutletAt(all, outlet) ? { buffer: i + 1, cell: outlet } : [],
  );
  if (outlets.length > 0) return outlets;
  throw new Refusal(
    `The run in ${run.results.name} has no buffers. Choose one whose model includes buffer basins.`,
    "results",
  );
}

/** The columns of the model's basins. They pair by their outlets, which a changed map would move. */
async function basinColumns(
  run: Run,
  context: ToolContext,
): Promise<KeptColumns<{ cell: number }> | undefined> {
  const layer = await openSideLayer(run, "buffers.gpkg", context);
  if (!layer) return undefined;
  const byOutlet = new Map(
    Array.from(layer.features(), ({ attributes }) => [
      [attributes.outlet_col, attributes.outlet_row].join(),
      attributes,
    ]),
  );
  const ofModel = ["buffer", "cells", "outlet_col", "outlet_row"];
  return {
    fields: layer.fields.filter(({ name }) => !ofModel.includes(name)),
    of: ({ cell }) => byOutlet.get(colRowOf(run.grid, cell).join()),
  };
}

export const buffers = defineTool({
  id: "catchment.buffers",
  title: "What buffer basins trap",
  summary: "Gives the sediment that each basin of a run traps, and the land that drains to it.",
  help: `A basin traps the difference between what enters and what leaves its outlet cell. Its area is the land that reaches it before any other basin, where the way down follows the larger part of each cell's flow. Each basin keeps the columns of its layer.

The run must have written its routing table and its sediment flows.`,
  tags: ["retention ponds", "trapping efficiency", "measures", "subcatchments", "erosion"],
  params: runParams,
  values: {
    trappedT: inTonnes("Trapped in all basins", true),
    buffers: { label: "Buffer basins", headline: true },
  },
  outputs: {
    outlets: {
      label: "Outlets of the basins",
      kind: "vector",
      style: { ...graduated("trapped_t", "t"), size: 22, sizeField: "trapped_t" },
      show: true,
    },
    buffers: {
      label: "Land that drains to each basin",
      kind: "vector",
      style: { ...graduated("trapped_t", "t"), labelField: "buffer" },
      show: true,
      opacity: 0.6,
    },
    map: areaMapOutput("That land, as a raster"),
  },

  async run(params, context) {
    const run = new Run(params, context);
    const { grid, cover } = run;
    const outlets = findOutlets(run);
    const [inKg, flow] = [run.raster("sedimentIn"), readFlow(run)];
    const starts = new Int32Array(cover.length);
    for (const { buffer, cell } of outlets) starts[cell] = buffer;
    const labels = sourceAreas(receiversOf(flow, cover), starts);
    const highest = outlets[outlets.length - 1].buffer;
    const [cells, outlines] = [sumsBy(labels, highest), outlinesOf(grid, labels, highest)];
    const rows = ranked(
      outlets.map(({ buffer, cell }) => ({
        geometry: outlines[buffer - 1],
        buffer,
        cell,
        ...trappingOf(inKg[cell], flow.outKg[cell]),
        area_ha: cells[buffer - 1] * run.cellHa,
      })),
      (row) => row.trapped_t,
    );
    const points = rows.map((row) => ({
      ...row,
      geometry: { type: "Point" as const, coordinates: centreOf(grid, row.cell) },
    }));
    const kept = await basinColumns(run, context);
    return {
      values: { buffers: rows.length, trappedT: sumOf(rows.map((row) => row.trapped_t)) },
      outputs: {
        outlets: writeShapes(
          context.output("buffer_outlets.gpkg"),
          grid,
          COLUMNS,
          points,
          "Point",
          kept,
        ),
        buffers: writeShapes(
          context.output("buffer_areas.gpkg"),
          grid,
          COLUMNS,
          rows,
          "MultiPolygon",
          kept,
        ),
        map: writeAreaMap(context.output("buffer_areas.tif"), grid, labels),
      },
      charts: trappingCharts(
        "Basin",
        "buffers",
        rows.map((row) => [row.buffer, row]),
      ),
      context: run.backdrop,
    };
  },
});
