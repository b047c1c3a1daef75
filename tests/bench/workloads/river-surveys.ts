// Aligning and comparing two surveys of 2,000 × 2,000 cells.
import assert from "node:assert/strict";
import { writeReach, writeWaves } from "../river.ts";
import { xdemCommand } from "../programs.ts";
import type { ToolWorkload } from "../workload.ts";

const SHIFT = [1.3, -0.7, 0.5];

export default [
  {
    name: "Aligning two DEMs of 4 million cells",
    tool: "geo.coregister",
    headline: true,
    prepare: (folder) => ({ reference: writeWaves(folder), dem: writeWaves(folder, SHIFT) }),
    peers: [
      { name: "xdem", command: ({ reference, dem }) => xdemCommand("coregister", reference, dem) },
    ],
    target: { ratio: 2 },
    check({ shiftX, shiftY, shiftZ }) {
      [shiftX, shiftY, shiftZ].forEach((found, i) => assert.ok(Math.abs(found + SHIFT[i]) < 0.005));
    },
  },
  {
    name: "A budget in reaches of 100 m, 100 m wide, along 3.4 km",
    tool: "river.budget",
    headline: true,
    prepare(folder) {
      const { dem, line } = writeReach(folder);
      return {
        before: dem,
        after: writeWaves(folder, [0, 0, 0.5]),
        line,
        reachLength: 100,
        width: 100,
      };
    },
    check({ zones, area, rawNetVolume }) {
      assert.equal(zones, 34);
      assert.ok(Math.abs(rawNetVolume / area - 0.5) < 1e-5);
    },
  },
] satisfies ToolWorkload[];
