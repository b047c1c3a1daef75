// A made-up flood over a level plain of 1000 by 400 m, as a 2dm with two DAT files.
import path from "node:path";
import { scratchFolder } from "./files.ts";
import { write2dm, writeDat } from "./meshes.ts";

/** At each hour: all is dry, the west is 1 m deep, and all is 2 m deep. */
const DEPTHS = [() => 0, (x) => (x <= 400 ? 1 : 0), () => 2];

export function writeFlood([west, south] = [0, 0]) {
  const nodes = Array.from({ length: 55 }, (_, i) => [100 * (i % 11), 100 * Math.floor(i / 11)]);
  const faces = nodes.flatMap(([x, y], i) =>
    x < 1000 && y < 400 ? [[i, i + 1, i + 12, i + 11]] : [],
  );
  const folder = scratchFolder();
  const dataset = (name, valueAt) =>
    writeDat(path.join(folder, `${name}.dat`), {
      name,
      times: [0, 3600, 7200],
      values: DEPTHS.map((depthAt) => nodes.map(([x]) => valueAt(depthAt(x)))),
    });
  return {
    mesh: write2dm(path.join(folder, "plain.2dm"), {
      x: nodes.map(([x]) => west + x),
      y: nodes.map(([, y]) => south + y),
      z: nodes.map(() => 10),
      faces,
    }),
    depth: dataset("Depth", (depth) => depth),
    // It flows to the north-east at 1.5 m/s, also where it is dry.
    velocity: dataset("Velocity", () => [0.9, 1.2]),
  };
}
