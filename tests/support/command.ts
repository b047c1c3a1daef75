import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "./files.ts";
import { rasterFile, rowsOf } from "./run-tool.ts";
import { THALWEG } from "./serve.ts";

/** Starts the built `thalweg` command. `done` gives its exit code and what it printed. */
export function startThalweg(args, { cwd = scratchFolder(), env, through = [] } = {}) {
  const [program, ...rest] = [...through, process.execPath, THALWEG, ...args.map(String)];
  const child = spawn(program, rest, { cwd, env: { ...process.env, ...env } });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].on("data", (text) => (printed[stream] += text));
  const done = new Promise((resolve) =>
    child.on("close", (code) =>
      resolve({ code, ...printed, json: () => JSON.parse(printed.stdout) }),
    ),
  );
  return { child, printed, done };
}

export const thalweg = (args, options) => startThalweg(args, options).done;

/** Two small maps to compare. */
export const quickPair = () => ({
  a: rasterFile([[1, 4, 1, 1]], { name: "model.tif" }),
  b: rasterFile([[1, 1, 4, 1]], { name: "survey.tif" }),
});

/** Parameters of a comparison that runs for minutes, to be interrupted. */
export function endlessComparison() {
  const map = (phase) => rasterFile(rowsOf(1500, 1500, (c, r) => (c * r + phase) % 7));
  return { a: map(0), b: map(1), radius: 400, halvingDistance: 200 };
}

export const asFlags = (params) =>
  Object.entries(params).flatMap(([name, value]) => [
    `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
    value,
  ]);

/** The ids of a process's children whose command line has this text. Not for Windows. */
export function childrenOf(pid, text) {
  const { stdout } = spawnSync("ps", ["-A", "-o", "pid=,ppid=,args="], { encoding: "utf8" });
  return stdout
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, parent, ...args]) => Number(parent) === pid && args.join(" ").includes(text))
    .map(([child]) => Number(child));
}

/** All files below a folder, hidden ones too, with `/` in their names. */
export function filesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true });
  return names
    .filter((name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile())
    .map((name) => name.replaceAll(path.sep, "/"))
    .sort();
}

export const PATIENTLY = { timeout: 90_000, interval: 50 };
