import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { execute } from "../../../app/engine/jobs/execute.ts";
import { loadTool } from "../../../app/engine/registry.ts";
import { examine } from "../../../app/engine/services/data/examine.ts";
import { readThinned } from "../../../app/io/raster/display.ts";
import { RasterFile, readRaster } from "../../../app/io/raster/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { parseFlag } from "../../../app/common/flag-values.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const at = (column, row, size = 1) => [500000 + column, size, 0, 5200000 - row, 0, -size];
const tile = (name, rows, column, row = 0, options = {}) =>
  rasterFile(rows, { name: `${name}.tif`, transform: at(column, row), ...options });
const cellsIn = (file, band) => [...readRaster(file, { band }).values];

function folderOf(files) {
  const folder = scratchFolder();
  for (const file of files) fs.copyFileSync(file, path.join(folder, path.basename(file)));
  return folder;
}

describe("geo.merge of rasters", () => {
  const pair = () => [tile("east", [[4, NaN, 8]], 1), tile("west", [[1, 2, 3]], 0)];
  const merge = (inputs, more) => runTool("geo.merge", { inputs, ...more });

  test.each([
    ["last", 2],
    ["first", 4],
    ["mean", 3],
    ["min", 2],
    ["max", 4],
  ])("takes the %s of the valid cells", async (overlap, value) => {
    const { paths } = await merge(pair(), { overlap });
    expect(cellsIn(paths.output)).toEqual([1, value, 3, 8]);
    expect(readRaster(paths.output).transform).toEqual(at(0, 0));
  });

  test("stacks files as bands that are named after them", async () => {
    const { paths } = await merge(folderOf(pair()), { overlap: "bands" });
    expect(cellsIn(paths.output, "west")).toEqual([1, 2, 3, NaN]);
    expect(cellsIn(paths.output, "east")).toEqual([NaN, 4, NaN, 8]);
  });

  test("keeps a shared type, but not for a mean", async () => {
    const bytes = { dataType: "uint8" };
    const inputs = [
      tile("a", [[255, 1]], 0, 0, bytes),
      tile("b", [[2]], 1, 0, bytes),
      tile("c", [[0]], 3, 0, bytes),
    ];
    using joined = new RasterFile((await merge(inputs)).paths.output);
    expect(joined.band().storage.dataType).toBe("uint8");
    expect([...joined.band().read()]).toEqual([255, 2, NaN, 0]);
    expect(cellsIn((await merge(inputs, { overlap: "mean" })).paths.output)[1]).toBe(1.5);
  });

  test("an undeclared gap code is never averaged in", async () => {
    const inputs = [tile("a", [[1, 2]], 0), tile("b", [[-9999, 5]], 1)];
    const { paths, warnings } = await merge(inputs, { overlap: "mean" });
    expect(cellsIn(paths.output)).toEqual([1, 2, 5]);
    expect(warnings.join()).toMatch(/b\.tif.*-9999/);
  });

  test("other grids need a resampling, and other numbers of bands are refused", async () => {
    const inputs = [tile("a", [[1], [2]], 0), tile("b", [[7]], 0, 0, { transform: at(1, 0, 2) })];
    await expect(merge(inputs)).rejects.toThrow(/another grid.*"resample"/);
    const { paths, warnings } = await merge(inputs, { resample: "nearest" });
    expect(cellsIn(paths.output)).toEqual([1, 7, 7, 2, 7, 7]);
    expect(warnings.join()).toMatch(/resampled/);
    await expect(merge([inputs[0], tile("c", [[1]], 1, 0, { bands: 2 })])).rejects.toThrow(/bands/);
  });

  test("tiles too far apart for one raster are refused", async () => {
    await expect(merge([tile("a", [[1]], 0), tile("b", [[1]], 5e4, 5e4)])).rejects.toThrow(
      /2147483648/,
    );
  });
});

test("`missing` is compared in the type of the cells", async () => {
  const input = tile("a", [[-999.9, 1]], 0, 0, { dataType: "float32" });
  await expect(runTool("geo.convert", { input, noData: -999.9 })).rejects.toThrow(/"missing"/);
  const { paths } = await runTool("geo.convert", { input, missing: -999.9 });
  expect(cellsIn(paths.output)).toEqual([NaN, 1]);
});

describe("tiles in place of a DEM", () => {
  const height = (column, row) => column * column + 3 * row;
  const halves = () =>
    [0, 4].map((left) =>
      tile(
        `t${left}`,
        rowsOf(4, 4, (c, r) => height(c + left, r)),
        left,
      ),
    );

  test("a list and a folder give the slopes of the whole, and each tile is watched", async () => {
    const slopes = async (dem) => cellsIn((await runTool("geo.terrain", { dem })).paths.slope);
    const expected = await slopes(tile("whole", rowsOf(8, 4, height), 0));
    const folder = folderOf([
      ...halves(),
      scratchFile("notes.txt", "x"),
      scratchFile("view.png", "x"),
    ]);
    expect(await slopes(halves())).toEqual(expected);
    expect(await slopes(folder)).toEqual(expected);
    const place = { outputs: scratchFolder(), scratch: scratchFolder(), cwd: folder };
    const { inputs } = await execute(await loadTool("geo.terrain"), { dem: folder }, place);
    expect(inputs).toContain(path.join(folder, "t4.tif"));
  });

  test("the terrain under a result shows all the tiles of a list", async () => {
    const dem = halves();
    const place = { outputs: scratchFolder(), scratch: scratchFolder(), cwd: scratchFolder() };
    const { result } = await execute(await loadTool("geo.terrain"), { dem }, place);
    const shown = readRaster(path.resolve(place.outputs, result.context[0].source.path));
    expect([...shown.values]).toEqual([...readRaster(folderOf(dem)).values]);
  });

  test("a folder is a layer, which the map thins as it does one file", async () => {
    const folder = folderOf(halves());
    expect((await examine([folder]))[0].offers[0].source).toEqual({ kind: "raster", path: folder });
    using file = new RasterFile(folder);
    const window = { column: 1, row: 0, columns: 3, rows: 2 };
    expect([...readThinned(file, 1, 2, window)]).toEqual([12, 28, 52, 18, 34, 58]);
  });

  test("two files of one area are warned of", async () => {
    const dem = ["dem", "mask"].map((name) => tile(name, rowsOf(4, 4, height), 0));
    expect((await runTool("geo.terrain", { dem })).warnings.join()).toMatch(/same area/);
  });

  test("a repeated flag adds a tile", async () => {
    const { dem } = (await loadTool("geo.terrain")).params;
    expect(parseFlag(dem, "c", parseFlag(dem, "b", parseFlag(dem, "a")))).toEqual(["a", "b", "c"]);
  });
});

describe("VRT", () => {
  const source = (name, column) => `<ComplexSource>
    <SourceFilename relativeToVRT="1">${name}</SourceFilename><SourceBand>1</SourceBand>
    <SrcRect xOff="0" yOff="0" xSize="2" ySize="1"/><DstRect xOff="${column}" yOff="0" xSize="2" ySize="1"/>
    <NODATA>0</NODATA></ComplexSource>`;
  const TEXT = `<VRTDataset rasterXSize="4" rasterYSize="1"><SRS>EPSG:25833</SRS>
    <GeoTransform>${at(0, 0).join()}</GeoTransform>
    <VRTRasterBand band="1">${source("a.tif", 0)}${source("b.tif", 1)}</VRTRasterBand></VRTDataset>`;
  const tiles = folderOf([
    tile("a", [[1, 2]], 0, 0, { crs: null }),
    tile("b", [[0, 3]], 1, 0, { crs: null }),
  ]);
  function vrt(text, name = "all.vrt") {
    fs.writeFileSync(path.join(tiles, name), text);
    return path.join(tiles, name);
  }

  test("gives its grid, CRS and no-data to its tiles", () => {
    const { values, crs } = readRaster(vrt(TEXT));
    expect([crs, ...values]).toEqual(["EPSG:25833", 1, 2, 3, NaN]);
  });

  // The addresses are made up, and the refusal comes before any source is opened.
  test.each([
    "https://tiles.invalid/b.tif",
    "/vsimem/b.tif",
    "\\\\tiles.invalid\\share\\b.tif",
    "//tiles.invalid/share/b.tif",
    "GTIFF_DIR:1:b.tif",
  ])("refuses the source %s", (address) => {
    const file = vrt(TEXT.replace("a.tif", "absent.tif").replace("b.tif", address));
    expect(() => new RasterFile(file)).toThrow(`"${address}", which is not a local file`);
  });

  test.each([
    ['band="1"', 'band="1" subClass="VRTDerivedRasterBand"'],
    ["<NODATA>", "<ScaleRatio>2</ScaleRatio><NODATA>"],
    ['band="1">', 'band="1"><Scale>0.1</Scale>'],
    ['<SrcRect xOff="0"', '<SrcRect xOff="1"'],
    ['<DstRect xOff="1"', '<DstRect xOff="2"'],
    ['rasterXSize="4"', 'rasterXSize="2"'],
    ["</VRTDataset>", `<VRTRasterBand band="2">${source("a.tif", 0)}</VRTRasterBand></VRTDataset>`],
    ["b.tif", "inner.tif"],
  ])("refuses %s changed to %s", (old, changed) => {
    vrt(TEXT, "inner.tif");
    expect(() => new RasterFile(vrt(TEXT.replace(old, changed)))).toThrow(/plain mosaic/);
  });

  test("refuses a file that is cut short, or over a limit", () => {
    const cut = TEXT.slice(0, TEXT.lastIndexOf("<ComplexSource>"));
    expect(() => new RasterFile(vrt(cut))).toThrow(/cut short/);
    fs.truncateSync(vrt(TEXT), 33 * 2 ** 20);
    expect(() => new RasterFile(path.join(tiles, "all.vrt"))).toThrow(/limit of 32 MB/);
    const many = Array(20_001).fill({ path: path.join(tiles, "a.tif") });
    expect(() => new RasterFile(many)).toThrow(/limit of 20,000/);
  });

  test("a damaged file is read, or refused by name", () => {
    fc.assert(
      fc.property(damaged(TEXT), (bytes) =>
        readsOrRefuses("all.vrt", () => readRaster(vrt(bytes))),
      ),
      { numRuns: 60 },
    );
  });
});

describe("zonal totals", () => {
  async function totals(per, crs = "EPSG:32633") {
    const raster = rasterFile([[2, 4, NaN]], { transform: at(0, 0, 100), crs });
    const ring = [
      [0, 0],
      [300, 0],
      [300, -100],
      [0, -100],
      [0, 0],
    ].map(([x, y]) => [500000 + x, 5200000 + y]);
    const zone = { geometry: { type: "Polygon", coordinates: [ring] }, attributes: {} };
    const zones = writeVector(path.join(scratchFolder(), "zones.gpkg"), { crs, fields: [] }, [
      zone,
    ]);
    const { paths, warnings } = await runTool("geo.zonal", { raster, zones, per });
    const [total, covered] = fs
      .readFileSync(paths.table, "utf8")
      .trim()
      .split(",")
      .slice(-2)
      .map(Number);
    return { total, covered, warnings: warnings.join() };
  }

  test.each([
    ["cell", 6],
    ["map", 6e4],
    ["m2", 6e4],
    ["ha", 6],
    ["km2", 0.06],
  ])("per %s", async (per, expected) => {
    const { total, covered, warnings } = await totals(per);
    expect(total).toBeCloseTo(expected, 9);
    expect(covered).toBeCloseTo(200 / 3, 6);
    expect(warnings).toMatch(/covered/);
  });

  test("a map in feet has its hectares in metres", async () => {
    expect((await totals("ha", "EPSG:2222")).total).toBeCloseTo(6 * 0.3048 ** 2, 9);
  });
});
