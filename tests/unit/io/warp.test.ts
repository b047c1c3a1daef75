import { expect, test } from "vitest";
import { cellsOf } from "../../../app/io/raster/cells.ts";
import { warp } from "../../../app/io/raster/warp.ts";

test("cells far beyond the source are empty, and not zero", () => {
  const crs = "EPSG:32633";
  const values = new Float64Array(400).fill(7);
  const source = { columns: 20, rows: 20, transform: [500100, 1, 0, 5200120, 0, -1], crs, values };
  const wider = { columns: 200, rows: 200, transform: [500000, 1, 0, 5200200, 0, -1], crs };

  const warped = warp(cellsOf(source, "patch"), wider, "nearest").read();

  expect(new Set(warped)).toEqual(new Set([NaN, 7]));
  expect(warped.filter((value) => value === 7)).toHaveLength(400);
});

test.each([
  ["EPSG:32613", [400000, 100000, 0, 4200000, 0, -100000], [254, 255]],
  ["EPSG:4326", [-1, 1, 0, 50, 0, -1], [359, 0]],
])("longitudes from 0 to 360 are found from %s", (crs, transform, expected) => {
  const values = new Float64Array(360 * 180).map((_, i) => i % 360);
  const world = { columns: 360, rows: 180, transform: [0, 1, 0, 90, 0, -1], crs: "EPSG:4326" };
  const grid = { columns: 2, rows: 1, transform, crs };
  const warped = warp(cellsOf({ ...world, values }, "rain"), grid, "nearest").read();
  expect([...warped]).toEqual(expected);
});
