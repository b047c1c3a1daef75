// The record that a run from the command line leaves in its folder, from which it can be repeated.
import fs from "node:fs";
import path from "node:path";
import { messageOf, Refusal } from "../../common/errors.ts";
import { isRecord } from "../../common/json.ts";
import { baseName, isRunRecordName, isSamePath, runRecordName } from "../../common/paths.ts";
import type { Crs, Json } from "../../contract/data.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { ToolCall } from "../../contract/tool.ts";
import type { Workflow } from "../../contract/workflow.ts";
import { fingerprintsSince, goesByDate, hasFingerprint } from "../../project/fingerprint.ts";
import { parsePortableJson, portableJson } from "../../project/portable-json.ts";
import { writeAtomically } from "../../project/safe-files.ts";
import { manifest } from "../installation.ts";
import type { Execution } from "./execute.ts";

const FORMAT = "thalweg-run";

/** A run's inputs share this. One that is past its share goes by its size and date. */
const MAX_HASHED_BYTES = 64 * 2 ** 20;

/** In memory its paths are absolute. */
export interface RunRecord {
  format: typeof FORMAT;
  /** For a batch, `tool:parameter`. */
  tool: string;
  /** Of Thalweg. */
  version: string;
  /** With the defaults of the time filled in. */
  params: Params;
  workflow?: Workflow;
  declared: { path: string; crs: Crs }[];
  inputs: { path: string; fingerprint: string }[];
  /** The names of the files and folders that the run put beside the record. */
  written: string[];
  values: Record<string, Json>;
  warnings: string[];
}

/** Undefined for data that is no record. One that has been damaged is refused. */
export function asRunRecord(data: unknown, file: string): RunRecord | undefined {
  if (!isRecord(data) || data.format !== FORMAT) return undefined;
  const listsFiles = (list: Json, key: string) =>
    Array.isArray(list) &&
    list.every((item) => isRecord(item) && [item.path, item[key]].every(isText));
  const whole =
    [data.tool, data.version].every(isText) &&
    isRecord(data.params) &&
    listsFiles(data.declared, "crs") &&
    listsFiles(data.inputs, "fingerprint") &&
    Array.isArray(data.written) &&
    data.written.every(isText);
  if (whole) return data as unknown as RunRecord;
  throw new Refusal(
    `${file} is the record of a run, but parts of it are missing. Use a whole copy.`,
  );
}

const isText = (value: Json) => typeof value === "string";

/** Warnings of how a repeat differs from the recorded run. An input that it did not read is left out. */
export async function differencesFrom(record: RunRecord, read: string[]): Promise<string[]> {
  const warnings: string[] = [];
  const { version } = manifest();
  if (record.version !== version) {
    warnings.push(
      `The recorded run was made by Thalweg ${record.version}, and this is ${version}. The results may differ.`,
    );
  }
  for (const { path: input, fingerprint } of record.inputs) {
    if (!read.some((file) => isSamePath(file, input))) continue;
    if (await hasFingerprint(input, fingerprint)) continue;
    const difference = goesByDate(fingerprint)
      ? "has another size or date than in"
      : "has changed since";
    warnings.push(`${baseName(input)} ${difference} the recorded run. The results may differ.`);
  }
  return warnings;
}

/** An earlier record is outdated once none of its files is left as it made them. */
function isOutdated(file: string, text: string, written: string[]): boolean {
  const folder = path.dirname(file);
  const isReplaced = (name: string) =>
    written.some((each) => isSamePath(path.join(folder, each), path.join(folder, name)));
  try {
    if (!fs.lstatSync(file).isFile()) return false;
    const old = fs.readFileSync(file, "utf8");
    if (old === text) return true;
    const names = asRunRecord(parsePortableJson(old, folder), file)?.written ?? [];
    return (
      names.some(isReplaced) &&
      names.every((name) => isReplaced(name) || !fs.existsSync(path.join(folder, name)))
    );
  } catch {
    // What cannot be read as a record may be the user's own file.
    return false;
  }
}

/** Makes an empty file, so that two runs that end together cannot take the same name. */
function claimName(folder: string): string {
  for (let number = 1; ; number++) {
    const file = path.join(folder, runRecordName(number));
    try {
      fs.writeFileSync(file, "", { flag: "wx" });
      return file;
    } catch (error) {
      if (!fs.lstatSync(file, { throwIfNoEntry: false })) throw error;
    }
  }
}

function save(folder: string, text: string, written: string[]): string {
  fs.mkdirSync(folder, { recursive: true });
  const records = fs
    .readdirSync(folder)
    .filter(isRunRecordName)
    .map((name) => path.join(folder, name));
  for (const old of records) if (isOutdated(old, text, written)) fs.rmSync(old, { force: true });
  const file = claimName(folder);
  try {
    writeAtomically(file, text);
    return file;
  } catch (error) {
    fs.rmSync(file, { force: true });
    throw error;
  }
}

/**
 * For a run that has succeeded. Gives the record's path. If it cannot be written, the run still
 * stands, and its result gets a warning.
 */
export async function leaveRecord(
  call: ToolCall,
  { result, params, inputs, written = [] }: Execution,
  { out, started }: { out: string; started: Date },
): Promise<string | undefined> {
  const folder = path.resolve(out);
  const declared = Object.entries(call.declared ?? {}).map(([file, crs]) => ({
    path: path.resolve(file),
    crs,
  }));
  const paths = new Set([
    ...inputs,
    ...[...declared, ...Object.values(result.outputs)].map((each) => each.path),
  ]);
  try {
    const record: RunRecord = {
      format: FORMAT,
      tool: call.tool,
      version: manifest().version,
      params,
      workflow: call.workflow,
      declared,
      inputs: await fingerprintsSince(inputs, started, MAX_HASHED_BYTES / inputs.length),
      written,
      values: result.values,
      warnings: result.warnings,
    };
    return save(
      folder,
      portableJson(record, folder, (text) => paths.has(text)),
      written,
    );
  } catch (error) {
    result.warnings.push(`No record of the run could be written in ${folder}: ${messageOf(error)}`);
    return undefined;
  }
}
