import assert from "node:assert";
import path from "node:path";
import { triangleGrid, writeSelafin } from "../../support/meshes.ts";

/** A made-up flood wave in a winding channel: a million triangles and 25 steps, in 219 MB. */
function writeFlood(folder) {
  const { x, y: across, triangles } = triangleGrid(1000, 500);
  const y = across.map((j, node) => j + 20 * Math.sin(x[node] / 80));
  const depth = (node, step) =>
    Math.max(0, 1 + Math.sin(x[node] / 50 - step / 4) - ((across[node] - 250) / 200) ** 2);
  const variables = {
    "WATER DEPTH": depth,
    "VELOCITY U": (node, step) => depth(node, step) / 2,
    "VELOCITY V": () => 0,
    BOTTOM: (node) => -x[node] / 1000,
  };
  const times = Array.from({ length: 25 }, (_, step) => 600 * step);
  return writeSelafin(path.join(folder, "flood.slf"), { x, y, triangles, times, variables });
}

const script = path.join(import.meta.dirname, "../peers/qgis-mesh.py");

const rasterize = (name, statistic, expected) => ({
  name: `${name} of a million triangles, on 2,000 × 1,080 cells`,
  tool: "mesh.rasterize",
  headline: statistic === "max",
  prepare: (folder) => ({
    mesh: writeFlood(folder),
    dataset: "depth",
    statistic,
    cellSize: 0.5,
    extent: [0, -20, 1000, 520],
  }),
  peers: [
    {
      name: "QGIS",
      packages: ["python3-qgis"],
      command: ({ mesh, cellSize, extent }) => [
        ...["env", "QT_QPA_PLATFORM=offscreen", "/usr/bin/python3", script, mesh, statistic],
        ...[cellSize, ...extent].map(String),
      ],
    },
  ],
  target: { ratio: 2, megabytes: 400 },
  check({ cells, mean }) {
    assert(Math.abs(cells - expected.cells) <= 5 && Math.abs(mean - expected.mean) < 1e-4);
  },
});

export default [
  rasterize("The last depth", "value", { cells: 1_406_826, mean: 0.94918 }),
  rasterize("The greatest depth in 25 steps", "max", { cells: 2_000_000, mean: 1.4765 }),
];
