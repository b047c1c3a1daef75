import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { loadTool } from "../../../app/engine/registry.ts";
import { isOutlier, scoreOf } from "../../../app/modules/catchment/calibration/scores.ts";
import { quietContext, withInputs } from "../../../app/sdk/run.ts";
import { valleyFile } from "../../support/erosion-model.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";

test("the scores have their closed forms", () => {
  expect(scoreOf([1, 2, 3], [2, 4, 6], 2)).toEqual({ nse: 1 - 14 / 2, slope: 2, r2: 1 });
  expect(scoreOf([1, 2, 3], [2, 4, 6], 1).nse).toBe(1 - 6 / 2);
  expect(scoreOf([1, 2, 3], [2, 2, 2], 2)).toEqual({ nse: 0, slope: 12 / 14, r2: NaN });
  expect([49, 50, 150, 151].map((observed) => isOutlier(observed, 100))).toEqual([
    true,
    false,
    false,
    true,
  ]);
});

test("the pair that made the yields is found again from the model's own runs", async () => {
  const ranges = {
    ktclow_lower: 1,
    ktclow_upper: 5,
    ktchigh_lower: 6,
    ktchigh_upper: 18,
    steps: 4,
  };
  const rows = ["name,sy,area,file"];
  for (const side of [16, 24, 32]) {
    const ini = valleyFile({}, side);
    const { values } = await runTool("erosion.run", { ini, set: { "ktc low": 2, "ktc high": 9 } });
    const { paths } = await runTool("erosion.run", { ini, set: { calibrate: true, ...ranges } });
    rows.push([side, values.toRiver / 1000, values.cells / 100, paths.results].join());
  }
  const catchments = scratchFile("gauges.csv", rows.join("\n"));
  const { values, warnings, charts } = await runTool("catchment.calibrate", {
    catchments,
    target: "ssy",
  });
  expect(values).toMatchObject({
    ktcLow: 2,
    ktcHigh: 9,
    pairs: 25,
    nse: expect.closeTo(1, 9),
    slope: expect.closeTo(1, 9),
  });
  expect(warnings).toEqual([]);
  expect(charts[0].series.map(({ type }) => type)).toEqual(["heatmap", "line", "points"]);
});

describe("with made-up runs", () => {
  /** Catchment n yields n (low + high) tonnes, and as much again goes into its sewers. */
  function gaugesFile(rows, { lacking } = {}) {
    const table = scratchFile("gauges.csv", ["name,sy,area,file,include", ...rows].join("\n"));
    for (const n of [1, 2]) {
      const pairs = [1, 2, 3].flatMap((low) =>
        [2, 4, 6].map((high) => [low, high, ...Array(2).fill(1000 * n * (low + high))]),
      );
      const lines = pairs
        .map((pair) => pair.join(";"))
        .filter((line) => n === 1 || !line.startsWith(lacking));
      fs.writeFileSync(
        path.join(path.dirname(table), `${n}.txt`),
        ["ktc_low;ktc_high;sed_sewerin;outlet_1", ...lines].join("\n"),
      );
    }
    return table;
  }
  const ROWS = ["east,6,10,1.txt,1", "west,12,30,2.txt,1", "lost,?,0,lost.txt,0"];
  const calibrate = (params, rows = ROWS, options) =>
    runTool("catchment.calibrate", { catchments: gaugesFile(rows, options), ...params });

  test("sewers and ranges move the best pair, and one on the edge is warned of", async () => {
    expect((await calibrate()).values).toMatchObject({
      ktcLow: 2,
      ktcHigh: 4,
      nse: 1,
      pairs: 8,
      catchments: 2,
    });
    expect((await calibrate({ endpointPercent: 100 })).values).toMatchObject({
      ktcLow: 1,
      ktcHigh: 2,
      nse: 1,
    });
    const { values, warnings } = await calibrate({ ratioRange: [0.25, 0.34] });
    expect(values).toMatchObject({ ktcLow: 1, ktcHigh: 4 });
    expect(warnings).toEqual([expect.stringContaining("edge")]);
  });

  test("a pair that one catchment lacks cannot win", async () => {
    const { values, warnings } = await calibrate({}, ROWS, { lacking: "2;4;" });
    expect([values.pairs, values.nse < 1]).toEqual([7, true]);
    expect(warnings[0]).toMatch(/west lacks 1 pair/);
  });

  test("a click on the surface shows the fit of the nearest pair", async () => {
    const params = {
      catchments: gaugesFile(ROWS),
      predicted: "outlet",
      endpointPercent: 0,
      target: "sy",
      errors: "squared",
    };
    const tool = await loadTool("catchment.calibrate");
    const { charts } = await withInputs(tool.params, params, quietContext(), (open) =>
      tool.inspect(params, { chartPoint: [2.3, 0.8] }, open),
    );
    expect(charts[0].series[0]).toMatchObject({
      name: "Outliers",
      x: [6, 12],
      y: [3, 6],
      labels: ["east", "west"],
    });
  });

  test.each([
    [{}, ROWS.slice(1), /at least two catchments/],
    [{}, [ROWS[0], "west,6,30,2.txt,1"], /all equal/],
    [{}, [ROWS[0], "west,12,0,2.txt,1"], /row 3.*area/],
    [{}, [ROWS[0], "west,12,30,3.txt,1"], /3\.txt.*not found/],
    [{ predicted: "river" }, ROWS, /1\.txt.*sed_river/],
    [{ slopeRange: [5, 6] }, ROWS, /No pair of ktc lies within/],
  ])("%j with %j is refused", async (params, rows, message) => {
    await expect(calibrate(params, rows)).rejects.toThrow(message);
  });
});
