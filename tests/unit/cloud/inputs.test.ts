import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { loadTool } from "../../../app/engine/registry.ts";
import { cloudOfColumns, openCloud, straysOf, surveyCloud } from "../../../app/io/cloud/index.ts";
import { spatialReference } from "../../../app/io/crs/crs.ts";
import { verticalSystem } from "../../../app/io/crs/vertical.ts";
import { RasterFile, writeRaster } from "../../../app/io/raster/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { planTiles } from "../../../app/sdk/clouds/index.ts";
import { cloudFile, columnsIn } from "../../support/clouds.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";

const crs = "EPSG:32633";
const [WEST, SOUTH] = [500_000, 5_000_000];

/** Points at random on a level square. */
function square(count, side, z = 100) {
  const random = new Random(1);
  const along = (start) =>
    Float64Array.from({ length: count }, () => start + 0.01 + random.below(100 * side - 1) / 100);
  return { x: along(WEST), y: along(SOUTH), z: new Float64Array(count).fill(z) };
}

function withStray(columns, place = 7) {
  columns.y[place] = SOUTH + 900_000;
  return columns;
}

const warningsOf = ({ warnings }) => warnings.join("\n");

describe("stray points", () => {
  const file = cloudFile(withStray(square(4000, 20)), { crs });

  test("set no extent, and are named with their positions", async () => {
    const raster = await runTool("cloud.rasterize", { cloud: file });
    expect(raster.values).toMatchObject({ columns: 20, rows: 20, points: 3999 });
    expect(warningsOf(raster)).toMatch(/1 stray point.*point 8 \(5000\d\d[.\d]*, 5900000\)/);
    const info = await runTool("cloud.info", { cloud: file });
    expect(info.values.points).toBe(4000);
    expect(info.values.density).toBeCloseTo(10, 1);
    expect(warningsOf(info)).toMatch(/stray/);
  });

  test.each([
    ["forest.ground", {}],
    ["cloud.retile", {}],
    ["cloud.merge", { dropDuplicates: true }],
  ])("stay in the cloud that %s writes", async (tool, params) => {
    const result = await runTool(tool, { cloud: file, ...params });
    expect((await columnsIn(result.paths.cloud)).y).toContain(SOUTH + 900_000);
    expect(warningsOf(result)).toMatch(/stray/);
  });

  test("hide no other noise", async () => {
    const columns = square(4000, 20);
    columns.z[3] = 130;
    const cloud = cloudFile(withStray(columns), { crs });
    const { paths } = await runTool("cloud.noise", { cloud });
    const { classification } = await columnsIn(paths.cloud);
    expect([classification[3], classification[7]]).toEqual([7, 7]);
  });

  function counting(columns) {
    const plain = cloudOfColumns(columns, { name: "made-up", crs });
    const read = [];
    const batches = (options) => (read.push(...options.blocks), plain.batches(options));
    const cloud = { ...plain, batches, files: [{}] };
    surveyCloud(cloud);
    read.length = 0;
    return { cloud, read };
  }

  test("cost a sound cloud no reading, and another only that of their block", () => {
    const sound = counting(square(120_000, 100));
    expect(straysOf(sound.cloud).list).toEqual([]);
    expect(sound.read).toEqual([]);
    const { cloud, read } = counting(withStray(square(120_000, 100), 60_000));
    expect(straysOf(cloud).list).toMatchObject([{ index: 60_000, block: 1 }]);
    expect(new Set(read)).toEqual(new Set([1]));
    expect(planTiles(cloud, { tileSize: 500 }).tiles.length).toBeLessThanOrEqual(5);
  });

  test("are not the points of a second site", () => {
    const columns = square(4000, 20);
    for (let i = 0; i < 200; i++) columns.x[i] += 5000;
    expect(straysOf(counting(columns).cloud).list).toEqual([]);
  });
});

describe("heights", () => {
  const textOf = (header, heights) =>
    [header, ...heights.map((z, i) => `${WEST + i + 0.5},${SOUTH + 0.5},${z}`)].join("\n");

  test("a gap code in a text cloud is left out", async () => {
    const cloud = scratchFile("points.csv", textOf("x,y,z", [10, -9999, 12]));
    const result = await runTool("cloud.info", { cloud, crs });
    expect(result.values.attributes.z).toMatchObject({ count: 2, mean: 11 });
    expect(warningsOf(result)).toMatch(/1 point with the value -9999/);
  });

  test("the unit in a column's header is applied", async () => {
    const cloud = scratchFile("points.csv", textOf("x,y,z (cm)", [1000, -9999, 1200]));
    fs.writeFileSync(cloud.replace(/csv$/, "prj"), spatialReference(crs).toWKT());
    const { values } = await runTool("cloud.info", { cloud });
    expect(values.attributes.z).toMatchObject({ count: 2, mean: 11 });
  });

  test("a terrain in feet is converted to the cloud's metres", async () => {
    const terrain = scratchFile("terrain.tif", "");
    const grid = { columns: 2, rows: 2, transform: [WEST, 10, 0, SOUTH + 20, 0, -10], crs };
    writeRaster(terrain, { ...grid, values: new Float64Array(4).fill(300) }, { unit: "ft" });
    const cloud = cloudFile(square(400, 20), { crs });
    const result = await runTool("forest.normalize", { cloud, terrain });
    expect(result.values.meanHeight).toBeCloseTo(100 - 91.44, 6);
    expect(warningsOf(result)).toMatch(/in ft.*in m.*converted/);
  });

  test("a raster states the cloud's unit of height and keeps its datum", async () => {
    const vertical = { unit: "us-foot", epsg: 6360 };
    const cloud = cloudFile(square(4000, 20), { crs: "EPSG:26910", vertical });
    const { paths } = await runTool("cloud.rasterize", { cloud });
    using raster = new RasterFile(paths.max);
    expect(raster.band().unit).toBe("US survey foot");
    expect(verticalSystem(raster.grid.crs).datum).toMatch(/North American Vertical Datum 1988/);
    expect(await openCloud(paths.max)).toMatchObject({ crs: "EPSG:26910", vertical });
  });
});

describe("settings that make nonsense of the data", () => {
  const sparse = cloudFile(square(3600, 60, 3), { crs });

  test.each(["las", "csv"])("a step near the cloud's width is refused for %s", async (format) => {
    await expect(runTool("cloud.convert", { cloud: sparse, scale: 50, format })).rejects.toThrow(
      /coordinate step.*only 59.97 wide/,
    );
  });

  test("a mostly empty canopy model is warned of by each tool that meets it", async () => {
    const canopy = await runTool("forest.canopy", { cloud: sparse });
    const tops = await runTool("forest.tree-tops", canopy.next[0].params);
    const crowns = await runTool("forest.crowns", tops.next[0].params);
    expect(crowns.context).toMatchObject([
      { source: { path: tops.paths.tops }, place: "above" },
      { place: "below" },
    ]);
    for (const result of [canopy, tops, crowns]) {
      expect(warningsOf(result)).toMatch(/empty \(about 7\d %.*cell size of 2 m/);
    }
    const { cellSize } = await (await loadTool("forest.canopy")).suggest({ cloud: [sparse] });
    expect(cellSize).toBe(2);
    const coarse = await runTool("forest.canopy", { cloud: sparse, cellSize });
    expect(coarse.warnings).toEqual([]);
    const everyCell = await runTool("forest.tree-tops", coarse.next[0].params);
    expect(warningsOf(everyCell)).toMatch(/every cell.*window of 6 m/);
  });

  test("water that becomes ground is warned of, and the cure keeps it", async () => {
    const classification = Array.from({ length: 400 }, (_, i) => (i < 30 ? 9 : 1));
    const cloud = cloudFile({ ...square(400, 20), classification }, { crs });
    expect(warningsOf(await runTool("forest.ground", { cloud }))).toMatch(/30 points of water/);
    const kept = await runTool("forest.ground", { cloud, ignoreClasses: [9] });
    expect(kept.values.ground).toBe(370);
    expect(kept.warnings).toEqual([]);
  });

  test("a plot half off the cloud is named, and a whole one is not", async () => {
    const rows = [`whole,${WEST + 30},${SOUTH + 30}`, `edge,${WEST + 60},${SOUTH + 30}`];
    const plots = scratchFile("plots.csv", ["name,x,y", ...rows].join("\n"));
    const params = { cloud: sparse, plots, plotsCrs: crs, radius: 10, idField: "name" };
    const result = await runTool("forest.plot-metrics", params);
    expect(warningsOf(result)).toMatch(/only part of 1 plot: edge \(about 50 %\)/);
  });
});
