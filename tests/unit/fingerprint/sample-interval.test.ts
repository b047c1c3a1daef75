import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";

const run = (tool, rows, params = {}) =>
  runTool(`fingerprint.${tool}`, { samples: csvFile(rows), ...params });

/** Made up. The sources' means are 10 and 30. */
const CORE = [
  ["Sample", "group", "depth [cm]", "share", "x", "y", "Fe"],
  ...[8, 9, 10, 11, 12].map((fe) => ["", "A", "", "", 500, 900, fe]),
  ...[28, 29, 30, 31, 32].map((fe) => ["", "B", "", "", 501, 901, fe]),
  ["007", "Target", 2.5, "mud", 502, 902, 20],
  ["", "Target", 5, "sand", 503, 903, 15],
];
const KEPT = { keepColumns: ["depth", "share"], crs: "EPSG:32633" };

test("targets keep their names and chosen columns, which are no tracers", async () => {
  const { values, paths, charts } = await run("unmix", CORE, KEPT);
  expect(values.tracers).toEqual(["Fe"]);
  expect(columnsOf(paths.shares)).toMatchObject({
    target: ["Target 1", "Target 1", "Target 2", "Target 2"],
    "depth [cm]": [2.5, 2.5, 5, 5],
    share_2: ["mud", "mud", "sand", "sand"],
    share: near([0.5, 0.5, 0.75, 0.25]),
  });
  expect(charts[0].x.categories).toEqual(["007", "Target 2"]);
  const [first] = (await openVector(paths.points)).features();
  expect(first.attributes).toMatchObject({ target: "Target 1", name: "007", "depth [cm]": 2.5 });

  const all = await run("unmix-all", CORE, { ...KEPT, pick: { Target: [2] } });
  expect(columnsOf(all.paths.byTarget)).toMatchObject({ name: ["Target 2"], "depth [cm]": [5] });
});

test("the chart and the headline show the interval from single samples", async () => {
  const { values, paths, charts, next } = await run("unmix", CORE.slice(0, -1), KEPT);
  // The pairs (8, 28) and (12, 32) are the extremes, and each is 4 % of all pairs.
  expect(columnsOf(paths.shares)).toMatchObject({
    sample_lower: near([0.4, 0.4]),
    sample_upper: near([0.6, 0.6]),
  });
  expect(charts[1].series[0]).toMatchObject({ low: [0.4], high: [0.6] });
  expect(values.intervals).toBe("A 40–60 %, B 40–60 % (95 % intervals)");
  expect(values.trust).toMatch(/off by \d percentage points/);
  expect(next[0]).toMatchObject({ tool: "fingerprint.unmix-bayes", params: KEPT });
});

const STATED = [
  ["group", "mean_Fe", "sd_Fe", "n"],
  ["A", 10, 1, 20],
  ["B", 30, 1, 20],
  ["Target", 20, "", ""],
];

test("stated means and deviations give the interval, but no honest region", async () => {
  const { sample_lower, sample_upper } = columnsOf(
    (await run("unmix", STATED, { draws: 4000 })).paths.shares,
  );
  const half = (1.96 * Math.SQRT1_2) / 20;
  expect([sample_lower[0], sample_upper[0]]).toEqual(
    [0.5 - half, 0.5 + half].map((limit) => expect.closeTo(limit, 2)),
  );
  const { warnings, charts } = await run("unmix-all", [...STATED, ["Target", 21, "", ""]]);
  expect(warnings).toContainEqual(expect.stringContaining("too narrow"));
  for (const { caption } of charts) expect(caption).toContain("too narrow");
});

test("a tracer is named if most targets lie beyond the sources' means", async () => {
  const warningsFor = async (...targets) => {
    const rows = [...CORE.slice(0, -2), ...targets.map((fe) => ["", "Mix", "", "", 1, 1, fe])];
    return (await run("unmix", rows)).warnings.join();
  };
  expect(await warningsFor(31, 9, 20)).toMatch(/no mixture.*"Fe" \(2 of 3\)/);
  expect(await warningsFor(31, 30)).not.toContain("no mixture");
});

test("the interval holds the shares of made-up mixtures of five sources", async () => {
  const random = new Random(3);
  const tracers = ["a", "b", "c", "d", "e", "f", "g"];
  const means = [..."ABCDE"].map(() => tracers.map(() => 50 + 100 * random.uniform()));
  const sampleOf = (row) => row.map((mean) => mean + 8 * random.normal());
  const truths = Array.from({ length: 150 }, () => {
    const parts = means.map(() => -Math.log(random.uniform()));
    return parts.map((part) => part / parts.reduce((a, b) => a + b));
  });
  const mixtureOf = (shares) => {
    const places = means.map(sampleOf);
    return tracers.map((_, i) => shares.reduce((sum, share, j) => sum + share * places[j][i], 0));
  };
  const { paths, values } = await run("unmix", [
    ["group", ...tracers],
    ...means.flatMap((row, j) => Array.from({ length: 30 }, () => ["ABCDE"[j], ...sampleOf(row)])),
    ...truths.map((shares) => ["Mix", ...mixtureOf(shares)]),
  ]);
  const { sample_lower, sample_upper } = columnsOf(paths.shares);
  const held = truths
    .flat()
    .filter((truth, i) => sample_lower[i] <= truth && truth <= sample_upper[i]);
  for (const coverage of [(100 * held.length) / sample_lower.length, values.checkCoverage]) {
    expect(coverage).toBeGreaterThan(90);
    expect(coverage).toBeLessThan(98);
  }
});
