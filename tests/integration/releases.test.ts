// The two promises to users of a release: their programs keep working, and their projects open.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { manifest } from "../../app/engine/installation.ts";
import { withHistory } from "../../app/engine/jobs/project-runs.ts";
import { healthOf } from "../../app/project/health.ts";
import { readProject, writeProject } from "../../app/project/project-file.ts";
import { thalweg } from "../support/command.ts";
import { ROOT, scratchFolder } from "../support/files.ts";
import { publicNames, releasedNames } from "../../scripts/public-names.ts";

function copyOfVersion1() {
  const folder = scratchFolder();
  fs.cpSync(path.join(ROOT, "tests/fixtures/version-1"), folder, { recursive: true });
  return path.join(folder, "everything.thalweg");
}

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
  expect(JSON.parse(fs.readFileSync(file, "utf8"))).toMatchObject(saved);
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
