import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readRaster } from "../../../app/io/raster/index.ts";
import { parseTime } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";

const cellsIn = (file) => [...readRaster(file).values];

describe("erosivity", () => {
  const record = (...rows) => scratchFile("rain.csv", ["time,rain_mm", ...rows].join("\n"));
  const run = (rainfall, params) => runTool("catchment.erosivity", { rainfall, ...params });

  test("storms part at the gap, count in the year of their start, and are averaged over all years", async () => {
    const { values, paths, warnings } = await run(
      record(
        "2021-01-01T00:20,5",
        ...["2020-12-31T23:40,5", "2020-12-31T23:50,5", "2021-01-01T00:00,5", "2021-01-01T00:10,5"],
        ...["2021-01-01T06:20,12.7", "2022-05-01T00:00,"],
      ),
    );
    const ei30 = 25 * 0.29 * (1 - 0.72 * Math.exp(-1.5)) * 30;
    expect(values).toEqual({
      r: expect.closeTo(ei30 / 3, 9),
      storms: 1,
      years: 3,
      stepMinutes: 10,
    });
    expect(fs.readFileSync(paths.storms, "utf8")).toMatch(/2020-12-31T23:40:00Z,2020,12,25,30,/);
    expect(warnings.join()).toMatch(/empty.*10 years/);
  });

  test("a record that ends at midnight on New Year's Eve has no part of the next year", async () => {
    const storms = Array.from({ length: 10 }, (_, i) => `${2011 + i}-07-01T12:00,20`);
    const { values } = await run(record(...storms), { stepMinutes: 10 });
    const ending = (row) => run(record("2011-01-01T00:00,0", ...storms, row), { stepMinutes: 10 });
    expect((await ending("2021-01-01T00:00,0")).values).toEqual(values);
    expect((await ending("2021-01-01T00:10,0")).values.years).toBe(11);
    const { paths } = await ending("2021-01-01T00:00,20");
    expect(fs.readFileSync(paths.years, "utf8")).toMatch(/2020,2,[\d.]+\s*$/);
    expect(fs.readFileSync(paths.storms, "utf8")).toMatch(/2021-01-01T00:00:00Z,2020,12,/);
    expect((await run(record("2021-01-01T00:00,20"))).values.years).toBe(1);
  });

  test("the annual rain gives a rough figure, and a doubtful step a warning", async () => {
    expect((await run(null, { annualRainMm: 1000 })).values.r).toBeCloseTo(3473.8, 6);
    expect(
      (await run(record("2021-01-01 01:00,9", "2021-01-01 02:00,9"), { stepMinutes: 10 }))
        .warnings[0],
    ).toMatch(/60 minutes apart/);
  });

  test("times are ISO 8601 and real", () => {
    expect(parseTime("1970-01-01T01:30:30-01:00").minute).toBe(150.5);
    expect(parseTime("1970-01-01 24:00").minute).toBe(1440);
    expect(
      ["2021-02-30", "14/07/2021 16:30", "2021-07-14 25:00", ""].filter((text) => parseTime(text)),
    ).toEqual([]);
  });

  test("faulty records are refused with their row", async () => {
    await expect(run(record("2021-01-01 01:00,1", "2021-01-01T02:00+01:00,1"))).rejects.toThrow(
      /row 3.*repeated/,
    );
    await expect(run(record("2021-01-01 01:00,-1"))).rejects.toThrow(/negative/);
    await expect(run(record("2021-01-01 01:00,1"), { stepMinutes: 20 })).rejects.toThrow(
      /must divide 30/,
    );
  });

  test("a cut or damaged record is read or refused by name", () => {
    const whole = fs.readFileSync(
      record("2021-01-01 01:00,9", "2021-01-01 01:10,7.5", "2021-01-01 01:20,0"),
    );
    const place = fc.nat(whole.length - 1);
    return fc.assert(
      fc.asyncProperty(place, place, fc.nat(255), async (end, at, byte) => {
        const damaged = Buffer.from(whole)
          .fill(byte, at, at + 1)
          .subarray(0, end + 1);
        await run(scratchFile("rain.csv", damaged)).then(
          ({ values }) => expect(values.r).toBeGreaterThanOrEqual(0),
          (error) =>
            expect(error).toMatchObject({
              name: "Refusal",
              message: expect.stringContaining("rain.csv"),
            }),
        );
      }),
      { numRuns: 60 },
    );
  });
});

describe("erodibility", () => {
  const run = (params) =>
    runTool("catchment.erodibility", { clay: 20, organicMatter: 2, ...params });
  const nomograph = (m) => (0.1317 * 2.1e-4 * m ** 1.14 * 10) / 100;

  test("rasters give a map with their gaps, and silt counts up to 70 %", async () => {
    const { paths } = await run({ silt: rasterFile([[30, 75, NaN]]) });
    expect(cellsIn(paths.k)).toEqual([
      expect.closeTo(nomograph(40 * 80), 7),
      expect.closeTo(nomograph(70 * 80), 7),
      NaN,
    ]);
  });

  test("impossible soils and mixed grids are refused", async () => {
    await expect(run({ silt: 85 })).rejects.toThrow(/clay add up to 105/);
    await expect(run({ silt: rasterFile([[30, 450]]) })).rejects.toThrow(/450 at col 2, row 1/);
    await expect(run({ silt: rasterFile([[30]]), clay: rasterFile([[5, 5]]) })).rejects.toThrow(
      /another grid/,
    );
  });
});

describe("land cover", () => {
  const run = (codes, params) =>
    runTool("catchment.land-cover", { landCover: rasterFile([codes]), ...params });

  test("both numberings of CORINE give the same maps", async () => {
    for (const codes of [
      [211, 211, 312, 999],
      [12, 12, 24, 48],
    ]) {
      const { paths, values } = await run(codes, { scheme: "corine" });
      expect(cellsIn(paths.landUse)).toEqual([10, 10, -3, NaN]);
      expect(values).toEqual({ classes: 2, meanC: expect.closeTo((2 * 0.335 + 0.0011) / 3, 9) });
    }
  });

  test("the table replaces the legend, and the dialog's rows replace both", async () => {
    const table = scratchFile("classes.csv", "code,land_use,c\n40,Field,0\n30,strip,0.5\n");
    const { paths } = await run([0, 10, 30, 40], {
      scheme: "worldcover",
      table,
      rows: [{ code: 30, landUse: "water", c: 0.25 }],
    });
    expect(cellsIn(paths.landUse)).toEqual([NaN, -3, -5, 10]);
    expect(cellsIn(paths.c)).toEqual([NaN, Math.fround(0.0012), 0.25, 0]);
  });

  test("codes without a row are all listed, and a repeated one is refused", async () => {
    await expect(run([100, 7, 21, 10], { scheme: "worldcover" })).rejects.toThrow(
      /no row: 7, 21\./,
    );
    const table = scratchFile("classes.csv", "code,land_use,c\n1,field,0.2\n1,forest,0\n");
    await expect(run([1], { table })).rejects.toThrow(/repeated code/);
  });
});
