import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cfTimeReader } from "../../../app/io/raster/cf-time.ts";
import { RasterFile, readRaster } from "../../../app/io/raster/index.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import { rasterFile, runTool } from "../../support/run-tool.ts";
import { AXES, netCdfFile, rainFile } from "./netcdf-file.ts";

describe("CF times", () => {
  test.each([
    ["days since 1950-01-01 00:00:00", "standard", 17927, "1999-01-31T00:00:00"],
    // The standard calendar is Julian before 1582, which moves this date by two days.
    ["hours since 1-1-1 00:00:0.0", "standard", 17067072, "1948-01-01T00:00:00"],
    ["days since 1582-10-04", "gregorian", 1, "1582-10-15T00:00:00"],
    ["days since 2000-01-01", "noleap", 59, "2000-03-01T00:00:00"],
    ["days since 2001-01-01", "all_leap", 59, "2001-02-29T00:00:00"],
    ["days since 2000-01-01", "360_day", 419.5, "2001-02-30T12:00:00"],
    ["days since 1900-02-28", "julian", 1, "1900-02-29T00:00:00"],
    ["seconds since 1992-10-8 15:15:42 -6:00", "standard", 18, "1992-10-08T21:16:00"],
    ["months since 1960-01-01", "standard", 14, "1961-03-01T00:00:00"],
  ])("%s, %s", (units, calendar, count, time) => {
    expect(cfTimeReader(units, calendar)(count)).toBe(time);
  });

  test("agree with JavaScript's dates", () => {
    const timeOf = cfTimeReader("seconds since 1970-01-01T00:00:00Z", "proleptic_gregorian");
    fc.assert(
      fc.property(fc.integer({ min: -6e10, max: 2e11 }), (seconds) => {
        expect(timeOf(seconds)).toBe(new Date(1000 * seconds).toISOString().slice(0, 19));
      }),
    );
  });
});

describe("NetCDF", () => {
  test("its bands are each variable's times, north up, in degrees", async () => {
    const { values, warnings } = await runTool("geo.info", {
      input: rainFile(),
      band: "tas 1999-02",
    });
    expect(values.bandNames).toEqual(["pr", "pr", "pr", "tas", "tas", "tas"]);
    expect(values.bandTimes.slice(0, 3)).toEqual(["1999-01-15", "1999-02-15", "1999-03-15"]);
    expect(values).toMatchObject({ crs: "EPSG:4326", extent: [4, 50, 7, 52], min: 20, max: 20.5 });
    expect(warnings).toEqual([expect.stringContaining("EPSG:4326")]);
    expect([...readRaster(rainFile(), { band: 2 }).values]).toEqual([203, 204, 205, NaN, 201, 202]);
  });

  test.each([
    ["pr", /matches 3 bands.*"pr 1999-01-15"/],
    ["1999-0", /no band.*1 to 3 \(pr 1999-01-15 to 1999-03-15\) and 4 to 6/],
    [7, /no band 7/],
  ])("the band %s is refused", async (band, message) => {
    await expect(runTool("geo.info", { input: rainFile(), band })).rejects.toThrow(message);
  });

  test("a tool says so when it takes the first band unasked", async () => {
    const run = async (band) =>
      (await runTool("geo.to-integer", { raster: rainFile(), band })).warnings.join();
    expect(await run(null)).toMatch(/Only band 1 \(pr 1999-01-15\)/);
    expect(await run(1)).not.toMatch(/band/);
  });

  test("a GeoTIFF copy keeps all variables, names, times and units", async () => {
    const { paths } = await runTool("geo.convert", { input: rainFile() });
    using copy = new RasterFile(paths.output);
    expect(copy.select("1999-03")).toEqual([3, 6]);
    expect(copy.band("tas 1999-03").unit).toBe("C");
    expect([...copy.band("pr 1999-02").read()]).toEqual([203, 204, 205, NaN, 201, 202]);
  });

  test("a variable on another grid is left out, with a warning", async () => {
    const lon2 = { ...AXES.lon, on: ["lon2"], values: [5, 6, 7] };
    const wind = { on: ["lat", "lon2"], values: [1, 2, 3, 4, 5, 6] };
    const { values, warnings } = await runTool("geo.info", {
      input: rainFile({ lon2: 3 }, { lon2, wind }),
    });
    expect(values.bands).toBe(6);
    expect(warnings.join()).toMatch(/left out: "wind"/);
  });

  test("two-dimensional coordinates are refused", () => {
    const on = ["y", "x"];
    const file = netCdfFile(
      { y: 2, x: 2 },
      {
        y: { on: ["y"], values: [0, 1], axis: "Y" },
        x: { on: ["x"], values: [0, 1], axis: "X" },
        lat: { on, values: [50, 50.2, 51, 51.2], units: "degrees_north" },
        lon: { on, values: [4, 5, 3.8, 4.8], units: "degrees_east" },
        pr: { on, values: [1, 2, 3, 4], coordinates: "lon lat" },
      },
    );
    expect(() => new RasterFile(file)).toThrow(/regular grid/);
  });

  test("more steps than the limit are refused, and not cut off", () => {
    const steps = 32_769;
    const file = netCdfFile(
      { time: steps, lat: 2, lon: 3 },
      { ...AXES, pr: { on: ["time", "lat", "lon"], values: new Float64Array(6 * steps) } },
    );
    expect(() => new RasterFile(file)).toThrow(/limit of 32,000/);
  });

  test("a file that is cut short is refused, where the library would give zeros", () => {
    const file = rainFile();
    const bytes = fs.readFileSync(file);
    for (const length of [0, 3, 40, bytes.length - 200, bytes.length - 1]) {
      fs.writeFileSync(file, bytes.subarray(0, length));
      expect(() => new RasterFile(file)).toThrow(/rain\.nc.*damaged/);
    }
  });

  test("a damaged file is read, or refused by name", () => {
    const file = rainFile();
    fc.assert(
      fc.property(damaged(fs.readFileSync(file)), (bytes) => {
        fs.writeFileSync(file, bytes);
        readsOrRefuses("rain.nc", () => readRaster(file));
      }),
      { numRuns: 40 },
    );
  });
});

describe("the calculator", () => {
  const calculate = async (expression, rasters = { nc: rainFile() }) => {
    const { paths, warnings } = await runTool("geo.calculate", { rasters, expression });
    return { cells: [...readRaster(paths.raster).values], warnings: warnings.join() };
  };

  test.each([
    ["sum(nc['pr'])", [609, 612, 615, NaN, 603, 606]],
    ["sum(fill(nc['PR'], 0))", [609, 612, 615, 400, 603, 606]],
    ["count(nc[1:3])", [3, 3, 3, 2, 3, 3]],
    ["mean(nc['1999-02':'1999-03']['pr'])", [253, 254, 255, NaN, 251, 252]],
    ["max(nc['pr'] - min(nc['pr']))", [200, 200, 200, NaN, 200, 200]],
    ["round(sum(nc['pr'] / nc['tas']))", [30, 30, 30, NaN, 30, 30]],
    ["(nc['tas'] * 10)[3]", [303, 304, 305, 300, 301, 302]],
    ["x + 100 * y()", [5154.5, 5155.5, 5156.5, 5054.5, 5055.5, 5056.5]],
  ])("%s", async (expression, cells) => {
    const result = await calculate(expression);
    expect(result.cells).toEqual(cells);
    expect(result.warnings).not.toMatch(/band/);
  });

  test("a stack gives its first band, with a warning", async () => {
    const { cells, warnings } = await calculate("nc['pr'] + 1");
    expect(cells[0]).toBe(104);
    expect(warnings).toMatch(/first band.*1 to 3 \(pr/);
  });

  test.each([
    ["sum(nc['1999-02':'1999-04'])", /no band "1999-04"/],
    ["sum(nc[3:1])", /comes after/],
    ["sum(nc[1:2] * nc[1:3])", /equally long/],
  ])("%s is refused", async (expression, message) => {
    await expect(calculate(expression)).rejects.toThrow(message);
  });

  test("a raster's name comes before a cell's own x and area", async () => {
    const x = rasterFile([[7]], { transform: [500000, 2, 0, 5200000, 0, -3] });
    expect((await calculate("x * area + x()", { x })).cells).toEqual([500043]);
  });
});
