import assert from "node:assert";
import path from "node:path";
import { scaledSide, writeField } from "../inputs.ts";
import { bestOf, compilePeer, timeCommand, timeTool } from "../measure.ts";

const { sin, cos } = Math;

const fuzzy = {
  name: "1,000 × 1,000 cells, radius 8",
  tool: "compare.fuzzy",
  headline: true,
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
};

/** Like for like: the plain loop reads no file, writes no map and draws no chart. */
const fuzzyKernel = {
  name: "The fuzzy kernel alone, on 1,000 × 1,000 cells",
  measure(folder) {
    const { kernels } = timeTool(fuzzy.tool, fuzzy.prepare(folder, 1), folder);
    const program = compilePeer("fuzzy-loop", folder);
    const loop = bestOf(() => ({
      seconds: Number(timeCommand([program], folder).stdout.trim().split("\n").at(-1)),
    }));
    return [
      {
        label: "against the plain C++ loop",
        value: loop.seconds / kernels.fuzzy,
        unit: "times",
        least: 10,
      },
    ];
  },
};

export default [fuzzy, fuzzyKernel];
