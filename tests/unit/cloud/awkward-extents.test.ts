// Clouds that leave most of their box empty give the values of their parts, and cost no more.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { cloudOfColumns, openCloud } from "../../../app/io/cloud/index.ts";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { extentOf, toCell, wholeOf } from "../../../app/math/grid/grid.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { spacingsOf } from "../../../app/modules/roughness/patch.ts";
import { gridOver, planTiles, proposeCellSize } from "../../../app/sdk/clouds/index.ts";
import { roughDensity, surveyedDensity } from "../../../app/sdk/clouds/index.ts";
import { silent } from "../../../app/common/feedback.ts";
import { cloudFile, columnsIn } from "../../support/clouds.ts";
import { columnsOf } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";
import { layerFile } from "../rasters/support.ts";

const crs = "EPSG:32633";
const [WEST, SOUTH] = [400_000, 5_000_000];

/** `place` is given two random shares, and the point's number. No point lies on a cell's edge. */
function pointsAt(count, place) {
  const random = new Random(1);
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(count));
  const offEdge = (value) => (2 * Math.floor(50 * value) + 1) / 100;
  for (let i = 0; i < count; i++) {
    const [east, north] = place(random.uniform(), random.uniform(), i).map(offEdge);
    [x[i], y[i], z[i]] = [WEST + east, SOUTH + north, random.below(2000) / 100];
  }
  return { x, y, z };
}

const SITE_POINTS = 4000;
const site = (east, north) => pointsAt(SITE_POINTS, (u, v) => [east + 20 * u, north + 20 * v]);
const joined = (a, b) =>
  Object.fromEntries(
    ["x", "y", "z"].map((name) => [name, Float64Array.of(...a[name], ...b[name])]),
  );
const corridor = (count, length) =>
  pointsAt(count, (_, v, i) => [(length * i) / count + 10 * v, (length * i) / count]);

/** The cells of every band that lie in another raster's extent. */
function cellsOver(file, other = file) {
  using raster = new RasterFile(file);
  using part = new RasterFile(other);
  const [west, , , north] = extentOf(part.grid);
  const [column, row] = toCell(raster.grid.transform, west, north).map(Math.round);
  return Array.from({ length: raster.bands }, (_, i) => [
    ...raster.band(i + 1).read({ ...wholeOf(part.grid), column, row }),
  ]);
}

describe.each([
  ["to the east", 600_000, 0],
  ["to the north-east", 40_000, 40_000],
])("a second site far %s", (_, east, north) => {
  const sites = [site(0, 0), site(east, north)];
  const [both, ...alone] = [joined(...sites), ...sites].map((each) => cloudFile(each, { crs }));

  test.each([
    ["roughness.map", { cellSize: 4, rasters: ["sigma", "n"] }, ["sigma", "n", "relief"]],
    ["forest.grid-metrics", { cellSize: 4 }, ["raster"]],
    ["cloud.rasterize", { cellSize: 2, statistics: ["max", "count"] }, ["max", "count"]],
  ])("has the cells in %s that it has alone", async (tool, params, outputs) => {
    const whole = await runTool(tool, { cloud: both, ...params });
    expect(whole.warnings.join()).not.toMatch(/stray/);
    for (const cloud of alone) {
      const { paths } = await runTool(tool, { cloud, ...params });
      for (const name of outputs) {
        expect(cellsOver(whole.paths[name], paths[name])).toEqual(cellsOver(paths[name]));
      }
    }
  });

  test("leaves counts of 0 between the two, and no heights", async () => {
    const request = { cloud: both, cellSize: 2, statistics: ["count", "max"] };
    const { paths, values, charts } = await runTool("cloud.rasterize", request);
    const between = { column: values.columns >> 1, row: values.rows >> 1, columns: 2, rows: 1 };
    using counts = new RasterFile(paths.count);
    using heights = new RasterFile(paths.max);
    expect([...counts.band(1).read(between)]).toEqual([0, 0]);
    expect([...heights.band(1).read(between)]).toEqual([NaN, NaN]);
    const cells = values.columns * values.rows;
    expect(charts[0].series[0].counts.reduce((sum, count) => sum + count)).toBe(cells);
    expect(charts[0].rules[0].value * cells).toBeCloseTo(2 * SITE_POINTS, 3);
    expect(fs.statSync(paths.max).size).toBeLessThan(1e6);
  });

  test("has the proposals that it has alone", async () => {
    const cloud = await openCloud(both);
    expect(proposeCellSize(cloud, 0.5)).toBe(0.5);
    // Ten points to the square metre lie 0.32 m apart.
    expect(Math.abs(spacingsOf(cloud, 1) - 0.32)).toBeLessThan(0.04);
  });

  test("covers only part of a plot across its edge", async () => {
    const plotAt = (left) => {
      const ring = [0, 1, 1, 0, 0].map((right, i) => [
        WEST + left + 16 * right,
        SOUTH + 2 + 16 * (i % 4 > 1),
      ]);
      return [{ type: "Polygon", coordinates: [ring] }, {}];
    };
    const plots = await layerFile([plotAt(2), plotAt(12)]);
    const { warnings } = await runTool("forest.plot-metrics", { cloud: both, plots });
    expect(warnings.join()).toMatch(/only part of 1 plot: 2 \(about 50 %\)/);
  });

  test("adds its own pairs of neighbours, and no others", async () => {
    const tableOf = async (tool, cloud, params) =>
      columnsOf((await runTool(tool, { cloud, ...params })).paths.table);
    const pairsIn = async (cloud) =>
      (await tableOf("roughness.variogram", cloud, { lag: 0.37, lags: 5 })).pairs;
    expect(await pairsIn(both)).toEqual((await pairsIn(alone[0])).map((pairs) => 2 * pairs));
    const neighboursIn = async (cloud) =>
      (await tableOf("roughness.point-roughness", cloud, { radius: 1.5 })).neighbours;
    const own = await neighboursIn(alone[0]);
    expect(await neighboursIn(both)).toEqual([...own, ...own]);
  });
});

test("every cell of a corridor's grid has its count", async () => {
  const points = corridor(30_000, 3000);
  const request = { cloud: cloudFile(points, { crs }), cellSize: 1, statistics: ["count"] };
  using raster = new RasterFile((await runTool("cloud.rasterize", request)).paths.count);
  const { grid } = raster;
  const counts = raster.band(1).read(wholeOf(grid));
  points.x.forEach((x, i) => {
    const [column, row] = toCell(grid.transform, x, points.y[i]).map(Math.floor);
    counts[row * grid.columns + column]--;
  });
  expect(counts.findIndex((left) => left !== 0)).toBe(-1);
});

describe("the density", () => {
  const opened = (columns) => openCloud(cloudFile(columns, { crs }));

  test("of a corridor is that within it", async () => {
    const cloud = await opened(corridor(200_000, 2000));
    for (const density of [roughDensity(cloud), surveyedDensity(cloud)]) {
      expect(density).toBeGreaterThan(7);
      expect(density).toBeLessThan(10);
    }
  });

  test("counts all the blocks that lie on the same ground", () => {
    const sites = joined(site(0, 0), site(20_000, 20_000));
    const one = cloudOfColumns(sites, { name: "made-up", crs });
    const blocks = Array(20).fill(one.blocks[0]);
    function* batches(options) {
      yield* one.batches({ ...options, blocks: (options.blocks ?? blocks).map(() => 0) });
    }
    const density = surveyedDensity({ ...one, files: [{}], blocks, batches });
    expect(density).toBeGreaterThan(160);
    expect(density).toBeLessThan(210);
  });

  test("of points that fill their box is that of the box", async () => {
    const cloud = await opened(site(0, 0));
    expect(roughDensity(cloud)).toBeCloseTo(10, 1);
    expect(surveyedDensity(cloud)).toBe(roughDensity(cloud));
  });
});

test("two far sites can be aligned by a shift, and are told so", async () => {
  const hilly = ({ x, y }, rise) => {
    const z = x.map((_, i) => rise + Math.sin(x[i] / 2) + Math.cos(y[i] / 3));
    return cloudFile({ x, y, z }, { crs });
  };
  const sites = joined(site(0, 0), site(20_000, 20_000));
  const clouds = { reference: hilly(sites, 0), cloud: hilly(sites, 0.2) };
  await expect(runTool("cloud.align", clouds)).rejects.toThrow(/along one line.*Shift only/);
  const { values } = await runTool("cloud.align", { ...clouds, motion: "shift" });
  expect(values.shiftZ).toBeCloseTo(-0.2, 2);
});

describe("the tiles of a plan", () => {
  function shareOfGrid(columns) {
    const cloud = { ...cloudOfColumns(columns, { name: "made-up", crs }), files: [{}] };
    const { grid, tiles } = planTiles(cloud, { grid: gridOver(cloud, { cellSize: 1 }, silent) });
    const cells = tiles.reduce((sum, { window }) => sum + window.columns * window.rows, 0);
    return { share: cells / (grid.columns * grid.rows), tiles: tiles.length };
  }

  test("follow two sites that share a block, and a corridor", () => {
    expect(shareOfGrid(joined(site(0, 0), site(20_000, 20_000))).share).toBeLessThan(0.001);
    expect(shareOfGrid(corridor(100_000, 5000)).share).toBeLessThan(0.15);
  });

  test("stay large where the points fill their box", () => {
    const plain = pointsAt(5000, (u, v) => [2000 * u, 2000 * v]);
    expect(shareOfGrid(plain)).toEqual({ share: 1, tiles: 1 });
  });
});

test("a clip by 100,000 vertices keeps the points that the outline's equation holds", async () => {
  const radiusAt = (angle) => 8 + Math.sin(50 * angle);
  const ring = Array.from({ length: 100_001 }, (_, i) => {
    const angle = (2 * Math.PI * (i % 100_000)) / 100_000;
    const radius = radiusAt(angle);
    return [WEST + 10 + radius * Math.cos(angle), SOUTH + 10 + radius * Math.sin(angle)];
  });
  const points = site(0, 0);
  const shapes = await layerFile([[{ type: "Polygon", coordinates: [ring] }, {}]]);
  const { paths } = await runTool("cloud.clip", { cloud: cloudFile(points, { crs }), shapes });
  const inside = points.z.filter((_, i) => {
    const [x, y] = [points.x[i] - WEST - 10, points.y[i] - SOUTH - 10];
    return Math.hypot(x, y) < radiusAt(Math.atan2(y, x));
  });
  const inHundredths = (heights) => Array.from(heights, (z) => Math.round(100 * z));
  expect(inHundredths((await columnsIn(paths.cloud)).z)).toEqual(inHundredths(inside));
});
