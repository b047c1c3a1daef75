import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../app/common/errors.ts";
import { readSurfaceFile, sniffSurface } from "../../../app/io/surface/index.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { INSTRUMENT_FILES } from "./instrument-files.ts";
import { expectHeights, expectNear, noise, surfaceFile } from "./support.ts";

const read = (bytes, options) => readSurfaceFile(scratchFile("measured.dat", bytes), options);

/** Bytes that make sizes huge or negative and numbers not finite are likelier than others. */
const byte = fc.oneof(
  fc.nat(255),
  fc.constantFrom(0, 0x7f, 0x80, 0xff, ...Buffer.from("-9e#=\n ")),
);

function expectDamageIsNoticed(original, numRuns) {
  const file = scratchFile("damaged.dat", "");
  // Most of a binary header is padding, so places are drawn from the bytes that hold something.
  const used = [...original.keys()].filter((i) =>
    original.subarray(Math.max(0, i - 2), i + 3).some((each) => each & ~32),
  );
  const changes = fc.array(fc.tuple(fc.constantFrom(...used), byte), { maxLength: 4 });
  const kept = fc.oneof(
    { arbitrary: fc.constant(original.length), weight: 3 },
    fc.nat(original.length),
  );
  const property = fc.property(changes, kept, (changed, length) => {
    const bytes = Buffer.from(original);
    for (const [at, value] of changed) bytes[at] = value;
    fs.writeFileSync(file, bytes.subarray(0, length));
    try {
      const { columns, rows, dx, dy, values } = readSurfaceFile(file).surface;
      expect(values.length).toBe(columns * rows);
      expect(dx > 0 && dy > 0 && values.some(Number.isFinite)).toBe(true);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      expect(error.message).toContain("damaged.dat");
    }
  });
  fc.assert(property, { numRuns });
}

describe.each(Object.entries(INSTRUMENT_FILES))("%s", (format, { bytes, lattice, heights }) => {
  test("is known by its content, and read the right way up in its own units", () => {
    const reading = read(bytes);
    const { columns, rows, x0, y0, dx, dy, xyUnit, zUnit, values } = reading.surface;
    expect([reading.format, xyUnit, zUnit]).toEqual([format, lattice.xyUnit, lattice.zUnit]);
    expectNear([columns, rows, x0, y0, dx, dy], lattice.numbers, 1e-12);
    expectNear(values, heights, 1e-5);
  });

  test("when damaged, is read or refused by name", () => expectDamageIsNoticed(bytes, 300));
});

test("a stored surface, when damaged, is read or refused by name", () => {
  expectDamageIsNoticed(fs.readFileSync(surfaceFile(4, 2, (x, y) => x + y)), 100);
});

test.each(["sur", "zygo-dat", "zygo-asc", "nid", "fits"])(
  "%s, cut anywhere, is refused as truncated",
  (format) => {
    const { bytes } = INSTRUMENT_FILES[format];
    const cut = fc.integer({ min: 20, max: bytes.length - 4 });
    fc.assert(
      fc.property(cut, (length) => {
        expect(() => read(bytes.subarray(0, length))).toThrow(/measured.dat is truncated/);
      }),
    );
  },
);

test("a header that promises more than the file holds is refused before any room is taken", () => {
  const bytes = Buffer.from(INSTRUMENT_FILES.sur.bytes);
  for (const at of [108, 112]) bytes.writeInt32LE(2 ** 31 - 1, at);
  expect(() => read(bytes)).toThrow(/truncated/);
});

test("channels are chosen by name, and listed when the name is wrong", () => {
  const { nid, "zygo-dat": zygo } = INSTRUMENT_FILES;
  expect(read(nid.bytes, { channel: "deflection / scan forward" }).surface.zUnit).toBe("V");
  expectNear(read(zygo.bytes, { channel: "intensity" }).surface.values, [7, NaN]);
  expect(() => read(nid.bytes, { channel: "Phase" })).toThrow(/Deflection \/ Scan forward, Z-Axis/);
});

test("variants that cannot be read are named", () => {
  expect(() => read(Buffer.from("DSCOMPRESSED".padEnd(600)))).toThrow(/compressed SUR/);
  expect(() => read("0 0 1\n1 0 2\n5 0 3\n")).toThrow(/not evenly spaced/);
  expect(() => read(INSTRUMENT_FILES.fits.bytes, { format: "sur" })).toThrow(/does not start as/);
});

test("import applies the code for no-data, the pitch, the scale, the units and the middle in turn", async () => {
  const file = scratchFile("matrix.txt", "-9 -9 -9 -9\n1 2 3 4\n5 6 7 8\n");
  const given = { noData: -9, cellSize: [2, 500], scale: [-1, 1, 10], units: ["mm", "um", "nm"] };
  const { values, paths } = await runTool("surface.import", {
    file,
    ...given,
    trim: "frame",
    centre: [0, 0],
  });
  expect(values).toMatchObject({
    xRange: [-3, 3],
    yRange: [-0.25, 0.25],
    xyUnit: "mm",
    zUnit: "nm",
  });
  expect(expectHeights(paths.surface, (x, y) => 45 - 5 * x + 80 * y)).toBe(8);
});

test("a surface is stored compressed only where that saves room", () => {
  const bytesPerSample = (heightAt) => fs.statSync(surfaceFile(512, 512, heightAt)).size / 512 ** 2;
  expect(bytesPerSample((x) => x % 2)).toBeLessThan(1);
  expect(bytesPerSample(noise())).toBeGreaterThanOrEqual(8);
});

test("the code for no-data is that in the file, and is not warned of", async () => {
  for (const head of ["", "xpix: 2\nwavelength: 632.8\n"]) {
    const file = scratchFile("matrix.txt", `${head}1,2,3,4\n5,-9999,7,8\n`);
    const { values, warnings } = await runTool("surface.import", { file, noData: -9999 });
    expect([values.cells, warnings]).toEqual([7, []]);
  }
  const file = scratchFile("points.txt", "0,0,1\n1,0,0\n0,1,3\n1,1,4\n");
  expect((await runTool("surface.import", { file, noData: 0 })).values.cells).toBe(3);
});

test("a heading that names x, y and z gives their places and units", () => {
  const texts = [
    "Y [um],X [mm],Z [nm]\n0,0,1\n0,1,2\n500,0,3\n500,1,4\n",
    "n x (mm) y (mm) z (nm)\n1 0 0 1\n2 1 0 2\n3 0 0.5 3\n4 1 0.5 4\n",
  ];
  for (const text of texts) {
    const { format, surface } = read(text);
    expect({ format, ...surface, values: [...surface.values] }).toMatchObject({
      ...{ format: "xyz", dx: 1, dy: 0.5, xyUnit: "mm", zUnit: "nm" },
      values: [1, 2, 3, 4],
    });
  }
});

test("an ASCII grid with a byte-order mark is not taken for a plain matrix", () => {
  const grid = "\ufeffncols 4\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n1 2 3 4\n";
  expect(sniffSurface(scratchFile("grid.asc", grid))).toBe("raster");
});

describe("a label in the corner of a matrix", () => {
  test.each([
    "y/x,10,10.5,11\n5,1,2,3\n7,4,5,6\n",
    "Scan 4\ny\\x;10;10,5;11\n5;1;2;3\n7;4;5;6\n",
    "y / x 10 10.5 11\n5 1 2 3\n7 4 5 6\n",
  ])("marks its axes: %j", (text) => {
    const { format, surface } = read(text);
    expect(format).toBe("matrix-axes");
    expect(surface).toMatchObject({ columns: 3, rows: 2, x0: 10, dx: 0.5, y0: 5, dy: 2 });
    expect([...surface.values]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test.each(["Size: 2 4 1", "Size 4 2", "1O 2 3 4"])("is not seen in %s", (line) => {
    expect(read(`${line}\n5 1 2 3\n7 4 5 6\n`).format).toBe("matrix");
  });
});

test("an ASCII grid in UTF-16 is read, and not taken for a matrix", () => {
  const text = "\uFEFFncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 5\n1 2 3 4\n5 6 7 8\n";
  expect(read(Buffer.from(text, "utf16le"))).toEqual(read(text.slice(1)));
});
