import { expect, test } from "vitest";
import { esriWkt } from "../../../app/io/crs/crs.ts";
import { cloudFile } from "../../support/clouds.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { box, layerFile, SOUTH, WEST } from "../rasters/support.ts";

const MERCATOR = "EPSG:3857";
const dem = (crs) =>
  rasterFile(
    rowsOf(20, 20, (column, row) => 50 - column - row / 2),
    { crs },
  );
const shapes = (crs) => layerFile([[box(2, 2, 18, 18)]], [], crs);
const cloud = (crs) => {
  const [x, y] = [WEST, SOUTH].map((from, axis) =>
    [0, 1, 2, 3].map((i) => from + 9 * ((i >> axis) & 1)),
  );
  return cloudFile({ x, y, z: [1, 2, 3, 4], classification: [2, 2, 2, 2] }, { crs });
};
const model = (crs) => ({
  dtm: dem(crs),
  outline: shapes(crs),
  cellSize: 1,
  margin: 2,
  k: 0.04,
  rFactor: 1000,
});
const warningsOf = async (tool, params) =>
  (await runTool(tool, params)).warnings.filter((text) => /Mercator/.test(text));

test.each([
  ["geo.terrain", (crs) => ({ dem: dem(crs) })],
  ["geo.dem-difference", (crs) => ({ before: dem(crs), after: dem(crs), minChange: 0.1 })],
  ["geo.zonal", (crs) => ({ raster: dem(crs), zones: shapes(crs) })],
  ["geo.polygonize", (crs) => ({ raster: rasterFile([[1, 2]], { crs }) })],
  ["roughness.ruggedness", (crs) => ({ raster: dem(crs) })],
  ["catchment.prepare", model],
  ["catchment.delineate", (crs) => ({ dem: dem(crs), riverThresholdHa: 0.001 })],
  ["cloud.info", (crs) => ({ cloud: cloud(crs) })],
  ["cloud.retile", (crs) => ({ cloud: cloud(crs) })],
  ["cloud.rasterize", (crs) => ({ cloud: cloud(crs) })],
  ["forest.terrain", (crs) => ({ cloud: cloud(crs) })],
])("%s warns once of Web Mercator, and not of UTM", async (tool, paramsIn) => {
  expect(await warningsOf(tool, paramsIn(MERCATOR))).toEqual([
    expect.stringMatching(/^(raster\.tif|cloud\.las) is in Web Mercator.*UTM zone/),
  ]);
  expect(await warningsOf(tool, paramsIn("EPSG:32633"))).toEqual([]);
});

test("a model warns when it is run, and when its results are read", async () => {
  const { paths } = await runTool("catchment.prepare", model(MERCATOR));
  const run = await runTool("erosion.run", { ini: paths.ini });
  expect(run.warnings.filter((text) => /Mercator/.test(text))).toHaveLength(1);
  expect(await warningsOf("catchment.summary", { results: run.paths.results })).toHaveLength(1);
});

test("Web Mercator is known in ESRI's words, and tools that only copy say nothing", async () => {
  expect(await warningsOf("geo.terrain", { dem: dem(esriWkt(MERCATOR)) })).toHaveLength(1);
  expect(await warningsOf("cloud.convert", { cloud: cloud(MERCATOR) })).toEqual([]);
});
