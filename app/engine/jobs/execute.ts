// Runs a tool in this process: checks its parameters, calls it, and tidies what it returns.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { kernelTimes } from "../../../native/addon.ts";
import type { Crs, Json } from "../../contract/data.ts";
import { baseName, isSamePath, type Moves } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { toJson, valueAt } from "../../common/json.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { Figure, Output, Result } from "../../contract/result.ts";
import type { Workflow } from "../../contract/workflow.ts";
import { runTool, type JobContext } from "../../sdk/run.ts";
import type { AnyTool, ToolResult } from "../../sdk/tool.ts";
import { parseParams } from "../../common/validate.ts";
import { requirePath } from "../../io/system/files.ts";
import { gdalLoadingMs } from "../../io/gdal.ts";
import { stampOf } from "../../project/fingerprint.ts";
import { runPieces, type PieceTask } from "./pieces.ts";

export interface Workplace {
  /** Where the outputs and the working files go. Both exist. */
  outputs: string;
  scratch: string;
  /** Where the outputs are moved afterwards, if anywhere. */
  destination?: string;
  /** For a step of a workflow: where the outputs of earlier steps are moved afterwards. */
  moves?: Moves;
  /** The steps of a user's workflow, which its id does not tell. */
  workflow?: Workflow;
  /** What relative paths in the parameters start from. */
  cwd: string;
  /** The CRSs that the user has declared for layers, by the path of the file. */
  declared?: Record<string, Crs>;
  /** Where finished pieces outlive the run. Without it they are working files. */
  pieces?: { folder: string; version: string; task?: PieceTask };
  onProgress?(fraction: number, message: string): void;
  /** Called when the tool names a file or folder among its outputs. It may refuse the name. */
  onOutput?(name: string, inputs: string[]): void;
  /** Called before any piece is read or made. It may refuse too. */
  onPieces?(): void;
  /** For a step, whose paths differ at each try: the run that keeps its pieces, told of what it read. */
  outerPieces?(inputs: string[]): JobContext["pieces"];
}

export interface Execution {
  result: Result;
  /** As the tool received them. */
  params: Params;
  /** Every file and folder that it read. */
  inputs: string[];
  /** The names of the files and folders that the runner moved into place. */
  written?: string[];
  /** The time inside the tool: reading, computing and writing, but not loading GDAL. */
  seconds: number;
  /** The part of that time in native kernels. */
  kernelSeconds: number;
  /** The same by the name of the kernel. */
  kernels: Record<string, number>;
}

const MAX_WARNINGS = 100;

export async function execute(tool: AnyTool, given: Params, place: Workplace): Promise<Execution> {
  const inputs = new Set<string>();
  const params = parseParams(tool.params, given, (file) => {
    const absolute = path.resolve(place.cwd, file);
    requirePath(absolute);
    inputs.add(absolute);
    return absolute;
  });

  const declared = Object.fromEntries(
    Object.entries(place.declared ?? {}).map(([file, crs]) => [path.resolve(place.cwd, file), crs]),
  );
  const warnings = new Set<string>();
  const notes = new Set<string>();
  let doing = "";
  let stage = 0;
  /** While a piece is worked on, warnings are kept with it, since it may not be made again. */
  let piece: Feedback | undefined;
  const context: JobContext = {
    progress: (fraction, message = doing) => place.onProgress?.(fraction, (doing = message)),
    warn(message) {
      if (piece) return piece.warn(message);
      warnings.add(
        warnings.size < MAX_WARNINGS ? message : "There were more warnings than are shown.",
      );
    },
    note: (message) => void notes.add(message),
    output(name) {
      const file = fileIn(place.outputs, name);
      const [topmost] = path.relative(place.outputs, file).split(path.sep);
      if (topmost) place.onOutput?.(topmost, [...inputs]);
      return file;
    },
    destination: place.destination ?? place.outputs,
    moves: [[place.outputs, place.destination ?? place.outputs], ...(place.moves ?? [])],
    scratch: (name) => fileIn(place.scratch, name),
    dependsOn: (file) => void inputs.add(path.resolve(file)),
    declared,
    declaredCrs: (file) => Object.entries(declared).find(([each]) => isSamePath(each, file))?.[1],
    async pieces(count, work, feedback = context, options = {}) {
      place.onPieces?.();
      const { folder = place.scratch, version = "", task } = place.pieces ?? {};
      const states = await Promise.all([...inputs].map(stampOf));
      const identity = JSON.stringify([
        tool.id,
        place.workflow,
        version,
        params,
        declared,
        states,
        count,
        stage,
      ]);
      const key = createHash("sha256").update(identity).digest("hex").slice(0, 16);
      const plan = { key, folder: path.join(folder, key), count, ...options };
      const keepingWarnings: typeof work = async (index, own, within, setting) => {
        // Pieces that overlap in time can warn only through their own feedback.
        if (!options.sideBySide) piece = within;
        try {
          return await work(index, own, within, setting);
        } finally {
          piece = undefined;
        }
      };
      if (place.outerPieces)
        return place.outerPieces([...inputs])(count, keepingWarnings, feedback, options);
      return runPieces(plan, stage++ === 0 ? task : undefined, keepingWarnings, feedback);
    },
  };
  const [started, loadedBefore, kernelsBefore] = [
    performance.now(),
    gdalLoadingMs(),
    kernelTimes(),
  ];
  const returned = await runTool(tool, params, context);
  const seconds = (performance.now() - started - (gdalLoadingMs() - loadedBefore)) / 1000;
  for (const input of inputs) {
    if (!fs.existsSync(input)) {
      warnings.add(`${baseName(input)} was removed during the run, so the run cannot be repeated.`);
    }
  }
  const result = toResult(tool, returned, [...warnings]);
  result.notes.push(...notes);
  const kernels = kernelTimes(kernelsBefore);
  const kernelSeconds = Object.values(kernels).reduce((sum, each) => sum + each, 0);
  return { result, params, inputs: [...inputs], seconds, kernelSeconds, kernels };
}

/** Names can come from users' data, so they are kept inside the folder. */
function fileIn(folder: string, name: string): string {
  const file = path.resolve(folder, name);
  if (path.relative(folder, file).split(path.sep)[0] === ".." || path.isAbsolute(name)) {
    throw new Refusal(`"${name}" cannot be the name of an output. Use a name without slashes.`);
  }
  fs.mkdirSync(file === folder ? folder : path.dirname(file), { recursive: true });
  return file;
}

function times(value: Json, factor: number): Json {
  if (Array.isArray(value)) return value.map((each) => times(each, factor));
  return typeof value === "number" ? value * factor : value;
}

function toResult(tool: AnyTool, returned: ToolResult, warnings: string[]): Result {
  const values = toJson<Record<string, Json>>(returned.values);
  const figures = Object.entries(tool.values).flatMap(
    ([name, { shownAs, labels, omitEmpty, omitZero, ...spec }]): Figure[] => {
      const value = valueAt(values, name);
      if (omitZero && value === 0) return [];
      if (value === undefined || (omitEmpty && Array.isArray(value) && value.length === 0))
        return [];
      if (labels && typeof value === "string") return [{ ...spec, value: labels[value] ?? value }];
      if (shownAs) return [{ ...spec, unit: shownAs.unit, value: times(value, shownAs.factor) }];
      return [{ ...spec, unit: returned.units?.[name] ?? spec.unit, value }];
    },
  );

  const outputs: Record<string, Output> = {};
  for (const name of Object.keys({ ...tool.outputs, ...returned.outputs })) {
    const given = returned.outputs?.[name];
    if (given === undefined) continue;
    const { role: _, ...declared } = tool.outputs[name] ?? {};
    const output = {
      ...declared,
      ...(typeof given === "string" ? { path: given } : given),
    };
    if (!output.label || !output.kind || !fs.existsSync(output.path)) {
      throw new Error(`${tool.id} gave the output "${name}" no label, no kind or no file.`);
    }
    outputs[name] = output;
  }
  const { charts = [], notes = [], context = [], next = [] } = returned;
  return toJson<Result>({
    tool: tool.id,
    values,
    figures: returned.figures ?? figures,
    outputs,
    charts,
    warnings,
    notes,
    context,
    next,
    steps: returned.steps,
  });
}
