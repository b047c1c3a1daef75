// Clouds and shapes of awkward extent, each against a plain one with the same number of points.
import assert from "node:assert";
import path from "node:path";
import { cloudOfColumns, writeCloud } from "../../../app/io/cloud/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { timeTool } from "../measure.ts";

const crs = "EPSG:32633";
const [WEST, SOUTH] = [400_000, 5_000_000];
const DENSITY = 10;
const CORRIDOR_WIDTH = 20;

/** Each moves a point, by its shares of the way along and across a square of that side. */
const LAYOUTS = {
  plain: (u, v, side) => [u * side, v * side],
  "one point 600 km away": (u, v, side, i) =>
    i === 1000 ? [424_000, 424_000] : [u * side, v * side],
  "two sites 28 km apart": (u, v, side) => [u, v].map((at) => at * side + (u > 0.5 ? 20_000 : 0)),
  "a diagonal corridor": (u, v, side) => {
    const [along, across] = [(u * side ** 2) / CORRIDOR_WIDTH, v * CORRIDOR_WIDTH];
    return [(along - across) / Math.SQRT2, (along + across) / Math.SQRT2];
  },
};

function writeLayout(folder, layout, count) {
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(count));
  const [random, side] = [new Random(1), Math.sqrt(count / DENSITY)];
  for (let i = 0; i < count; i++) {
    const [east, north] = LAYOUTS[layout](i / count, random.uniform(), side, i);
    [x[i], y[i], z[i]] = [WEST + east, SOUTH + north, 20 * random.uniform()];
  }
  const file = path.join(folder, `${layout}.las`);
  writeCloud(file, cloudOfColumns({ x, y, z }, { name: layout, crs }), { scale: 0.01 });
  return file;
}

const timesThePlain = (label, awkward, plain) => ({
  label: `${label}, CPU against the plain one`,
  value: awkward.cpuSeconds / plain.cpuSeconds,
  unit: "×",
  limit: 2,
});

/** `count` gives what must come out about the same for every layout. */
const inEachLayout = (tool, params, count) => ({
  name: `${tool} on 500,000 points of awkward extent`,
  async measure(folder) {
    const run = (layout) =>
      timeTool(tool, { cloud: writeLayout(folder, layout, 500_000), ...params }, folder);
    const [plain, ...others] = Object.keys(LAYOUTS).map((layout) => ({ layout, ...run(layout) }));
    return others.map((other) => {
      assert(Math.abs(Math.log2(count(other.values) / count(plain.values))) < 1);
      return timesThePlain(other.layout, other, plain);
    });
  },
});

/** A wavy outline within a square of 447 m. Any number of vertices gives it the same area, nearly. */
function writeOutline(folder, vertices) {
  const ring = Array.from({ length: vertices + 1 }, (_, i) => {
    const angle = (2 * Math.PI * (i % vertices)) / vertices;
    const radius = 180 + 10 * Math.sin(200 * angle) + 0.3 * Math.sin(9001 * angle);
    return [WEST + 223 + radius * Math.cos(angle), SOUTH + 223 + radius * Math.sin(angle)];
  });
  const feature = { geometry: { type: "Polygon", coordinates: [ring] }, attributes: {} };
  return writeVector(path.join(folder, `${vertices}.gpkg`), { crs, fields: [] }, [feature]);
}

export default [
  inEachLayout("roughness.map", { cellSize: 4 }, ({ windows }) => windows),
  inEachLayout("forest.grid-metrics", { cellSize: 10 }, ({ cells }) => cells),
  {
    name: "cloud.clip of 2 million points by a million vertices",
    async measure(folder) {
      const cloud = writeLayout(folder, "plain", 2_000_000);
      const clip = async (vertices) =>
        timeTool("cloud.clip", { cloud, shapes: await writeOutline(folder, vertices) }, folder);
      const [plain, vast] = [await clip(63), await clip(1_000_000)];
      assert(Math.abs(vast.values.points / plain.values.points - 1) < 0.02);
      return [
        { label: "memory", value: vast.megabytes, unit: "MB", limit: 400 },
        timesThePlain("that polygon", vast, plain),
      ];
    },
  },
  {
    name: "forest.plot-metrics of 2 million points in a million vertices",
    async measure(folder) {
      const cloud = writeLayout(folder, "plain", 2_000_000);
      const plots = await writeOutline(folder, 1_000_000);
      const { values, megabytes } = timeTool("forest.plot-metrics", { cloud, plots }, folder);
      assert(values.plots === 1 && values.emptyPlots === 0);
      return [{ label: "memory", value: megabytes, unit: "MB", limit: 400 }];
    },
  },
];
