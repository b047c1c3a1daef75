import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { fitSpherical, semivarianceAt } from "../../../app/modules/river/methods/variogram.ts";
import { columnsOf, near } from "../../support/csv.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const Q = 1.959963984540054;
const onMap = ([x, y]) => [500000 + x, 5200000 + y];

function layer(...geometries) {
  const crs = { type: "name", properties: { name: "EPSG:32633" } };
  const features = geometries.map((geometry, i) => ({
    type: "Feature",
    properties: { area: `bar ${i}` },
    geometry,
  }));
  return scratchFile("layer.geojson", JSON.stringify({ type: "FeatureCollection", crs, features }));
}
const box = (west, east, north = 20) => ({
  type: "Polygon",
  coordinates: [
    [
      [west, 0],
      [east, 0],
      [east, north],
      [west, north],
      [west, 0],
    ].map(onMap),
  ],
});
const line = () =>
  layer({
    type: "LineString",
    coordinates: [
      [0, 10],
      [50, 10],
    ].map(onMap),
  });

/** 60 by 20 m, with 0.5 m of fill, then 1 m of scour, then fill that is too thin to detect. */
function surveys(changeAt = (x) => (x < 20 ? 0.5 : x < 40 ? -1 : 0.0625), options = {}) {
  const [before, after] = [() => 0, changeAt].map((at) => rasterFile(rowsOf(60, 20, at), options));
  return { before, after, minChange: 0.1 };
}

test("adds up reaches within the corridor, with margins on the cumulative area", async () => {
  const params = { ...surveys(), line: line(), reachLength: 20, width: 10, randomError: 0.1 };
  const { values, paths, warnings, charts } = await runTool("river.budget", {
    ...params,
    systematicError: 0,
  });
  expect(warnings).toEqual([]);
  expect(values).toMatchObject({
    zones: 3,
    area: 500,
    netVolume: -100,
    rawNetVolume: -93.75,
    leastInflow: 100,
  });
  expect(columnsOf(paths.table)).toMatchObject({
    to_station: [20, 40, 50],
    net_volume: [100, -200, 0],
    raw_net_volume: [100, -200, 6.25],
    cumulative_margin: near(
      [200, 400, 500].map((area) => Q * 0.1 * Math.sqrt(area)),
      6,
    ),
    outflow: [0, 200, 193.75],
  });
  expect((await openVector(paths.zones)).extent).toEqual([...onMap([0, 5]), ...onMap([50, 15])]);
  expect(charts.map(({ track }) => track.stations)).toEqual([
    [0, 50],
    [0, 50],
  ]);
});

test("treats polygons alone, and counts each cell once in the whole", async () => {
  const { values, paths } = await runTool("river.budget", {
    ...surveys(),
    zones: layer(box(0, 20), box(10, 30)),
  });
  expect(values).toMatchObject({ area: 600, rawNetVolume: 0, margin: null });
  expect(columnsOf(paths.table)).toMatchObject({ area: [400, 400], raw_net_volume: [200, -100] });
});

test("converts the margin, like the volumes, from the unit of height", async () => {
  const { values } = await runTool("river.budget", {
    ...surveys(() => 10, { unit: "cm" }),
    systematicError: 2,
  });
  expect([values.rawNetVolume, values.margin]).toEqual(near([120, Q * 24], 6));
});

test.each([
  [{ randomError: 0.1 }, {}, /^No systematic error/],
  [{ randomError: 10 }, { unit: "cm" }, /^No systematic error/],
  [{ stable: layer(box(0, 20)) }, {}, /aligned there/],
])(
  "says what an offset would add, until a systematic error is given, %#",
  async (more, options, cause) => {
    const about = async (error) =>
      (
        await runTool("river.budget", { ...surveys(undefined, options), ...more, ...error })
      ).warnings.filter((text) => /systematic/i.test(text));
    const [warning] = await about({});
    expect(warning).toMatch(cause);
    expect(warning).toMatch(/Each centimetre .* adds 12 m³ .*“Systematic error”/);
    expect(await about({ systematicError: 0 })).toEqual([]);
  },
);

test("warns of gaps along the line, of empty reaches and of too small an inflow", async () => {
  const flooded = surveys((x, row) => (x >= 40 || (x < 20 && Math.abs(row - 10) < 3) ? NaN : 1));
  const { warnings } = await runTool("river.budget", {
    ...flooded,
    line: line(),
    reachLength: 20,
    inflow: 5,
  });
  expect(warnings).toEqual(
    [/no cell in common in 1 reach \(3\)/, /1 reach \(1\)/, /inflow/].map((words) =>
      expect.stringMatching(words),
    ),
  );
});

test("refuses settings that contradict each other or would be ignored", async () => {
  for (const [more, words] of [
    [{ line: line(), zones: layer(box(0, 20)) }, /zones/],
    [{ line: line(), breaks: [0, 30, 20] }, /rising/],
    [{ line: line(), breaks: [0, 30], reachLength: 5 }, /not both/],
    [{ width: 5 }, /needs a “River line”/],
    [{ correlatedError: 0.1 }, /range/],
    [{ stable: layer(box(0, 4)) }, /80 cells of stable/],
    [{ zones: layer(box(100, 120)) }, /does not cover/],
  ]) {
    await expect(runTool("river.budget", { ...surveys(), ...more })).rejects.toThrow(words);
  }
});

test("counts every pair of stable cells once, across the edges of blocks", async () => {
  const random = new Random(1);
  const [before, after] = [() => 0, () => 0.02 + 0.05 * random.normal()].map((at) =>
    rasterFile(rowsOf(30, 300, at)),
  );
  const params = { before, after, stable: layer(box(0, 20, 300)), lags: 3, correlationRange: 5 };
  const { values, paths } = await runTool("river.budget", params);
  expect(columnsOf(paths.variogram).pairs).toEqual(
    [1, 2, 3].map((k) => 300 * (20 - k) + 20 * (300 - k)),
  );
  expect(Math.hypot(values.randomError, values.correlatedError)).toBeCloseTo(0.05, 2);
  expect(values).toMatchObject({ systematicError: expect.closeTo(0.02, 2), correlationRange: 5 });
});

test("a spherical model is found again from its own variogram", () => {
  const model = { nugget: 0.3, sill: 2, range: 7.4 };
  const pairs = new Float64Array(20).fill(100);
  const semivariances = pairs.map((_, i) => semivarianceAt(model, i + 1));
  expect(Object.values(fitSpherical({ lags: 20, pairs, semivariances }))).toEqual(
    near([0.3, 2, 7.4]),
  );
});

test("warns of a line that runs uphill, since the outflows follow it", async () => {
  const rising = (lift) => rasterFile(rowsOf(60, 20, (x) => x / 100 + lift * (x % 2)));
  const params = { before: rising(0), after: rising(0.2), line: line(), reachLength: 25 };
  const uphill = async (reverse) =>
    (await runTool("river.budget", { ...params, reverse })).warnings.some((text) =>
      /uphill/.test(text),
    );
  expect([await uphill(false), await uphill(true)]).toEqual([true, false]);
});

test("warns of trees on the stable ground, and not of its noise", async () => {
  const random = new Random(1);
  const warns = async (tree) => {
    const changeAt = (x, y) => 0.05 * random.normal() + (x < 4 && y < 4 ? tree : 0);
    const params = { ...surveys(changeAt), stable: layer(box(0, 30)), lags: 10 };
    return (await runTool("river.budget", params)).warnings.some((text) => /trees/.test(text));
  };
  expect([await warns(8), await warns(0)]).toEqual([true, false]);
});
