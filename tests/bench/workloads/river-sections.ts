// Sections and a thalweg along a winding line over 2,000 × 2,000 cells. No peer does the same.
import assert from "node:assert/strict";
import path from "node:path";
import { writeVector } from "../../../app/io/vector/index.ts";
import { writeField } from "../inputs.ts";
import type { ToolWorkload } from "../workload.ts";

const SIDE = 2000;

function writeReach(folder) {
  const dem = writeField(path.join(folder, "dem.tif"), SIDE, (column, row) => {
    const [x, y] = [column + 0.5, SIDE - row - 0.5];
    return 10 * Math.sin(x / 40) * Math.cos(y / 55) + x / 100;
  });
  const coordinates = Array.from({ length: SIDE / 2 + 1 }, (_, i) => {
    const x = SIDE - 2 * i;
    return [500000 + x, 5201000 + 200 * Math.sin(x / 100)];
  });
  const line = writeVector(path.join(folder, "line.gpkg"), { crs: "EPSG:32633", fields: [] }, [
    { geometry: { type: "LineString", coordinates }, attributes: {} },
  ]);
  return { dem, line };
}

export default [
  {
    name: "Cross-sections 100 m wide, each 10 m along 3.4 km",
    tool: "river.sections",
    prepare(folder) {
      const { dem, line } = writeReach(folder);
      return { dems: [dem], line, width: 100, spacing: 10, level: 10 };
    },
    check: ({ sections }) => assert.equal(sections, 339),
  },
  {
    name: "Thalweg in a strip 100 m wide and 3.4 km long",
    tool: "river.thalweg",
    prepare: (folder) => ({ ...writeReach(folder), width: 100 }),
    check: ({ slope }) => assert.ok(Math.abs(slope - 20 / 3385) < 0.001),
  },
] satisfies ToolWorkload[];
