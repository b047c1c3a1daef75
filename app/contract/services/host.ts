import type { Crs } from "../data.ts";
import type { Project, Run } from "../project.ts";
import type { Catalogue, ToolCall } from "../tool.ts";
import type { Workflow } from "../workflow.ts";
import type { Drawing } from "./map.ts";

/** Which file a project in the window belongs to. */
export interface ProjectFile {
  path: string;
  /** Not saved by the user yet: it lives in Thalweg's own folder. */
  draft: boolean;
  /** Identifies the file's content when it was last read or saved, to notice another's save. */
  revision: string | null;
  /** Names the recovery copy of this opening of the project. */
  recoveryId: string;
}

export interface OpenProject {
  file: ProjectFile;
  project: Project;
}

/** A drawing that is not a layer yet. `crs` is that of its coordinates. */
export interface OpenDrawing extends Drawing {
  name: string;
  crs: Crs | null;
}

export interface UnsavedWork extends OpenProject {
  drawing?: OpenDrawing;
  /** The id of the browser tab that holds it. While that is open, no other is offered the work. */
  tab?: string;
}

export interface SampleSpec {
  id: string;
  title: string;
  summary: string;
}

export interface Overview {
  recent: { path: string; openedAt: string }[];
  /** Unsaved work that a crash left behind. */
  recoveries: { id: string; path: string; draft: boolean; savedAt: string }[];
}

export interface FolderListing {
  path: string;
  parent: string | null;
  separator: string;
  entries: { name: string; path: string; folder: boolean; bytes: number }[];
  /** Such as the home folder, and on Windows the drives. */
  places: { name: string; path: string }[];
}

export interface ProjectHealth {
  /** The paths of layers, inputs and outputs at which there is nothing. */
  missing: string[];
  /** The ids of the runs whose inputs have changed, and of those that depend on them. */
  stale: string[];
  /** By the id of each of those runs, a sentence that says why. */
  reasons: Record<string, string>;
  /** By layer's path: a text that changes whenever the file does. */
  stamps: Record<string, string>;
}

export interface PackedProject {
  path: string;
  warnings: string[];
}

export interface HostService {
  start(args: void): {
    version: string;
    windows: boolean;
    /** The words that start this copy of Thalweg in a terminal. */
    program: string[];
    catalogue: Catalogue;
    samples: SampleSpec[];
    /** What to open first: a project's path, or a sample's id. */
    first: { path: string } | { sample: string } | null;
  };
  overview(args: void): Overview;

  newProject(args: void): OpenProject;
  /** A packed project is first unpacked into a new folder beside its zip. */
  openProject(args: { path: string }): OpenProject;
  openSample(args: { id: string }): OpenProject;
  save(args: OpenProject): ProjectFile;
  /** Copies the project's results beside the new file, and gives the project with their paths. */
  saveAs(args: OpenProject & { to: string }): OpenProject;
  autosave(args: UnsavedWork): void;
  recover(args: { id: string }): UnsavedWork;
  discardRecovery(args: { id: string }): void;
  health(args: { project: Project }): ProjectHealth;
  /** Given where one missing file is now: its old and new path, and those of all that went with it. */
  findMoved(args: { project: Project; from: string; to: string }): [from: string, to: string][];

  /** `job` is an id of the caller's choice, for progress events and `cancel`. */
  run(args: ToolCall & { job: string; projectPath: string }): Run;
  cancel(args: { job: string }): void;
  writeReport(args: OpenProject & { to: string }): void;
  /** Gives notes of all that is not carried over as it is. */
  exportForQgis(args: { project: Project; to: string }): string[];
  /** Writes one zip with the project, its files and its report. `job` is as for `run`. */
  pack(args: OpenProject & { to: string; job: string }): PackedProject;

  /** Those of the files that are meant as workflows. A GeoJSON file may have the same ending. */
  findWorkflows(args: { paths: string[] }): string[];
  readWorkflow(args: { path: string }): Workflow;
  writeWorkflow(args: { path: string; workflow: Workflow }): void;

  /** By default the folder that Thalweg was started in. For a file, its folder. */
  listFolder(args: { path?: string }): FolderListing;
  /** Saves in one step, replacing the file if there is one. */
  writeFile(args: { path: string; base64: string }): void;
  /** Of a file of at most 50 MB, such as a figure. */
  readFile(args: { path: string }): { base64: string };
  /** Of a text file in any usual encoding, of the same size at most. */
  readText(args: { path: string }): string;
  /** A new empty folder among a project's results, for drawn or dropped data. */
  newDataFolder(args: { projectPath: string; name: string }): string;
}
