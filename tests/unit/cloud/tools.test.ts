import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { readRaster } from "../../../app/io/raster/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { sumNearest } from "../../../native/neighbours.ts";
import { CRS } from "../../../resources/samples/forest/woods.ts";
import { cloudFile, columnsIn, woodsFiles } from "../../support/clouds.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";

const row = (x, z = x, more = {}) => ({ x, y: x.map(() => 0.5), z, ...more });
const keptBy = async (tool, params, name = "x") => [
  ...(await columnsIn((await runTool(tool, params)).paths.cloud))[name],
];

describe("a folder gives what its merged cloud gives", async () => {
  const { folder } = woodsFiles(70, 1.5);
  const merged = (await runTool("cloud.merge", { cloud: folder })).paths.cloud;
  const both = (tool, params) =>
    Promise.all([folder, merged].map((cloud) => runTool(tool, { cloud, ...params })));

  test.each([
    ["cloud.filter", { filter: "return_number == 1 and not classification in (2, 9)" }],
    ["cloud.clip", { extent: [412040, 5640040, 412075.5, 5640060] }],
    ["cloud.thin", { method: "nth", step: 7 }],
    ["cloud.thin", { method: "random" }],
    ["cloud.thin", { method: "voxel", cellSize: 3 }],
    ["cloud.noise", { iterations: 2, remove: true }],
  ])("in %s %o", async (tool, params) => {
    const [a, b] = await both(tool, params);
    expect([a.values.points, a.values.removed]).toEqual([b.values.points, b.values.removed]);
    expect(fs.readFileSync(a.paths.cloud).equals(fs.readFileSync(b.paths.cloud))).toBe(true);
  });

  test("in cloud.rasterize, also where the grid is cut into tiles", async () => {
    const extent = [412030, 5640030, 412100, 5640033];
    const statistics = ["max", "median", "count"];
    const [a, b] = await both("cloud.rasterize", { cellSize: 0.02, extent, statistics });
    expect(a.values).toEqual(b.values);
    const [mine, theirs] = [a, b].map(({ paths }) => readRaster(paths.median).values);
    expect(mine.every((value, i) => Object.is(value, theirs[i]))).toBe(true);
    expect(readRaster(a.paths.count).values.reduce((sum, n) => sum + n)).toBe(a.values.points);
  });

  test("after retiling with a buffer, in which no point counts twice", async () => {
    const tiles = await runTool("cloud.retile", { cloud: merged, tileSize: 25, buffer: 4 });
    const [whole, tiled] = await Promise.all(
      [merged, tiles.paths.cloud].map((cloud) => runTool("cloud.info", { cloud })),
    );
    expect(fs.readdirSync(tiles.paths.cloud)).toContain("412050_5640025.las");
    expect(tiled.values).toMatchObject({
      points: whole.values.points,
      classes: whole.values.classes,
    });
  });
});

test("a tile's buffer has its west and north edges, and not the other two", async () => {
  const [x, y] = [
    [15, 8, 22, 15, 15],
    [15, 15, 15, 22, 8],
  ];
  const cloud = cloudFile({ x, y, z: [0, 1, 2, 3, 4] });
  const { paths } = await runTool("cloud.retile", { cloud, tileSize: 10, buffer: 2 });
  const { z, buffer } = await columnsIn(`${paths.cloud}/10_10.las`);
  expect([...z].map(Math.round)).toEqual([0, 1, 3]);
  expect([...buffer]).toEqual([0, 1, 1]);
});

describe("merging", () => {
  test("unites formats, steps and attributes, and says what is missing", async () => {
    const cloud = [
      cloudFile(row([1], [1], { echo: [5] }), { pointFormat: 2 }),
      cloudFile(row([2.001], [2], { gps_time: [9] }), { pointFormat: 1, scale: 0.001, crs: null }),
    ];
    const { paths, warnings } = await runTool("cloud.merge", { cloud });
    const { x, echo, gps_time: times } = await columnsIn(paths.cloud);
    expect([x[1], [...echo], [...times]]).toEqual([expect.closeTo(2.001, 9), [5, NaN], [0, 9]]);
    expect(warnings.join(" ")).toMatch(/no CRS.*gps_time, so those points get 0.*no echo/);
  });

  test("drops duplicates on request, and refuses two coordinate systems", async () => {
    const cloud = [cloudFile(row([1, 2])), cloudFile(row([2, 3]))];
    expect(await keptBy("cloud.merge", { cloud, dropDuplicates: true })).toEqual([1, 2, 3]);
    const elsewhere = [cloud[0], cloudFile(row([1]), { crs: "EPSG:32617" })];
    await expect(runTool("cloud.merge", { cloud: elsewhere })).rejects.toThrow(/25833.*32617/);
    await expect(runTool("cloud.merge", { cloud: scratchFolder() })).rejects.toThrow(/no .las/);
  });
});

test("clipping keeps edges, cuts out holes, and can split by shape", async () => {
  const cloud = cloudFile(row([0, 1, 2, 3, 4, 5, 6, 7]));
  const ring = (west, east, rise) =>
    [west, east, east, west, west].map((x, i) => [x, i === 2 || i === 3 ? rise : -rise]);
  const features = [[ring(0, 4, 2), ring(1, 3, 1)], [ring(4, 5, 1)]].map((coordinates) => ({
    geometry: { type: "Polygon", coordinates },
    attributes: {},
  }));
  const shapes = writeVector(`${scratchFolder()}/plots.gpkg`, { crs: CRS, fields: [] }, features);
  expect(await keptBy("cloud.clip", { cloud, shapes })).toEqual([0, 1, 3, 4, 5]);
  expect(await keptBy("cloud.clip", { cloud, shapes, invert: true })).toEqual([2, 6, 7]);
  expect(await keptBy("cloud.clip", { cloud, shapes, split: true })).toEqual([0, 1, 3, 4, 4, 5]);
  await expect(runTool("cloud.clip", { cloud, extent: [50, 50, 60, 60] })).rejects.toThrow(
    /not overlap/,
  );
});

test("thinning by cells sends a point on an edge east, and lets the first win a tie", async () => {
  const cloud = cloudFile(row([0.25, 0.5, 1, 1.5], [3, 3, 1, 2]));
  expect(await keptBy("cloud.thin", { cloud, method: "highest" })).toEqual([0.25, 1.5]);
  expect(await keptBy("cloud.thin", { cloud, method: "lowest" })).toEqual([0.25, 1]);
  expect(await keptBy("cloud.thin", { cloud, method: "random", fraction: 0.7 })).toHaveLength(3);
});

test("converting transforms x and y, and heights only on request", async () => {
  const cloud = cloudFile({ x: [500000], y: [0], z: [3.048] }, { crs: "EPSG:32633", scale: 0.001 });
  const { paths } = await runTool("cloud.convert", {
    cloud,
    toCrs: "EPSG:4326",
    toVerticalUnit: "foot",
  });
  const { x, z } = await columnsIn(paths.cloud);
  expect([x[0], z[0]]).toEqual([expect.closeTo(15, 7), expect.closeTo(10, 6)]);
  await expect(runTool("cloud.rasterize", { cloud: paths.cloud })).rejects.toThrow(/in degrees/);
});

test("a default of 1 m is converted in a cloud in feet, whose density is still by square metres", async () => {
  const cloud = cloudFile(row([0.5, 3, 4]), { crs: "EPSG:2992" });
  const { paths } = await runTool("cloud.rasterize", { cloud, statistics: "density" });
  const { transform, values } = readRaster(paths.density);
  expect([transform[1], ...values]).toEqual([expect.closeTo(3.28084, 5), 2, 1]);
});

test("a bird is noise, and an empty selection is refused", async () => {
  const x = Array.from({ length: 60 }, (_, i) => i);
  const cloud = cloudFile(
    row(
      x,
      x.map((i) => (i === 20 ? 90 : 0)),
    ),
  );
  const classes = await keptBy("cloud.noise", { cloud, neighbours: 3 }, "classification");
  expect(classes).toEqual(x.map((i) => (i === 20 ? 7 : 0)));
  await expect(runTool("cloud.filter", { cloud, filter: "z < 0" })).rejects.toThrow(
    /no points are left/,
  );
  await expect(runTool("cloud.info", { cloud: scratchFile("a.laz", "<html>") })).rejects.toThrow(
    /LASF/,
  );
});

test("the nearest neighbours are those of a search through all points", () => {
  const random = new Random(1);
  const [x, y, z] = [0, 1, 2].map(() => Float64Array.from({ length: 700 }, () => random.below(12)));
  const [sums, reaches] = [new Float64Array(700), new Float64Array(700)];
  sumNearest({ x, y, z, zFactor: 0.3, count: 9, sums, reaches });
  x.forEach((_, i) => {
    const all = x.map((_, j) => Math.hypot(x[i] - x[j], y[i] - y[j], 0.3 * (z[i] - z[j]))).sort();
    expect(sums[i]).toBeCloseTo(
      all.subarray(0, 9).reduce((a, b) => a + b),
      9,
    );
    expect(reaches[i]).toBeCloseTo(all[8], 9);
  });
});

test("a terrain that states another unit of height than the cloud's is converted", async () => {
  const warningsFor = async (unit, vertical) => {
    const cloud = cloudFile(row([0.5, 1.5]), { vertical });
    const terrain = rasterFile([[1, 1]], { crs: CRS, transform: [0, 1, 0, 1, 0, -1], unit });
    return (await runTool("cloud.rasterize", { cloud, terrain })).warnings.join();
  };
  expect(await warningsFor("feet")).toMatch(/raster.tif are in ft.*cloud.las are in m.* 0.3048\)/);
  expect(await warningsFor("m", { unit: "foot" })).toMatch(/ 3.28084\)/);
  expect(await warningsFor("ft", { unit: "us-foot" })).toBe("");
  expect(await warningsFor(undefined, { unit: "foot" })).toMatch(/states no unit/);
});
