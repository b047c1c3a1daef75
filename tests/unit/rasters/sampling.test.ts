import { expect, test } from "vitest";
import { aspectOf, hillshadeOf, hornGradient, slopeOf } from "../../../app/math/grid/horn.ts";
import {
  pointSampler,
  strictIndexSampler,
  windowToSample,
} from "../../../app/math/grid/sampling.ts";

const raster = {
  columns: 3,
  rows: 2,
  transform: [100, 2, 0, 204, 0, -2],
  crs: null,
  values: [1, 3, NaN, 5, 7, 9],
};

test("bilinear sampling clamps at the border and leaves out empty neighbours", () => {
  const at = pointSampler(raster);
  expect(at(102, 202)).toBe(4);
  expect(at(100, 204)).toBe(1);
  expect(at(103.5, 203)).toBe(3);
  expect(at(104, 202)).toBeCloseTo(19 / 3, 12);
  expect([at(105, 203), at(99.9, 203)]).toEqual([NaN, NaN]);
});

test("the nearest cell of a point on an edge is that to the east or south", () => {
  expect(pointSampler(raster, { sampling: "nearest" })(102, 202)).toBe(7);
});

test("strict sampling gains no samples", () => {
  const at = strictIndexSampler(raster);
  expect([at(0.5, 0.5), at(1 + 1e-7, 0), at(2, 1)]).toEqual([4, 3, 9]);
  expect([at(1.1, 0), at(-0.01, 0)]).toEqual([NaN, NaN]);
  expect(strictIndexSampler(raster, "nearest")(0.5, 0.5)).toBe(7);
  expect(pointSampler(raster, { strict: true })(100.5, 203)).toBeNaN();
});

test("the window to sample holds the neighbours", () => {
  const window = windowToSample(raster, [100.1, 203, 101, 203.5]);
  expect(window).toEqual({ column: 0, row: 0, columns: 2, rows: 2 });
  expect(windowToSample(raster, [0, 0, 1, 1])).toBeUndefined();
});

test("Horn's method recovers a plane, and needs all nine heights", () => {
  const heights = [0, 2, 4, 0, 2, 4, 0, 2, 4];
  const gradientOf = (z) => hornGradient({ heights: z, columns: 1, rows: 1, cellSize: [2, 5] });
  const gradient = gradientOf(heights);
  expect(slopeOf(gradient, "degrees")[0]).toBeCloseTo(45, 12);
  expect(slopeOf(gradient, "percent")[0]).toBe(100);
  expect(aspectOf(gradient)[0]).toBe(270);
  expect(hillshadeOf(gradient, { azimuth: 270 })[0]).toBe(255);
  expect(aspectOf(gradientOf(heights.map(() => 1)))[0]).toBeNaN();
  for (let i = 0; i < 9; i++) expect(hillshadeOf(gradientOf(heights.with(i, NaN)))[0]).toBe(0);
});
