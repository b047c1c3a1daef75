import { describe, expect, test } from "vitest";
import { gdal } from "../../../app/io/gdal.ts";
import { writePrj } from "../../../app/io/crs/prj.ts";
import { paletteOf } from "../../../app/io/raster/display.ts";
import {
  RasterFile,
  RasterWriter,
  readRaster,
  storageWithGaps,
} from "../../../app/io/raster/index.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";

test("a south-up raster is turned over, and a window may reach past the edge", () => {
  using file = new RasterFile(
    rasterFile(
      [
        [1, 2],
        [3, 4],
      ],
      { transform: [0, 1, 0, 10, 0, 1] },
    ),
  );
  expect(file.grid.transform).toEqual([0, 1, 0, 12, 0, -1]);
  expect([...file.band().read({ column: 1, row: -1, columns: 2, rows: 2 })]).toEqual([
    NaN,
    NaN,
    4,
    NaN,
  ]);
  expect(() => file.band(2)).toThrow(/no band 2: it has only band 1/);
});

test("no-data is found before scale and offset are applied", () => {
  const path = rasterFile([[10, NaN, 0]], { dataType: "int16", noData: -1 });
  const dataset = gdal().open(path, "r+");
  Object.assign(dataset.bands.get(1), { scale: 0.5, offset: -1 });
  dataset.close();
  expect([...readRaster(path).values]).toEqual([4, NaN, -1]);
});

test("an ASCII grid keeps all its decimals", () => {
  const path = scratchFile(
    "dem.asc",
    "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n1234.56789 -9999\n",
  );
  expect([...readRaster(path).values]).toEqual([1234.56789, NaN]);
});

test("a value is never written as no-data, or wrapped round", () => {
  expect(() => rasterFile([[-9999]], { noData: -9999 })).toThrow(/also the no-data value/);
  expect(() => rasterFile([[256]], { dataType: "uint8" })).toThrow(/out of the range of uint8/);
  expect(storageWithGaps({ dataType: "uint8", noData: null })).toEqual({
    dataType: "int16",
    noData: -9999,
  });
});

test("a file that points to other files is not followed", () => {
  const pointer = `<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand band="1"><SimpleSource>
    <SourceFilename>${rasterFile([[1]])}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`;
  expect(() => readRaster(scratchFile("dem.tif", pointer))).toThrow(
    /dem.tif cannot be read as a raster/,
  );
});

function signedBytes(values, noData) {
  const path = scratchFile("signed.tif", "");
  const dataset = gdal()
    .drivers.get("GTiff")
    .create(path, 2, 1, 1, "Byte", ["PIXELTYPE=SIGNEDBYTE"]);
  const band = dataset.bands.get(1);
  if (noData !== undefined) band.noDataValue = noData;
  // Before 3.7, GDAL takes them as unsigned bytes.
  band.pixels.write(0, 0, 2, 1, (band.dataType === "Byte" ? Uint8Array : Int16Array).from(values));
  dataset.close();
  return path;
}

test("signed bytes keep their sign", () => {
  expect([...readRaster(signedBytes([-5, 5])).values]).toEqual([-5, 5]);
});

test("signed bytes keep their gaps in another type", async () => {
  const input = signedBytes([-5, -128], -128);
  const { paths } = await runTool("geo.convert", { input, dataType: "int32" });
  expect([...readRaster(paths.output).values]).toEqual([-5, NaN]);
  expect((await runTool("geo.info", { input })).values.dataType).toBe("int16");
});

test("an ASCII grid with a word, or with too many or too few values, is refused", () => {
  const read = (cells) => () =>
    readRaster(
      scratchFile("dem.asc", `ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n${cells}`),
    );
  expect([...read("1,5 nan\r\n-2e1 .5\r\n\x1a")().values]).toEqual([1.5, NaN, -20, 0.5]);
  expect(read("1 2\n3 #N/A\n")).toThrow(/dem.asc has "#N\/A" .* row 1 and column 1/);
  expect(read("1 2 3\n4 5 6\n")).toThrow(/holds 6 values, but its header states 2 columns/);
  expect(read("1 2\n3")).toThrow(/holds 3 values/);
});

describe("an ASCII grid's words for no-data", () => {
  const grid = (cells, columns = 2) =>
    scratchFile(
      "dem.asc",
      `ncols ${columns}\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n${cells}\n`,
    );

  test.each([
    ["1 nan\n3 -9999", [1, NaN, 3, NaN]],
    ["1.5 null\n3 -inf", [1.5, NaN, 3, NaN]],
    ["NaN 2.5\nNaN 4", [NaN, 2.5, NaN, 4]],
    ["1 2\n3 3000000000", [1, 2, 3, 3e9]],
  ])("%j", (cells, expected) => {
    expect([...readRaster(grid(cells)).values]).toEqual(expected);
  });

  test("may fill the first rows, and the CRS is still found", () => {
    const path = grid(`${"nan ".repeat(400)}\n${"7 ".repeat(400)}`, 400);
    writePrj(path, "EPSG:32633");
    const { values, crs } = readRaster(path);
    expect([values[399], values[400], crs]).toEqual([NaN, 7, "EPSG:32633"]);
  });

  test("whole numbers with none keep their type", () => {
    using file = new RasterFile(grid("1 2\n3 -2147483648"));
    expect(file.band().storage.dataType).toBe("int32");
  });
});

test("an infrared band does not become transparency in another type", async () => {
  const input = scratchFile("ortho.tif", "");
  const dataset = gdal().drivers.get("GTiff").create(input, 2, 1, 4, "UInt16", ["PHOTOMETRIC=RGB"]);
  dataset.bands.get(1).fill(9);
  dataset.close();
  const { paths } = await runTool("geo.convert", { input, dataType: "uint8" });
  expect([...readRaster(paths.output).values]).toEqual([9, 9]);
});

test("an ASCII grid may start with a byte-order mark", () => {
  const text = "\uFEFFncols 2\r\nnrows 1\r\nxllcorner 5\r\nyllcorner 0\r\ncellsize 1\r\n1.5 2\r\n";
  const path = scratchFile("dem.asc", text);
  writePrj(path, "EPSG:32633");
  const { values, transform, crs } = readRaster(path);
  expect([...values, transform[0], crs]).toEqual([1.5, 2, 5, "EPSG:32633"]);
});

test.each([
  ["geo.clip", "raster", { extent: [500000, 5200000, 500001, 5200002] }],
  ["geo.reproject", "input", { toCrs: "EPSG:32632" }],
  ["geo.convert", "input", { dataType: "uint16" }],
])("%s keeps the names, units and colours of an image with infrared", async (tool, key, params) => {
  const input = scratchFile("ortho.tif", "");
  const bands = ["Red", "Green", "Blue", "NIR <840 nm>"];
  const units = ["DN", "DN", "DN", "%"];
  const grid = {
    columns: 2,
    rows: 2,
    transform: [500000, 1, 0, 5200002, 0, -1],
    crs: "EPSG:32633",
  };
  new RasterWriter(input, grid, { dataType: "uint8", bands, units }).close();
  const dataset = gdal().open(input, "r+");
  dataset.bands.forEach((band, i) => {
    if (i < 4) band.colorInterpretation = bands[i - 1];
  });
  dataset.close();
  const { paths } = await runTool(tool, { [key]: input, ...params });
  using file = new RasterFile(Object.values(paths)[0]);
  expect(file.dataset.bands.map((band) => band.description)).toEqual(bands);
  expect(file.dataset.bands.map((band) => band.unitType)).toEqual(units);
  const colours = file.dataset.bands.map((band) => band.colorInterpretation);
  expect(colours).toEqual(["Red", "Green", "Blue", undefined]);
});

test("a picture with named bands still gets its gaps in an alpha band", async () => {
  const raster = scratchFile("photo.tif", "");
  const grid = { columns: 3, rows: 1, transform: [0, 1, 0, 1, 0, -1], crs: null };
  new RasterWriter(raster, grid, {
    dataType: "uint8",
    bands: ["R", "G", "B"],
    colour: true,
  }).close();
  const { paths } = await runTool("geo.clip", { raster, extent: [0, 0, 2, 1], crop: false });
  using file = new RasterFile(Object.values(paths)[0]);
  expect([file.band().description, ...file.band().read()]).toEqual(["R", 0, 0, NaN]);
});

test.each([
  ["uint8", [0, 255, 254]],
  ["uint16", [...Array(256).keys()]],
])("a raster with a palette keeps it when it gains gaps, as %s", async (dataType, cells) => {
  const raster = rasterFile([[...cells, 0]], { dataType: "uint8" });
  const dataset = gdal().open(raster, "r+");
  const palette = new (gdal().ColorTable)("RGB");
  palette.set(255, { c1: 255, c2: 128, c3: 0, c4: 255 });
  dataset.bands.get(1).colorTable = palette;
  dataset.close();
  const extent = [500000, 5200000, 500000 + cells.length, 5200001];
  const { paths } = await runTool("geo.clip", { raster, extent, crop: false });
  using file = new RasterFile(Object.values(paths)[0]);
  expect([...file.band().read()]).toEqual([...cells, NaN]);
  expect([file.band().storage.dataType, paletteOf(file)?.[255]]).toEqual([dataType, "#ff8000ff"]);
});
