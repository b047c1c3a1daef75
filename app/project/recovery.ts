// Copies of unsaved work. One is removed when its project is saved or knowingly discarded.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { baseName } from "../common/paths.ts";
import { projectSchema } from "../contract/project.ts";
import type { Overview, UnsavedWork } from "../contract/services/host.ts";
import { migrateProject } from "./project-file.ts";
import { isAlive, writeAtomically } from "./safe-files.ts";
import { userFolder } from "./user-folder.ts";

interface Recovery extends UnsavedWork {
  savedAt: string;
  pid: number;
}

const fileOf = (id: string) => path.join(userFolder("recovery"), `${id.replace(/\W/g, "")}.json`);
const read = (id: string) => JSON.parse(fs.readFileSync(fileOf(id), "utf8")) as Recovery;

/** A project that could not be opened again never takes the place of the last copy. */
export function writeRecovery({ file, project, drawing, tab }: UnsavedWork): void {
  projectSchema.parse(project);
  const recovery: Recovery = {
    file,
    project,
    drawing,
    tab,
    savedAt: new Date().toISOString(),
    pid: process.pid,
  };
  writeAtomically(fileOf(file.recoveryId), JSON.stringify(recovery));
}

export function readRecovery(id: string): UnsavedWork {
  const { file, project, drawing } = read(id);
  const name = `The recovery copy of ${baseName(file.path)}`;
  return { file, project: migrateProject(project, name), drawing };
}

export function discardRecovery(id: string): void {
  fs.rmSync(fileOf(id), { force: true });
}

export function allRecoveries(): Recovery[] {
  return fs.readdirSync(userFolder("recovery")).flatMap((name) => {
    try {
      return name.endsWith(".json") ? [read(path.parse(name).name)] : [];
    } catch {
      return [];
    }
  });
}

/** Once the computer has started again, the id of a process says nothing: any other may have it. */
function isInUseElsewhere({ pid, savedAt }: Recovery): boolean {
  const bootedAt = Date.now() - 1000 * os.uptime();
  return pid !== process.pid && Date.parse(savedAt) > bootedAt && isAlive(pid);
}

/** The newest first, without those of an open tab or of another Thalweg that is still running. */
export function listRecoveries(openTabs: (string | undefined)[] = []): Overview["recoveries"] {
  return allRecoveries()
    .filter((recovery) => !isInUseElsewhere(recovery))
    .filter(({ tab }) => tab === undefined || !openTabs.includes(tab))
    .map(({ file, savedAt }) => ({
      id: file.recoveryId,
      path: file.path,
      draft: file.draft,
      savedAt,
    }))
    .sort((a, b) => b.savedAt.localeCompare(a.savedAt));
}
