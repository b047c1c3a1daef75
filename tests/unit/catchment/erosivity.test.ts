import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { RasterWriter, readRaster } from "../../../app/io/raster/index.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";

const table = (...rows) => scratchFile("rain.csv", rows.join("\n"));
const record = (...rows) => table("time,rain_mm", ...rows);
const run = (rainfall, params) => runTool("catchment.erosivity", { rainfall, ...params });
const energy = (mmPerHour) => 0.29 * (1 - 0.72 * Math.exp(-0.05 * mmPerHour));
const day = (mm, season) => 0.2686 * (1 + 0.5412 * season) * mm ** 1.7265;

describe("coarse records", () => {
  test("an hourly storm takes its largest hour for I30, and the factor", async () => {
    const { values, warnings } = await run(record("2021-06-01 01:00,10", "2021-06-01 02:00,5"));
    const r = 1.73 * 10 * (10 * energy(10) + 5 * energy(5));
    expect(values).toMatchObject({ r: expect.closeTo(r, 9), stepMinutes: 60 });
    expect(warnings.join()).toMatch(/estimate.*China/);
  });

  test("days count from 9.7 mm, in their month and year as written", async () => {
    const rainfall = record(
      ...["2020-07-01T00:00+02:00,9.7", "2020-07-02T00:00+02:00,9.6", "2021-01-01T00:00+01:00,20"],
    );
    const { values, paths } = await run(rainfall);
    const r = (day(9.7, 1) + day(20, -1)) / 2;
    expect(values).toEqual({ r: expect.closeTo(r, 9), storms: 2, years: 2, stepMinutes: 1440 });
    expect(fs.readFileSync(paths.storms, "utf8")).toMatch(/,2021,1,20,,,/);
    const south = await run(rainfall, { peakMonth: 1 });
    expect(south.values.r).toBeCloseTo((day(9.7, -1) + day(20, 1)) / 2, 9);
  });

  test("other steps are refused, and so is one longer than the gaps", async () => {
    const rainfall = record("2021-06-01 03:00,10", "2021-06-01 06:00,5");
    await expect(run(rainfall)).rejects.toThrow(/step of 180/);
    await expect(run(rainfall, { stepMinutes: 1440 })).rejects.toThrow(/180 minutes apart/);
  });

  test("a month is averaged over the years that have it, and none may be absent", async () => {
    const year = Array.from({ length: 12 }, (_, i) => `2019-${String(i + 1).padStart(2, "0")},50`);
    const { values } = await run(record(...year, "2020-01,150", "2020-02,"));
    expect(values).toMatchObject({ annualRainMm: 650, stepMinutes: null });
    expect(values.fournier).toBeCloseTo((11 * 2500 + 10000) / 650, 9);
    await expect(run(record(...year.slice(1)))).rejects.toThrow(/month Jan\./);
  });
});

describe("monthly and annual rain", () => {
  function stack(cells, unit) {
    const grid = { columns: cells.length, rows: 1, transform: [0, 1, 0, 1, 0, -1], crs: null };
    const writer = new RasterWriter(scratchFile("months.tif", ""), grid, { bands: 12, unit });
    for (let month = 1; month <= 12; month++)
      writer.write(
        { column: 0, row: 0, ...grid },
        cells.map((cell) => cell(month)),
        month,
      );
    writer.close();
    return writer.path;
  }

  test("the two Fournier equations nearly meet at 55", async () => {
    const at = async (mm) =>
      (await run(null, { monthlyRainMm: Array(12).fill(mm), formula: "fournier" })).values.r;
    expect(await at(55)).toBeCloseTo(1204.24, 2);
    expect((await at(54.999)) / 1204.24).toBeCloseTo(1, 1);
    await expect(run(null, { annualRainMm: 700, formula: "fournier" })).rejects.toThrow(/month/);
  });

  test("rasters give a map, in which one empty month empties the cell", async () => {
    const monthlyRainMm = stack([() => 10, (month) => (month === 3 ? NaN : 10), () => 0], "cm");
    const { paths, values } = await run(null, { monthlyRainMm, formula: "fournier" });
    expect([...readRaster(paths.raster).values]).toEqual([expect.closeTo(4257.67, 2), NaN, 0]);
    expect(values.annualRainMm).toBe(600);
    const annual = await run(null, { annualRainMm: rasterFile([[1000, NaN]]) });
    expect(annual.values.r).toBeCloseTo(3473.8, 2);
    expect(annual.next[0].params.rFactor).toBe(annual.paths.raster);
  });

  test("a rate, or a raster without twelve months, is refused", async () => {
    await expect(run(null, { monthlyRainMm: stack([() => 1], "kg m-2 s-1") })).rejects.toThrow(
      /rate/,
    );
    await expect(run(null, { monthlyRainMm: rasterFile([[50]]) })).rejects.toThrow(/twelve/);
  });
});

describe("records as loggers write them", () => {
  const r = 25.4 * energy(6 * 25.4) * 2 * 25.4;

  test.each([
    ["time,rain (in)", "2022-06-17 15:10,1"],
    ["time,rain_in", "2022-06-17 15:10,1"],
    ["time,rain [cm]", "2022/06/17 15:10,2.54"],
    ["time,rain (l/m²)", "17.06.2022 15:10,25.4"],
    ["time,rain_mm", "6/17/2022 3:10:00 PM,25.4"],
    ["Date,Time,Rain", "17/06/2022,15:10,25.4"],
  ])("%s with %s", async (header, row) => {
    const { values, paths } = await run(table(header, row));
    expect(values.r).toBeCloseTo(r, 8);
    expect(fs.readFileSync(paths.storms, "utf8")).toContain("2022-06-17T15:10:00Z");
  });

  test("dates that could be either are refused, until the order is given", async () => {
    const rainfall = record("01/06/2022 15:10,20");
    await expect(run(rainfall)).rejects.toThrow(/row 2.*dateOrder/);
    for (const [dateOrder, date] of Object.entries({
      "day-first": "06-01",
      "month-first": "01-06",
    })) {
      const { paths } = await run(rainfall, { tableOptions: { dateOrder } });
      expect(fs.readFileSync(paths.storms, "utf8")).toContain(`2022-${date}T`);
    }
    await expect(run(record("13/06/2022,1", "06/14/2022,1"))).rejects.toThrow(/row 3.*day first/);
  });

  test("an R of 0 is warned of", async () => {
    expect((await run(record("2022-06-17 15:10,0.9"))).warnings.join()).toMatch(/R is 0/);
  });
});
