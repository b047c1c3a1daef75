// A tool as hosts and the window know it.
import type { Chart } from "./chart.ts";
import type { Crs, DataKind, Json, Point } from "./data.ts";
import type { Params, ParamSpecs, Role } from "./param-spec.ts";
import type { Figure, Output } from "./result.ts";
import type { Workflow } from "./workflow.ts";

export type ValueSpec = Omit<Figure, "value"> & {
  /** People read the value times `factor`, in this unit. The returned value stays as it is. */
  shownAs?: { unit: string; factor: number };
  /** The words that people read for a value that is an id. */
  labels?: Record<string, string>;
  /** An empty list is not shown, where "none" would read as a finding. */
  omitEmpty?: boolean;
  /** A 0 is not shown, where it means that nothing was given, as for an error. */
  omitZero?: boolean;
};

export type OutputSpec = Omit<Output, "path"> & {
  /** Needed only where its id does not tell it. */
  role?: Role;
};

/** A tool as a dialog, `--help` and the reference page know it. */
export interface ToolSpec {
  /** `module.verb-or-noun`. */
  id: string;
  title: string;
  /** One sentence. */
  summary: string;
  /** Plain paragraphs, parted by blank lines. */
  help: string;
  /**
   * More words and phrases by which a search finds it, such as other programs' names for the job.
   * Of two tools with the same tag, the one that lists it earlier is found first.
   */
  tags?: readonly string[];
  citations?: readonly string[];
  params: ParamSpecs;
  /** The values to show, in order, by name or dotted path. A run may return more. */
  values: Record<string, ValueSpec>;
  /** The first that is shown lies on top. */
  outputs: Record<string, OutputSpec>;
  /** Its work divides through `context.pieces`, so that a cluster can share it. */
  inPieces?: boolean;
  /** The dialog does not run what `preview` refuses, though the command line may only warn of it. */
  previewMustPass?: boolean;
  /**
   * An entry in the menu of layers of these kinds, which opens the dialog with the layer as the
   * parameter `input`. With `needsCrs`, it is disabled for a layer that has no CRS.
   */
  layerMenu?: { label: string; kinds: readonly DataKind[]; input: string; needsCrs?: boolean };
  /**
   * An entry in the Table tab's menu, which opens the dialog with that layer as the parameter `input`.
   * The parameter `rows` can take the selected or filtered rows, as in "1-20, 35".
   */
  tableMenu?: { label: string; input: string; rows?: string };
  /**
   * "Add data" opens this tool for files of this kind, and gives them to the parameter `input`.
   * The kind `file` stands for those with that parameter's extensions.
   */
  imports?: { kind: DataKind | "file"; input: string };
  /** If it is a workflow: its steps. */
  workflow?: Workflow;
  /** Which of the optional functions of `Tool` it has. */
  assists: ("suggest" | "preview" | "inspect")[];
}

/** What a dialog shows while it is being filled in, and a result on a click. */
export interface Glance {
  title?: string;
  /** A chart that is itself the answer, and so stands before the figures. */
  lead?: Chart;
  figures?: Figure[];
  charts?: Chart[];
  /** Drawn over the map. */
  sketch?: { crs: Crs | null; lines?: Point[][]; points?: Point[] };
  /** Which row of the `stepped` output it shows, from 0, and how many there are. */
  step?: { row: number; count: number };
  /** For a purpose-made editor. */
  data?: Json;
}

/** A click on an output that is declared with `inspect`, or on a chart that is linked to one. */
export interface Probe {
  output: string;
  /** The paths of the run's outputs. */
  outputs: Record<string, string>;
  /** On the map, in the output's CRS. */
  point?: Point;
  /** A row or feature of the output, from 0. */
  row?: number;
  /** On a chart, in its own axes. */
  chartPoint?: Point;
}

export interface ModuleSpec {
  title: string;
  summary: string;
  /** For a long list: the heading that the toolbox puts before a tool, by the tool's id. */
  headings?: Record<string, string>;
}

/** Every module and tool, in the toolbox's order. */
export type Catalogue = (ModuleSpec & { id: string; tools: ToolSpec[] })[];

export interface ToolCall {
  tool: string;
  params: Params;
  /** The CRSs that the user has declared for layers, by the path of the file. */
  declared?: Record<string, Crs>;
  /** For a tool that is a workflow: its steps. A ready one needs none. */
  workflow?: Workflow;
}
