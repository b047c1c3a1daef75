import { expect, test } from "vitest";
import { cellsOf } from "../../../app/io/raster/read.ts";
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
