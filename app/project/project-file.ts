// The `.thalweg` file. docs/project-format.md describes it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { baseName, filesOfSource, isWithin } from "../common/paths.ts";
import { messageOf, Refusal } from "../common/errors.ts";
import { mapTexts } from "../common/json.ts";
import type { Workflow } from "../contract/workflow.ts";
import { PROJECT_VERSION, projectSchema, type Project } from "../contract/project.ts";
import { parsePortableJson, portableJson } from "./portable-json.ts";
import { writeAtomically } from "./safe-files.ts";

export const PROJECT_ENDING = ".thalweg";
export const RESULTS_ENDING = ".results";

/** `MIGRATIONS[n]` turns the data of version n into that of version n + 1. */
const MIGRATIONS: Record<number, (data: object) => object> = {
  // Version 2 only adds: mesh layers and workflows, which a reader of version 1 would refuse or drop.
  1: (data) => ({ ...data, version: 2 }),
};

export function withProjectEnding(file: string): string {
  return path.resolve(file.toLowerCase().endsWith(PROJECT_ENDING) ? file : file + PROJECT_ENDING);
}

export function resultsFolderOf(projectPath: string): string {
  const { dir, name } = path.parse(projectPath);
  return path.join(dir, name + RESULTS_ENDING);
}

/** The files that a workflow names. They are told by their form, since no tool is known here. */
export function filesOfWorkflow(workflow: Workflow | undefined): string[] {
  const files: string[] = [];
  const defaults = Object.values(workflow?.inputs ?? {}).map((input) => input.default);
  const params = Object.values(workflow?.steps ?? {}).map((step) => step.params);
  mapTexts([defaults, params], (text) => {
    const isBelowRoot = path.isAbsolute(text) && path.dirname(text) !== text;
    if (isBelowRoot && (path.extname(text) || fs.existsSync(text))) files.push(text);
  });
  return files;
}

/** Every file and folder that a project refers to. */
export function pathsOf({ layers, runs, workflows = {} }: Project): Set<string> {
  return new Set([
    ...Object.values(workflows).flatMap(filesOfWorkflow),
    ...layers.flatMap(({ source }) => filesOfSource(source)),
    ...runs.flatMap((run) => [
      run.folder,
      ...run.inputs.map((input) => input.path),
      ...Object.values(run.outputs).map((output) => output.path),
      ...run.context.flatMap(({ source }) => filesOfSource(source)),
    ]),
  ]);
}

function serialise(project: Project, folder: string): string {
  const ofRuns = project.runs.flatMap(({ workflow }) => filesOfWorkflow(workflow));
  const paths = new Set([...pathsOf(project), ...ofRuns]);
  const isPath = (text: string) =>
    paths.has(text) || project.runs.some((run) => isWithin(text, run.folder));
  return portableJson(project, folder, isPath);
}

const damaged = (name: string, cause: string) =>
  new Refusal(
    `${name} is not a Thalweg project, or is damaged (${cause}). It was left as it is: open a backup of it.`,
  );

function parse(text: string, file: string): Project {
  let data: unknown;
  try {
    data = parsePortableJson(text, path.dirname(file));
  } catch (error) {
    throw damaged(baseName(file), messageOf(error));
  }
  return migrateProject(data, baseName(file));
}

/** Checks a project that any release has saved, and brings it to the present version. */
export function migrateProject(saved: unknown, name: string): Project {
  let data = saved as { version?: unknown } | null;
  const version = data?.version;
  if (!data || typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw damaged(name, "it states no version");
  }
  if (version > PROJECT_VERSION) {
    throw new Refusal(
      `${name} was saved by a newer Thalweg (project version ${version}; this one reads up to ` +
        `${PROJECT_VERSION}). It was left as it is: update Thalweg to open it.`,
    );
  }
  for (let from = version; from < PROJECT_VERSION; from++) data = MIGRATIONS[from](data);
  const parsed = projectSchema.safeParse(data);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw damaged(name, `at ${issue.path.join(".")}: ${issue.message}`);
}

const revisionOfText = (text: string) => createHash("sha256").update(text).digest("hex");

/** Identifies what is in the file now, or `null` if there is none. */
export function revisionOf(file: string): string | null {
  return fs.existsSync(file) ? revisionOfText(fs.readFileSync(file, "utf8")) : null;
}

export function readProject(file: string): { project: Project; revision: string } {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new Refusal(
      `${baseName(file)} was not found: there is no project at ${file}. It may have been moved.`,
    );
  }
  const text = fs.readFileSync(file, "utf8");
  return { project: parse(text, file), revision: revisionOfText(text) };
}

/** Gives the new revision. A project that could not be opened again is never written. */
export function writeProject(file: string, project: Project): string {
  const text = serialise(projectSchema.parse(project), path.dirname(file));
  writeAtomically(file, text);
  return revisionOfText(text);
}
