// Finds a project's files again after they were moved or renamed outside Thalweg.
import fs from "node:fs";
import path from "node:path";
import { movedPath, type Moves } from "../common/paths.ts";
import type { Project } from "../contract/project.ts";
import { pathsOf, RESULTS_ENDING, resultsFolderOf } from "./project-file.ts";

/** Only what is missing, and is really at the first of the places guessed for it, has moved. */
function confirmedMoves(project: Project, guess: (file: string) => string[]): Moves {
  return [...pathsOf(project)].flatMap((file): Moves => {
    const found = !fs.existsSync(file) && guess(file).find((place) => fs.existsSync(place));
    return found ? [[file, found]] : [];
  });
}

/** The nearest folder of results, of any project, that holds a file. */
export function enclosingResults(file: string): string | undefined {
  const folder = path.dirname(file);
  if (folder === file) return undefined;
  return folder.endsWith(RESULTS_ENDING) ? folder : enclosingResults(folder);
}

/** What went along when a project's file went to `to`, or was renamed together with its results. */
export function movedWithProject(project: Project, from: string, to: string): Moves {
  return confirmedMoves(project, (file) => {
    const results = enclosingResults(file);
    return [
      path.resolve(path.dirname(to), path.relative(path.dirname(from), file)),
      ...(results ? [movedPath(file, [[results, resultsFolderOf(to)]])] : []),
    ];
  });
}

/** One file's move, and those of others in its folder, or in a folder above that moved as a whole. */
export function movedWithFile(project: Project, from: string, to: string): Moves {
  const folders: Moves = [];
  let [before, now] = [from, to];
  do {
    [before, now] = [path.dirname(before), path.dirname(now)];
    folders.push([before, now]);
  } while (path.basename(before) === path.basename(now) && path.dirname(before) !== before);
  return [[from, to], ...confirmedMoves(project, (file) => [movedPath(file, folders)])];
}
