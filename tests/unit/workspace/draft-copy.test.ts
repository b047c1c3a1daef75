import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { addLayer, emptyProject } from "../../../app/common/project-edits.ts";
import { pathsOf, resultsFolderOf, writeProject } from "../../../app/project/project-file.ts";
import { draftCopyOf } from "../../../app/project/projects.ts";
import { scratchFolder } from "../../support/files.ts";

test("a built sample opens as a draft with files of its own", async () => {
  vi.stubEnv("THALWEG_HOME", scratchFolder());
  const original = path.join(scratchFolder(), "river.thalweg");
  const table = path.join(resultsFolderOf(original), "made-up-data", "cores.csv");
  fs.mkdirSync(path.dirname(table), { recursive: true });
  fs.writeFileSync(table, "depth\n1\n");
  const built = emptyProject();
  addLayer(built, { name: "Cores", source: { kind: "table", path: table } });
  writeProject(original, built);

  const { file, project } = await draftCopyOf(original, "A river").finally(vi.unstubAllEnvs);
  const copy = path.join(resultsFolderOf(file.path), "made-up-data", "cores.csv");
  expect(file.draft).toBe(true);
  expect([...pathsOf(project)]).toEqual([copy]);
  expect(fs.readFileSync(copy, "utf8")).toBe("depth\n1\n");
  expect(fs.existsSync(table)).toBe(true);
});
