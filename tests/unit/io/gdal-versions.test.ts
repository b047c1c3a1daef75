// What differs between builds of GDAL. `npm run test:current` runs these on the one that users have.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { describe, expect, test } from "vitest";
import { gdal } from "../../../app/io/gdal.ts";
import { halfFloatsAround } from "../../../app/io/raster/cell-types.ts";
import { RasterFile, readRaster } from "../../../app/io/raster/index.ts";
import { readableCopy } from "../../../app/io/raster/tiff-copy.ts";
import { VectorWriter } from "../../../app/io/vector/index.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf } from "../../support/run-tool.ts";

const hasZstd = "zstdDecompressSync" in zlib;
const heights = (gap) => rowsOf(300, 40, (c, r) => ((c + r) % 37 ? 400 + c / 7 + r : gap));

/** The system's GDAL has all compressions. */
function translated(source, flags) {
  const file = path.join(scratchFolder(), "packed.tif");
  execFileSync("gdal_translate", ["-q", ...flags.split(" "), source, file]);
  return file;
}

function contentOf(name) {
  using file = new RasterFile(name);
  const bands = Array.from({ length: file.bands }, (_, i) =>
    file
      .band(i + 1)
      .read()
      .join(),
  );
  return { grid: file.grid, bands };
}

describe("a GeoTIFF in a compression that the bundled GDAL lacks", () => {
  const dem = rasterFile(heights(NaN), { dataType: "float32", noData: NaN });
  const KINDS = [
    "-co COMPRESS=ZSTD",
    "-co COMPRESS=ZSTD -co PREDICTOR=3 -co TILED=YES -co BIGTIFF=YES",
    "-of COG -co COMPRESS=ZSTD -co BLOCKSIZE=128",
    "-co COMPRESS=LERC_ZSTD -ot Float64",
    "-co COMPRESS=LERC",
    "-co COMPRESS=LERC_DEFLATE -co TILED=YES",
    "-co COMPRESS=LERC -co PROFILE=BASELINE -co TFW=YES",
    "-co COMPRESS=LERC -ot Int16 -a_nodata 0 -b 1 -b 1 -scale_2 0 500 0 50",
    "-co COMPRESS=LERC -co INTERLEAVE=BAND -b 1 -b 1",
    "-co COMPRESS=LERC -ot Byte -scale_1 400 500 -scale_2 400 600 -scale_3 300 500 -a_nodata none -b 1 -b 1 -b 1 -b mask -colorinterp red,green,blue,alpha",
  ];

  test.each(KINDS.filter((flags) => hasZstd || !flags.includes("ZSTD")))("is read: %s", (flags) => {
    const file = translated(dem, flags);
    const expected = contentOf(translated(file, "-co COMPRESS=NONE"));
    expect(contentOf(readableCopy(file, /ZSTD|LERC/.exec(flags)[0]))).toEqual(expected);
    expect(contentOf(file)).toEqual(expected);
  });

  test("is called damaged only if it is", () => {
    const file = translated(dem, "-co COMPRESS=LERC");
    fs.truncateSync(file, fs.statSync(file).size - 500);
    expect(() => readableCopy(file, "LERC")).toThrow(/packed.tif.*cut short/);
  });

  test.each(["LZMA", "WEBP"])("%s is read, or named with the cure", (codec) => {
    const file = translated(dem, `-ot Byte -a_nodata none -b 1 -b 1 -b 1 -co COMPRESS=${codec}`);
    if (gdal().bundled) expect(() => readRaster(file)).toThrow(new RegExp(`${codec}.*Deflate`));
    else expect(readRaster(file).columns).toBe(300);
  });
});

test.each([-9999, -32767, -10000])("the no-data value %d of 16-bit floats is no data", (noData) => {
  const source = rasterFile([[1.5, NaN, -9000]], { dataType: "float32", noData });
  expect([...readRaster(translated(source, "-co NBITS=16")).values]).toEqual([1.5, NaN, -9000]);
});

test("a no-data value that 16 bits can hold takes no neighbours with it", () => {
  expect([0, -1, -10000].map(halfFloatsAround)).toEqual([0, -1, -10000].map((one) => [one, one]));
  expect(halfFloatsAround(-99999)).toEqual([-Infinity, -65504]);
  expect(halfFloatsAround(-9999)).toEqual([-10000, -9992]);
});

test("a GeoPackage is of version 1.2, which every QGIS 3 knows", () => {
  const file = path.join(scratchFolder(), "empty.gpkg");
  new VectorWriter(file, { type: "Point", crs: "EPSG:32633", fields: [] }).close();
  expect(fs.readFileSync(file).readUInt32BE(60)).toBe(10200);
});
