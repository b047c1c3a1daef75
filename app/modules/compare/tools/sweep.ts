import type { Axis, Chart } from "../../../contract/chart.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { cellSizeOf } from "../../../math/grid/grid.ts";
import { compareFuzzily } from "../methods/fuzzy.ts";
import { maskedPair, pairParams, requireCommonCells } from "../pair.ts";
import { fuzzyParams } from "./fuzzy.ts";

const MAX_SETTINGS = 50;

const rising = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

export const sweep = defineTool({
  id: "compare.sweep",
  title: "Similarity by search radius",
  summary: "Shows how much the fuzzy scores depend on how far a match may lie.",
  help: `The fuzzy comparison is run for each radius, without maps. A curve that rises steeply and then levels off says that the forms are right but displaced, by about the distance at which it levels off.

Each radius gets a halving distance of half itself, unless you list halving distances. Then every pair is run.`,
  tags: ["sensitivity", "radius", "scale", "fuzzy", "validation"],
  params: {
    ...pairParams,
    radii: p.list(p.integer({ label: "Radius", unit: "cells", min: 0 }), {
      label: "Search radii",
      help: "In cells. 0 is the cell-by-cell comparison.",
      minLength: 1,
      maxLength: MAX_SETTINGS,
      single: true,
      default: [0, 1, 2, 4, 8, 16],
    }),
    halvingDistances: p.list(p.number({ label: "Halving distance", unit: "cells", above: 0 }), {
      label: "Halving distances",
      help: "In cells. By default half of each radius.",
      minLength: 1,
      maxLength: MAX_SETTINGS,
      single: true,
      optional: true,
      advanced: true,
    }),
    window: fuzzyParams.window,
  },
  values: {
    leastSimilarity: { label: "Least similarity", decimals: 4, headline: true },
    greatestSimilarity: { label: "Greatest similarity", decimals: 4, headline: true },
    cells: { label: "Common cells" },
  },
  outputs: { table: { label: "Scores by radius", kind: "table" } },

  run(params, context) {
    const table = context.output("sweep.csv");
    const maps = maskedPair(params, context);
    const listed = params.halvingDistances && rising(params.halvingDistances);
    const settings = rising(params.radii).flatMap((radius) =>
      (listed ?? [radius / 2 || 1]).map((halvingDistance) => ({ radius, halvingDistance })),
    );
    const runs = settings.map((setting, i) => {
      const doing = `Radius ${setting.radius}`;
      const feedback = step(context, i / settings.length, (i + 1) / settings.length, doing);
      const scores = compareFuzzily(maps, { ...setting, window: params.window }, { feedback });
      requireCommonCells(scores.cells, maps);
      return { ...setting, ...scores };
    });
    writeCsvRecords(
      table,
      ["radius", "halving_distance", "similarity", "fuzzy_rmse"],
      runs.map((run) => ({
        ...run,
        halving_distance: run.halvingDistance,
        fuzzy_rmse: run.fuzzyRmse,
      })),
    );

    const curves = listed?.map((distance) => ({
      name: `Halving distance ${distance}`,
      points: runs.filter(({ halvingDistance }) => halvingDistance === distance),
    })) ?? [{ name: undefined, points: runs }];
    const { crs, transform } = maps.grid;
    const chart = (score: "similarity" | "fuzzyRmse", y: Axis): Chart => ({
      title: `${y.label} by search radius`,
      x: { label: "Search radius", unit: "cells" },
      x2: { label: "Search radius", unit: unitOf(crs), factor: cellSizeOf(transform)[0] },
      y,
      series: curves.map(({ name, points }) => ({
        type: "line",
        name,
        x: points.map(({ radius }) => radius),
        y: points.map((point) => point[score]),
        markers: true,
      })),
    });
    const similarities = runs.map(({ similarity }) => similarity);
    return {
      values: {
        cells: runs[0].cells,
        leastSimilarity: Math.min(...similarities),
        greatestSimilarity: Math.max(...similarities),
      },
      outputs: { table },
      notes: [`${maps.names.join(" against ")}.`],
      charts: [
        chart("similarity", { label: "Fuzzy similarity" }),
        chart("fuzzyRmse", { label: "Fuzzy RMSE", unit: maps.unit }),
      ],
    };
  },
});
