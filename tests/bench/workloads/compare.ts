import assert from "node:assert";
import path from "node:path";
import { scaledSide, writeField } from "../inputs.ts";
import { compilePeer } from "../measure.ts";

const { sin, cos } = Math;

export default [
  {
    name: "1,000 × 1,000 cells, radius 8",
    tool: "compare.fuzzy",
    prepare(folder, scale) {
      const write = (name, valueAt) =>
        writeField(path.join(folder, name), scaledSide(1000, scale), valueAt);
      return {
        a: write("a.tif", (c, r) => sin(c / 17) * cos(r / 23) + 0.3 * sin((r + c) / 5)),
        b: write("b.tif", (c, r) => 1.2 * sin((c + 3) / 17) * cos((r - 2) / 23) + 0.1),
        radius: 8,
        halvingDistance: 4,
      };
    },
    grows: true,
    peers: [
      {
        name: "plain C++ loop",
        command: (_, folder) => [compilePeer("fuzzy-loop", folder)],
        timesItself: true,
      },
    ],
    target: { ratio: 10 },
    check({ similarity, fuzzyRmse }) {
      assert(Math.abs(similarity - 0.579992) < 1e-6 && Math.abs(fuzzyRmse - 0.113572) < 1e-6);
    },
  },
];
