import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { summarise } from "../../../app/math/statistics/statistics.ts";
import { significantSlope } from "../../../app/modules/fingerprint/methods/corrections.ts";
import { columnsOf, csvFile } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";
import { sum } from "./naive.ts";

const HEADER = ["group", "a", "b", "z"];
const FIELDS = [
  ["Fields", 9.8, 50.5, 1],
  ["Fields", 10.4, 50.2, 2],
  ["Fields", 9.6, 49.4, 3],
  ["Fields", 10.2, 49.9, 2],
];
const BANKS = [
  ["Banks", 30.3, 10.4, 3],
  ["Banks", 29.5, 9.9, 4],
  ["Banks", 30.4, 9.5, 5],
  ["Banks", 29.8, 10.2, 4],
];
/** A quarter from the fields. */
const TARGET = ["Target", 25, 20, 4];
const ROWS = [HEADER, ...FIELDS, ...BANKS, TARGET];
const withTarget = (...values) => ROWS.with(-1, ["Target", ...values]);

const run = (params = {}, rows = ROWS) =>
  runTool("fingerprint.unmix-bayes", { samples: csvFile(rows), tracers: ["a", "b"], ...params });

test("a known mixture is recovered, with its tables and a verdict", async () => {
  const { values, paths, warnings } = await run();
  expect(warnings).toEqual([]);
  expect(values.means[0]).toBeCloseTo(0.25, 2);
  expect(values.shares).toMatch(/^Fields 25 % \(2\d–2\d\), Banks 75 % \(7\d–7\d\)$/);
  expect(values.trust).toMatch(/are well known.*explain the target.*No single tracer/);
  expect(sum(columnsOf(paths.densities).density) / 50).toBeCloseTo(2, 9);
  expect(columnsOf(paths.tracerFit).predicted[0]).toBeCloseTo(25, 1);
  expect(columnsOf(paths.sensitivity).left_out).toEqual(["a", "b"]);
});

test("the sensitivity and the verdict show the tracer on which a result hangs", async () => {
  const { values, paths, warnings } = await run({}, withTarget(15, 20, 4));
  const { p1 } = columnsOf(paths.sensitivity);
  expect(p1[0]).toBeCloseTo(0.25, 1);
  expect(p1[1]).toBeCloseTo(0.75, 1);
  expect(warnings.join()).toMatch(/poor fit for .Target/);
  expect(values.trust).toMatch(/further off.*do not explain the target.*Leaving out b/);
});

test("tracers that cannot tell the sources apart give the prior, and say so", async () => {
  const alike = FIELDS.map(([, a, ...rest]) => ["Banks", a + 0.02, ...rest]);
  const rows = [HEADER, ...FIELDS, ...alike];
  const { values, paths } = await run({ tracers: ["a"] }, [...rows, ["Target", 10.01, 50, 2]]);
  expect(values.trust).toMatch(/add little to the prior/);
  expect(paths.sensitivity).toBeUndefined();
});

test("means, SDs and counts give what their samples give with independent tracers", async () => {
  const stated = (rows) => {
    const [a, b] = [1, 2].map((j) => summarise(rows.map((row) => row[j])));
    return [rows[0][0], a.mean, a.sampleStdDev, b.mean, b.sampleStdDev, rows.length, 2];
  };
  const rows = [
    ["group", "mean_a", "sd_a", "mean_b", "sd_b", "n", "z"],
    stated(FIELDS),
    stated(BANKS.slice(0, 2)),
    stated(BANKS.slice(2)),
    ["Target", 25, "", 20, "", "", 2],
  ];
  const tracers = ["mean_a", "mean_b"];
  const given = await run({ tracers, ess: 5000 }, rows);
  const sampled = await run({ covariance: "diagonal", ess: 5000 });
  const [sd, expected] = [given, sampled].map(({ paths }) => columnsOf(paths.shares).sd[0]);
  expect(sd / expected).toBeCloseTo(1, 1);
  expect(given.values.means[0]).toBeCloseTo(0.25, 2);
  expect(given.warnings.join()).toMatch(/taken as independent/);

  const regression = { tracers, correction: "regression", correctionColumn: "z" };
  await expect(run(regression, rows)).rejects.toThrow(/needs single samples/);
  await expect(run({ tracers }, rows.with(1, rows[1].with(4, "")))).rejects.toThrow(
    /row 2.*no standard deviation of .mean_b/,
  );
});

test("a ratio corrects the sources for each target's own z, which is no tracer", async () => {
  // At z = 8 the fields have four times their tracers, and the banks twice.
  const rows = [...withTarget(50, 110, 8), ["Target", 27.5, 32.5, 4]];
  const params = { tracers: undefined, correction: "ratio", correctionColumn: "z" };
  const { values, paths, warnings } = await run(params, rows);
  const { mean } = columnsOf(paths.shares);
  expect([values.tracers, warnings]).toEqual([["a", "b"], []]);
  expect(mean[0]).toBeCloseTo(0.5, 2);
  expect(mean[2]).toBeCloseTo(0.25, 2);
});

test("a regression corrects only where its slope is significant", async () => {
  // The slope is 0.8, with t = 2.31 on 3 degrees of freedom, so p = 0.10.
  expect(significantSlope([1, 2, 3, 4, 5], [1, 3, 2, 5, 4])).toBe(0);
  expect(significantSlope([1, 2], [1, 3])).toBe(0);
  const sloped = FIELDS.map(([name, a, b, z]) => [name, a, b + 10 * z, z]);
  // The slope of b in the fields is 9.45, so at z = 4 they have 88.9.
  const rows = [HEADER, ...sloped, ...BANKS, ["Target", 20, 49.45, 4]];
  const params = { correction: "regression", correctionColumn: "z" };
  const { values, notes, warnings } = await run(params, rows);
  expect(values.means[0]).toBeCloseTo(0.5, 2);
  expect(notes.join()).toMatch(/regression: b in Fields\./);
  expect(warnings.join()).toMatch(/extrapolated/);
});

test("a source counts for an isotope ratio by its concentration", async () => {
  // The banks hold twice the element, so equal shares give two thirds of it.
  const rows = withTarget(70 / 3, 30, "").with(0, ["group", "d15N", "b", "TN"]);
  const { values } = await run({ tracers: undefined, concentrations: { d15N: "TN" } }, rows);
  expect(values.tracers).toEqual(["d15N", "b"]);
  expect(values.means[0]).toBeCloseTo(0.5, 2);
  const plain = await run({ tracers: ["d15N", "b"] }, rows);
  expect(plain.warnings.join()).toMatch(/No concentration is given for .d15N/);
});

test("the targets go on the map with their shares", async () => {
  const rows = ROWS.map((row, i) => [...row, ...(i ? [500000 + i, 5200000] : ["x", "y"])]);
  const { paths } = await run({ crs: "EPSG:32633" }, rows);
  const [{ attributes }] = (await openVector(paths.points, {})).features([0]);
  expect(Object.values(attributes)).toContain("Banks");
});

const RATIO = { correction: "ratio", correctionColumn: "z" };
const ROADS = ["Roads", "Paths"].flatMap((name) => BANKS.map((row) => row.with(0, name)));

test.each([
  [/not converged/, { ess: 5000, maxDraws: 50 }],
  [/no mixture.*"a"/, {}, withTarget(30.6, 10, 4)],
  [/many tracers/, { tracers: ["a", "b", "z"] }, ROWS.toSpliced(1, 2)],
  [/too few tracers/, {}, [...ROWS, ...ROADS]],
  [/Nothing was corrected/, { correctionColumn: "z" }],
  [/Corrected by itself/, { ...RATIO, tracers: ["a", "z"] }],
  [/do not scale/, { ...RATIO, tracers: ["d13C"] }, ROWS.with(0, HEADER.with(1, "d13C"))],
])("it warns: %s", async (warning, params, rows = ROWS) => {
  expect((await run(params, rows)).warnings.join("\n")).toMatch(warning);
});

test.each([
  [/one sample/, {}, ROWS.toSpliced(1, 3)],
  [/constant/, {}, ROWS.map((row, i) => (i ? row.with(1, 0.1) : row))],
  [/prior has 3 numbers/, { prior: [1, 1, 1] }],
  [/positive/, { prior: [1, 0] }],
  [/not one of the tracers/, { errors: { c: 1 } }],
  [/Column to correct by/, { correction: "ratio" }],
  [/row 10.*not positive/, RATIO, withTarget(25, 20, 0)],
  [/row 10.*gives no value/, RATIO, withTarget(25, 20, "")],
  [/positive/, { concentrations: { a: "z" } }, ROWS.map((row, i) => (i ? row.with(3, 0) : row))],
])("it refuses: %s", async (refusal, params, rows = ROWS) => {
  await expect(run(params, rows)).rejects.toThrow(refusal);
});
