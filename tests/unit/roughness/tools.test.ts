import { expect, test } from "vitest";
import { checkParams } from "../../../app/common/validate.ts";
import { openCloud, readColumns } from "../../../app/io/cloud/index.ts";
import { readSurface } from "../../../app/io/surface/index.ts";
import { map } from "../../../app/modules/roughness/tools/map.ts";
import { quietContext, withInputs } from "../../../app/sdk/run.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { cellsIn } from "../rasters/support.ts";
import { columnsIn, expectNear, selfAffine, sum, TAU } from "../surface/support.ts";
import { EAST, gridded, NORTH, scattered, survey } from "./support.ts";

const run = (tool, params) => runTool(`roughness.${tool}`, params);
const patchOf = (side, resolution) => ({
  extent: [EAST, NORTH, EAST + side, NORTH + side],
  resolution,
});

/** Of amplitude 0.1 and wavelength 0.8, travelling towards an azimuth of 30°. */
const ripples = (x, y) => 0.1 * Math.sin((TAU * (x / 2 + y * Math.sqrt(0.75))) / 0.8);

test.each([
  ["half", 0.199, "nearest"],
  ["e-fold", 0.215, "linear"],
  ["zero", 0.234, "nearest"],
])(
  "ripples have the statistics of a sinusoid, with the lengthscale to %s",
  async (lengthscale, share, gridding) => {
    const given = {
      ...survey(gridded(128, 0.05, ripples)),
      ...patchOf(6.4, 0.05),
      lengthscale,
      gridding,
    };
    const { values } = await run("spectrum", given);
    const wanted = {
      ...{
        sigma: 0.1 / Math.SQRT2,
        rmsMoment: 0.1 / Math.SQRT2,
        rmsSpectrum: 0.1 / Math.SQRT2,
        kurtosis: -1.5,
      },
      ...{ wavelengthDominant: 0.8, wavelengthPeak: 0.8, period01: 0.8, period02: 0.8 },
      ...{
        zeroCrossings: 2.5,
        extrema: 2.5,
        direction: 30,
        anisotropy: 1,
        lengthscale: share * 0.8,
      },
    };
    for (const [name, value] of Object.entries(wanted)) {
      expect(Math.abs(values[name] / value - 1), name).toBeLessThan(0.025);
    }
  },
);

test("with no taper, the 2D spectrum sums to the variance", async () => {
  const cloud = survey(gridded(31, 0.25, (x, y) => Math.sin(x * y * y)));
  const { values, paths } = await run("spectrum", {
    ...cloud,
    ...patchOf(7.75, 0.25),
    taper: "none",
  });
  const { dx, dy, values: power } = readSurface(paths.spectrum2d);
  expectNear([values.m0, sum(power) * dx * dy], [values.sigma ** 2, values.sigma ** 2]);
});

test.each([0.2, 0.5, 0.8])(
  "a self-affine bed gives back its Hurst exponent of %f",
  async (hurst) => {
    const heightAt = selfAffine(128, hurst);
    const cloud = survey(gridded(128, 0.5, (_x, _y, column, row) => heightAt(column, row)));
    const given = { ...cloud, ...patchOf(64, 0.5), detrend: "mean", minWavelength: 1.05 };
    for (const smoothing of [0, 1]) {
      const { values } = await run("spectrum", { ...given, taper: "none", smoothing });
      expect(Math.abs(values.hurst - hurst)).toBeLessThan(0.02);
      expect(values.fractalDimension).toBeCloseTo(3 - values.hurst, 12);
    }
  },
);

test("a patch that has no spectrum is refused with the reason", async () => {
  const rough = survey(gridded(20, 1, ripples));
  await expect(run("spectrum", { ...rough, resolution: 4 })).rejects.toThrow(/resolution/);
  await expect(run("spectrum", { ...rough, ...patchOf(60, 1) })).rejects.toThrow(/coverage/);
  await expect(run("spectrum", survey(gridded(20, 1, (x) => x)))).rejects.toThrow(/flat/);
  await expect(run("spectrum", { ...rough, crs: "EPSG:4326" })).rejects.toThrow(/degrees/);
});

test("a map tells ripples from a smooth slope, and a click gives the same window's spectrum", async () => {
  const bed = (x, y, random) => 0.2 * x + (x < 4 ? ripples(x, y) : 0) + 0.002 * random.normal();
  const given = { ...survey(scattered(20_000, 8, bed)), cellSize: 4, detrend: "ols" };
  const { values, paths } = await run("map", given);
  expect(values).toMatchObject({
    points: 20_000,
    windows: 4,
    spectralWindows: 4,
    columns: 2,
    rows: 2,
  });
  expectNear(cellsIn(paths.sigma), [0.0707, 0.002, 0.0707, 0.002], 0.002);
  const table = columnsIn(paths.table);
  expectNear([table.wavelength_dominant[0], table.wavelength_dominant[2]], [0.8, 0.8], 0.02);
  expect(sum(table.n)).toBe(20_000);

  const { params } = checkParams(map.params, given);
  for (const place of [{ point: [EAST + 1, NORTH + 3] }, { row: 2 }]) {
    const { lead, figures, charts } = await withInputs(map.params, params, quietContext(), (open) =>
      map.inspect(params, { output: "sigma", outputs: paths, ...place }, open),
    );
    expect(figures.find(({ label }) => label === "Spectral slope").value).toBeCloseTo(
      table.slope[2],
      9,
    );
    expect(lead.title).toBe(`Power spectrum, slope ${table.slope[2].toFixed(2)}`);
    expect(charts.map(({ title }) => title)).toEqual(["2D spectrum", "Autocorrelation"]);
  }
});

test.each(["square", "circle"])(
  "a %s window holds the points that it should, edges included",
  async (shape) => {
    const points = scattered(900, 6, (x, y) => x * y).map(([x, y, z]) => [
      Math.round(4 * x) / 4,
      Math.round(4 * y) / 4,
      z,
    ]);
    const given = {
      ...survey(points),
      cellSize: 1,
      overlap: 150,
      shape,
      statistics: "spatial",
      minPoints: 4,
    };
    const offsetsFrom = (table, i) =>
      points.map(([x, y, z]) => [EAST + x - table.x[i], NORTH + y - table.y[i], z]);
    const distance = ([x, y]) =>
      shape === "circle" ? Math.sqrt(x * x + y * y) : Math.max(Math.abs(x), Math.abs(y));
    const holds = (p) =>
      distance(p) <= 1.25 && (shape === "circle" || (p[0] < 1.25 && p[1] > -1.25));

    for (const maxPoints of [undefined, 30]) {
      const { paths, warnings } = await run("map", { ...given, maxPoints, rasters: [] });
      const table = columnsIn(paths.table);
      const held = table.x.map((_, i) =>
        offsetsFrom(table, i)
          .filter(holds)
          .sort((a, b) => distance(a) - distance(b))
          .slice(0, maxPoints),
      );
      expect(table.n).toEqual(held.map(({ length }) => length));
      expectNear(
        table.z_mean,
        held.map((all) => sum(all.map(([, , z]) => z)) / all.length),
      );
      expect(/shrunk to .*maxPoints/.test(warnings.join())).toBe(maxPoints !== undefined);
    }
  },
);

test("a flat window keeps its row, and a map that cannot be made says what to try", async () => {
  const cloud = survey(gridded(20, 0.1, (x, y) => (x < 1 ? 5 : Math.sin(40 * x * y))));
  const { values, paths } = await run("map", { ...cloud, cellSize: 1 });
  expect(values).toMatchObject({ windows: 4, spectralWindows: 2 });
  expect(columnsIn(paths.table).skewness.map(Number.isNaN)).toEqual([true, false, true, false]);
  await expect(run("map", { ...cloud, cellSize: 0.1 })).rejects.toThrow(
    /minPoints.*"cellSize"\) of 0\.5/,
  );
  await expect(run("map", { ...cloud, cellSize: 1, resolution: 0.2 })).rejects.toThrow(
    /resolution/,
  );
  expect((await run("map", { ...cloud, cellSize: 0.5 })).warnings.join()).toMatch(
    /without spectra/,
  );
});

test("another attribute can be the amplitude, and points without it are skipped", async () => {
  const points = gridded(10, 0.1, () => 0).map((point, i) => [
    ...point,
    i < 10 ? "" : 30 + 4 * (i % 2),
  ]);
  const given = {
    ...survey(points, "x,y,z,backscatter"),
    attribute: "backscatter",
    detrend: "mean",
  };
  const { values } = await run("map", { ...given, cellSize: 1, statistics: "spatial" });
  expect(values.median).toMatchObject({ n: 90, zMean: 32, sigma: 2 });
});

test("on a slope, perpendicular residuals are the vertical ones times its cosine", async () => {
  const cloud = survey(
    gridded(20, 1, (x, _y, column, row) => 0.75 * x + ((column + row) % 2 ? 0.01 : -0.01)),
  );
  const { values, paths } = await run("detrend", cloud);
  expectNear([values.sigma, values.gradientX, values.gradientY], [0.008, 0.75, 0], 1e-5);
  expectNear(
    readColumns(await openCloud(paths.cloud), ["z"]).z,
    columnsIn(paths.table).residual,
    1e-4,
  );
});

test("smoothing keeps a polynomial of its degree, at edges and gaps and across blocks", async () => {
  const rows = rowsOf(300, 12, (i, j) =>
    (i * 7 + j) % 23 ? 500 + (i * i) / 900 - (i * j) / 70 : NaN,
  );
  const { paths } = await run("smooth", { raster: rasterFile(rows), order: 2 });
  expectNear(cellsIn(paths.trend), rows.flat(), 1e-7);
  await expect(run("smooth", { raster: rasterFile(rows), window: 4 })).rejects.toThrow(/even/);
});

test("smoothing spreads a spike by the classical weights", async () => {
  const raster = rasterFile(rowsOf(9, 9, (i, j) => (i === 4 && j === 4 ? 175 : 0)));
  const { paths } = await run("smooth", { raster, window: 5, order: 2 });
  expectNear(cellsIn(paths.trend).slice(38, 43), [7, 22, 27, 22, 7]);
});

test.each([0, 1, 2, 3, 4])(
  "smoothing of order %i is the same far from gaps as near them",
  async (order) => {
    const heightAt = (i, j) => 300 + Math.sin(i * i + 3 * j) + i / 9;
    const trendWith = async (isGap) => {
      const raster = rasterFile(rowsOf(140, 140, (i, j) => (isGap(i, j) ? NaN : heightAt(i, j))));
      const { paths } = await run("smooth", { raster, window: 9, order });
      return cellsIn(paths.trend).slice(100 * 140, 101 * 140);
    };
    expectNear(
      await trendWith(() => false),
      await trendWith((i, j) => i % 16 === 8 && j === 111),
      1e-7,
    );
  },
);

test("a plane is rugged by TRI and not by VRM, and a ridge by both", async () => {
  const plane = await run("ruggedness", { raster: rasterFile(rowsOf(7, 7, (i) => 2 * i)) });
  expectNear(Object.values(plane.values), [Math.sqrt(24), 0, 4, 0], 1e-6);
  const ridge = await run("ruggedness", {
    raster: rasterFile(rowsOf(5, 5, (i) => -Math.abs(i - 2))),
  });
  expect(ridge.values.meanVrm).toBeCloseTo(1 - (1 + Math.SQRT2) / 3, 6);
});

test("linear gridding of scattered points keeps more of the crests' straightness", async () => {
  const given = { ...survey(scattered(4000, 4, ripples)), ...patchOf(4) };
  const [nearest, linear] = await Promise.all(
    ["nearest", "linear"].map((gridding) => run("spectrum", { ...given, gridding })),
  );
  expect(nearest.values.anisotropy).toBeLessThan(0.7);
  expect(linear.values.anisotropy).toBeGreaterThan(0.9);
});
