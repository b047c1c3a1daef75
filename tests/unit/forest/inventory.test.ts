import { describe, expect, test } from "vitest";
import { RasterWriter } from "../../../app/io/raster/index.ts";
import { studentLimit } from "../../../app/math/statistics/distributions.ts";
import { ProductSums } from "../../../app/math/statistics/least-squares.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { bestSubset } from "../../../app/modules/forest/methods/best-subset.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { scratchFolder } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { box, cellsIn, layerFile, SOUTH, WEST } from "../rasters/support.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const run = (params) => runTool("forest.inventory", params);

/** Made-up plots, whose least-squares line is exactly 50 + 10 h, with residuals of ±6. */
const PLOTS = [10, 10, 15, 15, 20, 20, 25, 25].map((h, i) => ({
  plot: `P${i}`,
  x: WEST + 10 + 20 * i,
  y: SOUTH + 10,
  p_95: h,
  volume: 50 + 10 * h + (i % 2 ? 6 : -6),
}));
const tableOf = (rows) => csvFile([Object.keys(rows[0]), ...rows.map(Object.values)]);
const plotsWith = (change = () => ({})) => ({
  plots: tableOf(PLOTS.map((plot, i) => ({ ...plot, ...change(plot, i) }))),
  plotsCrs: "EPSG:32633",
  field: "volume",
});

/** One row of cells of 20 map units. */
function metricsFile(heights, crs = "EPSG:32633") {
  const grid = {
    columns: heights.length,
    rows: 1,
    crs,
    transform: [WEST, 20, 0, SOUTH + 20, 0, -20],
  };
  const writer = new RasterWriter(`${scratchFolder()}/metrics.tif`, grid, { bands: ["p_95"] });
  writer.write({ column: 0, row: 0, columns: heights.length, rows: 1 }, Float64Array.from(heights));
  writer.close();
  return writer.path;
}

test("Student's limits are those of the closed forms", () => {
  expect(studentLimit(0.95, 1)).toBeCloseTo(Math.tan(0.475 * Math.PI), 9);
  expect(studentLimit(0.9, 2)).toBeCloseTo(0.9 * Math.sqrt(2 / (1 - 0.81)), 9);
});

test("the search finds the subset that fitting each in turn finds", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 20; trial++) {
    const sums = new ProductSums(8);
    for (let plot = 0; plot < 40; plot++) {
      const shared = (trial / 6) * random.uniform();
      const x = Array.from({ length: 6 }, () => shared + random.uniform());
      sums.add(Float64Array.of(1, ...x, x[0] - x[2] + x[3] + x[5] + random.uniform()));
    }
    const subsets = Array.from({ length: 63 }, (_, i) =>
      [1, 2, 3, 4, 5, 6].filter((j) => ((i + 1) >> (j - 1)) & 1),
    );
    const inflation = (j, set) =>
      sums.residualSum(j, j, [0]) / sums.residualSum(j, j, [0, ...set.filter((k) => k !== j)]);
    const bic = (set) =>
      40 * Math.log(sums.residualSum(7, 7, [0, ...set])) + set.length * Math.log(40);
    const [best] = subsets
      .filter((set) => set.length <= 4 && set.every((j) => inflation(j, set) <= 5))
      .sort((a, b) => bic(a) - bic(b));
    expect(bestSubset(sums, 6, 4)).toEqual(best.map((j) => j - 1));
  }
});

describe("forest.inventory", () => {
  const leverages = PLOTS.map(({ p_95 }) => 1 / 8 + (p_95 - 17.5) ** 2 / 250);
  const leftOut = leverages.map((leverage) => 6 / (1 - leverage));

  test("fits and tests a line as the closed forms do", async () => {
    const { values, paths, notes, warnings } = await run(plotsWith());
    expect(values.coefficients).toEqual(near([50, 10]));
    expect(values.sigma).toBeCloseTo(Math.sqrt(48), 9);
    expect(values.cv.rmse).toBeCloseTo(Math.sqrt(sum(leftOut.map((e) => e * e)) / 8), 9);
    const shifts = PLOTS.map(({ p_95 }, i) => ((p_95 - 17.5) * leftOut[i]) / 250);
    expect(columnsOf(paths.coefficients).se[1]).toBeCloseTo(Math.hypot(...shifts), 6);
    expect(notes.join()).toMatch(/typically off by 8.22 per ha/);
    expect(warnings.join()).toMatch(/few plots/);
  });

  test("sums a stand across blocks, with its part cells and its correlation", async () => {
    const metrics = metricsFile(new Array(1100).fill(17.5));
    const stands = layerFile([[box(10, 0, 21000, 20)], [box(30000, 0, 30020, 20)]]);
    const { paths, warnings } = await run({ ...plotsWith(), metrics, stands, design: "random" });
    const table = columnsOf(paths.table);
    const modelVariance = sum(leftOut.map((e) => (e / 8) ** 2));
    expect(table.covered_ha).toEqual(near([1049.5 * 0.04, 0], 6));
    expect(table.mean).toEqual(near([225, null], 6));
    expect(table.se[0]).toBeCloseTo(Math.sqrt(modelVariance + 48 * (0.25 + 0.75 / 1049.5)), 6);
    expect(table.assisted_se[0]).toBeCloseTo(Math.sqrt((8 / 7) * modelVariance), 6);
    expect(warnings.join()).toMatch(/no prediction.*assumed/);
  });

  test("gives hectares on a map in feet", async () => {
    const { values } = await run({ ...plotsWith(), metrics: metricsFile([20], "EPSG:2222") });
    expect(values.area.total).toBeCloseTo((250 * (20 * 0.3048) ** 2) / 1e4, 9);
  });

  test("flags and tells of cells that the model cannot be trusted with", async () => {
    const metrics = metricsFile([20, -9, 90, NaN]);
    const { paths, warnings } = await run({ ...plotsWith(() => ({ area: 100 })), metrics });
    expect(cellsIn(paths.raster)).toEqual([250, -40, 950, NaN]);
    expect(cellsIn(paths.extrapolation)).toEqual([0, 1, 1, NaN]);
    expect(warnings.join()).toMatch(/extrapolated.*negative.*greatest measured.*plot area/);
    const logged = await run({ ...plotsWith(), metrics, transform: "log-log" });
    expect(logged.warnings.join()).toMatch(/no prediction in 1 cell/);
  });

  test("drops a plot with a gap code, and names it", async () => {
    const { values, warnings } = await run(plotsWith((_, i) => i === 3 && { volume: -9999 }));
    expect(values.plots).toBe(7);
    expect(warnings.join()).toMatch(/dropped.*P3/);
  });

  test("sums trees by name or by place, and never takes an empty cell for 0", async () => {
    const trees = PLOTS.slice(1).flatMap(({ plot, x, y }, i) => [
      { plot, x, y, v: i === 6 ? "" : i + 1, alive: 1 },
      { plot, x: x + 1, y, v: 50, alive: 0 },
    ]);
    const given = {
      ...plotsWith(),
      field: undefined,
      treeValue: "v",
      treeFilter: "alive == 1",
      radius: 5,
    };
    for (const rows of [
      trees,
      trees.map((tree) => ({ x: tree.x, y: tree.y, v: tree.v, alive: tree.alive })),
    ]) {
      const { paths, warnings } = await run({ ...given, trees: tableOf(rows) });
      const expected = [0, 1, 2, 3, 4, 5, 6].map((v) => (v * 1e4) / (25 * Math.PI));
      expect(columnsOf(paths.validation).observed).toEqual(near(expected, 4));
      expect(warnings.join()).toMatch(/No tree counts.*P0.*dropped.*P7/);
    }
  });

  test.each([
    [/either/, () => ({ ...plotsWith(), field: undefined })],
    [/Measured value/, () => ({ plots: layerFile([[box(0, 0, 20, 20)]]) })],
    [/duplicate/, () => plotsWith(() => ({ plot: "A" }))],
    [/too few/, () => ({ ...plotsWith((_, i) => ({ cluster: i % 2 })), groupField: "cluster" })],
    [
      /collinear/,
      () => ({
        ...plotsWith(({ p_95 }) => ({ feet: p_95 / 0.3048 })),
        predictors: ["p_95", "feet"],
      }),
    ],
    [/positive/, () => ({ ...plotsWith((_, i) => i === 0 && { volume: 0 }), transform: "log" })],
    [/predict itself/, () => ({ ...plotsWith(), predictors: ["volume"] })],
    [/numeric|number/, () => plotsWith((_, i) => ({ volume: `much ${i}` }))],
    [/letter case/, () => ({ ...plotsWith(), measurements: tableOf([{ plot: "p1", volume: 1 }]) })],
    [
      /hectares/,
      () => ({
        ...plotsWith(() => ({ area: 0.04 })),
        field: undefined,
        trees: tableOf(PLOTS),
        treeValue: "volume",
      }),
    ],
    [
      /overlap by 0.02 ha/,
      () => ({
        ...plotsWith(),
        metrics: metricsFile([20, 20]),
        stands: layerFile([[box(0, 0, 30, 20)], [box(20, 0, 40, 20)]]),
      }),
    ],
  ])("refuses with %s", async (message, params) => {
    await expect(run(params())).rejects.toThrow(message);
  });
});
