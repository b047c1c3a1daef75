import { counted } from "../../../common/numbers.ts";
import type { Field } from "../../../contract/geometry.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { withUniqueNames, writeVector } from "../../../io/vector/index.ts";
import { wholeOf } from "../../../math/grid/grid.ts";
import { ShapeCells } from "../../../math/grid/shape-cells.ts";
import { ratio } from "../../../math/statistics/statistics.ts";
import { COVER, NO_CELL, topBars } from "../../erosion/index.ts";
import { fieldsParam } from "../layers/attributes.ts";
import { Layer, modelLayerParams, NUMBERED } from "../layers/vectors.ts";
import { byErosionRate } from "../reading/display.ts";
import { loadOf, type Flow } from "../reading/flow.ts";
import { endpointLoads, optionalFlow, riverLoads, splitNet } from "../reading/loads.ts";
import { Run, runParams } from "../reading/run.ts";
import { fieldsOf } from "../reading/writing.ts";

const QUANTITIES = ["erosion", "deposition", "river", "sewers", "ditches"] as const;
const COLUMNS = [
  ...["nr", "cells", "area_ha"],
  ...QUANTITIES.flatMap((name) => [`${name}_t`, `${name}_t_ha`]),
  "leaving_t",
];

const ZONES = {
  label: "Zones",
  help: "Each polygon keeps its fields, and gets the sums.",
  kinds: ["polygon"],
  attributes: NUMBERED,
} as const;

/** The zone's cells in the domain, each once. They get `mark` in `marks`. */
function cellsOf(
  { grid, cover }: Run,
  zone: ShapeCells,
  marks: Int32Array,
  mark: number,
): number[] {
  const cells: number[] = [];
  zone.forEachRun(wholeOf(grid), (row, first, last) => {
    for (let cell = row * grid.columns + first; cell <= row * grid.columns + last; cell++) {
      if (cover[cell] === COVER.outside || marks[cell] === mark) continue;
      marks[cell] = mark;
      cells.push(cell);
    }
  });
  return cells;
}

function leavingKg(flow: Flow, cells: number[], marks: Int32Array): number {
  let kg = 0;
  for (const cell of cells) {
    for (let link = 2 * cell; link < 2 * cell + 2; link++) {
      const target = flow.targets[link];
      if (target !== NO_CELL && marks[target] !== marks[cell]) kg += loadOf(flow, link);
    }
  }
  return kg;
}

export const zonal = defineTool({
  id: "catchment.zonal",
  title: "Erosion by zone",
  summary:
    "Sums a run's erosion, deposition and loads within polygons, such as farms or districts.",
  help: `A zone takes the cells of the model whose centre it holds. Each zone is done by itself, so zones may overlap. The rates are per hectare of those cells.

What leaves a zone is the load that crosses its border over land, and needs the run's routing table. Sediment that enters a river within the zone is its river load.`,
  tags: ["zonal statistics", "municipalities", "farms", "polygons", "erosion"],
  params: {
    ...runParams,
    ...modelLayerParams("zones", ZONES, {}),
    fields: fieldsParam({ zones: ZONES }),
  },
  values: { zones: { label: "Zones", headline: true } },
  outputs: {
    zones: {
      label: "Erosion by zone",
      kind: "vector",
      style: { ...byErosionRate("erosion_t_ha"), labelField: "nr" },
      show: true,
      opacity: 0.75,
    },
  },

  async run(params, context) {
    const run = new Run(params, context);
    const layer = await params.zones(run.place);
    const { shapes } = new Layer(layer, ZONES, { parameter: "zones", fields: params.fields });
    const rows = Array.from(layer.features(), ({ attributes }) => attributes);
    const { erosionKg, depositionKg } = splitNet(run.raster("netErosionKg"));
    const endpoints = endpointLoads(run);
    const maps = [
      erosionKg,
      depositionKg,
      riverLoads(run),
      endpoints?.sewersKg,
      endpoints?.ditchesKg,
    ];
    const flow = optionalFlow(run, "what leaves the zones");
    const own = layer.fields.filter(({ name }) => name.toLowerCase() !== "nr");
    const copied = withUniqueNames(own, COLUMNS);

    const marks = new Int32Array(run.cover.length);
    const zones = shapes.map(({ geometry, position, nr }) => {
      context.progress(position / layer.count);
      const cells = cellsOf(run, new ShapeCells(run.grid, geometry), marks, position);
      const sums: Record<string, number> = {
        nr,
        cells: cells.length,
        area_ha: cells.length * run.cellHa,
      };
      maps.forEach((kg, i) => {
        const tonnes = kg ? cells.reduce((sum, cell) => sum + kg[cell], 0) / 1000 : 0;
        sums[`${QUANTITIES[i]}_t`] = tonnes;
        sums[`${QUANTITIES[i]}_t_ha`] = ratio(tonnes, sums.area_ha);
      });
      sums.leaving_t = flow ? leavingKg(flow, cells, marks) / 1000 : NaN;
      const kept = copied.map(({ name }, i) => [name, rows[position - 1][own[i].name]]);
      return { geometry, sums, attributes: { ...Object.fromEntries(kept), ...sums } };
    });
    const empty = zones.filter(({ sums }) => sums.cells === 0).length;
    if (empty > 0) {
      context.warn(
        `No cell of the model lies in ${counted(empty, "zone")}. Check that they are on the catchment.`,
      );
    }

    const [nr, ...added] = Object.entries(fieldsOf(COLUMNS)).map(([name, type]): Field => ({
      name,
      type,
    }));
    const schema = {
      crs: run.grid.crs,
      type: "MultiPolygon" as const,
      fields: [nr, ...copied, ...added],
    };
    return {
      values: { zones: zones.length },
      outputs: { zones: writeVector(context.output("zones.gpkg"), schema, zones, context) },
      charts: [
        topBars(
          "Erosion in each zone",
          ["Zone", { label: "Erosion", unit: "t" }],
          zones.map(({ sums }) => [sums.nr, sums.erosion_t]),
        ),
      ],
      context: run.backdrop,
    };
  },
});
