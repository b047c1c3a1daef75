import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { wholeOf } from "../../../math/grid/grid.ts";
import { Overlap } from "../methods/overlap.ts";
import { maskedPair, pairParams, requireCommonCells } from "../pair.ts";

const CLASSES = [
  { value: 3, label: "Both", colour: "#1f4e8c" },
  { value: 1, label: "Only the map under test", colour: "#f28e2b" },
  { value: 2, label: "Only the reference", colour: "#8ec6ea" },
  { value: 0, label: "Neither", colour: "#e3e3e3" },
];

export const jaccard = defineTool({
  id: "compare.jaccard",
  title: "Overlap of two areas",
  summary: "Scores how well the areas beyond a threshold, such as two flood extents, coincide.",
  help: `A cell is in a map's area if its value is strictly above the threshold, or strictly below it. With the defaults, the area of a depth map is its wetted area. Only cells that are valid in both maps count, so dry cells must hold 0 and not be empty.

The Jaccard index is the area in both over the area in either; flood modellers call it the critical success index. Its weighted form also asks how far beyond the threshold the values lie.`,
  tags: ["jaccard", "dice", "csi", "flood extent", "hit rate", "false alarm", "iou"],
  params: {
    ...pairParams,
    threshold: p.number({
      label: "Threshold",
      help: "In the unit of the map under test.",
      default: 0,
    }),
    side: p.choice({
      label: "The area lies",
      help: "Below suits erosion, which is negative.",
      options: { above: "Above the threshold", below: "Below the threshold" },
      default: "above",
    }),
  },
  values: {
    jaccard: { label: "Jaccard index", decimals: 4, headline: true },
    hitRate: { label: "Hit rate", decimals: 4, headline: true },
    falseAlarmRatio: { label: "False alarm ratio", decimals: 4, headline: true },
    dice: { label: "Dice coefficient", decimals: 4 },
    weightedJaccard: { label: "Weighted Jaccard index", decimals: 4 },
    both: { label: "In both", unit: "cells" },
    onlyA: { label: "Only in the map under test", unit: "cells" },
    onlyB: { label: "Only in the reference", unit: "cells" },
    neither: { label: "In neither", unit: "cells" },
    cells: { label: "Common cells" },
  },
  outputs: {
    map: {
      label: "Overlap",
      kind: "raster",
      style: { kind: "raster", scale: { type: "categories", entries: CLASSES } },
      show: true,
    },
  },

  run(params, context) {
    const maps = maskedPair(params, context);
    const storage = { dataType: "uint8", noData: 255 } as const;
    const map = new RasterWriter(context.output("overlap.tif"), maps.grid, storage);
    const overlap = new Overlap(params.threshold, params.side);
    for (const block of blocksOf(wholeOf(maps.grid), step(context, 0, 1, "Comparing"))) {
      const { a, b } = maps.read(block);
      map.write(block, overlap.add(a, b));
    }
    map.close();
    const values = overlap.scores();
    requireCommonCells(values.cells, maps);

    return {
      values,
      outputs: { map: map.path },
      notes: [`${maps.names.join(" against ")}, ${params.side} ${params.threshold}.`],
      charts: [
        {
          title: "Cells by agreement",
          x: { label: "Cells" },
          y: { label: "", categories: CLASSES.map(({ label }) => label) },
          series: [
            {
              type: "bars",
              values: [values.both, values.onlyA, values.onlyB, values.neither],
              colours: CLASSES.map(({ colour }) => colour),
            },
          ],
        },
      ],
    };
  },
});
