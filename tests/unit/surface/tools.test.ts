import fc from "fast-check";
import { expect, test } from "vitest";
import { readSurface } from "../../../app/io/surface/index.ts";
import { strictIndexSampler } from "../../../app/math/grid/sampling.ts";
import { trimmed } from "../../../app/modules/surface/methods/cropping.ts";
import { moved, warped } from "../../../app/modules/surface/methods/geometry.ts";
import { runTool } from "../../support/run-tool.ts";
import {
  columnsIn,
  expectHeights,
  expectNear,
  noise,
  sum,
  surfaceFile,
  surfaceOf,
  TAU,
} from "./support.ts";

const plane = (x, y) => 3 + 0.5 * x - 2 * y;
const OBLONG = { x0: -4, y0: 10, dx: 0.5, dy: 2 };
const run = (tool, params) => runTool(`surface.${tool}`, params);

test("levelling removes all terms up to the degree, and no more", async () => {
  const bowl = (x, y) => (Math.hypot(x, y - 20) < 2 ? NaN : 1e6 + plane(x, y) + x * y + y * y);
  const surface = surfaceFile(21, 15, bowl, OBLONG);
  const { paths } = await run("level", { surface, degree: 2 });
  expectHeights(paths.surface, () => 0, 1e-8);
  expectHeights(paths.fit, bowl, 1e-8);
  expect((await run("level", { surface, degrees: [2, 1] })).values.stdDev).toBeGreaterThan(10);
  await expect(run("level", { surface: surfaceFile(2, 2, plane), degree: 2 })).rejects.toThrow(
    /fewer valid samples/,
  );
});

test("a polynomial of degree 20 is still removed", async () => {
  const surface = surfaceFile(60, 50, (x, y) => (x / 60) ** 12 * (y / 50) ** 8);
  expectHeights((await run("level", { surface, degree: 20 })).paths.surface, () => 0);
});

test("lines are levelled each on its own, and points end at height 0", async () => {
  const surface = surfaceFile(9, 6, (x, y) => y * y + (x === 4 ? 1 : 0));
  const stepless = await run("level", { surface, method: "line-median", along: "x" });
  expectHeights(stepless.paths.surface, (x) => Number(x === 4));
  expectHeights(
    (await run("level", { surface, method: "lines", degree: 2 })).paths.surface,
    () => 0,
  );
  const through = (points) =>
    run("level", { surface: surfaceFile(9, 6, plane), method: "points", points });
  expectHeights(
    (
      await through([
        [0.5, 0],
        [7, 1.2],
        [3, 5],
      ])
    ).paths.surface,
    () => 0,
  );
  await expect(
    through([
      [0, 0],
      [1, 1],
      [2, 2],
    ]),
  ).rejects.toThrow(/one line/);
});

test.each([90, -90, 180, 30, -117])("a turn by %i° carries a plane with it", async (angle) => {
  const surface = surfaceFile(21, 9, plane, OBLONG);
  const { paths, values } = await run("transform", {
    surface,
    operation: "rotate",
    angle,
    centre: [1, 2],
  });
  const [cos, sin] = [Math.cos((angle * TAU) / 360), Math.sin((angle * TAU) / 360)];
  expectHeights(paths.surface, (x, y) =>
    plane(1 + cos * (x - 1) + sin * (y - 2), 2 - sin * (x - 1) + cos * (y - 2)),
  );
  expect(values.cellSize).toEqual(Math.abs(angle) === 90 ? [2, 0.5] : [0.5, 2]);
  expect(values.cells).toBeGreaterThanOrEqual(angle % 90 ? 150 : 21 * 9);
});

test.each(["bilinear", "nearest"])("a warp samples as the strict sampler does (%s)", (sampling) => {
  const next = noise();
  const surface = surfaceOf(31, 23, () => (next() > 1.5 ? NaN : next()));
  const at = strictIndexSampler(surface, sampling);
  for (const [matrix, inverse] of [
    [
      [0.6, -0.8, 0, 0.8, 0.6, 0],
      [0.6, 0.8, 0, -0.8, 0.6, 0],
    ],
    [
      [2, 0, 1e-7, 0, 1, 3],
      [0.5, 0, -5e-8, 0, 1, -3],
    ],
  ]) {
    const { values, ...lattice } = warped(surface, matrix, undefined, sampling);
    const wanted = surfaceOf(
      lattice.columns,
      lattice.rows,
      (x, y) => at(...moved(inverse, [x, y])),
      lattice,
    );
    expectNear(values, wanted.values);
  }
});

test("units are converted, never ignored", async () => {
  const a = surfaceFile(5, 5, () => 1);
  const b = surfaceFile(9, 9, (x) => x / 1000, { dx: 500, dy: 500, xyUnit: "um", zUnit: "nm" });
  const added = await run("calculate", { a, b, operation: "add" });
  expect(expectHeights(added.paths.surface, (x) => 1 + x / 1000)).toBe(25);
  const volts = surfaceFile(5, 5, () => 2, { zUnit: "V" });
  expect((await run("calculate", { a, b: volts, operation: "divide" })).values).toMatchObject({
    zUnit: "um/V",
    mean: 0.5,
  });
  await expect(run("calculate", { a, b: volts, operation: "add" })).rejects.toThrow(
    /unit "V".*unit "um"/,
  );
  const far = surfaceFile(5, 5, plane, { x0: 100 });
  await expect(run("calculate", { a, b: far, operation: "subtract" })).rejects.toThrow(
    /do not overlap/,
  );
});

test("a rise of 1 µm in 1 mm is 206 arcseconds, beside holes too", async () => {
  const surface = surfaceFile(7, 7, (x, y) => (x === 3 && y === 3 ? NaN : x));
  const { paths, values } = await run("slope", { surface });
  expect(expectHeights(paths.slopeX, () => 206.2647, 1e-3)).toBe(48);
  expect(values.meanY).toBe(0);
});

test.each([
  ["rigid", [0.8, -0.6, 5, 0.6, 0.8, -2]],
  ["similarity", [1.6, -1.2, 5, 1.2, 1.6, -2]],
  ["affine", [1.1, 0.2, 1, -0.1, 0.9, 3]],
])("markers give back a %s map", async (model, matrix) => {
  const markers = [
    [1, 1],
    [15, 2],
    [4, 12],
    [13, 14],
  ];
  const referenceMarkers = markers.map((marker) => moved(matrix, marker));
  const surface = surfaceFile(16, 16, (x, y) => plane(...moved(matrix, [x, y])));
  const { values, paths } = await run("align", { surface, markers, referenceMarkers, model });
  expectNear([...values.matrix, values.markerRms], [...matrix, 0]);
  expect(expectHeights(paths.surface, plane)).toBeGreaterThan(200);
  await expect(
    run("align", { surface, markers: markers.slice(1), referenceMarkers }),
  ).rejects.toThrow(/same number/);
});

test("tiles are stitched on one lattice, and a tilt between them is matched", async () => {
  const shape = (x, y) => Math.sin(x / 3) * y;
  const surfaces = [
    surfaceFile(40, 30, shape),
    surfaceFile(40, 30, (x, y) => shape(x, y) + plane(x, y), { x0: 30 }),
  ];
  const { values, paths } = await run("merge", { surfaces, match: "plane" });
  expect(expectHeights(paths.surface, shape)).toBe(70 * 30);
  expectNear(values.overlapRms, [0]);
});

test("coarsening by the average keeps a plane", async () => {
  const { values, paths } = await run("resample", {
    surface: surfaceFile(10, 9, plane),
    cellSize: [2, 3],
    resample: "average",
  });
  expect(values).toMatchObject({ columns: 5, rows: 3, xRange: [0.5, 8.5] });
  expect(expectHeights(paths.surface, plane)).toBe(15);
});

test("cropping keeps the samples on its limits", async () => {
  const surface = surfaceFile(10, 10, (x) => x, { dx: 0.1, dy: 0.1 });
  const { values } = await run("crop", {
    surface,
    extent: [0.3, null, 0.7, 0.3],
    zRange: [null, 0.55],
    trim: "frame",
  });
  expect(values).toMatchObject({ columns: 3, rows: 4, cells: 12 });
  await expect(run("crop", { surface, extent: [5, 5, 6, 6] })).rejects.toThrow(/outside/);
});

test("the inner rectangle is the largest under any skyline", () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 8 }), { minLength: 1, maxLength: 9 }),
      (tops) => {
        const { values } = trimmed(
          surfaceOf(tops.length, 8, (x, y) => (y < tops[x] ? 1 : NaN)),
          "inner",
        );
        const areas = tops.flatMap((_, from) =>
          tops.slice(from).map((_, n) => (n + 1) * Math.min(...tops.slice(from, from + n + 1))),
        );
        expect(sum(values)).toBe(Math.max(...areas));
      },
    ),
  );
});

test("a spike is removed from a tilted surface, and its hole filled", async () => {
  const surface = surfaceFile(12, 12, (x, y) =>
    x + y === 0 ? NaN : plane(x, y) + (x === 5 && y === 6 ? 2 : 0),
  );
  expect((await run("remove-outliers", { surface })).values.removed).toBe(0);
  const cleaned = await run("remove-outliers", { surface, degree: 1, iterations: 5 });
  expect(cleaned.values.removed).toBe(1);
  expectHeights(cleaned.paths.mask, (x, y) => Number(x === 5 && y === 6));
  const filled = await run("fill", { surface: cleaned.paths.surface });
  expect(expectHeights(filled.paths.surface, plane, 1e-4)).toBe(143);
});

test("a sinusoid has its textbook texture", async () => {
  const surface = surfaceFile(2000, 3, (x) => 2 * Math.cos((TAU * x) / 0.5), {
    dx: 0.001,
    dy: 0.001,
  });
  const { values, paths } = await run("texture", { surface, degree: 0 });
  const { sa, sq, sz, ssk, sku, sdq, sdr } = values;
  expectNear([sa, sq, sz, ssk, sku], [4 / Math.PI, Math.SQRT2, 4, 0, 1.5], 1e-4);
  const gradient = (0.002 * TAU) / 0.5 / Math.SQRT2;
  expectNear([sdq / gradient, sdr / (50 * gradient ** 2)], [1, 1], 1e-3);
  expectNear(
    [0, 50, 100].map((ratio) => columnsIn(paths.materialRatio).height[ratio]),
    [2, 0, -2],
    1e-6,
  );
});

test("a profile follows the surface, and has a gap at a hole", async () => {
  const surface = surfaceFile(9, 9, (x, y) => (x === 4 && y === 3 ? NaN : plane(x, y)));
  const { paths, values } = await run("profile", { surface, start: [0, 0], end: [8, 6] });
  const { x, y, z } = columnsIn(paths.profile);
  expectNear(
    z,
    x.map((_, i) => (Math.abs(i - 5) <= 1 ? NaN : plane(x[i], y[i]))),
  );
  expect(values).toMatchObject({ length: 10, count: 11, valid: 8 });
});

test.each(["fits", "matrix-axes", "points"])(
  "an export as %s reads back unchanged",
  async (format) => {
    const next = noise();
    const surface = surfaceFile(7, 5, (x, y) => (x === -3 && y === 12 ? NaN : next()), OBLONG);
    const { paths } = await run("export", { surface, format });
    const units = format === "fits" ? undefined : ["mm", "mm", "µm"];
    const back = await run("import", { file: paths.file, units });
    expect(readSurface(back.paths.surface)).toEqual(readSurface(surface));
  },
);
