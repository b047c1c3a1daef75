import { describe, expect, test } from "vitest";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { box, layer, prepare, river, sampler, siteRaster, slope } from "./site.ts";

const warningsOf = async (params) => (await prepare({ rivers: river(), ...params })).warnings;
const run = async (params) =>
  runTool("erosion.run", { ini: (await prepare({ rivers: river(), ...params })).paths.ini });
const [FOREST, PASTURE] = [-3, -4];

describe("cover", () => {
  test.each(["landUse", "cFactor", "pFactor"])("%s in a wrong CRS is refused", async (name) => {
    const raster = siteRaster(() => (name === "landUse" ? FOREST : 0.5), 10, { crs: "EPSG:32632" });
    await expect(prepare({ [name]: raster })).rejects.toThrow(/does not cover the catchment/);
  });

  test("a vector layer that misses the catchment is refused, also in a scenario", async () => {
    const far = layer(box(5000, 0, 5100, 100));
    await expect(prepare({ parcels: far })).rejects.toThrow(/does not cover/);
    const baseline = (await prepare()).paths.ini;
    await expect(runTool("catchment.scenario", { baseline, grassStrips: far })).rejects.toThrow(
      /does not cover the model/,
    );
  });

  test("a part is named with its share, its hectares and what is used for the rest", async () => {
    const landUse = siteRaster((x) => (x < 50 ? FOREST : NaN));
    expect((await warningsOf({ landUse })).join()).toMatch(
      /"landUse"\) covers 25 % of the catchment, and misses 1.8 ha: .* field/,
    );
    expect((await warningsOf({ parcels: layer(box(0, 0, 90, 120)) })).join()).toMatch(
      /"parcels".* covers 50 % of the catchment, and misses 1.2 ha: .* field/,
    );
  });

  test("an undeclared gap code in K is a gap, and not a K of 0", async () => {
    const k = siteRaster((x, y) => (x === 55 && y === 55 ? -32768 : 0.04));
    const { paths, warnings } = await prepare({ k });
    expect(sampler(paths.k)(55, 55)).toBe(40);
    expect(warnings.join()).toMatch(/-32768/);
  });
});

test("what overrides the mapped land use says how many hectares it changes", async () => {
  const landUse = siteRaster((x) => (x < 100 ? FOREST : PASTURE));
  expect(await warningsOf({ landUse })).toEqual([]);
  expect((await warningsOf({ landUse, parcels: layer(box(0, 0, 150, 120)) })).join()).toMatch(
    /on 1.8 ha, 75.0 % .*: 1.2 ha from forest to field, 0.6 ha from pasture to field/,
  );
  expect((await warningsOf({ landUse, cFactor: 0.3 })).join()).toMatch(/2.28 ha of forest and/);
});

test("a storm that keeps the R of a year is warned of, and one with its own is not", async () => {
  // EI30 is (2.796 + 1.217) MJ/ha times 30 mm/h.
  const rainfall = scratchFile("rain.csv", "minute,mm\n0,0\n10,10\n20,5\n");
  const storm = { model: "event", soilGroup: 2, rainfall };
  expect((await warningsOf({ ...storm, rFactor: null })).join()).toMatch(/whole year's load/);
  expect((await warningsOf(storm)).join()).toMatch(/whole year's load/);
  expect((await run(storm)).warnings.join()).toMatch(/R is 1000.*about 120 .*whole year's load/);
  expect((await run({ ...storm, rFactor: 120 })).warnings.join()).not.toMatch(/year/);
});

test("heights in the feet of a vertical CRS are converted once", async () => {
  const dtm = siteRaster((x) => slope(x) / 0.3048, 10, { crs: "EPSG:32633+8228" });
  const [inFeet, inMetres] = [await run({ dtm }), await run({})];
  expect(inFeet.values.toRiver / inMetres.values.toRiver).toBeCloseTo(1, 3);
  expect(inFeet.warnings.join()).not.toMatch(/converted|no CRS/);
});

test("figures that cannot be true say so", async () => {
  const { warnings } = await run({ dtm: siteRaster((x) => 100 * slope(x)), rFactor: 1e5 });
  expect(warnings.join()).toMatch(/steeper than 45°.*t\/ha on average, which cannot be true/);
  expect((await warningsOf({ k: 0.3 })).join()).toMatch(/K averages 300/);
  const soil = { silt: 0.6, clay: 0.2, organicMatter: 2 };
  expect((await runTool("catchment.erodibility", soil)).warnings.join()).toMatch(/fractions/);
});
