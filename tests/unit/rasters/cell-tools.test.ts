import { describe, expect, test } from "vitest";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { cellsIn, SOUTH, WEST } from "./support.ts";

const _ = NaN;

test.each([
  ["nearest", [-3, 0, 3, _]],
  ["truncate", [-2, 0, 2, _]],
  ["floor", [-3, -1, 2, _]],
  ["ceiling", [-2, 0, 3, _]],
])("rounding by %s", async (rounding, expected) => {
  const raster = rasterFile([[-0.25, -0.01, 0.25, _]]);
  const { paths } = await runTool("geo.to-integer", { raster, rounding, factor: 10 });
  expect(cellsIn(paths.raster)).toEqual(expected);
});

test("whole numbers beyond 32 bits are refused", async () => {
  const raster = rasterFile([[-(2 ** 31)]]);
  await expect(runTool("geo.to-integer", { raster })).rejects.toThrow(/range/);
});

describe("calculator", () => {
  const calculate = async (expression, rasters) =>
    cellsIn((await runTool("geo.calculate", { expression, rasters })).paths.raster);

  test("pairs cells by position", async () => {
    const east = rasterFile([[10, 20]], { transform: [WEST + 1, 1, 0, SOUTH + 1, 0, -1] });
    expect(await calculate("a + B", { a: rasterFile([[1, 2]]), b: east })).toEqual([_, 12]);
  });

  test("loses neither digits nor large results to single precision", async () => {
    const ids = rasterFile([[16777216]], { dataType: "int32" });
    expect(await calculate("a + 1", { a: ids })).toEqual([16777217]);
    const single = rasterFile([[100, 0]], { dataType: "float32" });
    expect(await calculate("exp(a)", { a: single })).toEqual([Math.exp(100), 1]);
  });

  test("refuses names that differ only in case", async () => {
    const raster = rasterFile([[1]]);
    await expect(calculate("a", { a: raster, A: raster })).rejects.toThrow(/Rename/);
  });
});

describe("terrain", () => {
  test("has no seams between blocks", async () => {
    const dem = rasterFile(rowsOf(1030, 260, (column, row) => 3 * column + 4 * row));
    const { values } = await runTool("geo.terrain", { dem, slopeUnit: "percent", zFactor: 0.5 });
    expect(values).toEqual({ cells: 1028 * 258, meanSlope: 250, maxSlope: 250 });
  });

  test("measures cells in degrees in metres", async () => {
    // A thousandth of a degree of longitude is 55.80 m long at 60° north.
    const transform = [10, 0.001, 0, 60.0015, 0, -0.001];
    const dem = rasterFile(
      rowsOf(3, 3, (column) => 55.8 * column),
      { crs: "EPSG:4326", transform },
    );
    expect((await runTool("geo.terrain", { dem })).values.meanSlope).toBeCloseTo(45, 3);
  });

  test("refuses a rotated raster", async () => {
    const dem = rasterFile([[1]], { transform: [0, 1, 0.1, 0, 0.1, -1] });
    await expect(runTool("geo.terrain", { dem })).rejects.toThrow(/rotated/);
  });
});

describe("DEM of difference", () => {
  const difference = (params, options?) =>
    runTool("geo.dem-difference", {
      before: rasterFile([[5, 5, 5, 5]], options),
      after: rasterFile([[3, 5.5, 8, 9]], options),
      ...params,
    });

  test("takes an error raster cell by cell", async () => {
    const errorAfter = rasterFile([[0.4, 0.4, 4, _]]);
    const { values, paths } = await difference({ errorBefore: 0.3, errorAfter });
    expect(values).toMatchObject({
      cells: 3,
      levelOfDetection: null,
      erosionVolume: 2,
      erosionError: expect.closeTo(0.5, 12),
      depositionVolume: 0,
      rawDepositionVolume: 3.5,
    });
    expect(cellsIn(paths.detected)).toEqual([-2, _, _, _]);
  });

  test("its volume chart adds up to the budget", async () => {
    const { values, charts } = await difference({ minChange: 1 });
    const totals = charts[2].series.map(({ counts }) => counts.reduce((sum, each) => sum + each));
    expect(totals).toEqual([0.5, values.erosionVolume, values.depositionVolume]);
  });

  test("refuses two thresholds, one error alone, and degrees", async () => {
    await expect(difference({ minChange: 1, errorBefore: 1, errorAfter: 1 })).rejects.toThrow(
      /both/,
    );
    await expect(difference({ errorBefore: 1 })).rejects.toThrow(/errorAfter/);
    const inDegrees = { crs: "EPSG:4326", transform: [0, 1, 0, 1, 0, -1] };
    await expect(difference({}, inDegrees)).rejects.toThrow(/degrees/);
  });
});

describe("heights in another unit than the map's", () => {
  const dem = (unit, height = 1) =>
    rasterFile(
      rowsOf(3, 3, () => height),
      { unit },
    );

  test("are converted in the volumes of a difference", async () => {
    const params = { before: dem("US survey foot"), after: dem("ft", 2) };
    const { figures, warnings } = await runTool("geo.dem-difference", params);
    expect(figures[0].unit).toBe("m³");
    expect(warnings).toEqual([expect.stringMatching(/heights .* in ft, and the map is in m/)]);
  });

  test("are warned of between two surveys", async () => {
    const run = (after) => runTool("geo.dem-difference", { before: dem("metre"), after });
    expect((await run(dem("ft"))).warnings.join()).toMatch(
      /in ft, and those of .* in m, so they were converted/,
    );
    const { figures, warnings } = await run(dem("m"));
    expect([figures[0].unit, warnings]).toEqual(["m³", []]);
  });

  test("are converted for slopes, unless a factor is given", async () => {
    const run = async (params) =>
      (await runTool("geo.terrain", { dem: dem("ft"), ...params })).warnings;
    expect((await run({})).join()).toMatch(/converted \(× 0.3048\)/);
    expect(await run({ zFactor: 0.3048 })).toEqual([]);
  });
});
