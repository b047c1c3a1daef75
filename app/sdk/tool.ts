// The one declaration from which a tool's dialog, flags, help, history and reference page come.
import type { Chart } from "../contract/chart.ts";
import type { Feedback } from "../common/feedback.ts";
import type { Moves } from "../common/paths.ts";
import type { InputContext } from "./inputs/input.ts";
import type { Given, ParamSet, Parsed, Stored } from "./params.ts";
import type { ContextLayer, Figure, NextStep, Output, StepResult } from "../contract/result.ts";
import type { Glance, ModuleSpec, Probe, ToolSpec } from "../contract/tool.ts";

export type PieceWork<Summary> = (
  index: number,
  folder: string,
  feedback: Feedback,
  setting: PieceSetting<Summary>,
) => Summary | Promise<Summary>;

/** The part of the machine that a process may use while others run beside it. */
export interface Share {
  memoryBytes: number;
  threads: number;
}

export interface PieceSetting<Summary> {
  /** Names a file that this piece alone reads. If it changes, a resumed run makes the piece again. */
  watch(file: string): Promise<void>;
  /** Absent while the piece has the machine to itself. */
  share?: Share;
  /** With `firstLeads`, the finished first piece. */
  first?: Piece<Summary>;
}

export interface PieceOptions {
  /**
   * Each piece's work is done by a process of its own, so several can be under way. The work must
   * hold that process to its `share`, and throw if that has too little memory: it then gets more.
   */
  sideBySide?: boolean;
  /** The first piece makes what the others need, and is finished before any of them starts. */
  firstLeads?: boolean;
}

export interface Piece<Summary> {
  folder: string;
  /** What the work returned. Typed arrays, maps and NaN survive; classes and functions do not. */
  summary: Summary;
}

export interface InnerRunOptions<Inputs = object> {
  /** Inputs that the outer run holds in memory. They are used as they are, in place of their files. */
  opened?: Partial<Inputs>;
  /** Usually a `step` of the outer run. */
  feedback?: Feedback;
  /** A folder of its own for its outputs, within those of the outer run. */
  folder?: string;
  /** With `false`, its outputs are working files, and are removed when the outer run ends. */
  keep?: boolean;
}

export interface ToolContext extends InputContext {
  /** The path at which to write an output. All that is written there is kept, on success only. */
  output(fileName: string): string;
  /** Where the outputs will lie after the run, for a file that refers to inputs by relative paths. */
  destination: string;
  /** The folders that are moved after the run: that of its outputs, and those of earlier steps. */
  moves: Moves;
  /** All the declared CRSs by path, for a tool that starts other jobs. */
  declared?: Record<string, string>;
  /** The path for a working file, which is removed when the run ends. */
  scratch(fileName: string): string;
  /** Runs another tool as a part of this one. Its parameters are checked and its inputs opened. */
  run<P extends ParamSet, Values extends object>(
    tool: Tool<string, P, Values>,
    params: NoInfer<Given<P>>,
    options?: InnerRunOptions<NoInfer<Parsed<P>>>,
  ): Promise<ToolResult<Values>>;
  /**
   * Does `count` independent pieces of work, such as the tiles of a collection, and gives them in
   * order for the tool to merge. Set `inPieces` in the declaration of a tool that calls it.
   *
   * A piece may be done on another machine, or be left from an interrupted run. So `run` must reach
   * this call quickly and always with the same plan, and a piece may pass on nothing but the files
   * in its folder and its summary. Its folder is renamed afterwards: keep no paths into it. Read
   * the folders without changing them. Only a run's first call is spread over a cluster.
   */
  pieces<Summary>(
    count: number,
    work: PieceWork<Summary>,
    feedback?: Feedback,
    options?: PieceOptions,
  ): Promise<Piece<Summary>[]>;
}

/**
 * Names outputs before the work, so that a run that would replace a file is refused at once. Name
 * only what the run is sure to write.
 */
export function nameOutputs(
  context: Pick<ToolContext, "output">,
  ...fileNames: (string | false | undefined)[]
): void {
  for (const name of fileNames) if (name) context.output(name);
}

export interface ToolResult<Values extends object = object> {
  /** Plain data. NaN and the infinities become `null`. */
  values: Values;
  /** A path, or a path with what differs from the declaration. An undeclared one needs a label and kind. */
  outputs?: Record<string, string | (Partial<Output> & { path: string }) | undefined>;
  /** Units that only the run knows, by value. */
  units?: Record<string, string | undefined>;
  charts?: Chart[];
  notes?: string[];
  context?: ContextLayer[];
  next?: NextStep[];
  /** For a workflow: its steps, and figures in place of those of the declared values. */
  steps?: StepResult[];
  figures?: Figure[];
}

/** Opens one input on demand, for the functions that have to answer at once. */
export type OpenInput<P extends ParamSet> = <Name extends keyof Parsed<P>>(
  name: Name,
) => Promise<Parsed<P>[Name] | undefined>;

export interface Tool<
  Id extends string = string,
  P extends ParamSet = ParamSet,
  Values extends object = object,
> extends Omit<ToolSpec, "assists"> {
  id: Id;
  params: P;
  run(params: Parsed<P>, context: ToolContext): ToolResult<Values> | Promise<ToolResult<Values>>;
  /** Proposes values for the fields of a dialog that the user has not touched. */
  suggest?(
    params: Partial<Stored<P>>,
    open: OpenInput<P>,
  ): Partial<Given<P>> | Promise<Partial<Given<P>>>;
  /** A quick look at what these parameters would give. */
  preview?(params: Parsed<P>): Glance | Promise<Glance>;
  inspect?(params: Stored<P>, probe: Probe, open: OpenInput<P>): Glance | Promise<Glance>;
}

/** Any tool, once its parameters have been checked against its declaration. */
export interface AnyTool extends Omit<ToolSpec, "assists"> {
  run(params: never, context: ToolContext): ToolResult | Promise<ToolResult>;
  suggest?(params: never, open: never): object | Promise<object>;
  preview?(params: never): Glance | Promise<Glance>;
  inspect?(params: never, probe: Probe, open: never): Glance | Promise<Glance>;
}

export function defineTool<const Id extends string, P extends ParamSet, Values extends object>(
  tool: Tool<Id, P, Values>,
): Tool<Id, P, Values> {
  return tool;
}

export function defineModule<const Tools extends readonly AnyTool[]>(
  module: ModuleSpec & { tools: Tools },
): ModuleSpec & { tools: Tools } {
  return module;
}
