import { describe, expect, test } from "vitest";
import { esriWkt, parseCrs, sameCrs } from "../../../app/io/crs/crs.ts";
import { gdal } from "../../../app/io/gdal.ts";
import { Ruler } from "../../../app/io/crs/measure.ts";
import { cellsOf, RasterFile, readRaster, warp } from "../../../app/io/raster/index.ts";
import { Transformer } from "../../../app/io/crs/transform.ts";
import { cellCentre } from "../../../app/math/grid/grid.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { featuresOf, layerFile, point, pointTable, square, UTM } from "./support.ts";

describe("coordinate systems", () => {
  test.each([4326, 4258, 32633, 25832, 31467, 5684, 2056, 27700, 2263, 3035, 3857, 31255, 2193])(
    "the ESRI text of EPSG:%i is matched to its code",
    (code) => expect(parseCrs(esriWkt(`EPSG:${code}`))).toBe(`EPSG:${code}`),
  );

  test("a PROJ string is matched, or else stays WKT", () => {
    expect(parseCrs("+proj=utm +zone=33 +datum=WGS84")).toBe(UTM);
    expect(parseCrs("+proj=longlat +datum=WGS84")).toBe("EPSG:4326");
    expect(parseCrs("+proj=tmerc +lon_0=12.3 +ellps=bessel")).toMatch(/^PROJCS/);
  });

  test("two nameless datums that state different shifts to WGS 84 differ", () => {
    const local = (shift) =>
      parseCrs(`+proj=tmerc +lon_0=12.3 +ellps=bessel +towgs84=${shift}`).replace(
        /DATUM\["[^"]*"/,
        'DATUM["unknown"',
      );
    const [a, b] = [local("598,73,418"), local("400,0,300")];
    expect([sameCrs(a, b), sameCrs(a, `${local("598.0,73,418,0,0,0,0")} `)]).toEqual([false, true]);
    expect(Math.abs(new Transformer(a, b).point(0, 5500000)[1] - 5500000)).toBeGreaterThan(50);
  });

  test("x is longitude or easting, whatever order the registry gives", () => {
    const [x, y] = [Float64Array.of(9, NaN), Float64Array.of(50, NaN)];
    new Transformer("EPSG:4314", "EPSG:31467").coordinates(x, y);
    expect([x[0], x[1], y[0] / 1e5].map(Math.round)).toEqual([3500000, NaN, 55]);
  });

  test("an extent takes in the bulge of its edges", () => {
    const transformer = new Transformer("EPSG:4326", UTM);
    expect(transformer.extent([12, 47, 18, 48])[1]).toBeCloseTo(transformer.point(15, 47)[1], 3);
  });

  test("degrees are measured on the ellipsoid", () => {
    const ruler = new Ruler("EPSG:4326");
    expect(
      ruler.length([
        [0, 0],
        [1, 0],
      ]),
    ).toBeCloseTo((6378137 * Math.PI) / 180, 6);
    expect(ruler.area([square(0, 0, 0.001)])).toBeCloseTo(111.3195 * 110.5743, 1);
  });

  test("geo.crs describes a system in feet", async () => {
    const { values } = await runTool("geo.crs", { crs: "2263" });
    expect(values).toMatchObject({
      crs: "EPSG:2263",
      name: "NAD83 / New York Long Island (ftUS)",
      geographic: false,
    });
    expect(values.metresPerUnit).toBeCloseTo(1200 / 3937, 12);
    expect(values.wkt).toMatch(/^PROJCRS/);
  });

  test("assigning moves nothing, and warns of the CRS that was there", async () => {
    const input = rasterFile([[1], [2]], { transform: [5, 1, 0, 5, 0, 1] });
    const { values, warnings } = await runTool("geo.assign-crs", { input, crs: "EPSG:25833" });
    expect(values).toMatchObject({ crs: "EPSG:25833", transform: [5, 1, 0, 5, 0, 1] });
    expect(warnings).toEqual([expect.stringContaining("geo.reproject")]);
    expect(readRaster(input).crs).toBe(UTM);
  });
});

describe("reprojecting", () => {
  test("swapped axes are refused", async () => {
    const params = {
      input: pointTable(["39.2,-121.3"], "x,y"),
      crs: "EPSG:4326",
      toCrs: "EPSG:32610",
    };
    await expect(runTool("geo.reproject", params)).rejects.toThrow(/latitude/);
  });

  test.each([
    ["+proj=tmerc +lon_0=12 +ellps=bessel", 1],
    ["EPSG:5684", 0],
    ["EPSG:25833", 0],
  ])("to %s gives %i warning of a ballpark shift", async (toCrs, count) => {
    const input = layerFile("a.gpkg", [[point(12.5, 48.2)]], { crs: "EPSG:4326" });
    const { warnings } = await runTool("geo.reproject", { input, toCrs });
    expect(warnings.filter((text) => text.includes("ballpark"))).toHaveLength(count);
  });

  test("a vector layer gives its CRS to another", async () => {
    const [input, like] = ["EPSG:4326", UTM].map((crs) =>
      layerFile("a.gpkg", [[point(15, 0)]], { crs }),
    );
    const { paths } = await runTool("geo.reproject", { input, like });
    expect((await featuresOf(paths.output))[0].geometry.coordinates[0]).toBeCloseTo(500000, 6);
  });

  test("no-data enters no mean, and an empty centre stays empty", async () => {
    const input = rasterFile(
      [
        [4, NaN],
        [4, 4],
      ],
      { noData: -9999 },
    );
    const { paths } = await runTool("geo.reproject", { input, toCrs: UTM, cellSize: 0.5 });
    expect([...readRaster(paths.output).values]).toEqual([
      4,
      4,
      NaN,
      NaN,
      4,
      4,
      NaN,
      NaN,
      ...Array(8).fill(4),
    ]);
  });

  test("cubic overshoot stays within a whole-number type", async () => {
    const input = rasterFile(
      rowsOf(8, 8, (column) => (column < 4 ? 1 : 255)),
      { dataType: "uint8", noData: 0 },
    );
    const { values } = await runTool("geo.reproject", {
      input,
      toCrs: UTM,
      cellSize: 0.25,
      resample: "cubic",
    });
    expect(values).toMatchObject({ cells: 1024, min: 1, max: 255 });
  });

  test("a rotated photo is straightened, with a transparent surround", async () => {
    const input = rasterFile(
      rowsOf(10, 10, () => 200),
      { transform: [0, 1, -1, 0, -1, -1], dataType: "uint8", bands: 3, colour: true },
    );
    const { paths, values } = await runTool("geo.reproject", {
      input,
      toCrs: UTM,
      resample: "bilinear",
    });
    using file = new RasterFile(paths.output);
    expect([file.bands, file.grid.transform[2], values.min, values.max]).toEqual([4, 0, 200, 200]);
    expect(new Set(file.band(4).read())).toEqual(new Set([0, 255]));
  });

  test("a palette is kept", async () => {
    const input = rasterFile([[1, 0]], { dataType: "uint8", noData: 255 });
    const dataset = gdal().open(input, "r+");
    const palette = new (gdal().ColorTable)("RGB");
    palette.set(1, { c1: 10, c2: 20, c3: 30, c4: 255 });
    dataset.bands.get(1).colorTable = palette;
    dataset.close();
    using file = new RasterFile(
      (await runTool("geo.reproject", { input, toCrs: UTM, format: "png" })).paths.output,
    );
    expect([1, 2, 3].map((band) => file.band(band).read()[0])).toEqual([10, 20, 30]);
  });

  test("a grid too large for one piece is warped window by window", () => {
    const values = Float64Array.from(rowsOf(300, 300, (column, row) => column + 2 * row).flat());
    const source = {
      columns: 300,
      rows: 300,
      transform: [500000, 10, 0, 5203000, 0, -10],
      crs: UTM,
      values,
    };
    const back = new Transformer("EPSG:32632", UTM);
    const [left, top] = new Transformer(UTM, "EPSG:32632").point(500000, 5203000);
    const grid = {
      columns: 9000,
      rows: 9000,
      transform: [left, 1, 0, top, 0, -1],
      crs: "EPSG:32632",
    };
    const warped = warp(cellsOf(source, "plane"), grid, "bilinear");
    const [x, y] = back.point(...cellCentre(grid.transform, 1500, 1400));
    const window = { column: 1500, row: 1400, columns: 2, rows: 2 };
    expect(warped.read(window)[0]).toBeCloseTo((x - 500005) / 10 + (2 * (5202995 - y)) / 10, 5);
    expect(warped.read({ ...window, column: 8999 })).toEqual(Float64Array.of(NaN, NaN, NaN, NaN));
  });
});
