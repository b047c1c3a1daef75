import { expect, test } from "vitest";
import { readRaster } from "../../../app/io/raster/index.ts";
import { csvFile } from "../../support/csv.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { surveyFiles } from "./support.ts";

const readTrack = (rows, params) => runTool("sfm.read-track", { track: csvFile(rows), ...params });
const line = (positionAt) => Array.from({ length: 21 }, (_, i) => positionAt(i));
const CONTROL = [
  ["name", "model_x", "model_y", "model_z", "x", "y", "z"],
  ...[
    [0, 0, 0],
    [9, 0, 1],
    [0, 9, 2],
    [9, 9, 0],
    [4, 5, 3],
  ].map(([x, y, z], i) => [...[`P${i}`, x, y, z], ...[1200000 + 2 * x, 6000000 + 2 * y, 2 * z]]),
];

test("a fit into Web Mercator warns once, and a track is not read into degrees", async () => {
  const { params } = surveyFiles();
  const crs = "EPSG:3857";
  for (const { warnings } of [
    await runTool("sfm.georeference-track", { ...params, crs }),
    await runTool("sfm.georeference-gcp", { control: csvFile(CONTROL), crs }),
  ]) {
    expect(warnings.filter((each) => each.includes("Web Mercator"))).toHaveLength(1);
  }
  await expect(
    runTool("sfm.read-track", { track: params.track, crs: "EPSG:4326" }),
  ).rejects.toThrow(/degrees/);
});

test("a control point whose height is a gap code is left out", async () => {
  const control = csvFile(CONTROL.with(5, CONTROL[5].with(6, -9999)));
  const { values, warnings } = await runTool("sfm.georeference-gcp", {
    control,
    crs: "EPSG:32633",
  });
  expect(values.pairs).toBe(4);
  expect(values.helmert.scale).toBeCloseTo(2, 6);
  expect(warnings.filter((each) => each.includes("-9999"))).toHaveLength(1);
});

test("a stray fix sets neither the zone nor the length, and a gap code no height", async () => {
  const rows = line((i) => [i === 0 ? 51 : 15, i / 1000, i === 9 ? -32768 : 100]);
  const { values, warnings } = await readTrack([["lon", "lat", "alt"], ...rows]);
  expect(values).toMatchObject({ crs: "EPSG:32633", fixes: 19, skipped: 2, zMin: 100 });
  expect(values.length).toBeCloseTo(19 * 110.53, 0);
  expect(warnings).toEqual(
    [/-32768/, /stray.*fix 1 \(51, 0\)/].map((each) => expect.stringMatching(each)),
  );
});

test("fixes beyond the 180th meridian are no strays", async () => {
  const rows = line((i) => [i < 20 ? 179.9805 + i / 1000 : -179.9995, -17, 100]);
  expect((await readTrack([["lon", "lat", "alt"], ...rows])).values.fixes).toBe(21);
});

test("heights beside coordinates in feet are feet", async () => {
  const rows = [["x", "y", "z"], ...line((i) => [1e6 + i, 2e5, 1000])];
  const { values, warnings } = await readTrack(rows, { crs: "EPSG:2263" });
  expect(values.zMax).toBeCloseTo(304.8, 2);
  expect(warnings).toEqual([expect.stringMatching(/in ft, .* converted/)]);
});

test("the pipeline converts a bare-earth model in centimetres", async () => {
  const { params } = surveyFiles();
  const { values } = await runTool("sfm.georeference-track", params);
  const [west, , , , north] = values.cloud.bounds;
  const terrain = rasterFile(
    rowsOf(40, 40, () => 9000),
    { crs: values.crs, unit: "cm", transform: [west - 50, 10, 0, north + 50, 0, -10] },
  );
  const { paths } = await runTool("sfm.pipeline", {
    ...params,
    terrain,
    statistics: "mean",
    cellSize: 50,
  });
  const heights = readRaster(paths.mean).values.filter(Number.isFinite);
  expect(heights.length).toBeGreaterThan(0);
  for (const height of heights) expect(Math.abs(height - 10.5)).toBeLessThan(1);
});

test("a track with no CRS is warned of, and a cloud in its model's frame is not", async () => {
  const rows = [
    ["x", "y", "z"],
    [0, 0, 3],
    [4, 5, 6],
  ];
  expect((await readTrack(rows)).warnings).toEqual([expect.stringContaining("has no CRS")]);
  expect((await runTool("sfm.transform", { cloud: csvFile(rows), tx: 1 })).warnings).toEqual([]);
});
