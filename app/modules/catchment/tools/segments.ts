import { Refusal } from "../../../common/errors.ts";
import type { Position } from "../../../contract/geometry.ts";
import type { Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { linesOf } from "../../../math/geometry/geometry.ts";
import { ratio, sumOf } from "../../../math/statistics/statistics.ts";
import { readSegments, topBars } from "../../erosion/index.ts";
import { fieldsParam, NUMBER } from "../layers/attributes.ts";
import { lengthOf } from "../layers/shapes.ts";
import { Layer, modelLayerParams } from "../layers/vectors.ts";
import { areaMapOutput, graduated, inTonnes } from "../reading/display.ts";
import { receiversOf, sourceAreas, sumsBy } from "../reading/flow.ts";
import { openSideLayer, Run, runParams } from "../reading/run.ts";
import { outlinesOf, writeAreaMap, writeShapes } from "../reading/writing.ts";

const COLUMNS = [
  ...["segment", "load_t", "cumulative_t", "length_m", "load_t_m"],
  ...["area_ha", "load_t_ha", "endpoints_t"],
];

const RIVERS = {
  label: "River lines",
  help: "With a field segment, for the lengths. By default those that were prepared with the model.",
  kinds: ["line"],
  attributes: { segment: { ...NUMBER, label: "Segment" } },
} as const;

const riverParams = {
  ...modelLayerParams("rivers", RIVERS, { optional: true, advanced: true }),
  fields: fieldsParam({ rivers: RIVERS }),
};

/** The lines of each segment, if there is a layer of them. */
async function readRiverLines(run: Run, params: Parsed<typeof riverParams>, context: ToolContext) {
  const rivers = await (params.rivers?.(run.place) ?? openSideLayer(run, "rivers.gpkg", context));
  if (rivers === undefined) return undefined;
  const layer = new Layer(rivers, RIVERS, { parameter: "rivers", fields: params.fields });
  // A file that merely lies beside the model may be any layer of rivers.
  if (!params.rivers && layer.shapes.some(({ values }) => !values.segment)) return undefined;
  const lines = new Map<number, Position[][]>();
  for (const shape of layer.shapes) {
    const segment = layer.required(shape, "segment");
    lines.set(segment, [...(lines.get(segment) ?? []), ...linesOf(shape.geometry)]);
  }
  return lines;
}

export const segments = defineTool({
  id: "catchment.segments",
  title: "Loads by river segment",
  summary:
    "Gives each river segment's load, per metre of bank and per hectare of its subcatchment.",
  help: `A segment's load is what enters it from the land. Its cumulative load adds that of all segments upstream, and needs a run with river routing. Its subcatchment is the land that drains to its cells, where the way down follows the larger part of each cell's flow.

The run must have written its routing table and its loads by segment.`,
  tags: ["reaches", "subcatchments", "sediment yield", "rivers", "erosion"],
  params: { ...runParams, ...riverParams },
  values: {
    loadT: inTonnes("Load of all segments", true),
    segments: { label: "Segments", headline: true },
  },
  outputs: {
    rivers: {
      label: "Load per metre of river",
      kind: "vector",
      style: {
        kind: "vector",
        field: "load_t_m",
        scale: { type: "ramp", ramp: "viridis", reverse: true, stretch: "full" },
        size: 5,
        unit: "t/m",
      },
      show: true,
    },
    subcatchments: {
      label: "Yield of the subcatchments",
      kind: "vector",
      style: { ...graduated("load_t_ha", "t/ha"), labelField: "segment" },
      show: true,
      opacity: 0.6,
    },
    map: areaMapOutput("Subcatchments, as a raster"),
  },

  async run(params, context) {
    const run = new Run(params, context);
    const { grid, results } = run;
    const loadsKg = results.segmentLoads("segments");
    const cumulativeKg = results.findText("cumulativeSegments")
      ? results.segmentLoads("cumulativeSegments")
      : [];
    const { numbers, count } = readSegments(run.maps);
    if (count === 0 || count > loadsKg.length) {
      throw new Refusal(
        `The model's map has ${count} as its highest segment, and ${results.name} has loads for ${loadsKg.length}. Choose a run with river segments, and its own ini.`,
      );
    }
    const lines = await readRiverLines(run, params, context);
    const labels = sourceAreas(receiversOf(results.routing(run), run.cover), numbers);
    const cells = sumsBy(labels, count);
    const sewerIn = run.optionalRaster("sewerIn");
    const endpointsKg = sewerIn && sumsBy(labels, count, sewerIn);
    const rows = outlinesOf(grid, labels, count).flatMap((geometry, i) => {
      const [loadT, areaHa] = [loadsKg[i] / 1000, cells[i] * run.cellHa];
      const lengthM = sumOf(lines?.get(i + 1)?.map(lengthOf) ?? [NaN]);
      const row = {
        geometry,
        segment: i + 1,
        load_t: loadT,
        cumulative_t: cumulativeKg[i] / 1000,
        length_m: lengthM,
        load_t_m: ratio(loadT, lengthM),
        area_ha: areaHa,
        load_t_ha: loadT / areaHa,
        endpoints_t: (endpointsKg?.[i] ?? 0) / 1000,
      };
      return cells[i] > 0 ? row : [];
    });
    const onLines = rows.flatMap((row) => {
      const coordinates = lines?.get(row.segment);
      return coordinates
        ? { ...row, geometry: { type: "MultiLineString" as const, coordinates } }
        : [];
    });
    return {
      values: { segments: rows.length, loadT: sumOf(rows.map((row) => row.load_t)) },
      outputs: {
        rivers:
          lines &&
          writeShapes(
            context.output("segment_loads.gpkg"),
            grid,
            COLUMNS,
            onLines,
            "MultiLineString",
          ),
        subcatchments: writeShapes(context.output("subcatchments.gpkg"), grid, COLUMNS, rows),
        map: writeAreaMap(context.output("subcatchments.tif"), grid, labels),
      },
      charts: [
        topBars(
          "Sediment into each segment",
          ["Segment", { label: "Load", unit: "t" }],
          rows.map((row) => [row.segment, row.load_t]),
        ),
      ],
      context: lines ? run.backdrop.filter(({ place }) => place !== "above") : run.backdrop,
    };
  },
});
