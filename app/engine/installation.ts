// Where this copy of Thalweg keeps its built files, and how it starts an engine process.
import { spawn, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { isWithin } from "../common/paths.ts";
import type { SampleSpec } from "../contract/services/host.ts";
import type { Catalogue, ToolSpec } from "../contract/tool.ts";

/** What the build saves as `out/node/manifest.json`. */
export interface Manifest {
  version: string;
  catalogue: Catalogue;
  samples: SampleSpec[];
}

let location: { root: string; node: string } | undefined;
let loadedManifest: Manifest | undefined;

/** For Electron, whose own executable cannot load GDAL and whose files lie in an archive. */
export function useInstallation(root: string, node: string): void {
  location = { root, node };
}

function findRoot(): string {
  let folder = import.meta.dirname;
  while (!fs.existsSync(path.join(folder, "native/binding.gyp"))) {
    if (folder === path.dirname(folder)) throw new Error("Thalweg's own files were not found.");
    folder = path.dirname(folder);
  }
  return folder;
}

export function installation(): { root: string; node: string } {
  return (location ??= { root: findRoot(), node: process.execPath });
}

export function builtFile(...parts: string[]): string {
  return path.join(installation().root, "out", ...parts);
}

/** Installers put nothing on the PATH, so a command names the Node that they carry. */
export function programWords(): string[] {
  const { root, node } = installation();
  return isWithin(node, root) ? [node, builtFile("node/cli.js")] : ["thalweg"];
}

export function manifest(): Manifest {
  loadedManifest ??= JSON.parse(
    fs.readFileSync(builtFile("node/manifest.json"), "utf8"),
  ) as Manifest;
  return loadedManifest;
}

export function allToolSpecs(): ToolSpec[] {
  return manifest().catalogue.flatMap(({ tools }) => tools);
}

export function findToolSpec(id: string): ToolSpec | undefined {
  return allToolSpecs().find((tool) => tool.id === id);
}

export interface EngineProcess {
  child: ChildProcess;
  /** Settles when the process is gone, with a sentence that says why. */
  ended: Promise<string>;
}

/**
 * On Linux, large pages make the first touch of a big array several times quicker. A heap that grows
 * in long steps gives them to the arrays of a streaming tool too.
 */
const MEMORY_TUNING = [
  "hugetlb=1",
  `top_pad=${2 ** 23}`,
  `mmap_threshold=${2 ** 25}`,
  `trim_threshold=${2 ** 26}`,
];

/**
 * Messages are JSON, since Electron's and Node's binary forms need not be of one version. It is no
 * `fork`, which Electron refuses while its `runAsNode` fuse is off.
 */
export function startEngineProcess(entry: "job" | "service", args: string[] = []): EngineProcess {
  const child = spawn(installation().node, [builtFile(`node/${entry}.js`), ...args], {
    env: {
      GLIBC_TUNABLES: MEMORY_TUNING.map((setting) => `glibc.malloc.${setting}`).join(":"),
      ...process.env,
      // The engine uses no network, and loading certificates would double the time to start.
      NODE_EXTRA_CA_CERTS: undefined,
    },
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    windowsHide: true,
  });
  let log = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    if (process.env.THALWEG_DEBUG) process.stderr.write(text);
    log = (log + text).slice(-4000);
  });
  const ended = new Promise<string>((resolve) => {
    child.on(
      "error",
      (error) => child.pid ?? resolve(`It could not be started: ${error.message}.`),
    );
    child.on("close", (code, signal) => resolve(explainEnd(code, signal, log)));
  });
  return { child, ended };
}

function explainEnd(code: number | null, signal: string | null, log: string): string {
  if (/out of memory|bad_alloc/i.test(log)) return "It ran out of memory.";
  if (signal === "SIGKILL") return "It was ended by the system, perhaps for lack of memory.";
  const cause = log.split("\n").find((line) => /error/i.test(line));
  return `It ended with ${signal ?? `exit code ${code}`}${cause ? `: ${cause.trim()}` : "."}`;
}
