import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { isRequired } from "../../app/common/param-rules.ts";
import { findToolSpec } from "../../app/engine/installation.ts";
import toolService from "../../app/engine/services/tool/index.ts";
import { writeChannel, writeDem, writeStableGround } from "../../resources/samples/river/data.ts";
import { asFlags, thalweg } from "../support/command.ts";
import { scratchFolder } from "../support/files.ts";

test("the repeat survey gives what its steps give singly", async () => {
  const cwd = scratchFolder();
  const run = async (tool, params) =>
    (await thalweg(["run", tool, ...asFlags(params), "--json"], { cwd })).json();
  const [before, after] = [0, 1].map((year) => writeDem(path.join(cwd, `${year}.tif`), year));
  const stable = writeStableGround(path.join(cwd, "stable.gpkg"));
  const centreline = await run("river.centreline", writeChannel(path.join(cwd, "channel.gpkg")));
  const reaches = { line: centreline.outputs.line, reachLength: 300, width: 110 };
  const params = { before, stable, ...reaches, minChange: 0.2, systematicError: 0.02 };

  const align = await run("geo.coregister", { reference: before, dem: after, stable });
  const budget = await run("river.budget", { ...params, after: align.outputs.raster });
  expect(budget.values.zones).toBeGreaterThan(1);

  const whole = await run("workflow.repeat-survey", { ...params, after });
  expect(whole.values).toEqual({ align: align.values, budget: budget.values });
  expect(fs.readFileSync(whole.outputs["budget.table"])).toEqual(
    fs.readFileSync(budget.outputs.table),
  );
});

test("a workflow's dialog gets the proposals of its steps, but keeps its own defaults", async () => {
  const cwd = scratchFolder();
  const channel = asFlags(writeChannel(path.join(cwd, "channel.gpkg")));
  const { outputs } = (
    await thalweg(["run", "river.centreline", ...channel, "--json"], { cwd })
  ).json();
  const params = { before: writeDem(path.join(cwd, "dem.tif"), 0), line: outputs.line };
  const single = await toolService.suggest({ tool: "river.budget", params });
  expect(single.reachLength).toBeGreaterThan(0);
  expect(await toolService.suggest({ tool: "workflow.repeat-survey", params })).toEqual(single);

  const workflow = structuredClone(findToolSpec("workflow.repeat-survey").workflow);
  workflow.inputs.reachLength.default = 123;
  expect(await toolService.suggest({ tool: "workflow.own", workflow, params })).toEqual({
    width: single.width,
  });
});

test("the erosion study answers with the erosion as well as the priority areas", () => {
  const { values, outputs } = findToolSpec("workflow.catchment");
  const stepsOf = (all, flag) =>
    new Set(Object.keys(all).flatMap((name) => (all[name][flag] ? name.split(".")[0] : [])));
  expect(stepsOf(values, "headline")).toEqual(new Set(["erosion", "priority"]));
  expect(stepsOf(outputs, "show")).toEqual(new Set(["erosion", "priority"]));
});

test("the timber workflow asks for its plots before any step runs", () => {
  const { params } = findToolSpec("workflow.forest-inventory");
  const required = Object.keys(params).filter((name) => isRequired(params[name]));
  expect(required).toEqual(["cloud", "plots", "field"]);
});
