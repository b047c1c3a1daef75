import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { run, runWorkflow } from "../../app/index.ts";
import { readProject } from "../../app/project/project-file.ts";
import { thalweg } from "../support/command.ts";
import { scratchFolder } from "../support/files.ts";
import { rasterFile, rowsOf } from "../support/run-tool.ts";

const STUDY = {
  version: 1,
  inputs: { survey: {}, confidence: {} },
  steps: {
    bed: {
      tool: "geo.grid-points",
      params: { points: { $input: "survey" }, like: { $path: "data/2019.tif" } },
    },
    change: {
      tool: "geo.dem-difference",
      params: {
        before: "data/2019.tif",
        after: { $output: "bed.raster" },
        minChange: { $value: "bed.stdDev" },
        confidence: { $input: "confidence" },
      },
    },
  },
};

/** A folder with the workflow, a flat bed and a made-up survey of a tilted one. */
function studyFolder() {
  const folder = path.join(scratchFolder(), "study");
  const at = (name) => path.join(folder, name);
  fs.mkdirSync(at("data"), { recursive: true });
  fs.copyFileSync(rasterFile(rowsOf(8, 8, () => 10)), at("data/2019.tif"));
  const points = rowsOf(9, 9, (x, y) => `${500000 + x},${5200000 + y},${10 + x / 4}`).flat();
  fs.writeFileSync(at("survey.csv"), ["x,y,z", ...points].join("\n"));
  fs.writeFileSync(at("study.json"), JSON.stringify(STUDY));
  return { folder, at };
}

describe("thalweg workflow", () => {
  test("gives what the steps give singly", async () => {
    const { folder, at } = studyFolder();
    const options = (out) => ({ out: at(out), cwd: folder });
    const like = "data/2019.tif";
    const bed = await run("geo.grid-points", { points: "survey.csv", like }, options("bed"));
    const change = await run(
      "geo.dem-difference",
      { before: like, after: bed.outputs.raster, minChange: bed.values.stdDev },
      options("change"),
    );
    const whole = await runWorkflow(STUDY, { survey: "survey.csv" }, options("whole"));

    expect(change.values.depositionVolume).toBeGreaterThan(0);
    expect(whole.values).toEqual({ bed: bed.values, change: change.values });
    expect(whole.warnings).toEqual([
      ...bed.warnings.map((text) => `Step "bed": ${text}`),
      ...change.warnings.map((text) => `Step "change": ${text}`),
    ]);
    expect(path.dirname(whole.outputs["change.detected"])).toBe(at("whole/change"));
    expect(fs.readFileSync(whole.outputs["change.detected"])).toEqual(
      fs.readFileSync(change.outputs.detected),
    );
  });

  test("an output names the files of an earlier step where they lie in the end", async () => {
    const dem = rasterFile(
      rowsOf(30, 30, (x, y) => 100 - x / 2 + Math.abs(y - 15)),
      { transform: [500000, 10, 0, 5200300, 0, -10] },
    );
    const out = path.join(scratchFolder(), "a/b");
    const { outputs } = await runWorkflow(
      "catchment",
      { dem, k: 0.03, riverThresholdHa: 2 },
      { out },
    );
    expect(fs.readFileSync(outputs["erosion.ini"], "utf8")).toMatch(
      /^input directory = \.\.\/model$/m,
    );
  });

  test("writes a record and a project that can be moved, reported and replayed", async () => {
    const { folder, at } = studyFolder();
    const args = ["workflow", "study.json", "--input", "survey=survey.csv", "--json"];
    args.push("--declare", "survey.csv=EPSG:32633", "--project", "study.thalweg");
    // The inputs lie in the run's own folder, from which a replay must not take them along.
    const first = (await thalweg([...args, "--out", "."], { cwd: folder })).json();
    expect(first).toMatchObject({ project: at("study.thalweg"), warnings: [] });
    const again = await thalweg([...args, "--out", "more"], { cwd: folder });
    expect(again.json().error.message).toMatch(/study.thalweg already exists/);
    expect(fs.existsSync(at("more"))).toBe(false);

    const cwd = `${folder}-moved`;
    fs.renameSync(folder, cwd);
    fs.rmSync(path.join(cwd, "study.json"));
    const json = async (...words) => (await thalweg([...words, "--json"], { cwd })).json();
    const same = { values: first.values, warnings: [] };
    expect(await json("workflow", "--params", "thalweg-run.json")).toMatchObject(same);
    expect((await json("replay", "study.thalweg")).runs).toEqual([]);
    expect((await json("replay", "study.thalweg", "--all")).runs).toMatchObject([same]);
    const { project } = readProject(path.join(cwd, "study.thalweg"));
    expect(project.workflows["workflow.own-study"].steps.bed.params.like).toBe(
      path.join(cwd, "data/2019.tif"),
    );
    expect(project.layers.map(({ origin }) => origin?.output)).toContain("change.detected");

    await thalweg(["report", "study.thalweg"], { cwd });
    const page = fs.readFileSync(path.join(cwd, "study.html"), "utf8");
    expect(page).toMatch(/\.tif \(from [^)]*bed/);
    expect(page).toContain('id="method-geo.dem-difference"');
    expect(page).not.toContain(cwd);
    expect(page).not.toContain("Out of date");
  });

  test("refuses by the step's name, and writes nothing", async () => {
    const { folder, at } = studyFolder();
    const refusal = async (...inputs) => {
      const flags = inputs.flatMap((input) => ["--input", input]);
      const args = ["workflow", at("study.json"), ...flags, "--out", "out", "--json"];
      const answer = await thalweg(args, { cwd: folder });
      expect([answer.code, fs.existsSync(at("out"))]).toEqual([2, false]);
      return answer.json().error.message;
    };
    expect(await refusal("survey=lost.csv")).toMatch(/^Step "bed": lost.csv was not found/);
    expect(await refusal("surveys=survey.csv")).toMatch(/no input "surveys"/);
    fs.writeFileSync(at("words.csv"), "name\nweir\n");
    expect(await refusal("survey=words.csv")).toMatch(/^Step "bed": /);
    expect((await thalweg(["workflow", at("study.json"), "--help"])).stdout).toMatch(
      /Inputs:\n {2}survey /,
    );
  });
});
