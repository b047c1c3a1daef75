import { describe, expect, test, vi } from "vitest";
import { blocksOf } from "../../../app/math/grid/blocks.ts";
import { wholeOf } from "../../../app/math/grid/grid.ts";
import { gdal } from "../../../app/io/gdal.ts";
import { cellsOf } from "../../../app/io/raster/cells.ts";
import { suggestGrid, warp, warpSeries } from "../../../app/io/raster/warp.ts";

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

describe("bands that are warped together", () => {
  const own = {
    columns: 290,
    rows: 270,
    transform: [500000, 10, 0, 5202700, 0, -10],
    crs: "EPSG:32633",
  };
  const GAPS = {
    none: () => false,
    shared: (column, row) => (column >> 3) % 5 === 0 && row % 31 < 4,
    own: (column, row, band) => band > 0 && ((column >> 3) + band) % 5 === 0 && row % 31 < 4,
  };
  const bandsWith = (gaps, length = 3) =>
    Array.from({ length }, (_, band) => {
      const values = new Float64Array(own.columns * own.rows).map((_, i) => {
        const [column, row] = [i % own.columns, Math.floor(i / own.columns)];
        return GAPS[gaps](column, row, band) ? NaN : (column * column + 7 * row * (band + 1)) % 23;
      });
      return cellsOf({ ...own, values }, "series");
    });
  const suggested = (crs) => suggestGrid({ name: "series", grid: own }, crs);
  const GRIDS = {
    "the next zone": () => suggested("EPSG:32632"),
    degrees: () => suggested("EPSG:4326"),
    "a far zone": () => suggested("EPSG:32629"),
    "larger cells": () => ({
      ...own,
      columns: 90,
      rows: 80,
      transform: [499903, 33, 0, 5202611, 0, -33],
    }),
    "a part": () => ({
      ...own,
      columns: 70,
      rows: 60,
      transform: [500503, 20.3, 0, 5202111, 0, -20.3],
    }),
    "a wider area": () => ({ ...own, transform: [498003, 27, 0, 5204111, 0, -27] }),
  };

  test.each([
    ...["nearest", "bilinear", "cubic", "average", "mode"].map((method) => [
      method,
      "own",
      "degrees",
    ]),
    ...Object.keys(GRIDS).map((onto) => ["bilinear", "shared", onto]),
    ["bilinear", "own", "the next zone"],
    ["cubic", "own", "the next zone"],
    ["cubic", "none", "larger cells"],
  ])("are as each would be alone: %s, gaps %s, onto %s", (method, gaps, onto) => {
    const [bands, grid] = [bandsWith(gaps), GRIDS[onto]()];
    const together = warpSeries(bands, grid, method);
    const alone = bands.map((band) => warp(band, grid, method));
    for (const block of blocksOf(wholeOf(grid))) {
      for (const i of [0, 1, 2, 1]) {
        const expected = alone[i].read(block);
        const differs = (value, cell) =>
          !Object.is(value, expected[cell]) && !(Math.abs(value - expected[cell]) < 1e-6);
        expect(together[i].read(block).filter(differs).length).toBe(0);
      }
    }
  });

  test("share the work of transforming", () => {
    const grid = GRIDS["the next zone"]();
    const calls = vi.spyOn(gdal(), "warp");
    const warped = warpSeries(bandsWith("shared", 36), grid, "bilinear");
    for (const block of blocksOf(wholeOf(grid))) for (const band of warped) band.read(block);
    expect(calls).toHaveBeenCalledTimes(2);
    calls.mockRestore();
  });
});
