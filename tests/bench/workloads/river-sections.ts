// Sections and a thalweg along a winding line over 2,000 × 2,000 cells. No peer does the same.
import assert from "node:assert/strict";
import { writeReach } from "../river.ts";
import type { ToolWorkload } from "../workload.ts";

export default [
  {
    name: "Cross-sections 100 m wide, each 10 m along 3.4 km",
    tool: "river.sections",
    prepare(folder) {
      const { dem, line } = writeReach(folder);
      return { dems: [dem], line, width: 100, spacing: 10, level: 10 };
    },
    check: ({ sections }) => assert.equal(sections, 338),
  },
  {
    name: "Thalweg in a strip 100 m wide and 3.4 km long",
    tool: "river.thalweg",
    prepare: (folder) => ({ ...writeReach(folder), width: 100 }),
    check: ({ slope }) => assert.ok(Math.abs(slope - 20 / 3379) < 0.001),
  },
] satisfies ToolWorkload[];
