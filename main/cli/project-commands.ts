// `thalweg replay`, `report`, `qgis` and `pack`: work on a saved project, with no window.
import fs from "node:fs";
import path from "node:path";
import { baseName, isSamePath, type Moves } from "../../app/common/paths.ts";
import { Refusal } from "../../app/common/errors.ts";
import { runName, withMovedFiles } from "../../app/common/project-edits.ts";
import type { Project, Run } from "../../app/contract/project.ts";
import { packProject, withZipEnding } from "../../app/engine/host/packing.ts";
import { replayRuns, withHistory } from "../../app/engine/jobs/project-runs.ts";
import { JobRunner } from "../../app/engine/jobs/runner.ts";
import { askOnce } from "../../app/engine/services/supervisor.ts";
import { healthOf } from "../../app/project/health.ts";
import { pathsOf, readProject, withProjectEnding } from "../../app/project/project-file.ts";
import * as projects from "../../app/project/projects.ts";
import { interruption, printResult, progressBar, resultAsJson } from "./output.ts";

interface ReplayFlags {
  swap?: string[];
  all?: boolean;
  saveAs?: string;
  json?: boolean;
}

/** `OLD=NEW`, where OLD is a layer's name, a file's name or a path. Either may hold an `=`. */
function parseSwap(project: Project, text: string): Moves[number] {
  const inputs = [...pathsOf(project)];
  for (const { index } of text.matchAll(/=/g)) {
    const [old, replacement] = [text.slice(0, index), path.resolve(text.slice(index + 1))];
    const found = new Set([
      ...inputs.filter((input) => isSamePath(input, path.resolve(old)) || baseName(input) === old),
      ...project.layers.filter(({ name }) => name === old).map(({ source }) => source.path),
    ]);
    if (found.size > 1)
      throw new Refusal(`"${old}" could be ${[...found].join(" or ")}. Give its whole path.`);
    if (found.size === 0) continue;
    if (!fs.existsSync(replacement))
      throw new Refusal(`There is no file ${replacement} to swap in.`);
    return [[...found][0], replacement];
  }
  const names = new Set(
    project.runs.flatMap((run) => run.inputs.map((input) => baseName(input.path))),
  );
  throw new Refusal(
    `--swap needs OLD=NEW, where OLD is an input of the project: ${[...names].join(", ")}.`,
  );
}

export async function replay(file: string, flags: ReplayFlags): Promise<void> {
  let opened = withHistory(projects.open(file));
  const swaps = (flags.swap ?? []).map((text) => parseSwap(opened.project, text));
  opened.project = withMovedFiles(opened.project, swaps);
  if (flags.saveAs) {
    const to = withProjectEnding(flags.saveAs);
    if (fs.existsSync(to))
      throw new Refusal(`${to} already exists. Choose another name for --save-as.`);
    opened = await projects.saveAs(opened, to);
  }
  const { project } = opened;
  const swapped = (run: Run) =>
    run.inputs.some((input) => swaps.some(([, to]) => isSamePath(to, input.path)));
  const ids = [
    ...(await healthOf(project)).stale,
    ...project.runs.filter((run) => flags.all || swapped(run)).map(({ id }) => id),
  ];

  const [runner, bar] = [new JobRunner(), progressBar()];
  const done: Run[] = [];
  try {
    if (ids.length > 0) runner.keepWarm();
    const replayed = await replayRuns(runner, opened.file.path, project, ids, {
      signal: interruption(),
      onProgress: bar.update,
      onRun(run) {
        bar.clear();
        done.push(run);
        if (!flags.json) printResult(`\n${runName(run)}`, run);
      },
    });
    // Only a whole chain is saved, so a swap that fails leaves the project as it was.
    if (done.length > 0 || swaps.length > 0)
      projects.save({ file: opened.file, project: replayed });
  } catch (error) {
    for (const { folder } of done) fs.rmSync(folder, { recursive: true, force: true });
    throw error;
  } finally {
    bar.clear();
    runner.dispose();
  }
  if (flags.json)
    console.log(JSON.stringify({ project: opened.file.path, runs: done.map(resultAsJson) }));
  else
    console.log(
      done.length > 0
        ? `\nSaved ${opened.file.path}`
        : "Every result is up to date. --all runs them again all the same.",
    );
}

function requireFree(to: string, overwrite?: boolean): void {
  if (!fs.existsSync(to) || overwrite) return;
  throw new Refusal(`${to} already exists. Choose another name with --out, or add --overwrite.`);
}

interface OutFlags {
  out?: string;
  overwrite?: boolean;
}

/** A project, and the file to write from it: by default beside it, with another ending. */
function projectAndTarget(file: string, ending: string, { out, overwrite }: OutFlags) {
  const projectPath = path.resolve(file);
  const { project } = withHistory(readProject(projectPath));
  const to = path.resolve(out ?? projectPath.replace(/\.thalweg$/i, "") + ending);
  requireFree(to, overwrite);
  return { projectPath, project, to };
}

export async function report(file: string, flags: OutFlags): Promise<void> {
  const request = projectAndTarget(file, ".html", flags);
  await askOnce("report", "write", request);
  console.log(request.to);
}

export async function exportForQgis(file: string, flags: OutFlags): Promise<void> {
  const { project, to } = projectAndTarget(file, ".qgs", flags);
  const notes = await askOnce<string[]>("qgis", "write", { project, to });
  for (const note of notes) console.error(`Note: ${note}`);
  console.log(to);
}

export async function pack(file: string, { out, overwrite }: OutFlags): Promise<void> {
  const opened = withHistory(projects.open(file));
  const to = withZipEnding(out ?? opened.file.path.replace(/\.thalweg$/i, ""));
  requireFree(to, overwrite);
  const bar = progressBar();
  const options = { signal: interruption(), onProgress: bar.update };
  const { warnings } = await packProject(opened, to, options).finally(bar.clear);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  console.log(to);
}
