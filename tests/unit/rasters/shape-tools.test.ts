import path from "node:path";
import { describe, expect, test } from "vitest";
import { gdal } from "../../../app/io/gdal.ts";
import { paletteOf } from "../../../app/io/raster/display.ts";
import { RasterFile, RasterWriter } from "../../../app/io/raster/index.ts";
import { wholeOf } from "../../../app/math/grid/grid.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { box, cellsIn, featuresIn, layerFile, linesIn, SOUTH, WEST } from "./support.ts";

const _ = NaN;
const counting = (options?) =>
  rasterFile(
    rowsOf(3, 3, (column, row) => 3 * row + column),
    options,
  );

describe("clip", () => {
  test("crops to the chosen cells, and keeps the type if none is empty", async () => {
    const raster = counting({ dataType: "uint8" });
    const { paths } = await runTool("geo.clip", {
      raster,
      polygon: layerFile([[box(1, 0, 3, 2)]]),
      crop: true,
      allTouched: true,
    });
    using file = new RasterFile(paths.raster);
    expect(cellsIn(paths.raster)).toEqual([4, 5, 7, 8]);
    expect(file.grid.transform).toEqual([WEST + 1, 1, 0, SOUTH + 2, 0, -1]);
    expect(file.band().storage.dataType).toBe("uint8");
  });

  test("inverts, and zero stays a value", async () => {
    const extent = [WEST + 1, SOUTH, WEST + 3, SOUTH + 2];
    const { paths } = await runTool("geo.clip", {
      raster: counting({ dataType: "uint8" }),
      extent,
      invert: true,
    });
    expect(cellsIn(paths.raster)).toEqual([0, 1, 2, 3, _, _, 6, _, _]);
  });

  test("a colour image gets an alpha band", async () => {
    const grid = { columns: 2, rows: 1, transform: [0, 1, 0, 1, 0, -1], crs: null };
    const photo = new RasterWriter(path.join(scratchFolder(), "photo.tif"), grid, {
      dataType: "uint8",
      bands: 3,
      colour: true,
    });
    for (const band of [1, 2, 3]) photo.write(wholeOf(grid), [band - 1, 9], band);
    photo.close();
    const { paths, values } = await runTool("geo.clip", {
      raster: photo.path,
      extent: [0, 0, 1, 1],
    });
    expect([1, 2, 3, 4].flatMap((band) => cellsIn(paths.raster, band))).toEqual([
      0,
      _,
      1,
      _,
      2,
      _,
      255,
      0,
    ]);
    expect(values.cells).toBe(1);
  });

  test("follows the map on a rotated raster", async () => {
    const raster = counting({ transform: [0, 0, -1, 0, -1, 0] });
    const { paths } = await runTool("geo.clip", { raster, extent: [-1, -3, 0, 0] });
    expect(cellsIn(paths.raster)).toEqual([0, 1, 2, _, _, _, _, _, _]);
  });

  test("refuses no area, points, and an area elsewhere", async () => {
    const clip = (params) => runTool("geo.clip", { raster: counting(), ...params });
    const polygon = layerFile([[{ type: "Point", coordinates: [WEST, SOUTH] }]]);
    await expect(clip({})).rejects.toThrow(/either/);
    await expect(clip({ polygon })).rejects.toThrow(/points/);
    await expect(clip({ extent: [0, 0, 1, 1] })).rejects.toThrow(/overlap/);
  });
});

describe("rasterize", () => {
  const fields = [
    { name: "d50", type: "real" },
    { name: "unit", type: "text" },
  ];
  const vector = () =>
    layerFile(
      [
        [box(0, 0, 2, 1), { d50: 1 }],
        [box(1, 0, 3, 1), { d50: 2.5 }],
        [box(2, 0, 4, 1), { unit: "bar" }],
      ],
      fields,
    );
  const rasterize = (params) =>
    runTool("geo.rasterize", { vector: vector(), cellSize: 1, ...params });

  test("the later feature wins, and one with no value is left out", async () => {
    const { paths, warnings } = await rasterize({ field: "d50" });
    expect(cellsIn(paths.raster)).toEqual([1, 2.5, 2.5, _]);
    expect(warnings.join()).toMatch(/1 feature/);
  });

  test("makes a mask on another raster's grid", async () => {
    const { paths } = await rasterize({ like: counting(), dataType: "uint8", background: 0 });
    expect(cellsIn(paths.raster)).toEqual([0, 0, 0, 0, 0, 0, 1, 1, 1]);
  });

  test("refuses text, and values that the type cannot hold", async () => {
    await expect(rasterize({ field: "unit" })).rejects.toThrow(/numeric/);
    await expect(rasterize({ field: "d50", dataType: "int16" })).rejects.toThrow(/2.5.*int16/);
    await expect(rasterize({ value: 300, dataType: "uint8" })).rejects.toThrow(/300.*uint8/);
  });
});

test("polygonize keeps holes, sums each value and warns of rounding", async () => {
  const raster = rasterFile([
    [1, 1, 1, _],
    [1, 2.4, 1, 2],
    [1, 1, 1, _],
  ]);
  const { paths, warnings } = await runTool("geo.polygonize", { raster, field: "depth" });
  const [ring] = await featuresIn(paths.polygons);
  expect(ring.attributes).toEqual({ depth: 1, cells: 8, area: 8 });
  expect(ring.geometry.coordinates).toHaveLength(2);
  expect(linesIn(paths.summary).slice(1)).toEqual(["1,1,8,8", "2,2,2,2"]);
  expect(warnings.join()).toMatch(/rounded/);
});

test("areas in degrees are square metres on the ellipsoid", async () => {
  const raster = rasterFile(
    rowsOf(10, 10, () => 1),
    { crs: "EPSG:4326", transform: [0, 0.1, 0, 1, 0, -0.1] },
  );
  const { values } = await runTool("geo.polygonize", { raster });
  // The square degree at the equator has 12,308.46 km² on WGS 84.
  expect(values.area / 1e6).toBeCloseTo(12308.46, 1);
});

test("a loop of cells is one closed line, matched in the band's own type", async () => {
  const raster = rasterFile(
    [
      [0, 0.1, 0],
      [0.1, 0, 0.1],
      [0, 0.1, 0],
    ],
    { dataType: "float32" },
  );
  const trace = (params) => runTool("geo.raster-to-lines", { raster, value: 0.1, ...params });
  const { values, paths } = await trace({});
  expect(values).toMatchObject({ lines: 1, links: 4, length: expect.closeTo(4 * Math.SQRT2, 9) });
  const [{ geometry }] = await featuresIn(paths.lines);
  expect(geometry.coordinates[4]).toEqual(geometry.coordinates[0]);
  expect((await trace({ connectivity: 4 })).values).toMatchObject({ lines: 0, isolatedCells: 4 });
  await expect(trace({ value: 7 })).rejects.toThrow(/value 7/);
});

describe("contours", () => {
  test("are joined across blocks, and cut by gaps", async () => {
    const raster = rasterFile(rowsOf(1100, 4, (column, row) => (column === 20 ? _ : row / 10)));
    const { paths } = await runTool("geo.contours", { raster, interval: 0.1, base: 0.05 });
    expect(linesIn(paths.summary).slice(1)).toEqual(["0.05,2,1097", "0.15,2,1097", "0.25,2,1097"]);
  });

  test("close round every hill and hollow, through saddles", async () => {
    const eggBox = (column, row) =>
      Math.sin((Math.PI * column) / 8) * Math.sin((Math.PI * row) / 8);
    const raster = rasterFile(rowsOf(25, 17, eggBox));
    const { paths } = await runTool("geo.contours", { raster, levels: [0.01, -0.5] });
    const lines = (await featuresIn(paths.contours)).map(({ geometry }) => geometry.coordinates);
    expect(lines).toHaveLength(6);
    for (const line of lines) expect(line.at(-1)).toEqual(line[0]);
  });

  test("refuse too many levels", async () => {
    await expect(runTool("geo.contours", { raster: counting(), interval: 1e-4 })).rejects.toThrow(
      /10,000/,
    );
  });
});

test("zonal statistics keep attributes, rename clashes and leave empty zones blank", async () => {
  const zones = layerFile(
    [
      [box(0, 1, 2, 3), { mean: "north" }],
      [box(9, 9, 10, 10), { mean: "away" }],
      [box(0.75, 0, 1.25, 1), { mean: "thin" }],
    ],
    [{ name: "mean", type: "text" }],
  );
  const tableOf = async (coverage) =>
    linesIn((await runTool("geo.zonal", { raster: counting(), zones, coverage })).paths.table);
  expect((await tableOf("centre")).slice(0, 3)).toEqual([
    "zone,mean_2,cells,area,min,max,mean,std_dev,sum,median",
    `1,north,4,4,0,4,2,${Math.sqrt(2.5)},8,2`,
    "2,away,0,0,,,,,,",
  ]);
  expect((await tableOf("exact"))[3]).toBe("3,thin,0.5,0.5,6,7,6.5,0.5,3.25,");
});

test("zonal statistics lead with their table, whose columns have units", async () => {
  const zones = layerFile([[box(0, 0, 2, 1), {}]], []);
  const raster = rasterFile([[1, 2]], { unit: "mm" });
  expect((await runTool("geo.zonal", { raster, zones })).outputs.table).toMatchObject({
    leads: true,
    columns: { area: { label: "Area (m²)" }, mean: { label: "Mean (mm)" } },
  });
});

test("a crop keeps the gaps of a raster that declares no no-data value", async () => {
  const raster = rasterFile([[1, 2, 3]], { noData: null });
  const dataset = gdal().open(raster, "r+");
  dataset.bands.get(1).pixels.set(0, 0, NaN);
  dataset.close();
  const extent = [WEST, SOUTH, WEST + 2, SOUTH + 1];
  const { paths } = await runTool("geo.clip", { raster, extent, crop: true });
  expect(cellsIn(paths.raster)).toEqual([_, 2]);
});

test("a clipped or retyped map of classes keeps its colours", async () => {
  const raster = counting({ dataType: "uint8", noData: 255 });
  const dataset = gdal().open(raster, "r+");
  const table = new (gdal().ColorTable)("RGB");
  table.set(0, { c1: 0, c2: 100, c3: 0, c4: 255 });
  dataset.bands.get(1).colorTable = table;
  dataset.close();
  const clipped = await runTool("geo.clip", { raster, polygon: layerFile([[box(1, 0, 3, 2)]]) });
  const converted = await runTool("geo.convert", { input: raster, noData: 200 });
  for (const copy of [clipped.paths.raster, converted.paths.output]) {
    using file = new RasterFile(copy);
    expect(paletteOf(file)?.[0]).toBe("#006400ff");
  }
});
