import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readRaster } from "../../../app/io/raster/index.ts";
import { Transformer } from "../../../app/io/crs/transform.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { at, attributesOf, box, CRS, layer, line, prepare, river, sampler } from "./site.ts";

const strip = [at(175, 5), at(175, 115)];
const basin = [at(160, 40), at(180, 40), at(180, 80), at(160, 80)];

async function runOf(params) {
  const model = await prepare({ rivers: river(), ...params });
  return runTool("erosion.run", { ini: model.paths.ini });
}

let baseline;
beforeAll(async () => void (baseline = await runOf()));
const scenario = (params) =>
  runTool("catchment.scenario", { baseline: baseline.paths.ini, ...params });

test("a drawn strip saves what the same strip does in a model that is prepared with it", async () => {
  const drawn = await scenario({ strip, stripWidth: 6 });
  const prepared = await runOf({ grassStrips: layer([box(172, 0, 178, 120), { width: 6 }]) });
  const same = { baseline: baseline.paths.results, scenario: baseline.paths.results };
  await expect(runTool("catchment.compare", same)).rejects.toThrow(/same run as the baseline/);
  const compared = await runTool("catchment.compare", {
    baseline: baseline.paths.results,
    scenario: prepared.paths.results,
  });

  const savedT = (baseline.values.toRiver - prepared.values.toRiver) / 1000;
  expect(savedT).toBeGreaterThan(1);
  expect(drawn.values).toMatchObject({ savedT: expect.closeTo(savedT, 4), stripCells: 12 });
  expect(compared.values.riverChangeT).toBeCloseTo(-savedT, 4);
  expect(fs.readFileSync(compared.paths.landUseChange, "utf8")).toMatch(/field,strip,12,0.12/);
  const change = sampler(drawn.paths.netChange);
  expect([change(55, 55), Math.sign(change(175, 55)), change(-5, 55)]).toEqual([0, 1, NaN]);
});

test("a strip's width counts also where the run makes the ktc map, and it may be drawn in another CRS", async () => {
  const toDegrees = new Transformer(CRS, "EPSG:4326");
  const own = await prepare({ rivers: river(), ktcSource: "engine" });
  const { values } = await scenario({
    baseline: own.paths.ini,
    strip: strip.map((end) => toDegrees.point(...end)),
    crs: "EPSG:4326",
  });
  expect(values.savedT).toBeCloseTo((await scenario({ strip })).values.savedT, 4);
});

test("a strip is not credited with what WaTEM/SEDEM 5's dams trap once ktc is a file", async () => {
  const model = {
    rivers: river(),
    dams: layer(line([155, 115], [155, 65], [185, 65])),
    set: { compatibility: "watem-sedem-5" },
  };
  const withStrip = async (ktcSource) =>
    scenario({
      baseline: (await prepare({ ...model, ktcSource })).paths.ini,
      strip: [at(15, 5), at(15, 8)],
    });
  const [made, given] = [await withStrip("engine"), await withStrip("map")];
  expect(made.values.savedT).toBeCloseTo(given.values.savedT, 4);
  expect(made.warnings.join()).toMatch(/dams trap all sediment/);
  expect(given.warnings.join()).not.toMatch(/dams/);
});

test("cells that a strip does not reach are unchanged, whatever the digits of a made ktc", async () => {
  const { paths } = await prepare({
    rivers: river(),
    ktcSource: "engine",
    ktcHigh: 2.3,
    ktcLow: 1.1,
  });
  const tried = await scenario({ baseline: paths.ini, strip: [at(185, 5), at(185, 8)] });
  expect(readRaster(tried.paths.netChange).values.filter(Boolean)).toHaveLength(1);
});

test("measures add up in a chain of scenarios, each of which can be moved", async () => {
  const first = await scenario({ basin, basinEfficiency: 100 });
  const moved = path.join(scratchFolder(), "moved");
  fs.renameSync(first.paths.results, moved);
  const second = await scenario({
    baseline: path.join(moved, "inifile.ini"),
    buffers: layer(box(150, 60, 180, 100)),
  });
  expect(first.values).toMatchObject({ basinCells: 8, bufferCellsChanged: 8 });
  expect(second.values).toMatchObject({
    basinCells: 8,
    baselineRiverT: first.values.scenarioRiverT,
  });
  expect(second.values.savedT).toBeGreaterThan(0);
  expect(await attributesOf(second.paths.basins)).toMatchObject([{ buffer: 2, efficiency: 75 }]);
  expect(
    (await runTool("catchment.buffers", { results: second.paths.results })).values.buffers,
  ).toBe(2);
});

test("a basin on an even slope raises the load as in a prepared model, and the result says why", async () => {
  const drawn = await scenario({ basin: [at(100, 40), at(120, 40), at(120, 80), at(100, 80)] });
  const prepared = await runOf({ buffers: layer([box(100, 40, 120, 80), { efficiency: 75 }]) });
  expect(drawn.values.scenarioRiverT).toBeCloseTo(prepared.values.toRiver / 1000, 4);
  expect(drawn.values.savedT).toBeLessThan(0);
  expect(drawn.warnings.join()).toMatch(/gathered flow.*buffer reduce area/);
  expect((await scenario({ basin })).warnings).toEqual([]);
});

test("a drawing in another datum has its change reported", async () => {
  const toMgi = new Transformer(CRS, "EPSG:4312");
  const drawn = { strip: strip.map((end) => toMgi.point(...end)), crs: "EPSG:4312" };
  const { warnings, notes = [] } = await scenario(drawn);
  expect([...warnings, ...notes].join()).toMatch(/MGI/);
});

test("in a storm, a basin needs a design and then lowers the peak", async () => {
  const rainfall = scratchFile("rain.txt", "0\t0\n10\t30\n20\t20\n");
  const { paths } = await prepare({ rivers: river(), model: "event", soilGroup: 3, rainfall });
  await expect(scenario({ baseline: paths.ini, basin })).rejects.toThrow(/needs a design/);
  const basinDesign = {
    volume: 900,
    dam_height: 1,
    opening_height: 0.2,
    opening_area: 0.01,
    discharge_coef: 0.6,
    dam_width: 3,
  };
  const { values } = await scenario({
    baseline: paths.ini,
    basin,
    basinDesign,
    strip: [at(55, 5), at(55, 115)],
  });
  expect(values.scenarioPeakM3s[0]).toBeLessThan(values.baselinePeakM3s[0]);
});

test("measures that can do nothing, and runs on other grids, are refused", async () => {
  await expect(scenario({})).rejects.toThrow(/no measure/);
  await expect(scenario({ strip: [at(195, 5), at(195, 115)], stripWidth: 5 })).rejects.toThrow(
    /No grass strip crosses a field/,
  );
  await expect(scenario({ basin: basin.map(([x, y]) => [x + 900, y]) })).rejects.toThrow(
    /No basin lies on free land/,
  );
  const coarse = await runOf({ cellSize: 20 });
  await expect(
    runTool("catchment.compare", {
      baseline: baseline.paths.results,
      scenario: coarse.paths.results,
    }),
  ).rejects.toThrow(/another grid/);
});

test("bank strips lie on fields within reach of the lines", async () => {
  const lines = layer(line([0, 50], [100, 50]), line([100, 50], [200, 50]));
  const parcels = layer(
    box(50, 0, 150, 55),
    [box(50, 55, 150, 100), { land_use: "forest" }],
    box(0, 60, 50, 100),
  );
  const onFields = await runTool("catchment.bank-strips", { lines, parcels, width: 6, reach: 10 });
  expect(await attributesOf(onFields.paths.strips)).toEqual([
    { nr: 1, width: 6, scale_ktc: 1, area_m2: expect.closeTo(1500), land_use: null },
  ]);
  const { values } = await runTool("catchment.bank-strips", { lines, reach: 10 });
  expect(values).toEqual({ strips: 2, areaHa: expect.closeTo((4000 + 100 * Math.PI) / 1e4, 3) });
});

test("strips are found by their shape, among the flagged parcels", async () => {
  const parcels = layer(
    [box(0, 0, 100, 8), { grass: 1 }],
    [box(0, 10, 100, 18), { grass: 0 }],
    [box(0, 20, 20, 40), { grass: 1 }],
  );
  expect((await runTool("catchment.find-strips", { parcels })).values.strips).toBe(2);
  const { paths } = await runTool("catchment.find-strips", { parcels, flagField: "grass" });
  expect(await attributesOf(paths.strips)).toMatchObject([
    { nr: 1, width: 8, aspect: 0.08, area_m2: 800 },
  ]);
});
