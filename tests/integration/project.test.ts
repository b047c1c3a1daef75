import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../app/common/errors.ts";
import { isWithin } from "../../app/common/paths.ts";
import { healthOf } from "../../app/project/health.ts";
import { pathsOf, readProject } from "../../app/project/project-file.ts";
import { filesIn, thalweg } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";
import { chainProject } from "../support/project.ts";
import { rasterFile } from "../support/run-tool.ts";

const similarityIn = (file) => readProject(file).project.runs.at(-1).values.similarity;

test("a project opens whole and fresh after its folder is copied elsewhere", async () => {
  const { file, folder } = await chainProject();
  expect(fs.readFileSync(file, "utf8")).not.toContain(folder);
  const copy = path.join(scratchFolder(), "copié 河");
  fs.cpSync(folder, copy, { recursive: true });
  fs.rmSync(folder, { recursive: true });

  const { project } = readProject(path.join(copy, path.basename(file)));
  expect([...pathsOf(project)].filter((each) => !isWithin(each, copy))).toEqual([]);
  expect(project.runs[1].params.a).toBe(project.runs[0].outputs.raster.path);
  expect(await healthOf(project)).toMatchObject({ missing: [], stale: [] });
});

test("replay recomputes what depends on a changed input, in order, and nothing else", async () => {
  const { file, model, survey } = await chainProject();
  const before = readProject(file).project;
  expect((await thalweg(["replay", file, "--json"])).json().runs).toEqual([]);

  fs.copyFileSync(survey, model);
  expect((await healthOf(before)).stale).toEqual(before.runs.map(({ id }) => id));
  const { runs } = (await thalweg(["replay", file, "--json"])).json();
  expect(runs.map(({ tool }) => tool)).toEqual(["geo.clip", "compare.fuzzy"]);
  const { project } = readProject(file);
  expect(similarityIn(file)).toBe(1);
  expect(project.layers[0].source.path).toBe(runs[1].outputs.map);
  expect((await healthOf(project)).stale).toEqual([]);

  fs.copyFileSync(rasterFile([[2, 2, 2, 2]]), survey);
  expect((await thalweg(["replay", file, "--json"])).json().runs.map(({ tool }) => tool)).toEqual([
    "compare.fuzzy",
  ]);
});

test("replay swaps an input into a copy, and a swap that fails changes nothing", async () => {
  const { file, folder } = await chainProject();
  const [text, files] = [fs.readFileSync(file, "utf8"), filesIn(folder)];
  const empty = rasterFile([[NaN, NaN, NaN, NaN]]);
  const failed = await thalweg(["replay", file, "--swap", `model.tif=${empty}`]);
  expect([failed.code, failed.stderr]).toEqual([
    2,
    expect.stringMatching(/step 2 of 2.*in common/),
  ]);

  const copy = path.join(scratchFolder(), "other.thalweg");
  await thalweg([
    "replay",
    file,
    "--swap",
    `Model=${rasterFile([[1, 1, 4, 1]])}`,
    "--save-as",
    copy,
  ]);
  expect([similarityIn(copy), similarityIn(file)]).toEqual([1, 0.75]);
  expect([fs.readFileSync(file, "utf8"), filesIn(folder)]).toEqual([text, files]);
});

test("a newer or damaged project is refused by name, and left as it is", async () => {
  const text = fs.readFileSync((await chainProject()).file, "utf8");
  const newer = scratchFile("new.thalweg", text.replace(/"version": \d+/, '"version": 99'));
  const { code, stderr } = await thalweg(["replay", newer]);
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/new.thalweg was saved by a newer Thalweg/),
  ]);

  fc.assert(
    fc.property(fc.nat(text.length - 3), (length) => {
      const open = () => readProject(scratchFile("cut.thalweg", text.slice(0, length)));
      expect(open).toThrow(Refusal);
      expect(open).toThrow(/cut.thalweg is not a Thalweg project, or is damaged/);
    }),
  );
  expect(() =>
    readProject(scratchFile("odd.thalweg", text.replace('"opacity": 1', '"opacity": "x"'))),
  ).toThrow(/at layers.0.opacity/);
});
