// pyfor's times are those of its step alone. Thalweg's include reading the cloud and writing the result.
import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { writeBlock, writeTiles } from "../lidar.ts";
import { timeTool } from "../measure.ts";

const against = (seconds, ratio = 3) => ({
  baseline: { name: "pyfor", seconds },
  target: { ratio },
});

const row = (tool, name, params, more) => ({
  tool,
  name: `2 million points, ${name}`,
  prepare: async (folder, scale) => ({ cloud: await writeBlock(folder, scale), ...params }),
  ...more,
});

const hasTreeHeights = ({ dropped, maxHeight }) =>
  assert(dropped === 0 && maxHeight > 20 && maxHeight < 70);
const hasGround = ({ ground, points }) => assert(ground > 0.2 * points && ground < 0.8 * points);
const CANOPY = { cellSize: 0.5, fill: "nearest", pitFilter: "median" };

export default [
  row(
    "forest.normalize",
    "Zhang's filter and the lowest cells",
    { ground: "pmf", surface: "lowest" },
    { ...against(2.1), grows: true, check: hasTreeHeights },
  ),
  row(
    "forest.normalize",
    "Zhang's filter and triangles",
    { ground: "pmf" },
    { check: hasTreeHeights },
  ),
  row(
    "forest.ground",
    "Kraus and Pfeifer",
    { method: "kraus" },
    { ...against(4.4), check: hasGround },
  ),
  row("forest.ground", "SMRF", {}, { check: hasGround }),
  row("forest.canopy", "0.5 m with fill and median", CANOPY, {
    ...against(1.7),
    grows: true,
    check: ({ columns, emptyCells }) => assert(columns >= 1200 && emptyCells === 0),
  }),
  row(
    "forest.grid-metrics",
    "all metrics at 20 m",
    {},
    { ...against(2.7), check: ({ cells }) => assert(cells >= 900) },
  ),
  row(
    "forest.tree-tops",
    "above the ground class",
    { ground: "classes" },
    { check: ({ trees }) => assert(trees > 1000) },
  ),
  {
    name: "Peak memory of `forest.canopy` from raw LAZ tiles",
    async measure(folder) {
      const peakFor = async (side) => {
        const cloud = await writeTiles(path.join(folder, "tiles"), side);
        const { megabytes, values } = timeTool(
          "forest.canopy",
          { cloud, ground: "pmf", ...CANOPY },
          folder,
        );
        assert(values.columns >= 400 * side && values.emptyCells === 0);
        fs.rmSync(cloud, { recursive: true });
        return megabytes;
      };
      const [few, many] = [await peakFor(3), await peakFor(10)];
      return [
        { label: "9 tiles", value: few, unit: "MB" },
        { label: "100 tiles", value: many, unit: "MB", limit: 1000 },
        { label: "growth", value: many / few, unit: "×", limit: 1.3 },
      ];
    },
  },
];
