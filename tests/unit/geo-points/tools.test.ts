import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { RasterFile, readRaster } from "../../../app/io/raster/index.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";
import { featuresOf, layerFile, line, point, pointTable, square, UTM } from "./support.ts";

const linesIn = (file) => fs.readFileSync(file, "utf8").trim().split(/\r?\n/);
const small = (options) =>
  rasterFile(
    [
      [1.5, 2],
      [NaN, 4],
    ],
    { transform: [10, 2, 0, 20, 0, -2], ...options },
  );
const convert = async (input, params) =>
  (await runTool("geo.convert", { input, ...params })).paths.output;
const mixed = () =>
  layerFile("mixed.gpkg", [
    [point(1, 2)],
    [line([0, 0], [3, 4])],
    [{ type: "Polygon", coordinates: [square(0, 0, 4), square(1, 1, 1)] }],
  ]);

describe("information", () => {
  test("a south-up raster is described as it is stored", async () => {
    const { values } = await runTool("geo.info", {
      input: small({ transform: [10, 2, 0, 20, 0, 3] }),
    });
    expect(values).toMatchObject({
      southUp: true,
      cellSize: [2, 3],
      extent: [10, 20, 14, 26],
      noData: "nan",
      cells: 3,
      mean: 2.5,
    });
  });

  test("lines and polygons are measured apart", async () => {
    const { values } = await runTool("geo.info", { input: mixed() });
    expect(values).toMatchObject({
      geometry: "mixed",
      features: 3,
      length: 5,
      area: 15,
      extent: [0, 0, 4, 4],
    });
  });

  test.each(["gpkg", "shapefile"])("a new %s layer keeps its kind and fields", async (format) => {
    const fields = [
      { name: "day", type: "date" },
      { name: "n", type: "integer" },
    ];
    const { paths } = await runTool("geo.new-layer", {
      geometry: "line",
      crs: UTM,
      fields,
      format,
    });
    const { values } = await runTool("geo.info", { input: paths.output });
    expect(values).toMatchObject({
      geometry: "line",
      features: 0,
      extent: null,
      crs: UTM,
      fieldTypes: ["date", "integer"],
    });
  });
});

describe("conversion", () => {
  test("to an ASCII grid and a table of cells", async () => {
    const ascii = await convert(small(), { format: "ascii" });
    expect(linesIn(ascii).slice(2)).toEqual([
      "xllcorner 10",
      "yllcorner 16",
      "cellsize 2",
      "NODATA_value -9999",
      "1.5 2",
      "-9999 4",
    ]);
    expect(readRaster(ascii).crs).toBe(UTM);
    expect(linesIn(await convert(small(), { format: "csv" }))).toEqual([
      "x,y,value",
      "11,19,1.5",
      "13,19,2",
      "13,17,4",
    ]);
  });

  test.each([
    ["png", "pgw"],
    ["tiff", "tfw"],
  ])("to a grey %s with a world file", async (format, world) => {
    const output = await convert(small(), { format, range: [1.5, 3.5] });
    using file = new RasterFile(output);
    expect([1, 4].map((band) => [...file.band(band).read()])).toEqual([
      [0, 64, NaN, 255],
      [255, 255, 0, 255],
    ]);
    expect(linesIn(output.replace(/\w+$/, world)).map(Number)).toEqual([2, 0, 0, -2, 11, 19]);
  });

  test("no-data is white in a JPEG", async () => {
    expect(readRaster(await convert(rasterFile([[NaN]]), { format: "jpeg" })).values[0]).toBe(255);
  });

  test("to whole numbers, with a code for the gaps", async () => {
    using file = new RasterFile(await convert(small(), { dataType: "int16" }));
    expect(file.band().storage).toEqual({ dataType: "int16", noData: -32768 });
    expect([...file.band().read()]).toEqual([2, 2, NaN, 4]);
  });

  test("one kind of a mixed layer, as well-known text", async () => {
    expect(linesIn(await convert(mixed(), { format: "csv", geometry: "line" }))).toEqual([
      "wkt",
      '"LINESTRING (0 0,3 4)"',
    ]);
  });

  test.each([
    [() => small({ transform: [0, 1, 0, 0, 0, -2] }), { format: "ascii" }, /square/],
    [small, { format: "ascii", noData: 2 }, /also the no-data value/],
    [small, { dataType: "uint8", noData: -1 }, /cannot hold/],
    [small, { format: "kml" }, /is a raster/],
    [mixed, { format: "shapefile" }, /geometry/],
    [() => pointTable(["1,2,3"]), { format: "geojson" }, /points.csv has no CRS/],
  ])("refusal %#", (input, params, message) =>
    expect(convert(input(), params)).rejects.toThrow(message),
  );
});

describe("placing", () => {
  test("a shift keeps rotation, no-data and heights", async () => {
    const raster = await runTool("geo.shift", {
      input: small({ transform: [10, 2, 1, 20, 1, -2], noData: -1 }),
      dx: 1,
      dy: -2,
    });
    const { transform, values } = readRaster(raster.paths.output);
    expect([transform, [...values]]).toEqual([
      [11, 2, 1, 18, 1, -2],
      [1.5, 2, NaN, 4],
    ]);
    const vector = await runTool("geo.shift", {
      input: layerFile("a.gpkg", [[point(1, 2, 3)]]),
      dx: 1,
    });
    expect((await featuresOf(vector.paths.output))[0].geometry).toEqual(point(2, 2, 3));
  });

  test("a matrix is placed by its centre and turned", async () => {
    const image = scratchFile("depth.txt", "1 2 3 4\n5 6 7 -9\n");
    const params = {
      image,
      origin: [100, 200],
      anchor: "centre",
      cellSize: [1, 3],
      rotation: 90,
      noData: -9,
      crs: UTM,
    };
    const { values } = await runTool("geo.georeference", params);
    expect(values).toMatchObject({
      transform: [103, 0, -3, 202, -1, 0],
      extent: [97, 198, 103, 202],
      cells: 7,
    });
    await expect(
      runTool("geo.georeference", { image, transform: [0, 1, 2, 0, 2, 4] }),
    ).rejects.toThrow(/inverted/);
  });

  test("points are located with their other attributes", async () => {
    const points = pointTable(["a,12,20", "b,11,17", "c,9.5,19"], "value,x,y");
    const { paths, values } = await runTool("geo.locate", { raster: small(), points });
    expect(values).toEqual({ points: 3, outside: 1 });
    expect(linesIn(paths.table)).toEqual([
      "x,y,column,row,cell_x,cell_y,value,value_2",
      "12,20,1,0,13,19,2,a",
      "11,17,0,1,11,17,,b",
      "9.5,19,,,,,,c",
    ]);
  });
});

describe("shortest path", () => {
  const lines = () =>
    layerFile(
      "channels.gpkg",
      [
        [line([6, 0], [0, 0]), { drag: 5 }],
        [line([0, 0], [3, 4], [6, 0]), { drag: 1 }],
        [line([3, 4], [3, 9]), { drag: 1 }],
        [line([6.1, 0], [9, 0]), { drag: 1 }],
      ],
      { fields: [{ name: "drag", type: "real" }] },
    );
  const route = (params) =>
    runTool("geo.shortest-path", { lines: lines(), start: [0, -1], ...params });

  test("the cheaper of two lines between the same nodes is taken, from the start", async () => {
    const { values, paths } = await route({ end: [6, 0] });
    expect(values).toMatchObject({
      length: 6,
      startNode: 1,
      endNode: 0,
      startDistance: 1,
      nodes: 6,
    });
    expect((await featuresOf(paths.path))[0].geometry).toEqual(line([0, 0], [6, 0]));
    expect((await route({ end: [6, 0], costField: "drag" })).values).toMatchObject({
      length: 10,
      cost: 10,
    });
  });

  test("lines join at shared vertices, and across gaps within the tolerance", async () => {
    expect((await route({ end: [3, 9] })).values.length).toBe(10);
    await expect(route({ end: [3, 9], junctions: "ends" })).rejects.toThrow(/not connected/);
    await expect(route({ end: [9, 0] })).rejects.toThrow(/not connected/);
    expect((await route({ end: [9, 0], tolerance: 0.1 })).values.length).toBe(9);
    await expect(route({ endNode: 1 })).rejects.toThrow(/same node/);
  });
});
