// Starting, opening and saving projects.
import fs from "node:fs";
import path from "node:path";
import { baseName, isWithin } from "../common/paths.ts";
import { Refusal } from "../common/errors.ts";
import { withMovedFiles, emptyProject, newId } from "../common/project-edits.ts";
import type { OpenProject, ProjectFile } from "../contract/services/host.ts";
import {
  pathsOf,
  PROJECT_ENDING,
  readProject,
  resultsFolderOf,
  revisionOf,
  withProjectEnding,
  writeProject,
} from "./project-file.ts";
import { allRecoveries, discardRecovery } from "./recovery.ts";
import { renameWithRetries, safeFileName } from "./safe-files.ts";
import { noteRecent, userFolder } from "./user-folder.ts";

const DRAFT_LIFETIME_MS = 30 * 24 * 3600 * 1000;

/** A project whose results go to Thalweg's own folder until the user saves it. */
export function newDraft(name: string): OpenProject {
  const recoveryId = newId();
  const file = path.join(userFolder("drafts"), recoveryId, safeFileName(name) + PROJECT_ENDING);
  return { file: { path: file, draft: true, revision: null, recoveryId }, project: emptyProject() };
}

/** Removes old drafts, unless unsaved work still needs them. */
export function sweepDrafts(): void {
  const needed = allRecoveries().map(({ file }) => file.path);
  for (const name of fs.readdirSync(userFolder("drafts"))) {
    const folder = path.join(userFolder("drafts"), name);
    const old = Date.now() - fs.statSync(folder).mtimeMs > DRAFT_LIFETIME_MS;
    if (old && !needed.some((file) => isWithin(file, folder))) {
      fs.promises.rm(folder, { recursive: true, force: true }).catch(() => {});
    }
  }
}

export function open(given: string): OpenProject {
  const file = path.resolve(given);
  const { project, revision } = readProject(file);
  noteRecent(file);
  return { file: { path: file, draft: false, revision, recoveryId: newId() }, project };
}

export function save({ file, project }: OpenProject): ProjectFile {
  const onDisk = revisionOf(file.path);
  if (onDisk !== null && onDisk !== file.revision) {
    throw new Refusal(
      `${baseName(file.path)} has been saved from another window or program since it was opened here. ` +
        "Use Save as, so that both versions are kept.",
    );
  }
  const revision = writeProject(file.path, project);
  discardRecovery(file.recoveryId);
  noteRecent(file.path);
  return { ...file, revision };
}

/** Copies a folder so that it appears whole or not at all. */
async function copyInOneStep(from: string, to: string): Promise<void> {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  const temporary = path.join(path.dirname(to), `.copying-${newId()}`);
  try {
    const mode = fs.constants.COPYFILE_FICLONE;
    await fs.promises.cp(from, temporary, { recursive: true, preserveTimestamps: true, mode });
    renameWithRetries(temporary, to);
  } finally {
    fs.rmSync(temporary, { recursive: true, force: true });
  }
}

/** The results that the project uses are copied along. Files added from elsewhere stay there. */
export async function saveAs({ file, project }: OpenProject, given: string): Promise<OpenProject> {
  const to = withProjectEnding(given);
  const [oldResults, newResults] = [resultsFolderOf(file.path), resultsFolderOf(to)];
  if (!fs.existsSync(path.dirname(to))) {
    throw new Refusal(`There is no folder ${path.dirname(to)}. Choose one that exists.`);
  }
  const used = [...pathsOf(project)].filter(
    (each) => each !== oldResults && isWithin(each, oldResults),
  );
  const names = new Set(used.map((each) => path.relative(oldResults, each).split(path.sep)[0]));
  const moves: [string, string][] = [];
  for (const name of oldResults === newResults ? [] : names) {
    const from = path.join(oldResults, name);
    // What an earlier project of this name left there is never written over.
    const taken = fs.existsSync(path.join(newResults, name));
    const target = path.join(newResults, taken ? `${newId().slice(0, 4)}-${name}` : name);
    if (fs.existsSync(from)) await copyInOneStep(from, target);
    moves.push([from, target]);
  }
  const moved = withMovedFiles(project, moves);
  const target = { ...file, path: to, draft: false, revision: revisionOf(to) };
  return { file: save({ file: target, project: moved }), project: moved };
}
