import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import {
  FOOT,
  lengthFactor,
  statedLength,
  SURVEY_FOOT,
  unitText,
} from "../../../app/common/length-units.ts";
import { execute } from "../../../app/engine/jobs/execute.ts";
import { parseCrs, spatialReference } from "../../../app/io/crs/crs.ts";
import { horizontalCrs, keepingVertical, verticalSystem } from "../../../app/io/crs/vertical.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { findStrays } from "../../../app/math/geometry/strays.ts";
import { terrain } from "../../../app/modules/geo/tools/terrain.ts";
import { defineTool } from "../../../app/sdk/tool.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { layerFile, SOUTH, WEST } from "../rasters/support.ts";

const ramp = (rise, options) =>
  rasterFile(
    rowsOf(10, 10, (column) => rise * column),
    options,
  );
const level = (height, options) =>
  rasterFile(
    rowsOf(10, 10, () => height),
    options,
  );
const ONE_IN_TEN = (Math.atan(0.1) * 180) / Math.PI;

function workplace(more = {}) {
  const cwd = scratchFolder();
  return { cwd, outputs: scratchFolder(), scratch: scratchFolder(), ...more };
}

test("units of length are read in their usual spellings, with exact ratios", () => {
  expect(lengthFactor(statedLength("mm"), statedLength("µm"))).toBe(1000);
  expect(lengthFactor(statedLength("Feet"), statedLength("inches"))).toBe(12);
  expect(statedLength(unitText(SURVEY_FOOT))).toBe(SURVEY_FOOT);
  expect(statedLength("kg")).toBeUndefined();
});

test("a height factor of the user's replaces the conversion, even a factor of 1", async () => {
  const dem = ramp(0.1, { unit: "cm" });
  const { values, warnings } = await runTool("geo.terrain", { dem, zFactor: 1 });
  expect(values.meanSlope).toBeCloseTo(ONE_IN_TEN, 4);
  expect(warnings.join()).toMatch(/calls for a height factor of 0.01/);
});

test("heights take the unit of the vertical CRS, and two datums are named", async () => {
  const before = level(30.48, { crs: "EPSG:26913+5703" });
  const after = level(100, { crs: "EPSG:26913+5702" });
  const { values, warnings } = await runTool("geo.dem-difference", { before, after });
  expect(values.netVolume).toBeCloseTo(100 * (100 * SURVEY_FOOT.metres - 30.48), 6);
  expect(warnings.join()).toMatch(/datum "National Geodetic.*1929".*"North American.*1988"/);
});

test("a vertical system is carried onto another map", () => {
  const crs = keepingVertical("EPSG:2232+6360", "EPSG:26913");
  expect(horizontalCrs(crs)).toBe("EPSG:26913");
  expect(verticalSystem(crs)).toMatchObject({
    unit: SURVEY_FOOT,
    datum: expect.stringMatching(/1988/),
  });
});

test.each([
  ["US survey foot", SURVEY_FOOT],
  ["Feet", FOOT],
])("heights in “%s” are in feet, though the file gives them a length of 1", (name, unit) => {
  const map = spatialReference("EPSG:26910").toWKT();
  const heights = `VERT_CS["height",VERT_DATUM["NAVD88",2005],UNIT["${name}",1],AXIS["Up",UP]]`;
  expect(verticalSystem(parseCrs(`COMPD_CS["both",${map},${heights}]`)).unit).toBe(unit);
});

test.each([-9999, -10000, -32767, -32768, -3.4028234663852886e38])(
  "the undeclared code %d is no height, and is counted once",
  async (code) => {
    const after = rasterFile(rowsOf(600, 300, (column) => (column % 300 === 0 ? code : 2)));
    const before = rasterFile(rowsOf(600, 300, () => 1));
    const { values, warnings } = await runTool("geo.dem-difference", { before, after });
    expect(values.netVolume).toBe(598 * 300);
    expect(warnings).toEqual([expect.stringMatching(/600 cells with the value/)]);
  },
);

test("a rounded no-data tag masks the float that it stands for, without a warning", async () => {
  const rows = rowsOf(10, 10, (column) => (column ? 2 : -3.4028234663852886e38));
  const after = rasterFile(rows, { noData: -3.4e38 });
  const { values, warnings } = await runTool("geo.dem-difference", { before: level(1), after });
  expect([values.netVolume, warnings]).toEqual([90, []]);
});

test("a survey that covers a part is named with its share, and one that misses is refused", async () => {
  const shifted = (east) =>
    level(2, { name: "new.tif", transform: [WEST + east, 1, 0, SOUTH + 10, 0, -1] });
  const { warnings } = await runTool("geo.dem-difference", { before: level(1), after: shifted(4) });
  expect(warnings).toEqual(["new.tif covers 60 % of raster.tif: the rest is left out."]);
  await expect(
    runTool("geo.dem-difference", { before: level(1), after: shifted(40) }),
  ).rejects.toMatchObject({
    message: expect.stringMatching(/does not cover/),
    parameter: "after",
  });
});

test("an outline that crosses itself keeps both lobes", async () => {
  const ring = [
    [0, 0],
    [10, 10],
    [10, 0],
    [0, 10],
    [0, 0],
  ].map(([x, y]) => [WEST + x, SOUTH + y]);
  const zones = layerFile([[{ type: "Polygon", coordinates: [ring] }]]);
  const { paths, warnings } = await runTool("geo.zonal", {
    raster: level(1),
    zones,
    coverage: "exact",
  });
  expect(fs.readFileSync(paths.table, "utf8")).toMatch(/^1,50,50,/m);
  expect(warnings).toEqual([expect.stringMatching(/1 invalid polygon.*feature 1.*repaired/)]);
});

test("an invalid polygon is repaired once, however often its layer is read", async () => {
  const ring = [0, 10, 10, 0, 0].map((x, i) => [WEST + x, SOUTH + 10 * (i % 2)]);
  const repaired = new Set();
  const file = layerFile([[{ type: "Polygon", coordinates: [ring] }]]);
  const layer = await openVector(file, {}, { repaired });
  const [[first], [second]] = [layer.features(), layer.features([0])];
  expect(first.geometry.coordinates).toHaveLength(2);
  expect(second.geometry).toBe(first.geometry);
  expect([...repaired]).toEqual([0]);
});

test("strays are few and far, so neither a second site nor the end of a long reach is one", () => {
  const reach = Array.from({ length: 400 }, (_, i) => i ** 2);
  const across = reach.map((_, i) => i % 7);
  expect(findStrays(reach, across)).toEqual([]);
  expect(findStrays([...reach, 0, 9e5], [...across, -5e5, 3])).toEqual([400, 401]);
  expect(
    findStrays(
      reach.map((x, i) => x + (i < 30 ? 1e7 : 0)),
      across,
    ),
  ).toEqual([]);
});

test("a layer's declared CRS is what the tool uses", async () => {
  const dem = ramp(0.1, { crs: null });
  const { result } = await execute(
    terrain,
    { dem },
    workplace({ declared: { [dem]: "EPSG:3857" } }),
  );
  expect(result.warnings).toEqual([expect.stringMatching(/Mercator/)]);
});

test("a tool that runs another gets its values and warnings, and checks its inputs", async () => {
  const dem = ramp(10, { unit: "cm" });
  const outer = defineTool({
    ...terrain,
    params: {},
    run: (_, context) => context.run(terrain, { dem }, { folder: "inner" }),
  });
  const { result } = await execute(outer, {}, workplace());
  expect(result.values.meanSlope).toBeCloseTo(ONE_IN_TEN, 4);
  expect(result.warnings.join()).toMatch(/converted/);
  expect(path.basename(path.dirname(result.outputs.slope.path))).toBe("inner");
});
