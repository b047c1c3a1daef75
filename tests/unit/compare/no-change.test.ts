import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { scratchFile } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

const crs = "EPSG:32633";
const table = (name, header, rows) =>
  scratchFile(
    name,
    [header, ...rows.map(([x, y, ...rest]) => [500000 + x, 5200000 + y, ...rest])].join("\n"),
  );
const plane = (x, y) => x + 2 * y;
const corners = [
  [0, 0],
  [10, 0],
  [0, 10],
  [10, 10],
];
const model = () =>
  table(
    "model.csv",
    "x,y,z",
    corners.map(([x, y]) => [x, y, plane(x, y)]),
  );

test("the Brier skill is taken over the common cells that have an initial value", async () => {
  const maps = { a: rasterFile([[11, 14, 50, NaN]]), b: rasterFile([[12, 14, 10, 3]]) };
  const initial = rasterFile([[10, 10, NaN, 10]]);
  for (const tool of ["compare.fuzzy", "compare.skill"]) {
    const { values, warnings } = await runTool(tool, { ...maps, initial });
    expect(values.brierSkill).toBeCloseTo(1 - 1 / 20, 12);
    expect(warnings.join()).toMatch(/66.6 %/);
    expect(warnings.join()).not.toMatch(/no change/);
    expect((await runTool(tool, maps)).warnings.join()).toMatch(/no change/);
  }
});

test("every survey point is kept with its columns, and those that lack a value are uncovered", async () => {
  const survey = table("survey.csv", "x,y,z,error", [
    [2, 3, "", "a"],
    [2, 3, 7, "b"],
    [10, 10, 33, "c"],
    [12, 5, 1, "d"],
  ]);
  const { values, paths, warnings } = await runTool("compare.points", {
    model: model(),
    survey,
    crs,
  });
  expect(values).toMatchObject({
    points: 2,
    uncovered: 2,
    bias: expect.closeTo(-1),
    mae: expect.closeTo(2),
  });
  expect(values.rmse).toBeCloseTo(Math.sqrt(5), 6);
  expect(values.brierSkill).toBeCloseTo(1 - 10 / (49 + 1089), 6);
  expect(warnings.join()).toMatch(/uncovered/);
  expect(
    [...(await openVector(paths.points)).features()].map((one) => one.attributes),
  ).toMatchObject([
    { error_2: "a", observed: null, error: null },
    { error_2: "b", observed: 7, error: expect.closeTo(1) },
    { error_2: "c", modelled: expect.closeTo(30) },
    { error_2: "d", observed: 1, modelled: null },
  ]);
});

test("rasters are sampled, and the correlation is that of the changes", async () => {
  const onPlane = (add) =>
    rasterFile(rowsOf(10, 10, (c, r) => plane(c + 0.5, 9.5 - r) + add(c + 0.5)));
  const survey = table(
    "survey.csv",
    "x,y,z",
    [2, 4, 7].map((x) => [x, x, plane(x, x) - 0.1 * x]),
  );
  const params = { model: onPlane((x) => 0.1 * x), initial: onPlane(() => 0), survey, crs };
  const { values } = await runTool("compare.points", params);
  expect(values).toMatchObject({ correlation: expect.closeTo(-1), brierSkill: expect.closeTo(-3) });
  const far = table("far.csv", "x,y,z", [
    [50, 50, 1],
    [51, 52, 1],
  ]);
  await expect(runTool("compare.points", { ...params, survey: far })).rejects.toThrow(
    /does not cover/,
  );
});

test("a validation lays its initial raster on the grid, and leads on to the points", async () => {
  const places = rowsOf(6, 6, (c, r) => [2 * c, 2 * r, plane(2 * c, 2 * r) + 1]).flat();
  const survey = table("survey.csv", "x,y,z", places);
  const initial = rasterFile(
    rowsOf(14, 14, (c, r) => plane(c - 1.5, 11.5 - r) - 1),
    { transform: [499998, 1, 0, 5200012, 0, -1] },
  );
  const params = { model: model(), survey, crs, initial, cellSize: 0.5, method: "linear" };
  const { values, next } = await runTool("compare.validate", params);
  expect(values.brierSkill).toBeCloseTo(0.75, 4);
  const step = next.find(({ tool }) => tool === "compare.points");
  expect((await runTool(step.tool, step.params)).values.brierSkill).toBeCloseTo(0.75, 6);
});
