import path from "node:path";
import { describe, expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { MeshLocator } from "../../../app/math/mesh/locator.ts";
import { crossedLinks } from "../../../app/modules/mesh/methods/discharge.ts";
import { rasterize } from "../../../app/modules/mesh/tools/rasterize.ts";
import { parseArguments, toolCommand } from "../../../main/cli/tool-command.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { scratchFolder } from "../../support/files.ts";
import { triangleGrid, writeSelafin } from "../../support/meshes.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

// A made-up channel of 8 by 4. Depth is (1 + y) · (1, 3, 2), u is y, and the bed rises by x / 8 a step.
const grid = triangleGrid(8, 4);
const STAGES = [1, 3, 2];
const channel = (options = {}) =>
  writeSelafin(path.join(scratchFolder(), "channel.slf"), {
    ...grid,
    times: [0, 3600, 7200],
    variables: {
      "WATER DEPTH": (node, step) => (1 + grid.y[node]) * STAGES[step],
      "VELOCITY U": (node) => grid.y[node],
      "VELOCITY V": () => 0,
      BOTTOM: (node, step) => (step * grid.x[node]) / 8,
    },
    units: { "WATER DEPTH": "M" },
    ...options,
  });
const mesh = channel({ date: [2020, 1, 1, 0, 0, 0] });
const table = (text) => csvFile(text.split(";").map((row) => [row]));
const points = table("id,x,y;a,4,1;b,2.5,2.5;off,20,1");
const line = (...numbers) => [numbers.slice(0, 2), numbers.slice(2)];
const sample = (params) => runTool("mesh.sample", { mesh, points, dataset: "depth", ...params });
const said = ({ warnings }) => warnings.join(" ");

test("a concave face is not filled in, and a scan agrees with the index", () => {
  const locator = new MeshLocator({
    x: Float64Array.of(4, 1, 0, 0),
    y: Float64Array.of(0, 1, 4, 0),
    starts: Uint32Array.of(0, 4),
    corners: Uint32Array.of(0, 1, 2, 3),
  });
  expect(locator.locate(1.8, 1.8)).toBe(-1);
  expect(locator.locate(2, 0.5)).not.toBe(-1);
  const cells = { columns: 8, rows: 8, transform: [0, 0.5, 0, 4, 0, -0.5], crs: null };
  const { triangle } = locator.scanner(cells)({ column: 0, row: 0, ...cells });
  expect(triangle).toEqual(
    triangle.map((_, i) => locator.locate(0.25 + (i % 8) / 2, 3.75 - Math.floor(i / 8) / 2)),
  );
});

test("mesh.info gives the area and the roles", async () => {
  const { values } = await runTool("mesh.info", { mesh });
  expect(values).toMatchObject({ area: 32, steps: 3, roles: { level: "derived", bed: "BOTTOM" } });
});

describe("mesh.sample", () => {
  test.each([
    [{}, 4],
    [{ time: "2020-01-01 00:30" }, 4],
    [{ time: 900 }, 3],
    [{ dataset: "level" }, 5],
    [{ statistic: "max" }, 6],
    [{ statistic: "min", startTime: 3600 }, 4],
    [{ statistic: "mean" }, 4],
    [{ statistic: "mean", minDepth: 2 }, 5],
    [{ statistic: "time-of-max" }, 3600],
    [{ dataset: "velocity", statistic: "time-of-max" }, 0],
    [{ dataset: "bed", statistic: "difference" }, 1],
    [{ dataset: "velocity", minDepth: 4 }, null],
  ])("takes %j", async (params, expected) => {
    const { value } = columnsOf((await sample(params)).paths.samples);
    expect([value[0], value[2]]).toEqual(near([expected, null]));
  });

  test.each([
    [{ time: 9000 }, /outside the steps.*7200/],
    [{ time: 0, startTime: 3600 }, /start time/],
    [{ mesh: channel(), time: "2020-01-01" }, /time in seconds/],
    [{ dataset: "salt" }, /no dataset.*BOTTOM/],
    [{ series: true, statistic: "max" }, /only one/],
    [{ points: table("x,y;50,50") }, /does not cover/],
    [{ observations: table("id,time,value;c,0,1") }, /“c”/],
    [{ observations: table("id,time,value;a,9000,1") }, /no pairs.*beyond the run/],
  ])("refuses, case %#", (params, message) => expect(sample(params)).rejects.toThrow(message));

  test("scores records in hours, and leaves out a gap code", async () => {
    const observations = table("id,time (h),value;a,0,1;a,1,5;a,2,3;b,1,-9999");
    const result = await sample({ observations });
    expect(result.values).toMatchObject({ pairs: 3, bias: 1, rmse: 1, nse: expect.closeTo(5 / 8) });
    expect(said(result)).toMatch(/-9999.*left out 1 of 4/);
  });

  test.each([
    ["id,time,value (ft);a,0,2", /in m and .* in ft/],
    ["id,time,value;a,0,6.5;a,3600,19.7", /feet/],
    ["id,time,value;a,0,2;a,1,6;a,2,4", /hours and not seconds/],
  ])("warns of the units of %s", async (records, message) => {
    expect(said(await sample({ observations: table(records) }))).toMatch(message);
  });
});

describe("mesh.rasterize", () => {
  test("samples the cell centres", async () => {
    const { values } = await runTool("mesh.rasterize", { mesh, dataset: "depth", cellSize: 1 });
    expect(values).toMatchObject({ cells: 32, min: 3, max: 9, time: 7200 });
  });

  test("brings the centres of a grid in another CRS to the mesh", async () => {
    const crs = "+proj=tmerc +lon_0=15 +k=0.9996 +y_0=-5200000 +datum=WGS84 +units=m";
    const like = rasterFile(rowsOf(10, 2, () => 0));
    const { values } = await runTool("mesh.rasterize", { mesh, dataset: "depth", crs, like });
    expect(values).toMatchObject({ cells: 16, mean: expect.closeTo(4, 4) });
  });
});

describe("mesh.section", () => {
  // ∫ (1 + y) y dy from 0 to 4.
  const FLOW = 8 + 64 / 3;

  test.each([[line(3.2, 5, 5.1, -1)], [line(4, 4, 4, 0)]])("is exact along %j", async (line) => {
    const { values, warnings } = await runTool("mesh.section", { mesh, line, crs: "EPSG:32633" });
    const { discharge, peakDischarge, volume } = values;
    expect([discharge, peakDischarge, volume / 3600]).toEqual(
      near([2, 3, 4.5].map((k) => k * FLOW)),
    );
    expect(warnings).toEqual([]);
  });

  test("says that a line is reversed, ends in the water, or mixes units", async () => {
    const result = await runTool("mesh.section", {
      mesh,
      line: line(4, 0, 4, 2),
      crs: "EPSG:2271",
    });
    expect(result.notes.join(" ")).toMatch(/negative.*right bank/);
    expect(said(result)).toMatch(/in m, and its CRS is in ft.*goes on beyond/);
  });

  test("counts a link once where the line bends on it", () => {
    const bent = [...line(0, 1, 0.5, 0), [0, -1]];
    expect(crossedLinks(Float64Array.of(-1, 0, 1, 0), bent)).toEqual({ edges: [0], signs: [1] });
  });
});

test("mesh.export gives each face the mean of its nodes", async () => {
  const { paths, values } = await runTool("mesh.export", { mesh, datasets: ["depth"] });
  const [first] = (await openVector(paths.vector)).features();
  expect(values.features).toBe(64);
  expect(first.attributes).toEqual({ face: 1, area: 0.5, depth: expect.closeTo(8 / 3) });
});

test("on the command line, the model's time is not Slurm's time limit", () => {
  const params = {};
  const command = () => toolCommand("run", { ...rasterize, assists: [] }, params);
  expect(parseArguments(command(), ["--time", "60"]).time).toBeUndefined();
  expect(params).toEqual({ time: 60 });
  expect(parseArguments(command(), ["--time-limit", "1:00"]).time).toBe("1:00");
});

test("compare.validate takes a mesh, and its next step runs", async () => {
  const survey = table("x,y,dz;0,0,0;8,0,2;8,4,2;0,4,0;4,2,1");
  const params = { model: mesh, survey, method: "linear", alpha: 0, cellSize: 0.5 };
  await expect(runTool("compare.validate", params)).rejects.toThrow(/choose the dataset/);
  const change = { ...params, modelDataset: "bed", modelStatistic: "difference" };
  const { values, next } = await runTool("compare.validate", change);
  expect(values).toMatchObject({ rmse: expect.closeTo(0, 6), modelPoints: 45 });
  const atPoints = await runTool(next[1].tool, next[1].params);
  expect(atPoints.values).toMatchObject({ pairs: 5, rmse: expect.closeTo(0, 6) });
});

test("a bed change that is compared with the water depth is warned of", async () => {
  const survey = table("x,y,dz;0,0,-1;8,0,2;8,4,2;0,4,-1;4,2,1");
  const params = { model: mesh, survey, method: "linear", alpha: 0, cellSize: 0.5 };
  const { warnings, next } = await runTool("compare.validate", {
    ...params,
    modelDataset: "depth",
  });
  expect(warnings.join()).toMatch(
    /many negative values, and was compared with the model's water depth/,
  );
  const atPoints = await runTool(next[1].tool, next[1].params);
  expect(atPoints.warnings.join()).toMatch(/many negative values/);
});
