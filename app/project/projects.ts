// Starting, opening and saving projects.
import fs from "node:fs";
import path from "node:path";
import { baseName, isSamePath, isWithin, type Moves } from "../common/paths.ts";
import { Refusal } from "../common/errors.ts";
import { withMovedFiles, emptyProject, newId } from "../common/project-edits.ts";
import type { OpenProject, ProjectFile } from "../contract/services/host.ts";
import type { Project } from "../contract/project.ts";
import { enclosingResults, movedWithProject } from "./moved-files.ts";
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
import { writeBeside } from "./replace-files.ts";
import { safeFileName } from "./safe-files.ts";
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
  const { project: read, revision } = readProject(file);
  const project = withMovedFiles(read, movedWithProject(read, file, file));
  noteRecent(file);
  return { file: { path: file, draft: false, revision, recoveryId: newId() }, project };
}

export function save({ file, project }: OpenProject): ProjectFile {
  const onDisk = revisionOf(file.path);
  if (onDisk === null && file.revision !== null) {
    throw new Refusal(
      `${baseName(file.path)} is no longer in ${path.dirname(file.path)}: it or its folder has been moved or renamed. ` +
        "Use Save as and choose the project in its new place, where its layers will be found again.",
    );
  }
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
  const options = {
    recursive: true,
    preserveTimestamps: true,
    mode: fs.constants.COPYFILE_FICLONE,
  };
  await writeBeside(to, (staging) =>
    fs.promises.cp(from, path.join(staging, baseName(to)), options),
  );
}

/**
 * The folders of runs, drawings and dropped data that a project uses. They need not lie in the
 * results folder of its present name, since its file may have been renamed.
 */
export function ownFolders({ file, project }: OpenProject): Set<string> {
  const made = [
    ...project.runs.map(({ folder }) => folder),
    ...project.layers.filter(({ drawn }) => drawn).map(({ source }) => source.path),
  ];
  const own = new Set(made.map(enclosingResults));
  const folders = [...pathsOf(project)].flatMap((each) => {
    const results = enclosingResults(each);
    if (!results) return [];
    const isOwn = own.has(results) || isSamePath(path.dirname(results), path.dirname(file.path));
    return isOwn ? path.join(results, path.relative(results, each).split(path.sep)[0]) : [];
  });
  return new Set(folders);
}

async function withResultsCopied(opened: OpenProject, results: string): Promise<Project> {
  const moves: Moves = [];
  for (const from of ownFolders(opened)) {
    if (isSamePath(path.dirname(from), results)) continue;
    const name = path.basename(from);
    // What an earlier project of this name left there is never written over.
    const taken = fs.existsSync(path.join(results, name));
    const target = path.join(results, taken ? `${newId().slice(0, 4)}-${name}` : name);
    const wroteNothing = opened.project.runs.some(
      ({ folder, outputs }) => folder === from && Object.keys(outputs).length === 0,
    );
    if (fs.existsSync(from)) await copyInOneStep(from, target);
    // What is missing keeps its path, from which it can be relinked.
    else if (!wroteNothing) continue;
    moves.push([from, target]);
  }
  return withMovedFiles(opened.project, moves);
}

/** A draft that starts as a copy of a saved project and its results, which stay as they are. */
export async function draftCopyOf(original: string, name: string): Promise<OpenProject> {
  const { file } = newDraft(name);
  const opened = { file: { ...file, path: original }, project: readProject(original).project };
  return { file, project: await withResultsCopied(opened, resultsFolderOf(file.path)) };
}

/** The results that the project uses are copied along. Files added from elsewhere stay there. */
export async function saveAs({ file, project }: OpenProject, given: string): Promise<OpenProject> {
  const to = withProjectEnding(given);
  if (!fs.existsSync(path.dirname(to))) {
    throw new Refusal(`There is no folder ${path.dirname(to)}. Choose one that exists.`);
  }
  const hasMoved = !file.draft && !fs.existsSync(file.path);
  const found = withMovedFiles(project, hasMoved ? movedWithProject(project, file.path, to) : []);
  const copied = await withResultsCopied({ file, project: found }, resultsFolderOf(to));
  const target = { ...file, path: to, draft: false, revision: revisionOf(to) };
  return { file: save({ file: target, project: copied }), project: copied };
}
