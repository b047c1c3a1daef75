import { expect, test } from "vitest";
import { readSurface, unitFactor } from "../../../app/io/surface/index.ts";
import { openSurfaceInput } from "../../../app/sdk/inputs/surface.ts";
import { quietContext } from "../../../app/sdk/run.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { noise, surfaceFile } from "./support.ts";

const run = (tool, params) => runTool(`surface.${tool}`, params);
const warned = (result) => result.warnings.join("\n");
/** It rises by 1 in 10 towards the east. */
const ramp = (options = {}, perMetre = 1) =>
  rasterFile(
    rowsOf(12, 12, (column) => (100 + column / 10) * perMetre),
    options,
  );

test("lengths convert by exact factors", () => {
  expect(unitFactor("mm", "um", "")).toBe(1000);
  expect(unitFactor("in", "mm", "")).toBe(25.4);
  expect(unitFactor("ft", "in", "")).toBe(12);
});

test.each([
  ["level", {}],
  ["level", { method: "lines" }],
  ["crop", { extent: [500002, null, null, null] }],
  ["filter", { cutoff: 5 }],
  ["slope", {}],
  ["remove-outliers", {}],
  ["resample", { cellSize: [2, 2] }],
  ["transform", { operation: "rotate", angle: 90 }],
])("every output of %s keeps a DEM's CRS", async (tool, params) => {
  const result = await run(tool, { surface: ramp(), ...params });
  expect(result.warnings).toEqual([]);
  for (const file of Object.values(result.paths)) expect(readSurface(file).crs).toBe("EPSG:32633");
});

test("a result whose x and y are not on the map has no CRS", async () => {
  const converted = await run("transform", { surface: ramp(), operation: "units", xyUnit: "mm" });
  const repitched = await run("import", { file: ramp(), cellSize: [2, 2] });
  for (const result of [converted, repitched]) {
    expect(readSurface(result.paths.surface).crs).toBeNull();
    expect(warned(result)).toMatch(/no longer fit its CRS/);
  }
  expect(readSurface((await run("psd", { surface: ramp() })).paths.map).crs).toBeNull();
});

test.each([
  [undefined, 1],
  ["cm", 100],
  ["feet", 1 / 0.3048],
])("heights in %s give the true slope", async (unit, perMetre) => {
  const result = await run("slope", { surface: ramp({ unit }, perMetre), unit: "degree" });
  expect(result.values.meanX).toBeCloseTo(5.710593, 5);
  expect(result.warnings.length).toBe(unit ? 1 : 0);
});

test("merged DEMs take the CRS and the unit of the first", async () => {
  const result = await run("merge", { surfaces: [ramp(), ramp({ unit: "ft" }, 1 / 0.3048)] });
  expect(result.values.overlapRms[0]).toBeCloseTo(0, 9);
  expect(warned(result)).toMatch(/in ft.* in m/);
  expect(readSurface(result.paths.surface)).toMatchObject({ crs: "EPSG:32633", zUnit: "m" });
});

test("two maps are refused, and two datums and a partial overlap are warned of", async () => {
  const subtract = (a, b) => run("calculate", { a: ramp(a), b: ramp(b), operation: "subtract" });
  await expect(subtract({}, { crs: "EPSG:32632" })).rejects.toThrow(/another CRS/);
  const datums = await subtract({ crs: "EPSG:32633+5773" }, { crs: "EPSG:32633+3855" });
  expect(warned(datums)).toMatch(/datum/);
  const half = await subtract({}, { transform: [500006, 1, 0, 5200012, 0, -1] });
  expect(warned(half)).toMatch(/covers 45.4 %/);
});

test("a tool that measures refuses degrees and warns of Web Mercator", async () => {
  const degrees = ramp({ crs: "EPSG:4326", transform: [13, 0.001, 0, 47, 0, -0.001] });
  await expect(run("texture", { surface: degrees })).rejects.toThrow(/degrees/);
  expect((await run("statistics", { surface: degrees })).values.zUnit).toBe("m");
  expect(warned(await run("texture", { surface: ramp({ crs: "EPSG:3857" }) }))).toMatch(/Mercator/);
});

test("an undeclared gap code is no-data, unless the heights reach below it", async () => {
  const rows = rowsOf(4, 4, (column, row) => (column + row === 0 ? -9999 : 5));
  const text = scratchFile("matrix.txt", rows.map((row) => row.join(" ")).join("\n"));
  for (const surface of [rasterFile(rows), text]) {
    const result = await run("statistics", { surface });
    expect(result.values).toMatchObject({ mean: 5, noData: 1 });
    expect(result.warnings).toEqual([expect.stringMatching(/-9999.*left out/)]);
  }
  expect((await run("import", { file: rasterFile(rows), noData: -9999 })).warnings).toEqual([]);
  const deep = await run("statistics", { surface: surfaceFile(4, 4, (x) => -9998 - x) });
  expect([deep.values.noData, deep.warnings]).toEqual([0, []]);
});

test("a declared CRS gives a plain raster its units", () => {
  const source = { kind: "surface", path: ramp({ crs: null }), crs: "EPSG:32633" };
  const surface = openSurfaceInput(source, { heights: "own" }, quietContext());
  expect(surface).toMatchObject({ crs: "EPSG:32633", xyUnit: "m", zUnit: "m" });
});

test("the Hurst exponent of white noise is said to be impossible", async () => {
  const result = await run("radial-psd", { surface: surfaceFile(32, 32, noise()) });
  expect(result.values.hurst).toBeLessThan(0);
  expect(warned(result)).toMatch(/between 0 and 1/);
});
