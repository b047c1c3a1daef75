import fs from "node:fs";
import { expect, test } from "vitest";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { wholeOf } from "../../../app/math/grid/grid.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { summarise } from "../../../app/math/statistics/statistics.ts";
import { inModel } from "../../../resources/samples/drone/flight.ts";
import { cloudFile } from "../../support/clouds.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";
import { pointsIn, surveyFiles } from "./support.ts";

const textCloud = (points) => csvFile([["x", "y", "z"], ...points]);

function cellsOf(file) {
  using raster = new RasterFile(file);
  return { ...raster.grid, values: [...raster.band().read(wholeOf(raster.grid))] };
}

function naiveFilter(points, cellSize) {
  const keep = (group) => {
    const { mean, stdDev } = summarise(group.map((point) => point[2]));
    return group.filter((point) => Math.abs(point[2] - mean) <= 3 * stdDev + 1e-9);
  };
  const cells = new Map();
  for (const point of keep(points)) {
    const key = [
      Math.floor((point[0] + 1e-8) / cellSize),
      Math.floor((1e-8 - point[1]) / cellSize),
    ].join();
    if (!cells.get(key)?.push(point)) cells.set(key, [point]);
  }
  const kept = new Set([...cells.values()].flatMap(keep));
  return points.filter((point) => kept.has(point));
}

test.each([
  ["compact", 0, "las"],
  ["with a stray point 900 km away", 9e5, "laz"],
])("the noise filter is the naive one, over several blocks: %s", async (_, stray, format) => {
  const random = new Random(5);
  const [x, y] = [0, 1].map(() =>
    Float64Array.from({ length: 110_000 }, () => random.below(2000) / 100 - 10),
  );
  const z = x.map((east, i) => east / 5 + random.normal() / 4 + (i % 500 ? 0 : 20));
  [x[7], y[7]] = [stray, stray];
  const cloud = cloudFile({ x, y, z });
  const points = await pointsIn(cloud);
  const expected = naiveFilter(points, 0.3);
  const { values, paths } = await runTool("sfm.filter-noise", { cloud, cellSize: 0.3, format });
  expect(values).toMatchObject({ points: expected.length, removedGlobal: 220 });
  expect(values.removedLocal).toBeGreaterThan(20);
  expect((await pointsIn(paths.cloud)).join() === expected.join()).toBe(true);
  expect(await pointsIn(paths.removed)).toHaveLength(points.length - expected.length);
});

test("a cell needs 11 points to lose one, and lone points and level cells stay", async () => {
  const cell = (x, count) => Array.from({ length: count }, (_, i) => [x, 0.5, i ? 1500.1 : 1507]);
  const level = Array.from({ length: 12 }, () => [4.5, 0.5, 0.3]);
  const cloud = textCloud([...cell(-0.5, 10), ...cell(0, 11), [9, 9, 9], ...level]);
  const { paths, warnings } = await runTool("sfm.filter-noise", { cloud, globalSigmas: 0 });
  expect(await pointsIn(paths.removed)).toEqual([near([0, 0.5, 1507])]);
  expect(warnings.join()).not.toContain("too small");
  const strict = await runTool("sfm.filter-noise", { cloud, globalSigmas: 0, localSigmas: 4 });
  expect([strict.paths.removed, strict.warnings.join()]).toEqual([
    undefined,
    expect.stringMatching(/too small.*18 points/),
  ]);
});

test("a surface keeps the points that lie on it, and those that it does not cover unless told", async () => {
  const surface = rasterFile([[10, 20]], { crs: null, transform: [0, 1, 0, 1, 0, -1] });
  const cloud = textCloud([
    [1, 0.5, 15.4],
    [1, 0.5, 15.5],
    [1, 0.5, 15.6],
    [7, 7, 0],
  ]);
  const heights = async (more) => {
    const { paths } = await runTool("sfm.filter-surface", { cloud, surface, offset: 0.5, ...more });
    return (await pointsIn(paths.cloud, ["z"])).flat();
  };
  expect(await heights({ remove: "above" })).toEqual(near([15.4, 15.5, 0]));
  expect(await heights({ remove: "below", keepUncovered: false })).toEqual(near([15.5, 15.6]));
  await expect(heights({ remove: "below", offset: 9, keepUncovered: false })).rejects.toThrow(
    "no points are left",
  );
  await expect(
    heights({ remove: "below", cloud: textCloud([[7, 7, 0]]), keepUncovered: false }),
  ).rejects.toThrow("does not cover");
});

test("sections take edge points east, south and up, and span the whole cloud", async () => {
  const cloud = textCloud([
    [0, 1, 0],
    [0.5, 0.5, 2],
    [0.5, 0.2, 2.5],
    [0.9, 1.5, 1],
    [2, 2, -1],
  ]);
  const cut = (place) => runTool("sfm.section", { cloud, ...place });
  const slice = await cut({ x: 0.2 });
  expect(cellsOf(slice.paths.raster)).toMatchObject({
    transform: [0, 1, 0, 3, 0, -1],
    values: [2, 0, 0, 1, 1, 0, 0, 0],
  });
  const column = await cut({ x: 0.2, y: 1 });
  expect(columnsOf(column.paths.profile)).toEqual({
    from: [-1, 0, 1, 2],
    to: [0, 1, 2, 3],
    count: [0, 1, 0, 2],
  });
  expect((await cut({ x: 0.2, y: 0.7, z: 2 })).values.centroid).toEqual(near([0.5, 0.35, 2.25]));
  const empty = await cut({ x: 1.5 });
  expect([empty.values, empty.paths.cloud]).toEqual([
    { points: 0, bounds: null, centroid: null },
    undefined,
  ]);
  await expect(cut({ z: 3.5 })).rejects.toThrow(/outside.*-1 to 3/);
  await expect(cut({})).rejects.toThrow(/at least one/);
});

test("the pipeline filters, grids and judges, and writes a PLY for the web", async () => {
  const { params } = surveyFiles();
  const { values, paths, notes } = await runTool("sfm.pipeline", {
    ...params,
    cellSize: 10,
    webPly: true,
    imageSize: [4000, 3000],
  });
  expect(values).toMatchObject({
    cloud: { points: 199, removed: 1 },
    grid: { points: 199 },
    quality: {
      cameras: true,
      fit: true,
      density: false,
      densityMean: expect.closeTo(199 / 9000, 2),
    },
  });
  expect(summarise(cellsOf(paths.max).values).max).toBeCloseTo(101, 1);
  expect(notes[2]).toMatch(/density test fails.*over 40/);
  const [header, body] = fs.readFileSync(paths.webPly, "utf8").split("end_header\n");
  expect(header).toMatch(/tx 5000\d\d.*EPSG:32633\nelement vertex 199/);
  const rows = body
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  expect(rows.map((row) => row[5])).toEqual([...rows.keys()]);
  expect(
    rows.every((row) => Math.abs(row[0]) < 71 && row[6] >= 0 && row[7] > 0 && row[8] < 1),
  ).toBe(true);
  await expect(runTool("sfm.pipeline", { ...params, webPly: true })).rejects.toThrow(/imageSize/);
});

test("the pipeline grids a dense cloud without colour, and says so", async () => {
  const dense = textCloud(
    [
      [15, 15, 110],
      [16, 14, 112],
      [25, 15, 105],
    ].map(inModel),
  );
  const { paths, warnings } = await runTool("sfm.pipeline", {
    ...surveyFiles().params,
    dense,
    cellSize: 10,
  });
  expect(cellsOf(paths.max).values).toEqual(near([112, 105], 1));
  expect([paths.colour, warnings.at(-1)]).toEqual([
    undefined,
    expect.stringContaining("no colour"),
  ]);
});

test("a section's cells are cubes where heights are in feet on a map in metres", async () => {
  const points = { x: [0.5, 0.5, 0.5], y: [0.5, 0.5, 0.5], z: [0.5, 3, 4] };
  const cloud = cloudFile(points, { vertical: { unit: "foot" } });
  expect((await runTool("sfm.section", { cloud, z: 1 })).values.points).toBe(2);
  const { paths, charts } = await runTool("sfm.section", { cloud, x: 0.5 });
  expect(cellsOf(paths.raster)).toMatchObject({
    transform: near([0, 1, 0, 2 / 0.3048, 0, -1 / 0.3048]),
    values: [1, 2],
  });
  expect(charts[0].equalScales).toBe(false);
});
