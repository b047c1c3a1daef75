// The two promises to users of a release: their programs keep working, and their projects open.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PROJECT_VERSION } from "../../app/contract/project.ts";
import { manifest } from "../../app/engine/installation.ts";
import { withHistory } from "../../app/engine/jobs/project-runs.ts";
import { healthOf } from "../../app/project/health.ts";
import { readProject, writeProject } from "../../app/project/project-file.ts";
import { discardRecovery, readRecovery } from "../../app/project/recovery.ts";
import { userFolder } from "../../app/project/user-folder.ts";
import { thalweg } from "../support/command.ts";
import { ROOT, scratchFolder } from "../support/files.ts";
import { publicNames, releasedNames } from "../../scripts/public-names.ts";

function copyOfFixture(version, name) {
  const folder = scratchFolder();
  fs.cpSync(path.join(ROOT, `tests/fixtures/version-${version}`), folder, { recursive: true });
  return path.join(folder, name);
}
const copyOfVersion1 = () => copyOfFixture(1, "everything.thalweg");

test("every released tool, parameter, choice, value and output is still there", () => {
  const present = publicNames(manifest().catalogue);
  const released = Object.entries(releasedNames());
  expect(released.length).toBeGreaterThan(100);
  for (const [tool, names] of released) {
    expect(
      names.filter((name) => !present[tool]?.includes(name)),
      tool,
    ).toEqual([]);
  }
});

test("a project of version 1 opens whole and up to date, and loses nothing when it is saved", async () => {
  const file = copyOfVersion1();
  const { version: _, ...saved } = JSON.parse(fs.readFileSync(file, "utf8"));
  const { project } = withHistory(readProject(file));

  expect(project.runs.some((run) => run.dependencies.some(({ origin }) => origin))).toBe(true);
  expect(new Set(project.layers.map(({ source }) => source.kind))).toEqual(
    new Set(["raster", "vector", "table", "cloud", "surface"]),
  );
  expect(new Set(project.runs.map(({ tool }) => tool.split(".")[0])).size).toBe(11);
  expect(await healthOf(project)).toMatchObject({ missing: [], stale: [] });

  writeProject(file, project);
  expect(JSON.parse(fs.readFileSync(file, "utf8"))).toMatchObject({
    ...saved,
    version: PROJECT_VERSION,
  });
});

test("unsaved work of version 1 is recovered after an update", () => {
  const file = { path: copyOfVersion1(), draft: false, revision: null, recoveryId: "old" };
  const { project } = readProject(file.path);
  const copy = path.join(userFolder("recovery"), "old.json");
  const keep = (version) =>
    fs.writeFileSync(copy, JSON.stringify({ file, project: { ...project, version } }));

  keep(1);
  expect(readRecovery("old").project).toEqual({ ...project, version: PROJECT_VERSION });
  keep(99);
  expect(() => readRecovery("old")).toThrow(/copy of everything.thalweg was saved by a newer/);
  discardRecovery("old");
});

test("a project of version 2 keeps its mesh and its workflow, and is up to date", async () => {
  const file = copyOfFixture(2, "additions.thalweg");
  const { version: _, ...saved } = JSON.parse(fs.readFileSync(file, "utf8"));
  const { project } = withHistory(readProject(file));
  const data = (name) => path.join(path.dirname(file), "made-up-data", name);

  expect(project.layers.map(({ source }) => source)).toContainEqual(
    expect.objectContaining({ kind: "mesh", results: [data("depth.dat")] }),
  );
  expect(project.workflows["workflow.own-depth"].steps.grid.params.mesh).toBe(data("reach.2dm"));
  expect(await healthOf(project)).toMatchObject({ missing: [], stale: [] });

  writeProject(file, project);
  expect(JSON.parse(fs.readFileSync(file, "utf8"))).toMatchObject(saved);
  expect(await thalweg(["replay", file, "--all"])).toMatchObject({ code: 0 });
  expect(readProject(file).project.runs[0].values).toMatchObject(project.runs[0].values);
});

test("the runs of a version 1 project give the same values again, and a report", async () => {
  const file = copyOfVersion1();
  const sixDigits = (_, value) =>
    typeof value === "number" ? Number(value.toPrecision(6)) : value;
  const values = () =>
    readProject(file).project.runs.map(({ tool, values }) => ({
      tool,
      values: JSON.parse(JSON.stringify(values, sixDigits)),
    }));
  const before = values();

  expect(await thalweg(["report", file])).toMatchObject({ code: 0 });
  expect(await thalweg(["replay", file, "--all"])).toMatchObject({ code: 0 });
  expect(values()).toMatchObject(before);
});
