import { counted } from "../../../common/numbers.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { colRowOf, topBars } from "../../erosion/index.ts";
import { areaMapOutput, graduated } from "../reading/display.ts";
import { receiversOf } from "../reading/flow.ts";
import { readFlow } from "../reading/loads.ts";
import { groupsOf, priorityAreas as findAreas } from "../reading/priority.ts";
import { Run, runParams } from "../reading/run.ts";
import { outlinesOf, writeAreaMap, writeShapes } from "../reading/writing.ts";

const AREA_COLUMNS = [
  "priority",
  "col",
  "row",
  "load_t",
  "cells",
  "upstream_cells",
  "area_ha",
  "group",
];
const GROUP_COLUMNS = ["group", "load_min_t", "load_max_t", "area_ha"];

/** @param areas by priority, which is by falling load */
function groupRows(areas: { group: number; load_t: number; area_ha: number }[]) {
  const groups: { group: number; load_min_t: number; load_max_t: number; area_ha: number }[] = [];
  for (const { group, load_t, area_ha } of areas) {
    const row = (groups[group - 1] ??= { group, load_min_t: 0, load_max_t: load_t, area_ha: 0 });
    row.load_min_t = load_t;
    row.area_ha += area_ha;
  }
  return groups;
}

export const priorityAreas = defineTool({
  id: "catchment.priority-areas",
  title: "Priority areas",
  summary: "Finds the cells that carry most sediment, each with the land that drains to it.",
  help: `The cell with the highest load gets priority 1, with all the land that drains to it. The highest of the remaining cells gets priority 2, with the land above it that is still free, and so on. Areas that touch form a group, which one plan can address.

The way down follows the larger part of each cell's flow. The run must have written its routing table.`,
  tags: ["hotspots", "critical source areas", "planning", "measures", "erosion"],
  params: {
    ...runParams,
    count: p.integer({
      label: "Number of areas",
      help: "Fewer are found if no load is left.",
      min: 1,
      max: 100_000,
      default: 10,
    }),
  },
  values: {
    areas: { label: "Priority areas", headline: true },
    groups: { label: "Groups that touch", headline: true },
    areaHa: { label: "Area with priority", unit: "ha", headline: true },
  },
  outputs: {
    areas: {
      label: "Priority areas",
      kind: "vector",
      style: { ...graduated("load_t", "t"), labelField: "priority" },
      show: true,
      opacity: 0.75,
    },
    groups: {
      label: "Groups of priority areas",
      kind: "vector",
      style: { kind: "vector", hollow: true, labelField: "group" },
    },
    map: areaMapOutput("Priority areas, as a raster"),
  },

  run({ count, ...params }, context) {
    const run = new Run(params, context);
    const { grid } = run;
    const flow = readFlow(run);
    context.progress(0.5, "Finding the areas");
    const { areas: found, labels } = findAreas(
      flow.outKg,
      receiversOf(flow, run.cover),
      grid.columns,
      count,
    );
    if (found.length < count) {
      context.warn(`After ${counted(found.length, "area")} no cell with a load was left.`);
    }
    const groupOf = groupsOf(labels, grid.columns, found.length);
    const areas = outlinesOf(grid, labels, found.length).map((geometry, i) => {
      const { cell, cells, upstreamCells } = found[i];
      const [col, row] = colRowOf(grid, cell);
      return {
        geometry,
        priority: i + 1,
        col,
        row,
        load_t: flow.outKg[cell] / 1000,
        cells,
        upstream_cells: upstreamCells,
        area_ha: cells * run.cellHa,
        group: groupOf[i],
      };
    });
    const rows = groupRows(areas);
    const groupLabels = labels.map((label) => label && groupOf[label - 1]);
    const groups = outlinesOf(grid, groupLabels, rows.length).map((geometry, i) => ({
      geometry,
      ...rows[i],
    }));
    return {
      values: {
        areas: areas.length,
        groups: groups.length,
        areaHa: sumOf(areas.map((area) => area.area_ha)),
      },
      outputs: {
        areas: writeShapes(context.output("priority_areas.gpkg"), grid, AREA_COLUMNS, areas),
        groups: writeShapes(context.output("priority_groups.gpkg"), grid, GROUP_COLUMNS, groups),
        map: writeAreaMap(context.output("priority_areas.tif"), grid, labels),
      },
      charts: [
        topBars(
          "Load at the foot of each area",
          ["Priority", { label: "Load", unit: "t" }],
          areas.map((area) => [area.priority, area.load_t]),
        ),
      ],
      context: run.backdrop,
    };
  },
});
