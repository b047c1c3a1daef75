// A folder of strips, worked on in small pieces, against the same points as one file and one piece.
import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { cloudFile, columnsIn, woodsFiles } from "../../support/clouds.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";

const woods = woodsFiles(130, 1);
const SHORT_REACH = { maxGap: 6 };
const SMRF = { ground: "smrf", groundOptions: { maxWindow: 6 }, ...SHORT_REACH };

const both = async (tool, params) => [
  await runTool(tool, { cloud: woods.file, ...params }),
  await runTool(tool, { cloud: woods.folder, tileSize: 37, ...params }),
];

function expectSame(a, b, tolerance = 1e-9) {
  expect(b.length).toBe(a.length);
  expect(a.filter((value) => !Number.isNaN(value)).length).toBeGreaterThan(5);
  expect(
    a.findIndex((value, i) => !(Math.abs(value - b[i]) <= tolerance || Object.is(value, b[i]))),
  ).toBe(-1);
}

function cellsIn(path) {
  using file = new RasterFile(path);
  const bands = Array.from({ length: file.bands }, (_, i) => [...file.band(i + 1).read()]);
  return [...file.grid.transform, ...bands.flat()];
}

const numbersIn = (path) =>
  fs
    .readFileSync(path, "utf8")
    .split(/[,\n]/)
    .map((cell) => parseFloat(cell));

/** One attribute, with the points in an order that does not depend on their files. */
async function byPosition(cloud, name) {
  const columns = await columnsIn(cloud);
  const key = (i, axis) => Math.round(100 * columns[axis][i]);
  const order = [...columns.x.keys()].sort(
    (a, b) => key(a, "x") - key(b, "x") || key(a, "y") - key(b, "y") || key(a, "z") - key(b, "z"),
  );
  return order.map((i) => columns[name][i]);
}

test.each([{ method: "smrf", maxWindow: 6 }, { method: "pmf" }, { method: "kraus" }])(
  "the ground by %o",
  async (params) => {
    const [one, many] = await both("forest.ground", params);
    expect(fs.readdirSync(many.paths.cloud)).toEqual(["a.las", "b.las", "c.las"]);
    expect(many.values).toEqual(one.values);
    expectSame(
      await byPosition(one.paths.cloud, "classification"),
      await byPosition(many.paths.cloud, "classification"),
    );
  },
);

test.each([
  ["terrain", SMRF],
  ["terrain", { surface: "lowest", cellSize: 0.7, ...SHORT_REACH }],
  [
    "canopy",
    { ground: "pmf", fill: "nearest", pitFilter: "median", subcircle: 0.2, ...SHORT_REACH },
  ],
  ["canopy", { ground: "classes", method: "pitfree", maxEdge: 3, cellSize: 1, ...SHORT_REACH }],
])("the %s model with %o", async (name, params) => {
  const [one, many] = await both(`forest.${name}`, params);
  expectSame(cellsIn(one.paths[name]), cellsIn(many.paths[name]), 1e-4);
});

test("the heights of the points", async () => {
  const [one, many] = await both("forest.normalize", { surface: "lowest", ...SHORT_REACH });
  expectSame(await byPosition(one.paths.cloud, "z"), await byPosition(many.paths.cloud, "z"));
  expectSame([...Object.values(one.values), 0], [...Object.values(many.values), 0]);
  expect(many.charts[0].caption).toBe(one.charts[0].caption);
});

test("the metrics of cells, and of plots across the pieces", async () => {
  const heights = { ground: "classes", minHeight: 1, ...SHORT_REACH };
  const [one, many] = await both("forest.grid-metrics", { ...heights, cellSize: 12 });
  expectSame(numbersIn(one.paths.table), numbersIn(many.paths.table), 1e-6);
  expectSame(cellsIn(one.paths.raster), cellsIn(many.paths.raster), 1e-3);
  const plots = scratchFile("plots.csv", "x,y\n412067,5640123\n412075,5640120\n412150,5640040\n");
  for (const params of [{ plots, radius: 15 }, {}]) {
    const [whole, cut] = await both("forest.plot-metrics", { ...heights, ...params });
    expectSame(numbersIn(whole.paths.table), numbersIn(cut.paths.table), 1e-6);
  }
});

async function topsIn({ paths }) {
  const features = [...(await openVector(paths.tops)).features()];
  return features.flatMap(({ geometry, attributes }) => [
    ...geometry.coordinates,
    ...Object.values(attributes),
  ]);
}

test("the tree tops, with their numbers", async () => {
  const [one, many] = await both("forest.tree-tops", SMRF);
  expectSame(await topsIn(one), await topsIn(many), 1e-6);
});

test("tops along a level hedge, and beside a mast that is taller than any margin allows for", async () => {
  const x = Array.from({ length: 300 }, (_, i) => i);
  const z = x.map((i) => (i === 200 ? 900 : i === 228 ? 950 : 10));
  const cloud = cloudFile({ x, y: x.map(() => 0), z });
  const tops = await topsIn(await runTool("forest.tree-tops", { cloud, tileSize: 15 }));
  expect(tops).toEqual(await topsIn(await runTool("forest.tree-tops", { cloud })));
  expect([tops.includes(900), tops.includes(950)]).toEqual([false, true]);
});

test("a margin that is too narrow gets a warning", async () => {
  const { warnings } = await runTool("forest.terrain", { cloud: woods.folder, buffer: 5 });
  expect(warnings).toEqual([expect.stringMatching(/buffer of 5 m is smaller than the 50 m/)]);
});

test("the margin in which the ground is found takes no cells of the canopy", async () => {
  const x = Array.from({ length: 40 }, (_, i) => 500000 + 4 * i);
  const y = x.map((_, i) => 5000000 + 30 * (i % 2));
  const cloud = cloudFile({ x, y, z: x.map(() => 100), classification: x.map(() => 2) });
  vi.stubEnv("THALWEG_MEMORY_MB", "25");
  onTestFinished(vi.unstubAllEnvs);
  const params = { cloud, ground: "classes", cellSize: 0.1, tileSize: 20 };
  const { values } = await runTool("forest.canopy", params);
  expect(values.columns * values.rows - values.emptyCells).toBe(40);
});
