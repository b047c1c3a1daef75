// The transforms against sums that are written out, and the spectra against closed forms.
import { expect, test } from "vitest";
import { gridSpectra, linePowers, ringLags } from "../../../app/math/signal/spectra.ts";
import { gridTaper } from "../../../app/math/signal/tapers.ts";
import { wavinessOf } from "../../../app/modules/surface/methods/measures.ts";
import { runTool } from "../../support/run-tool.ts";
import {
  columnsIn,
  expectHeights,
  expectNear,
  noise,
  selfAffine,
  sum,
  surfaceFile,
  surfaceOf,
  TAU,
} from "./support.ts";

function naivePower(values, columns, kx, ky = 0) {
  const rows = values.length / columns;
  const turn = (i) =>
    TAU * ((kx * (i % columns)) / columns + (ky * Math.floor(i / columns)) / rows);
  const part = (wave) => sum(values.map((value, i) => value * wave(turn(i))));
  return part(Math.cos) ** 2 + part(Math.sin) ** 2;
}

test.each([1, 2, 3, 8, 30, 47, 51, 53, 128, 134])(
  "lines of %i samples have the power of the plain sum",
  (length) => {
    const lines = Float64Array.from({ length: 19 * length }, noise(length));
    const terms = Math.floor(length / 2) + 1;
    const wanted = Array.from({ length: 19 * terms }, (_, i) => {
      const start = Math.floor(i / terms) * length;
      return naivePower(lines.subarray(start, start + length), length, i % terms);
    });
    expectNear(linePowers(lines, length), wanted, 1e-8);
  },
);

test.each([
  [12, 12, "circle"],
  [13, 10, "square"],
  [9, 53, "square"],
])(
  "a grid of %i × %i with gaps has the spectrum and correlation of the plain sums (%s)",
  (columns, rows, shape) => {
    const next = noise();
    const grids = Float64Array.from({ length: columns * rows }, (_, i) => (i % 11 ? next() : NaN));
    const taper = gridTaper("hamming", columns, rows, shape);
    const request = {
      columns,
      rows,
      dx: 0.5,
      dy: 0.5,
      taper,
      withCorrelation: true,
      withHalfPlane: true,
    };
    const [found] = gridSpectra({ ...request, grids });

    const weights = taper.map((w, i) => (Number.isNaN(grids[i]) ? 0 : w));
    const mean = sum(weights.map((w, i) => w * (grids[i] || 0))) / sum(weights);
    const tapered = weights.map((w, i) => w * (grids[i] - mean) || 0);
    const squares = (values) => sum(values.map((value) => value * value));
    const half = Math.floor(columns / 2) + 1;
    const plane = found.halfPlane.map(
      (_, i) =>
        (0.25 * naivePower(tapered, columns, i % half, Math.floor(i / half))) / squares(weights),
    );
    expectNear(found.halfPlane, plane);
    expect(found.coverage).toBeCloseTo(sum(weights) / sum(taper), 12);
    // Parseval's theorem.
    expect(found.m0).toBeCloseTo(squares(tapered) / squares(weights), 12);

    const lagRings = (values) => {
      const sums = new Float64Array(found.correlation.length);
      values.forEach((a, i) =>
        values.forEach((b, k) => {
          const lag = Math.hypot(
            (i % columns) - (k % columns),
            Math.floor(i / columns) - Math.floor(k / columns),
          );
          sums[Math.round(lag)] += a * b;
        }),
      );
      return sums.map((each) => each / sums[0]);
    };
    const ofWeights = lagRings(weights);
    expectNear(
      found.correlation,
      lagRings(tapered).map((each, k) => each / ofWeights[k]),
    );
    // Among others, a grid goes to one core and not to all.
    expect(gridSpectra({ ...request, grids: Float64Array.of(...taper, ...grids) })[1]).toEqual(
      found,
    );
  },
);

test("the first ring of lags holds four sides and four corners", () => {
  expectNear(ringLags(1), [0, (1 + Math.SQRT2) / 2]);
});

test.each(["hann", "blackman", "none"])(
  "the density of lines sums to their variance, with the taper %s",
  async (taper) => {
    const surface = surfaceFile(6, 51, noise(), { dy: 0.2 });
    const { values, paths } = await runTool("surface.psd", {
      surface,
      taper,
      bands: [
        [null, 1],
        [1, null],
      ],
    });
    const lines = columnsIn((await runTool("surface.projection", { surface })).paths.profile);
    expectNear(columnsIn(paths.lines).rms, lines.std_dev);
    expect(sum(columnsIn(paths.average).psd) * values.frequencyStep).toBeCloseTo(
      values.rms ** 2,
      10,
    );
    expect(Math.hypot(...values.bandRms)).toBeCloseTo(values.rms, 10);
    expect(values).toMatchObject({ psdUnit: "um^2*mm", frequencyUnit: "1/mm", linesUsed: 6 });
  },
);

test("each tone goes to its own band, and the one at the Nyquist frequency is not doubled", async () => {
  const surface = surfaceFile(
    64,
    3,
    (x) => 100 + 3 * Math.sin(TAU * 0.25 * x) + Math.cos(TAU * x),
    { dx: 0.5 },
  );
  const bands = [
    [null, 0.25],
    [0.25, 0.5],
    [0.5, null],
  ];
  const { values } = await runTool("surface.psd", { surface, along: "x", taper: "none", bands });
  expectNear(values.bandRms, [0, 3 / Math.SQRT2, 1]);
  expect(values.peakFrequency).toBe(0.25);
});

test("lines with gaps are skipped or interpolated, and rough ones left out", async () => {
  const surface = surfaceFile(4, 20, (x, y) => (x === 1 && y === 7 ? NaN : (x + 1) * y));
  const skipping = await runTool("surface.psd", { surface, maxRms: 20 });
  expect(columnsIn(skipping.paths.lines).used).toEqual([1, 0, 1, 0]);
  expect(skipping.warnings.join()).toMatch(/1 of 4 are lines with no-data/);
  const { paths } = await runTool("surface.psd", { surface, gaps: "interpolate" });
  expectNear(
    columnsIn(paths.lines).rms,
    [1, 2, 3, 4].map((rise) => rise * Math.sqrt(399 / 12)),
  );
  await expect(runTool("surface.psd", { surface, maxRms: 1 })).rejects.toThrow(/maxRms/);
});

test.each([0.3, 0.8])("the radial spectrum finds a Hurst exponent of %f", async (hurst) => {
  const surface = surfaceFile(128, 128, selfAffine(128, hurst));
  const exact = await runTool("surface.radial-psd", {
    surface,
    degree: 0,
    taper: "none",
    minWavelength: 2.1,
  });
  expect(Math.abs(exact.values.hurst - hurst)).toBeLessThan(0.02);
  const { stdDev } = (await runTool("surface.statistics", { surface })).values;
  expect(exact.values.rms).toBeCloseTo(stdDev, 10);
  const tapered = await runTool("surface.radial-psd", { surface, minWavelength: 2.1 });
  expect(Math.abs(tapered.values.hurst - hurst)).toBeLessThan(0.1);
});

test("the Gaussian filter is the weighted mean of the valid samples in reach", () => {
  const next = noise();
  const surface = surfaceOf(23, 17, () => (next() > 1 ? NaN : 50 + next()), { dx: 0.5, dy: 0.8 });
  const cutoff = 4.4;
  const wanted = surface.values.map((own, i) => {
    const weights = surface.values.map((z, k) => {
      const [x, y] = [0.5 * ((k % 23) - (i % 23)), 0.8 * (Math.floor(k / 23) - Math.floor(i / 23))];
      const counts = !Number.isNaN(z) && Math.max(Math.abs(x), Math.abs(y)) <= cutoff;
      return counts ? Math.exp((-(Math.PI ** 2) * (x * x + y * y)) / Math.LN2 / cutoff ** 2) : 0;
    });
    return 0 * own + sum(weights.map((w, k) => w * surface.values[k] || 0)) / sum(weights);
  });
  expectNear(wavinessOf(surface, cutoff), wanted);
});

test("a wave as long as the cutoff goes half to the waviness", async () => {
  const wave = (x) => Math.sin((TAU * x) / 20);
  const surface = surfaceFile(100, 4, wave);
  const { paths } = await runTool("surface.filter", { surface, cutoff: 20 });
  const inner = await runTool("surface.crop", {
    surface: paths.waviness,
    extent: [20, null, 79, null],
  });
  expectHeights(inner.paths.surface, (x) => wave(x) / 2, 1e-6);
  await expect(runTool("surface.filter", { surface, cutoff: 4 })).rejects.toThrow(/5 pitches/);
});
