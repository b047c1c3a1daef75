import { expect, test } from "vitest";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { gridded, scattered, survey } from "./support.ts";

const run = (tool, params) => runTool(`roughness.${tool}`, params);
const warned = (result) => result.warnings.join("\n");
const bed = scattered(1200, 4, (x, _, random) => 0.3 * x + 0.02 * random.normal());
const STRAY = [400_000, 450_000, 0];

test.each([
  ["map", { cellSize: 2 }],
  ["spectrum", {}],
  ["variogram", { lag: 0.1, lags: 5 }],
  ["detrend", {}],
])("a stray point and a gap code change no figure of %s", async (tool, params) => {
  const clean = await run(tool, { ...survey(bed), ...params });
  const result = await run(tool, { ...survey([...bed, STRAY, [1, 1, -9999]]), ...params });
  expect(result.values).toEqual(clean.values);
  expect(warned(result)).toMatch(/stray/);
  expect(warned(result)).toMatch(/-9999/);
});

test("a stray point keeps its row of roughness, with no value", async () => {
  const clean = await run("point-roughness", { ...survey(bed), radius: 0.5 });
  const result = await run("point-roughness", { ...survey([...bed, STRAY]), radius: 0.5 });
  expect(result.values).toMatchObject({ points: bed.length + 1, undefined: 1 });
  expect(result.values.meanAbsolute).toBeCloseTo(clean.values.meanAbsolute, 9);
  expect(warned(result)).toMatch(/stray/);
});

test.each([
  ["map", { cellSize: 2 }],
  ["spectrum", {}],
])("%s says that the Hurst exponent of white noise is impossible", async (tool, params) => {
  expect(warned(await run(tool, { ...survey(bed), ...params }))).toMatch(/between 0 and 1/);
});

test("a variogram that falls with distance has an impossible Hurst exponent", async () => {
  const ridges = gridded(20, 0.1, (_x, _y, column) => (column % 3 ? 0 : 0.01));
  const result = await run("variogram", { ...survey(ridges), lag: 0.1, lags: 3, azimuth: 90 });
  expect(result.values.hurst).toBeLessThan(0);
  expect(warned(result)).toMatch(/between 0 and 1/);
});

test("ruggedness is the same for heights in centimetres", async () => {
  const hills = (perMetre) => rowsOf(9, 9, (i, j) => perMetre * Math.sin(i) * Math.cos(2 * j));
  const clean = await run("ruggedness", { raster: rasterFile(hills(1)) });
  const result = await run("ruggedness", { raster: rasterFile(hills(100), { unit: "cm" }) });
  expect(result.values.meanVrm).toBeCloseTo(clean.values.meanVrm, 6);
  expect(result.values.meanTri).toBeCloseTo(clean.values.meanTri, 6);
  expect(warned(result)).toMatch(/in cm/);
});

test("a gap code does not enter the smoothed trend", async () => {
  const rows = rowsOf(9, 9, (i, j) => (i === 4 && j === 4 ? -10000 : i + j));
  const result = await run("smooth", { raster: rasterFile(rows) });
  expect(result.values.residualRms).toBeCloseTo(0, 6);
  expect(warned(result)).toMatch(/-10000/);
});
