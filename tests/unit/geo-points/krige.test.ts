import { describe, expect, test } from "vitest";
import { fitVariogram } from "../../../app/modules/geo/methods/kriging/fit.ts";
import { semivariance, VARIOGRAM_SHAPES } from "../../../app/modules/geo/methods/kriging/model.ts";
import { empiricalVariogram } from "../../../app/modules/geo/methods/kriging/variogram.ts";
import { krige } from "../../../app/modules/geo/tools/krige.ts";
import { checkParams } from "../../../app/common/validate.ts";
import { anisotropicDistance } from "../../support/kriging.ts";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { openAll } from "../../../app/sdk/inputs/input.ts";
import { quietContext, withInputs } from "../../../app/sdk/run.ts";
import { csvFile } from "../../support/csv.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const wave = (x, y, noise) => 5 + Math.sin(x / 9) + Math.cos(y / 7) + 0.2 * noise;

function madeUp(count, valueAt = wave, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const [x, y] = [100 * random.uniform(), 100 * random.uniform()];
    return [x, y, valueAt(x, y, random.normal())];
  });
}
const columns = (rows) =>
  Object.fromEntries(
    ["x", "y", "z"].map((name, k) => [name, Float64Array.from(rows, (row) => row[k])]),
  );
const table = (rows) => csvFile([["x", "y", "z"], ...rows]);
const paramsOf = (rows, more) => ({
  points: table(rows),
  crs: "EPSG:32633",
  cellSize: 10,
  ...more,
});
const run = (rows, more) => runTool("geo.krige", paramsOf(rows, more));
const raster = (valueAt) =>
  rasterFile(rowsOf(10, 10, valueAt), { transform: [0, 10, 0, 100, 0, -10] });
const GIVEN = { model: "spherical", nugget: 0.1, sill: 1, range: 30 };

function cells(path) {
  using file = new RasterFile(path);
  return file.band().read();
}

describe("the empirical variogram", () => {
  test.each([
    [0, 1],
    [40, 0.4],
  ])("is that of all pairs, at %d° with the ratio %d", (angle, ratio) => {
    const rows = madeUp(200);
    const distance = anisotropicDistance({ angle, ratio });
    const pairs = rows.flatMap((a, i) =>
      rows.slice(0, i).map((b) => a.map((value, k) => value - b[k])),
    );
    const binned = (some, measure) =>
      [0, 1, 2, 3, 4].map((bin) => {
        const inBin = some.filter(([dx, dy]) => Math.ceil(measure(dx, dy) / 8) === bin + 1);
        const mean = (term) =>
          expect.closeTo(inBin.reduce((sum, pair) => sum + term(...pair), 0) / inBin.length, 9);
        return {
          pairs: inBin.length,
          distance: mean((dx, dy) => measure(dx, dy)),
          semivariance: mean((_x, _y, dz) => dz ** 2 / 2),
        };
      });
    const { lags, directions } = empiricalVariogram(columns(rows), {
      cutoff: 40,
      lags: 5,
      angle,
      ratio,
    });
    expect(lags).toEqual(binned(pairs, distance));
    for (const [k, each] of directions.entries()) {
      const sector = pairs.filter(
        ([dx, dy]) => (Math.round((4 * Math.atan2(dx, dy)) / Math.PI) + 4) % 4 === k,
      );
      expect(each.lags).toEqual(binned(sector, Math.hypot));
    }
  });

  test("counts a distance on a bin's upper limit in that bin", () => {
    const line = columns([0, 1, 2, 3, 4].map((i) => [0.1 * i, 0, i]));
    const { lags } = empiricalVariogram(line, { cutoff: 0.3, lags: 3, angle: 0, ratio: 1 });
    expect(lags.map(({ pairs }) => pairs)).toEqual([4, 3, 2]);
  });
});

describe("the fit", () => {
  const lagsOf = (valueAt) =>
    Array.from({ length: 12 }, (_, i) => ({
      pairs: 50,
      distance: 5 * i + 5,
      semivariance: valueAt(5 * i + 5),
    }));

  test.each(VARIOGRAM_SHAPES)("finds a %s model again, whichever part is held", (model) => {
    const truth = { model, nugget: 0.3, sill: 2, range: 23 };
    for (const fixed of [{}, { nugget: 0.3 }, { sill: 2 }, { range: 23 }]) {
      const fit = fitVariogram(
        lagsOf((h) => semivariance(truth, h)),
        VARIOGRAM_SHAPES,
        fixed,
      );
      expect(fit.model).toBe(model);
      for (const name of ["nugget", "sill", "range"]) expect(fit[name]).toBeCloseTo(truth[name], 5);
    }
  });

  test("keeps nugget and sill from falling below 0", () => {
    expect(
      fitVariogram(
        lagsOf((h) => h * h),
        ["spherical"],
      ).nugget,
    ).toBe(0);
    expect(
      fitVariogram(
        lagsOf((h) => 100 - h),
        ["spherical"],
      ).sill,
    ).toBe(0);
  });
});

describe("geo.krige", () => {
  test("beats inverse distance by default, and says how far to trust the map", async () => {
    const { values, notes } = await run(madeUp(150), {
      checkPoints: table(madeUp(50, wave, 2)),
    });
    expect(values.cv.rmse).toBeLessThan(values.cv.idwRmse);
    expect(values.check.points).toBe(50);
    // The automatic models are rougher than these waves, and take the noise for a part of them.
    expect(values.cv.coverage).toBeLessThan(90);
    expect(notes[0]).toMatch(/typically off by .* 150 measured values, so the map is less certain/);
    const smooth = await run(madeUp(150), { model: "gaussian", nugget: 0.04, sill: 1, range: 20 });
    expect(smooth.notes[0]).toMatch(/so the limits are about right/);
  });

  test("brings logarithms back as a lognormal mean, median and limits", async () => {
    const rows = madeUp(30);
    const plain = await run(rows, GIVEN);
    const { paths } = await run(
      rows.map(([x, y, z]) => [x, y, Math.exp(z)]),
      { ...GIVEN, transform: "log" },
    );
    const [value, error] = [plain.paths.raster, plain.paths.standardError].map(
      (path) => cells(path)[44],
    );
    const logOf = (name) => Math.log(cells(paths[name])[44]);
    expect(logOf("median")).toBeCloseTo(value, 5);
    expect(logOf("raster")).toBeCloseTo(value + error ** 2 / 2, 5);
    expect(logOf("upper")).toBeCloseTo(value + 1.959964 * error, 5);
  });

  test("takes the drift's grid, skips points that lack it, and keeps the mask's gaps", async () => {
    const rows = madeUp(80);
    const { values, warnings } = await run(rows, {
      cellSize: undefined,
      drift: raster((column) => (column === 0 ? NaN : column)),
      mask: raster((_, row) => (row === 0 ? NaN : 0)),
    });
    const skipped = rows.filter(([x]) => x < 10).length;
    expect(values).toMatchObject({ columns: 10, cells: 81, skipped, points: 80 - skipped });
    expect(warnings.join()).toMatch(/left out/);
  });

  test("shows the model by its label, and returns its id", async () => {
    const { values, figures } = await run(madeUp(60), { model: "matern" });
    expect(values.model).toBe("matern");
    expect(figures).toContainEqual({ label: "Variogram model", value: "Matérn" });
  });

  test("previews the fit of the run, and follows a typed range", async () => {
    const rows = madeUp(60);
    const preview = (more) => {
      const { params } = checkParams(krige.params, paramsOf(rows, more));
      return withInputs(krige.params, params, quietContext(), async (open) =>
        krige.preview(await openAll(params, open)),
      );
    };
    const [fitted, typed] = [await preview(), await preview({ range: 5 })];
    expect(fitted.figures.at(-1).value).toBe((await run(rows)).values.range);
    expect(typed.figures.at(-1)).toMatchObject({ label: "Range (given)", value: 5 });
    expect(typed.lead.series[1].y).not.toEqual(fitted.lead.series[1].y);
  });

  const rows = madeUp(60);
  test.each([
    ["degrees", rows.map(([x, y, z]) => [x / 10, y / 10, z]), () => ({ crs: "EPSG:4326" })],
    ["positive.* 1 value", [...rows, [1, 1, 0]], () => ({ transform: "log" })],
    ["constant", madeUp(30, () => 0.1), () => ({})],
    ["too few points for", madeUp(2), () => GIVEN],
    ["too few points to fit", madeUp(19), () => ({})],
    ["3 bins, too few", rows, () => ({ lags: 3 })],
    ["collinear.*repeats", rows, () => ({ drift: [raster((i) => i), raster((i) => 3 - 2 * i)] })],
    ["collinear.*same", rows, () => ({ drift: raster(() => 0.1) })],
    ["singular.*nugget", rows, () => ({ model: "gaussian", nugget: 0, sill: 1, range: 500 })],
    ["cannot test the map", rows, () => ({ checkPoints: table(rows) })],
  ])("refuses: %s", async (words, points, more) => {
    await expect(run(points, more())).rejects.toThrow(new RegExp(words));
  });

  test.each([
    ["same position", [...rows, rows[0]], () => ({})],
    ["standard errors about .* too small", rows, () => ({ ...GIVEN, nugget: 0, sill: 0.01 })],
    ["no sill", madeUp(60, (x) => x), () => ({ model: "spherical" })],
    ["little spatial structure", madeUp(100, (_x, _y, noise) => noise), () => ({})],
    ["skewed", madeUp(60, (...at) => Math.exp(2 * wave(...at))), () => ({})],
    ["so far off", madeUp(150), () => ({ extent: [0, 0, 300, 300] })],
    [
      "extrapolated",
      rows.filter(([x]) => x < 60),
      () => ({ ...GIVEN, cellSize: undefined, drift: raster((i) => i) }),
    ],
    ["could predict only", rows, () => ({ radius: 6 })],
  ])("warns: %s", async (words, points, more) => {
    expect((await run(points, more())).warnings.join()).toMatch(new RegExp(words));
  });
});
