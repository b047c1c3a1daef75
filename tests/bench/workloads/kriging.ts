// Every run of geo.krige makes a variogram, a cross-validation and maps. gstat does only the named part.
import assert from "node:assert";
import path from "node:path";
import { writeCsv } from "../../../app/io/table/index.ts";
import { rCommand } from "../programs.ts";

function writePoints(folder, count) {
  const rows = Array.from({ length: count }, (_, index) => {
    const i = index + 1;
    const [x, y] = [1000 * ((0.7548776662 * i) % 1), 1000 * ((0.569840291 * i) % 1)];
    return [x, y, Math.sin(x / 90) + Math.cos(y / 70) + ((0.6180339887 * i * i) % 1)];
  });
  return writeCsv(path.join(folder, "points.csv"), ["x", "y", "z"], rows);
}

const workload = (name, task, count, cellSize, maxPoints, ratio) => ({
  name,
  tool: "geo.krige",
  prepare: (folder) => ({
    points: writePoints(folder, count),
    field: "z",
    crs: "EPSG:32633",
    extent: [0, 0, 1000, 1000],
    cellSize,
    maxPoints,
    model: "spherical",
    nugget: 0.1,
    sill: 1,
    range: 300,
  }),
  peers: [
    {
      name: "gstat",
      command: ({ points }) => rCommand("krige", points, task, `${cellSize}`, `${maxPoints}`),
    },
  ],
  target: { ratio },
  headline: task === "map" && maxPoints > 0,
  check({ points, cv }) {
    assert.deepEqual([points, cv.points], [count, count]);
    // The noise alone has a standard deviation of 0.29, and the values one of 1.
    assert(cv.rmse > 0.25 && cv.rmse < 0.4);
  },
});

export default [
  workload("1,000 points, all neighbours, to 100 × 100 cells", "map", 1000, 10, 0, 2.5),
  workload("20,000 points, 32 neighbours, to 500 × 500 cells", "map", 20_000, 2, 32, 2.9),
  workload("the variogram of 20,000 points", "variogram", 20_000, 500, 32, 4.7),
  workload("cross-validation of 500 points", "validation", 500, 500, 0, 44),
];
