import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { gdal } from "../../../app/io/gdal.ts";
import { readThinned, thinnedGrid } from "../../../app/io/raster/display.ts";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { ScratchRing } from "../../../app/io/system/scratch-ring.ts";
import { blocksOf } from "../../../app/math/grid/blocks.ts";
import { overlapOf, wholeOf, withMargin } from "../../../app/math/grid/grid.ts";
import { scratchFile } from "../../support/files.ts";
import { writeChunkedSeries, writeLaidOut } from "../../support/raster-layouts.ts";

afterEach(() => void vi.restoreAllMocks().unstubAllEnvs());

const valueAt = (column, row, band) => (column + 7 * row + 31 * band) % 251;
const laidOut = (layout, name = "cells.tif") =>
  writeLaidOut(scratchFile(name, ""), layout, valueAt);

const WIDE = { columns: 20_000, rows: 270, type: "Float64" };
const SQUARE = { columns: 2200, rows: 2100, type: "Float64" };
const tiles = (side) => ["TILED=YES", `BLOCKXSIZE=${side}`, `BLOCKYSIZE=${side}`];

/** Counts the cells of all blocks that GDAL is asked for, but for those that it has just decoded. */
function watchDecoding() {
  const { prototype } = gdal().RasterBandPixels;
  const { read } = prototype;
  const tally = { cells: 0, last: "" };
  vi.spyOn(prototype, "read").mockImplementation(function (column, row, columns, rows, ...rest) {
    const { x, y } = this.band.blockSize;
    const [left, top] = [Math.floor(column / x), Math.floor(row / y)];
    const [right, bottom] = [Math.ceil((column + columns) / x), Math.ceil((row + rows) / y)];
    const key = [this.band.ds._uid, left, top, right, bottom].join();
    const size = this.band.size;
    if (key !== tally.last)
      tally.cells +=
        (Math.min(size.x, right * x) - left * x) * (Math.min(size.y, bottom * y) - top * y);
    tally.last = key;
    return read.call(this, column, row, columns, rows, ...rest);
  });
  return tally;
}

function countWrong(values, { column, row, columns }, expected) {
  let wrong = 0;
  for (let i = 0; i < values.length; i++)
    if (!Object.is(values[i], expected(column + (i % columns), row + Math.floor(i / columns))))
      wrong++;
  return wrong;
}

/** As a tool with a moving window reads: by blocks that overlap, and all files and bands of each. */
function wrongCellsOf(files, expected = valueAt) {
  const whole = wholeOf(files[0].grid);
  let wrong = 0;
  for (const block of blocksOf(whole)) {
    const window = overlapOf(withMargin(block, 1), whole);
    for (const file of files)
      for (const band of file.select())
        wrong += countWrong(file.band(band).read(window), window, (c, r) => expected(c, r, band));
  }
  return wrong;
}

test.each([
  ["wide strips", () => laidOut(WIDE)],
  ["wide strips from the south", () => laidOut({ ...WIDE, southUp: true })],
  ["wide rows of SAGA", () => laidOut({ ...WIDE, driver: "SAGA" }, "cells.sdat")],
  ["a single strip", () => laidOut({ ...SQUARE, creation: ["BLOCKYSIZE=2100"] })],
  ["huge tiles", () => laidOut({ ...SQUARE, creation: tiles(2064) })],
  [
    "tiles of many bands",
    () => laidOut({ columns: 530, rows: 270, bands: 12, creation: tiles(256) }),
  ],
  ["strips of many bands", () => laidOut({ columns: 1100, rows: 270, bands: 9, type: "Int16" })],
  [
    "NetCDF chunks along time",
    () =>
      writeChunkedSeries(
        scratchFile("rain.nc", ""),
        { columns: 150, rows: 100, bands: 90, chunks: [40, 64, 64] },
        valueAt,
      ),
    // Its bands are in three groups.
    3,
  ],
])("%s give the right cells, and are not decoded over and over", async (_, write, groups = 1) => {
  using file = new RasterFile(await write());
  const decoded = watchDecoding();
  const unpacked = vi.spyOn(ScratchRing.prototype, "write");
  expect(wrongCellsOf([file])).toBe(0);
  expect(unpacked).toHaveBeenCalled();
  expect(decoded.cells / (file.grid.columns * file.grid.rows)).toBeLessThanOrEqual(2 * groups);
});

test("files that each fit in GDAL's cache are unpacked when together they do not", () => {
  const path = laidOut({ ...WIDE, columns: 8000 });
  const unpacked = vi.spyOn(ScratchRing.prototype, "write");
  using first = new RasterFile(path);
  expect(wrongCellsOf([first])).toBe(0);
  expect(unpacked).not.toHaveBeenCalled();

  using second = new RasterFile(path);
  using third = new RasterFile(path);
  const decoded = watchDecoding();
  expect(wrongCellsOf([first, second, third])).toBe(0);
  expect(decoded.cells / (3 * 8000 * WIDE.rows)).toBeLessThan(3);
});

test.each([
  ["a PNG with transparency", { columns: 1100, rows: 1300, bands: 4, driver: "PNG" }, "cells.png"],
  [
    "a single strip of bytes",
    { columns: 2100, rows: 2100, southUp: true, creation: ["BLOCKYSIZE=2100"] },
  ],
])("%s, which is decoded from its top, can be read upwards", (_, layout, name) => {
  using file = new RasterFile(laidOut({ ...layout, type: "Byte" }, name), { keepLayout: true });
  const { columns, rows } = file.grid;
  const expected = (column, row) =>
    file.bands === 4 && valueAt(column, row, 4) === 0
      ? NaN
      : valueAt(column, layout.southUp ? rows - 1 - row : row, 1);
  const reads = vi.spyOn(gdal().RasterBandPixels.prototype, "read");
  for (let row = rows - 100; row >= 0; row -= 100) {
    const window = { column: 0, row, columns, rows: 100 };
    expect(countWrong(file.band().read(window), window, expected)).toBe(0);
  }
  const tops = reads.mock.calls.map(([, row]) => row);
  expect(tops.filter((top, i) => top < tops[i - 1]).length).toBeLessThanOrEqual(4);
});

test("going through the steps of a series does not decode it again for each", () => {
  const layout = { columns: 530, rows: 270, bands: 12, creation: tiles(256) };
  using file = new RasterFile(laidOut(layout));
  const decoded = watchDecoding();
  for (const band of file.select()) {
    for (const column of [0, 256]) {
      const window = { column, row: 0, columns: 256, rows: 256 };
      expect(countWrong(file.band(band).read(window), window, (c, r) => valueAt(c, r, band))).toBe(
        0,
      );
    }
  }
  expect(decoded.cells / (512 * 256)).toBeLessThanOrEqual(3);
});

test("the map takes the same cells from strips as from tiles", () => {
  using strips = new RasterFile(laidOut(WIDE));
  using tiled = new RasterFile(laidOut({ ...WIDE, creation: tiles(256) }));
  const unpacked = vi.spyOn(ScratchRing.prototype, "read");
  for (const step of [1, 2, 3, 16]) {
    const window = overlapOf(
      { column: 77, row: 1, columns: 256, rows: 256 },
      wholeOf(thinnedGrid(strips.grid, step)),
    );
    const [ours, theirs] = [strips, tiled].map((file) => readThinned(file, 1, step, window));
    expect(ours.every((value, i) => value === theirs[i])).toBe(true);
    expect(unpacked).toHaveBeenCalled();
    unpacked.mockClear();
  }
});

test.each([
  ["little room", () => vi.spyOn(fs, "statfsSync").mockReturnValue({ bavail: 40e6, bsize: 1 })],
  ["no room", () => vi.spyOn(fs, "statfsSync").mockReturnValue({ bavail: 0, bsize: 1 })],
  [
    "a disk that fills up",
    () =>
      vi.spyOn(ScratchRing.prototype, "write").mockImplementation(() => {
        throw Object.assign(new Error("ENOSPC"), { syscall: "write" });
      }),
  ],
])("%s for the temporary file changes no cell", (_, restrict) => {
  using file = new RasterFile(laidOut(WIDE));
  const restricted = restrict();
  for (const column of [0, 9000, 0]) {
    const window = { column, row: 0, columns: 100, rows: WIDE.rows };
    expect(countWrong(file.band().read(window), window, (c, r) => valueAt(c, r, 1))).toBe(0);
  }
  expect(restricted).toHaveBeenCalled();
});

test("a single strip that is too large for memory is refused as such", () => {
  using file = new RasterFile(laidOut({ ...SQUARE, creation: ["BLOCKYSIZE=2100"] }));
  vi.stubEnv("THALWEG_MEMORY_MB", "50");
  expect(() => wrongCellsOf([file])).toThrow(
    /^One strip or tile of cells.tif needs about .* of memory/,
  );
});

test("wide strips that are cut short are refused", () => {
  const path = laidOut(WIDE);
  fs.truncateSync(path, fs.statSync(path).size >> 1);
  using file = new RasterFile(path);
  expect(() => wrongCellsOf([file])).toThrow(/damaged or cut short/);
});
