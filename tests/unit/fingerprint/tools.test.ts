import { inverse, Matrix, solve } from "ml-matrix";
import { expect, test, vi } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { kruskalWallis } from "../../../app/modules/fingerprint/methods/selection.ts";
import tools from "../../../app/engine/services/tool/index.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";
import { isFeasible, madeUpProblem, naiveArea, naiveRegion, naiveSolutions, sum } from "./naive.ts";

const PROBLEM = madeUpProblem({ counts: [4, 5, 3], targets: 6, tracers: 4 });
const HEADER = ["source", "Fe", "Mn [mg/kg]", "Zn", "Y"];
const ROWS = [
  HEADER,
  ...PROBLEM.sources.flatMap((rows, j) => rows.map((row) => ["ABC"[j], ...row])),
  ...PROBLEM.targets.map((row) => ["Mix", ...row]),
];
/** Sources whose means are (10, 10), (30, 10) and (10, 50). */
const CORNERS = [
  ["group", "a", "b"],
  ["A", 9, 11],
  ["A", 11, 9],
  ["B", 29, 9],
  ["B", 31, 11],
  ["C", 10, 48],
  ["C", 10, 52],
];

const run = (tool, params = {}, rows = ROWS) =>
  runTool(`fingerprint.${tool}`, { samples: csvFile(rows), ...params });

test("the summary finds groups and tracers, and leaves a gap out of its own tracer alone", async () => {
  const rows = [
    ["id", "landuse", "Fe [%]", "note", "Y"],
    [1, "Mixed forest", 1, "x", 5],
    [2, "Road", 7, "", 5],
    [3, "Mixed forest", 3, "", ""],
    [4, "target 7", 2, "", 5],
  ];
  const { values, paths } = await run("summary", {}, rows);
  expect(values).toEqual({
    sources: ["Mixed forest", "Road"],
    tracers: ["Fe", "Y"],
    targets: 1,
    counts: [2, 1],
  });
  expect(columnsOf(paths.statistics)).toMatchObject({
    n: [2, 1, 1, 1, 1, 1],
    sd: [Math.SQRT2, null, null, null, null, null],
  });
  expect(columnsOf(paths.meanTable)).toMatchObject({
    group: ["Mixed forest", "Road", "Target"],
    Fe: [2, 7, 2],
  });
});

test("every combination is written in order, with its place in or out of the region", async () => {
  const { values, paths, outputs } = await run("unmix-all", { write: "all" });
  const expected = naiveSolutions(PROBLEM);
  const members = naiveRegion(expected.filter(isFeasible), 95);
  const written = columnsOf(paths.solutions);
  expect(values).toMatchObject({
    combinations: 360,
    inRegion: members.length,
    regionArea: expect.closeTo(naiveArea(members), 9),
  });
  expect(written.p2).toEqual(near(expected.map((shares) => shares[1])));
  expect(written.feasible).toEqual(expected.map((shares) => Number(isFeasible(shares))));
  expect(written.in_region).toEqual(expected.map((shares) => Number(members.includes(shares))));
  expect(["sample1", "sample2", "sample3", "target"].map((name) => written[name][103])).toEqual([
    2, 1, 3, 2,
  ]);
  expect(columnsOf(paths.byTarget).target[1]).toBe("Mix 2");
  expect(outputs.solutions.columns.p2.label).toBe("B");
});

test("the generalized solver weights by the covariance of the whole group", async () => {
  const pick = { A: [2], B: [1], C: [3], Target: [4] };
  const { paths } = await run("unmix-all", { solver: "generalized", write: "all", pick });
  const centred = new Matrix(PROBLEM.targets).center("column");
  const metric = inverse(centred.transpose().mmul(centred));
  const [a, b, c] = [1, 0, 2].map((i, j) => PROBLEM.sources[j][i]);
  const design = new Matrix([a, b]).subRowVector(c);
  const right = design
    .mmul(metric)
    .mmul(Matrix.columnVector(PROBLEM.targets[3]).subColumnVector(c));
  const expected = solve(design.mmul(metric).mmul(design.transpose()), right).to1DArray();
  const { p1, p2, sample3 } = columnsOf(paths.solutions);
  expect([...p1, ...p2]).toEqual(near(expected, 7));
  expect(sample3).toEqual([3]);
});

test("with two sources the region is a range, and no feasible solution is a finding", async () => {
  const rows = [
    ["group", "a"],
    ["A", 10],
    ["B", 20],
    ...[12, 13, 14, 19].map((value) => ["Target", value]),
  ];
  const { values, paths } = await run("unmix-all", { confidence: 75 }, rows);
  expect(values.regionArea).toBeCloseTo(0.2, 12);
  expect(columnsOf(paths.hull)).toMatchObject({ x: near([0.6, 0.8]), y: near([0.4, 0.2]) });
  const none = await run("unmix-all", {}, [...rows.slice(0, 3), ["Target", 30]]);
  expect(none.values).toMatchObject({ feasible: 0, regionArea: null, means: [null, null] });
  expect(none.warnings).toEqual([expect.stringContaining("too few feasible")]);
});

test("a random subset follows the seed", async () => {
  const meansAt = async (seed) =>
    (await run("unmix-all", { subsample: { B: 2, Target: 3 }, seed })).values.means;
  expect(await meansAt(1)).toEqual(await meansAt(1));
  expect(await meansAt(1)).not.toEqual(await meansAt(2));
});

test("an earlier region is drawn beside a new one, if it lies in the same plane", async () => {
  const [
    {
      params: { overlay },
    },
  ] = (await run("unmix-all")).next;
  const { charts } = await run("unmix-all", { solver: "bounded", overlay });
  expect(charts[1].series.map(({ name }) => name)).toEqual([
    "Run 1 (relative)",
    "This run (bounded)",
  ]);
  await expect(run("unmix-all", { axes: ["B", "C"], overlay })).rejects.toThrow(
    /plane of "A", "B"/,
  );
});

test("sampling effort uses each subset once where they are few, as unmixing them would", async () => {
  const { paths, values } = await run("sampling-effort", {
    group: "A",
    sizes: [2, 4],
    repetitions: 6,
  });
  const [draws, effort] = [columnsOf(paths.draws), columnsOf(paths.effort)];
  expect(draws.samples).toEqual(["1 2", "1 3", "1 4", "2 3", "2 4", "3 4", "1 2 3 4"]);
  expect(draws.area[4]).toBeCloseTo(
    (await run("unmix-all", { pick: { A: [2, 4] } })).values.regionArea,
    12,
  );
  const areas = draws.area.slice(0, 6);
  const mean = sum(areas) / 6;
  const sd = Math.sqrt(sum(areas.map((area) => (area - mean) ** 2)) / 6);
  expect(effort).toMatchObject({
    combinations: [180, 360],
    area_mean: near([mean, values.regionArea]),
    area_cv: near([(100 * sd) / mean, 0]),
  });
});

test("Kruskal–Wallis corrects for ties", () => {
  // The mid-ranks are 1, 2.5 | 2.5, 4 | 5, 6, and χ² with two degrees of freedom is exponential.
  const h = ((12 / 42) * ((3.5 ** 2 + 6.5 ** 2 + 11 ** 2) / 2) - 21) / (1 - 6 / 210);
  const found = kruskalWallis([
    [1, 2],
    [2, 3],
    [4, 5],
  ]);
  expect([found.h, found.p]).toEqual(near([h, Math.exp(-h / 2)]));
});

test("selection drops what is out of range, alike in all sources, or a copy", async () => {
  const rows = [
    ["group", "good", "copy", "far", "flat"],
    ...[1, 2, 3, 4, 11, 12, 13, 14].map((value) => [
      value < 10 ? "A" : "B",
      value,
      2 * value,
      value,
      value % 10,
    ]),
    ["Target", 7, 14, 99, 2],
  ];
  const { values, paths, next } = await run("select-tracers", {}, rows);
  expect(columnsOf(paths.tests)).toMatchObject({ in_range: [1, 1, 0, 1], selected: [1, 0, 0, 0] });
  expect(values).toMatchObject({ wilksLambda: expect.closeTo(10 / 210, 12), correct: 100 });
  expect(columnsOf(paths.steps).f).toEqual(near([120]));
  expect(next[0].params.tracers).toEqual(["good"]);
});

test.each(["relative", "range"])(
  "unmixing with %s weights recovers a mixture, and warns of a stranger",
  async (weights) => {
    const rows = [...CORNERS, ["Target 1", 16, 18], ["Target 2", 90, 200]];
    const { paths, warnings } = await run("unmix", { weights, draws: 200 }, rows);
    const { share, lower, upper } = columnsOf(paths.shares);
    expect(share.slice(0, 3)).toEqual(near([0.5, 0.3, 0.2]));
    expect(lower[0]).toBeLessThan(0.5);
    expect(upper[0]).toBeGreaterThan(0.5);
    expect(columnsOf(paths.fit).gof[0]).toBeCloseTo(1, 12);
    expect(warnings).toEqual([
      expect.stringMatching(/poor fit.* for "Target 2"\./),
      expect.stringContaining("only two samples"),
    ]);
  },
);

test("targets with coordinates land on the map by their main source, and coordinates are no tracers", async () => {
  const places = ["east,north", ...Array.from({ length: 8 }, (_, i) => `${500 + i},${900 + i}`)];
  const rows = [...CORNERS, ["Target 1", 16, 18], ["Target 2", 28, 12]].map((row, i) => [
    ...row,
    places[i],
  ]);
  expect(
    await tools.suggest({ tool: "fingerprint.unmix-all", params: { samples: csvFile(rows) } }),
  ).toMatchObject({
    tracers: ["a", "b"],
    xColumn: "east",
  });
  const { paths, values } = await run("unmix", { crs: "EPSG:32633" }, rows);
  const features = [...(await openVector(paths.points)).features()];
  expect(values.tracers).toEqual(["a", "b"]);
  expect(
    features.map(({ attributes, geometry }) => [attributes.main_source, ...geometry.coordinates]),
  ).toEqual([
    ["A", 506, 906],
    ["B", 507, 907],
  ]);
});

test("virtual mixtures are unmixed against the samples that were not lent", async () => {
  const rows = [
    ["group", "a"],
    ["A", 10],
    ["A", 12],
    ["B", 20],
    ["B", 22],
  ];
  const { paths, values } = await run("virtual-mixtures", { step: 0.5 }, rows);
  expect(columnsOf(paths.mixtures)).toMatchObject({
    true1: [0, 0, 0.5, 0.5, 1, 1],
    p1: near([0.2, 0, 0.7, 0.3, 1, 0.8]),
  });
  expect(values).toMatchObject({ mixtures: 6, mae: expect.closeTo(0.8 / 6, 12) });
});

test("a group that is in neither list is named", async () => {
  const { warnings } = await run("summary", { sources: ["C", "A"] });
  expect(warnings).toEqual([expect.stringContaining('left out: "B"')]);
});

const GAPPY = ROWS.with(2, ROWS[2].with(3, "n.a."));
test("what is dropped for a gap is named", async () => {
  const samples = await run("unmix-all", { incomplete: "drop-samples" }, GAPPY);
  expect(samples).toMatchObject({
    values: { combinations: 270 },
    warnings: [expect.stringMatching(/dropped.*row 3/)],
  });
  const tracers = await run("unmix-all", { incomplete: "drop-tracers" }, GAPPY);
  expect(tracers.values.tracers).toEqual(["Fe", "Mn", "Y"]);
});

test.each([
  ["unmix-all", {}, GAPPY, /row 3, column "Zn".*incomplete/],
  ["unmix-all", {}, CORNERS, /targets/],
  ["unmix-all", { sources: ["A", "D"] }, ROWS, /no group "D".*"A", "B", "C", "Mix"/],
  ["unmix-all", { tracers: ["Fe"] }, ROWS, /at least 2 tracers/],
  ["unmix-all", { pick: { C: [4] } }, ROWS, /"C" has 3 samples/],
  ["unmix-all", { solver: "generalized", covarianceGroup: "A" }, ROWS, /covariance/],
  ["unmix-all", {}, [...CORNERS, ["Target", 0, 5]], /row 8, column "a".*is 0/],
  ["unmix-all", {}, [HEADER, ...Array(60).fill(ROWS.slice(1)).flat()], /subsample/],
  [
    "summary",
    {},
    ROWS.map((row, i) => row.with(0, i || "code")),
    /"code" has another number in most rows/,
  ],
  ["sampling-effort", { group: "B", sizes: [6] }, ROWS, /from 1 to 5/],
  ["unmix", {}, [...CORNERS, ["D", 20, 10], ["Target", 9, 9]], /at least 3 tracers/],
  ["unmix", {}, [...CORNERS.slice(0, 5), ["D", 20, 10], ["Target", 9, 9]], /told apart/],
  ["select-tracers", {}, CORNERS.slice(0, -1), /"C" has only one sample/],
  ["virtual-mixtures", { step: 0.3 }, CORNERS, /step/],
])("%s refuses bad input %#", (tool, params, rows, message) =>
  expect(run(tool, params, rows)).rejects.toThrow(message),
);

test.each(["chartX", "chartY"])("sampling effort checks %s before it draws", async (axis) => {
  const draws = vi.spyOn(Random.prototype, "below");
  const effort = (column) =>
    run("sampling-effort", { group: "B", sizes: [2], repetitions: 2, [axis]: column });
  await expect(effort("p4")).rejects.toMatchObject({
    parameter: axis,
    message: expect.stringMatching(/"p4".*"area_cv".*"p3"/),
  });
  expect(draws).not.toHaveBeenCalled();
  await effort("P3");
  expect(draws).toHaveBeenCalled();
  draws.mockRestore();
});

test("a negative concentration and a gap code are warned of, and a negative isotope ratio is not", async () => {
  const header = ["source", "Fe", "Mn [mg/kg]", "d15N", "B"];
  const warningsWith = async (value) => {
    const rows = ROWS.slice(1).with(1, ["A", value, value, value, value]);
    return (await run("summary", {}, [header, ...rows])).warnings;
  };
  expect(await warningsWith(5)).toEqual([]);
  expect(await warningsWith(-0.5)).toEqual(
    ["Fe", "Mn", "B"].map((name) =>
      expect.stringMatching(`"${name}.*negative concentration.*row 3 \\(-0.5\\)`),
    ),
  );
  for (const code of [-9999, -32768]) {
    expect(await warningsWith(code)).toEqual(Array(4).fill(expect.stringContaining(String(code))));
  }
});

test("next steps name their tables by path", async () => {
  const samples = csvFile(ROWS);
  for (const [tool, params] of [
    ["unmix-all", {}],
    ["sampling-effort", { group: "B", sizes: [4], repetitions: 2 }],
    ["select-tracers", { rangeTest: "none", kruskalAlpha: 0.99, enterAlpha: 0.99 }],
  ]) {
    const [step] = (await run(tool, { samples, ...params })).next;
    expect(step.params.samples).toBe(samples);
    await runTool(step.tool, step.params);
  }
});
