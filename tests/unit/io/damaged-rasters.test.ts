import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../app/common/errors.ts";
import { gdal } from "../../../app/io/gdal.ts";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf } from "../../support/run-tool.ts";

const SIDE = 24;

function writeAs(driver, ending) {
  const cells = rowsOf(SIDE, SIDE, (column, row) => 1 + ((column * row * 37) % 9));
  const dataType = driver === "GPKG" ? "float32" : "uint8";
  const original = gdal().open(rasterFile(cells, { dataType }));
  const file = path.join(scratchFolder(), `bed.${ending}`);
  gdal().drivers.get(driver).createCopy(file, original).close();
  original.close();
  return file;
}

/** The cells, or nothing if the file is refused by its name. A damaged header may state any size. */
function readOrRefuse(file) {
  try {
    using raster = new RasterFile(file);
    return raster.band().read({ column: 0, row: 0, columns: SIDE, rows: SIDE });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    expect(error.message).toContain("bed.");
  }
}

describe.each([
  ["GTiff", "tif"],
  ["AAIGrid", "asc"],
  ["RST", "rst", "rdc"],
  ["SAGA", "sdat", "sgrd"],
  ["EHdr", "bil", "hdr"],
  ["HFA", "img"],
  ["GS7BG", "grd"],
  ["PNG", "png"],
  ["JPEG", "jpg"],
  ["GPKG", "gpkg"],
])("%s", (driver, ...endings) => {
  test("a file that is cut short is refused, unless no cell is lost", () => {
    const file = writeAs(driver, endings[0]);
    const [bytes, cells] = [fs.readFileSync(file), readOrRefuse(file)];
    expect(cells).toHaveLength(SIDE * SIDE);
    fc.assert(
      fc.property(fc.nat(bytes.length - 1), (length) => {
        fs.writeFileSync(file, bytes.subarray(0, length));
        expect(readOrRefuse(file) ?? cells).toEqual(cells);
      }),
      { numRuns: 30 },
    );
  });

  test.each(endings)("a damaged .%s is read, or refused by name", (ending) => {
    const file = writeAs(driver, endings[0]);
    const part = file.replace(/\w+$/, ending);
    const whole = fs.readFileSync(part);
    const change = fc.tuple(fc.nat(whole.length - 1), fc.nat(255));
    fc.assert(
      fc.property(fc.array(change, { minLength: 1, maxLength: 6 }), (changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, byte] of changes) bytes[at] = byte;
        fs.writeFileSync(part, bytes);
        expect(readOrRefuse(file)?.length ?? SIDE * SIDE).toBe(SIDE * SIDE);
      }),
      { numRuns: 30 },
    );
  });
});
