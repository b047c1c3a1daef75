// All that the window can ask of its host, the same under Electron and on the web.
import type { CommandId } from "./commands.ts";
import type { DataService } from "./services/data.ts";
import type { FigureService } from "./services/figure.ts";
import type { HostService } from "./services/host.ts";
import type { MapService } from "./services/map.ts";
import type { SceneService } from "./services/scene.ts";
import type { ToolService } from "./services/tool.ts";

/**
 * Each method takes one object of JSON data and gives JSON data, or `Bulk`. `host` runs in the
 * host itself, and each other service in a process of its own, started on first use.
 */
export interface Services {
  host: HostService;
  tool: ToolService;
  data: DataService;
  map: MapService;
  scene: SceneService;
  figure: FigureService;
}

export const ENGINE_SERVICES = ["tool", "data", "map", "scene", "figure"] as const;

/** What a service's own code has to provide. */
export type Implementation<Service> = {
  [Method in keyof Service]: Service[Method] extends (args: infer Args) => infer Answer
    ? (args: Args) => Answer | Promise<Answer>
    : never;
};

/** A service as a caller in another process sees it. */
export type Remote<Service> = {
  [Method in keyof Service]: Service[Method] extends (args: infer Args) => infer Answer
    ? (args: Args, signal?: AbortSignal) => Promise<Answer>
    : never;
};

export type Reply = { value: unknown } | { failure: Failure };

export type HostEvent =
  | { type: "progress"; job: string; fraction: number; message: string }
  | { type: "command"; command: CommandId }
  /** The system asks for a file to be opened, after a double click on it. */
  | { type: "open"; path: string }
  /** The user wants to close the window. Answer with `close` once nothing would be lost. */
  | { type: "closing" };

export interface FileRequest {
  title: string;
  mode: "file" | "files" | "folder" | "save";
  /** Without the dot. With `save`, the first is added to a name that lacks it. */
  extensions?: readonly string[];
  /** The folder to start in, and the name to propose for saving. */
  folder?: string;
  name?: string;
}

/** What Electron's preload script gives the window, as `window.thalweg`. */
export interface DesktopBridge {
  /** `id` names the call for `abandon`. A fetch of bulk data has its id as the query `?id=`. */
  call(method: string, args: unknown, id?: string): Promise<Reply>;
  /** The answer is no longer wanted. No abort signal crosses from the window under Electron. */
  abandon(id: string): void;
  /** The other items of the system's menus are greyed out. */
  enableCommands(commands: CommandId[]): void;
  onEvent(listener: (event: HostEvent) => void): void;
  /** Empty if the user gave up. */
  chooseFiles(request: FileRequest): Promise<string[]>;
  /** Of a `File` that was dropped on the window. */
  pathOf(file: unknown): string;
  showInFolder(path: string): void;
  close(): void;
}

/** An error as it crosses a process boundary. */
export interface Failure {
  kind: "refused" | "cancelled" | "failed";
  message: string;
  parameter?: string;
}
