import fc from "fast-check";
import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import {
  changeBetween,
  profileOf,
  valueAt,
} from "../../../app/modules/riverbed/methods/profiles.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";

const ROWS = [
  ["sample", "depth", "v", "x", "y"],
  ["A-us before", 0.3, 100, 5, 6],
  ["A-us After", 0.2, 1, 7, 8],
  ["A-us before", 0.1, 1, 5, 6],
  ["A-us After", 0.4, 2, 7, 8],
  ["A-us After", 0.4, 4, 7, 8],
  ["B-ds before", 0.1, "", 9, 9],
];
const run = (tool, params = {}, rows = ROWS) =>
  runTool(`riverbed.${tool}`, { table: csvFile(rows), valueColumn: "v", ...params });

test("profiles are gathered, sorted and merged, with a chart for each site", async () => {
  const { paths, warnings, charts } = await run("profiles");
  expect(columnsOf(paths.series)).toMatchObject({
    depth: [0.1, 0.3, 0.2, 0.4],
    value: [1, 100, 1, 3],
  });
  expect(columnsOf(paths.summary)).toMatchObject({
    count: [2, 2, 0],
    depth_mean: near([50.5, 2, null]),
  });
  expect(warnings).toEqual([
    expect.stringContaining("missing"),
    expect.stringContaining("same depth"),
  ]);
  expect(charts.map(({ title }) => title)).toEqual(["v at A", "v at B"]);
});

test("a profile ends where it was measured, but for rounding", () => {
  const profile = profileOf("a", [
    [0.09000000000002728, 2],
    [0.2, 4],
  ]);
  expect([0.09, 0.0899, 0.2, 0.2001].map((depth) => valueAt(profile, depth))).toEqual([
    2,
    NaN,
    4,
    NaN,
  ]);
});

test("nABP is the mean difference over the common depths", () => {
  const measured = fc.uniqueArray(fc.tuple(fc.integer({ min: -5, max: 20 }), fc.nat(9)), {
    minLength: 2,
    selector: ([depth]) => depth,
  });
  fc.assert(
    fc.property(measured, measured, (first, second) => {
      const [before, after] = [profileOf("a", first), profileOf("b", second)];
      // Between whole depths both are straight, so the midpoint rule is exact.
      const gaps = Array.from(
        { length: 25 },
        (_, i) => valueAt(before, i - 4.5) - valueAt(after, i - 4.5),
      ).filter(Number.isFinite);
      const { nabp } = changeBetween(before, after);
      if (gaps.length === 0) expect(nabp).toBeNaN();
      else expect(nabp).toBeCloseTo(gaps.reduce((a, b) => a + b) / gaps.length, 10);
    }),
  );
});

test("profiles pair by their endings in any letter case, or as listed", async () => {
  const { paths, warnings } = await run("profile-change");
  expect(columnsOf(paths.change)).toMatchObject({ location: ["A-us"], nabp: near([75.25 - 1.5]) });
  expect(warnings.at(-1)).toMatch(/no partner for "B-ds before"/);
  const listed = await run("profile-change", { pairs: [["B-ds before", "A-us After"]] });
  expect(listed.values.meanNabp).toBeNull();
  expect(listed.warnings.at(-1)).toMatch(/overlap/);
});

test.each([
  ["linear", 50.5],
  ["log", 10],
])("points hold the %s values at the depths", async (interpolation, middle) => {
  const { paths, values } = await run("profiles-to-points", {
    depths: [0.2, -0.1],
    crs: "EPSG:32633",
    interpolation,
  });
  const [first] = (await openVector(paths.points)).features();
  expect(first.geometry.coordinates).toEqual([5, 6]);
  expect(first.attributes).toEqual({
    sample: "A-us before",
    at_0_2: expect.closeTo(middle, 9),
    at_m0_1: null,
  });
  expect(values).toEqual({ points: 3, filled: 2, empty: 4 });
});

const POINTS = { depths: [0.2], crs: "EPSG:32633" };
test.each([
  ["profiles-to-points", { ...POINTS, depths: [1, 1] }, ROWS, /repeated/],
  ["profiles-to-points", { ...POINTS, names: ["a", "b"] }, ROWS, /2 names for 1/],
  ["profiles-to-points", POINTS, [...ROWS, ["C", 1, 1, "", ""]], /"C" has no coordinates/],
  [
    "profiles-to-points",
    { ...POINTS, crs: "EPSG:4326" },
    [...ROWS, ["C", 1, 1, 9, 95]],
    /not degrees/,
  ],
  [
    "profiles-to-points",
    { ...POINTS, interpolation: "log" },
    [...ROWS, ["C", 1, 0, 1, 1]],
    /row 8.*not above 0/,
  ],
  ["profile-change", { afterLabel: "later" }, ROWS, /no pair/],
  ["profile-change", { pairs: [["A", "B"]] }, ROWS, /no sample "A"/],
])("%s refuses %j", (tool, params, rows, message) =>
  expect(run(tool, params, rows)).rejects.toThrow(message),
);
