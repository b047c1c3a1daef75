import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import {
  attributesOf,
  box,
  layer,
  line,
  point,
  prepare,
  river,
  sampler,
  siteRaster,
} from "./site.ts";

/** Four parcels of 50 m, from west to east. */
const parcelsWith = (...attributes) =>
  layer(...attributes.map((own, i) => [box(50 * i, 0, 50 * i + 50, 120), own]));
const cropTable = (...rows) => scratchFile("crops.csv", ["crop,group,c", ...rows].join("\n"));
const along = (file) => [25, 75, 125, 175].map((x) => Number(sampler(file)(x, 55).toFixed(4)));

describe("crops", () => {
  test("a parcel's own C comes first, then its crop's, its group's and the default", async () => {
    const { paths, values, warnings } = await prepare({
      parcels: parcelsWith({ crop: 1, c: 0.5 }, { crop: 2 }, { crop: 3 }, {}),
      crops: cropTable("01,maize,", "2,cereal,0.25", "3,Grass,"),
    });
    expect(along(paths.c)).toEqual([0.5, 0.25, 0.01, 0.37]);
    expect(along(paths.landUse)).toEqual([1, 2, -4, 4]);
    expect(values.defaultCPct).toBeCloseTo(100 / 3, 9);
    expect(warnings.join()).toMatch(/33.3 %.*cField.*"crop", "c"/);
  });

  test("a column C-factor is the crop's own C, and a spreadsheet error in it is told", async () => {
    const { paths, warnings } = await prepare({
      parcels: parcelsWith(...["a", "b", "a", "b"].map((crop) => ({ crop }))),
      crops: scratchFile("crops.csv", "Crop,Group,C-factor\na,maize,0.3\nb,cereal,#DIV/0!\n"),
    });
    expect(along(paths.c)).toEqual([0.3, 0.2, 0.3, 0.2]);
    expect(warnings.join()).toMatch(/spreadsheet error.*"b"/);
  });

  test("with no table, only a chosen field holds groups", async () => {
    const parcels = parcelsWith(
      ...["maize", "root crop", "olive", "forest"].map((crop) => ({ crop })),
    );
    const { paths, values } = await prepare({ parcels, fields: { parcels: { crop: "crop" } } });
    expect(along(paths.c)).toEqual([0.38, 0.34, 0.2273, 0.001]);
    expect(values.defaultCPct).toBe(0);
    expect((await prepare({ parcels })).values.defaultCPct).toBe(100);
  });

  test("unlisted crops are all named, and faulty rows are refused", async () => {
    const parcels = parcelsWith({ crop: "0701" }, { crop: "rye" }, { crop: "oats" });
    const refusal = (...rows) => expect(prepare({ parcels, crops: cropTable(...rows) })).rejects;
    await refusal("701,grass,", "oats,cereal,").toThrow(/"0701".*"rye".*leading zeros/);
    await refusal("0701.0,grass,").toThrow('a final ".0"');
    await refusal("rye,,").toThrow(/row 2.*neither/);
    await refusal("rye,corn,").toThrow(/no group/);
    await refusal("rye,,0.2", "rye,,0.3").toThrow(/row 3.*repeated/);
  });
});

test("parcels keep their columns in the model and in its budget", async () => {
  const parcels = parcelsWith({ nr: 7, farm: "007", area_ha: 9 }, { nr: 3, farm: "b", area_ha: 8 });
  const model = await prepare({ parcels, rivers: river() });
  const { paths } = await runTool("erosion.run", { ini: model.paths.ini });
  for (const more of [{}, { parcels }]) {
    const budget = await runTool("catchment.parcel-budget", { results: paths.results, ...more });
    const rows = (await attributesOf(budget.paths.parcels)).sort((a, b) => a.nr - b.nr);
    expect(rows).toMatchObject([
      { nr: 3, farm: "b", area_ha: expect.closeTo(0.6), area_ha_2: 8 },
      { nr: 7, farm: "007", area_ha_2: 9 },
    ]);
    expect(rows[0]).not.toHaveProperty("nr_2");
  }
});

test("a map of R reaches the run and its scenarios, unrounded", async () => {
  const baselineT = async (rFactor) => {
    const { paths } = await prepare({ rFactor, rivers: river() });
    const basin = [
      [500100, 5200040],
      [500130, 5200040],
      [500130, 5200070],
    ];
    const tried = await runTool("catchment.scenario", { baseline: paths.ini, basin });
    return { ini: fs.readFileSync(tried.paths.ini, "utf8"), savedT: tried.values.savedT };
  };
  const [mapped, single] = [await baselineT(siteRaster(() => 500.5, 20)), await baselineT(500.5)];
  expect(mapped.ini).toMatch(/r factor map filename = .*rfactor/);
  expect(Math.abs(mapped.savedT)).toBeGreaterThan(0.1);
  expect(mapped.savedT).toBeCloseTo(single.savedT, 6);
  const { paths, values } = await prepare({ rFactor: siteRaster((x) => (x < 100 ? 100.5 : 300)) });
  expect(along(paths.r)).toEqual([100.5, 100.5, 300, 300]);
  expect(values.meanR).toBeCloseTo(200.25, 6);
});

test("a K above 0.1 may be in US units", async () => {
  expect((await prepare({ k: 0.11 })).warnings.join()).toMatch(/US units.*0\.1317/);
  expect((await prepare({ k: 0.1 })).warnings.join()).not.toMatch(/US units/);
});

describe("the direction of rivers", () => {
  const downhill = (rivers, more) => prepare({ rivers, riverDirection: "downhill", ...more });

  test("a sound network is not turned where one of its lines rises", async () => {
    const dtm = siteRaster((x) => 100 - 0.08 * x + (x > 90 && x < 110 ? 10 : 0));
    const rivers = layer(line([45, 55], [95, 55]), line([95, 55], [195, 55]));
    const { values, warnings } = await downhill(rivers, { dtm });
    expect(values).toMatchObject({ reversedLines: 0, riverMouths: 1 });
    expect(warnings.join()).not.toMatch(/uphill/);
  });

  test("a tributary that is drawn away from the middle of a river is joined and turned", async () => {
    const rivers = layer(line([5, 55], [195, 55]), line([105, 55], [105, 105]));
    expect((await downhill(rivers)).values).toMatchObject({
      reversedLines: 1,
      riverMouths: 1,
      segments: 3,
    });
    const drawn = await prepare({ rivers });
    expect(drawn.values).toMatchObject({ reversedLines: 0, riverMouths: 2 });
    expect(drawn.warnings.join()).toMatch(/2 mouths/);
    const marked = await prepare({ rivers, outlets: layer(point(195, 55)) });
    expect(marked.warnings.join()).not.toMatch(/mouths/);
  });

  test("a loop is opened towards the mouth", async () => {
    const rivers = layer(
      line([55, 55], [105, 55]),
      line([105, 55], [85, 95], [55, 55]),
      line([105, 55], [195, 55]),
    );
    expect((await downhill(rivers)).values).toMatchObject({ reversedLines: 1, riverMouths: 1 });
  });
});
