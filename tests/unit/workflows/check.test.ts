import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { emptyProject } from "../../../app/common/project-edits.ts";
import { checkWorkflow } from "../../../app/common/workflows/check.ts";
import { orderOfSteps } from "../../../app/common/workflows/references.ts";
import { specOfCall, workflowSpec } from "../../../app/common/workflows/spec.ts";
import { findToolSpec, manifest } from "../../../app/engine/installation.ts";
import { readWorkflowFile, writeWorkflowFile } from "../../../app/engine/workflows/file.ts";
import { paramsOfStep } from "../../../app/engine/workflows/step-params.ts";
import { readProject, writeProject } from "../../../app/project/project-file.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";

const study = (change = {}, bed = {}, inputs = {}) => ({
  version: 1,
  inputs: { survey: {}, ...inputs },
  steps: {
    change: {
      tool: "geo.dem-difference",
      params: { before: "old.tif", after: { $output: "bed.raster" }, ...change },
    },
    bed: { tool: "geo.grid-points", params: { points: { $input: "survey" }, ...bed } },
  },
});
const withStep = (name, tool = "geo.dem-difference", params = { before: "a", after: "b" }) => ({
  ...study(),
  steps: { ...study().steps, [name]: { tool, params } },
});
const specOf = (workflow) => workflowSpec("workflow.own-study", workflow, findToolSpec);

describe("checking a workflow", () => {
  test("orders the steps by what they need", () => {
    expect(orderOfSteps(study())).toEqual(["bed", "change"]);
  });

  test.each([
    [study({}, { like: { $output: "change.detected" } }), /circle: "change" needs "bed", which/],
    [withStep("more", "geo.nothing"), /"more": There is no tool "geo.nothing"/],
    [withStep("more", "geo.buffer:distance"), /"more": There is no tool/],
    [study({ minchange: 1 }), /"change": The parameter "minchange" is not known/],
    [study({ minChange: -1 }), /"change": .*"minChange"\) must be a number/],
    [study({ before: null }), /"change": .*"before"\) is needed/],
    [study({ before: { $input: "old" } }), /"change": .*the input "old"/],
    [study({ before: { $output: "bad.raster" } }), /"change": .*no step "bad"/],
    [study({ before: { $output: "bed.grid" } }), /"change": .*no such output.*raster/],
    [study({ minChange: { $output: "bed.raster" } }), /"change": .*which is a raster/],
    [study({ minChange: { $value: "bed.spread" } }), /"change": .*no such value/],
    [study({ before: { $value: "bed.mean" } }), /"change": .*It needs a file/],
    [study({ before: { $ouptut: "bed.raster" } }), /"change": .*is no reference/],
    [study({ minChange: { $input: "survey" } }), /"survey" must be .*"bed".*"change"/],
    [study({}, {}, { spare: {} }), /No step takes the input "spare"/],
    [study({ minChange: { $input: "n" } }, {}, { n: { default: "x" } }), /"change": .*Default/],
    [
      withStep("more", "geo.buffer", { input: { $output: "bed.raster" }, distance: 1 }),
      /"more": .*which is a raster/,
    ],
    [
      withStep("more", "geo.calculate", {
        rasters: { a: { $output: "bed.raster" }, b: 5 },
        expression: "a",
      }),
      /"more": .*"b" must be a file's path/,
    ],
    [withStep("../up"), /cannot be the name of a step/],
    [withStep("results.csv"), /cannot be the name of a step/],
    [withStep("NUL"), /reserved/],
    [withStep("Bed"), /would share a folder/],
  ])("refuses fault %#", (workflow, message) => {
    expect(() => checkWorkflow(workflow, findToolSpec)).toThrow(message);
    expect(specOfCall({ tool: "workflow.own-study", workflow }, findToolSpec)).toBeUndefined();
  });
});

describe("a workflow's inputs", () => {
  test("take their types from what they feed, and bring a file's reading options", () => {
    const workflow = study(
      { minChange: { $input: "least" } },
      { field: { $input: "height" } },
      { least: { label: "Least change", default: 0.1 }, height: {} },
    );
    const { params } = specOf(workflow);
    expect(params).toMatchObject({
      survey: { kind: "input", fills: { layer: "surveyLayer", xColumn: "surveyXColumn" } },
      least: { kind: "number", label: "Least change", default: 0.1 },
      height: { kind: "field", of: "survey" },
      surveyXColumn: { kind: "field", of: "survey", advanced: true, optional: true },
    });
    expect(paramsOfStep(workflow, "bed", { survey: "a.gpkg", surveyLayer: "june" }, [])).toEqual({
      points: "a.gpkg",
      layer: "june",
    });
  });

  test("keep the CRS in which a step takes a place", () => {
    const params = { dem: { $input: "dem" }, outlet: { $input: "outlet" } };
    const basin = (more) => ({
      version: 1,
      inputs: { dem: {}, outlet: {} },
      steps: { basin: { tool: "catchment.delineate", params: { ...params, ...more } } },
    });
    expect(specOf(basin({})).params.outlet.of).toBe("dem");
    expect(specOf(basin({ crs: "EPSG:32633" })).params).toMatchObject({
      outlet: { of: "outletCrs" },
      outletCrs: { default: "EPSG:32633" },
    });
  });

  test("an empty value and an output that was not made are refused", () => {
    const workflow = study({ minChange: { $value: "bed.mean" } });
    const after = (bed) => () => paramsOfStep(workflow, "change", {}, [{ name: "bed", ...bed }]);
    expect(after({ values: { mean: 1 }, outputs: {} })).toThrow(/"bed.raster".*did not make/);
    expect(after({ values: { mean: null }, outputs: { raster: { path: "a" } } })).toThrow(
      /"bed.mean".*left empty/,
    );
  });
});

describe("a workflow's file", () => {
  const read = (data) => readWorkflowFile(scratchFile("study.json", JSON.stringify(data)));

  test("has paths relative to itself, marked or plain, also in a project", () => {
    const data = study({}, { like: { $path: "data/like.tif" } }, { survey: { default: "a.csv" } });
    const workflow = read(data);
    const folder = path.dirname(workflow.steps.change.params.before);
    expect(fs.readdirSync(folder)).toEqual(["study.json"]);
    expect(workflow.steps.bed.params.like).toBe(path.join(folder, "data/like.tif"));
    expect(workflow.inputs.survey.default).toBe(path.join(folder, "a.csv"));

    const [copy, project] = ["copy.json", "a.thalweg"].map((name) =>
      path.join(scratchFolder(), name),
    );
    writeWorkflowFile(copy, workflow);
    writeProject(project, { ...emptyProject(), workflows: { "workflow.own-a": workflow } });
    expect(readWorkflowFile(copy)).toEqual(workflow);
    expect(readProject(project).project.workflows["workflow.own-a"]).toEqual(workflow);
    for (const file of [copy, project]) {
      expect(fs.readFileSync(file, "utf8").match(/"\$path": "\.\.\//g)).toHaveLength(3);
    }
  });

  test("is refused if it is newer, or has a key that means nothing", () => {
    expect(() => read({ ...study(), version: 2 })).toThrow(/study.json was saved by a newer/);
    expect(() => read(study({}, {}, { survey: { defualt: 1 } }))).toThrow(/survey.*defualt/);
  });

  test("the ready ones lead the catalogue", () => {
    expect(manifest().catalogue[0].tools.map(({ id }) => id)).toContain("workflow.catchment");
  });
});
