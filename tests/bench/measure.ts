import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { homeFolder } from "../../app/io/cache.ts";
import { ROOT } from "../support/files.ts";

/**
 * Settings of a server that a desktop does not have. The first two hold NumPy's OpenBLAS to an old,
 * slow kernel. With the third, Node reads a file of certificates before it runs anything.
 */
const UNSET = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "NODE_EXTRA_CA_CERTS"];

/**
 * Wall time and, where GNU time is there to tell, the CPU time of all processes and the peak memory
 * of the largest.
 */
export function timeCommand(command, cwd) {
  const log = path.join(cwd, "resources.txt");
  const hasTime = process.platform === "linux" && fs.existsSync("/usr/bin/time");
  const [program, ...args] = hasTime
    ? ["/usr/bin/time", "-f", "%M %U %S", "-o", log, ...command]
    : command;
  const env = { ...process.env, ...Object.fromEntries(UNSET.map((name) => [name, undefined])) };
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0)
    throw new Error(`${command.join(" ")} failed: ${`${stdout}${stderr}`.slice(-600)}`);
  const [kilobytes, user, system] = hasTime
    ? fs.readFileSync(log, "utf8").split(" ").map(Number)
    : [];
  return { seconds, stdout, cpuSeconds: user + system, megabytes: kilobytes / 1024 };
}

/** The best of up to five tries, with no more once three seconds have been spent. */
export function bestOf(once) {
  const tries = [];
  const started = performance.now();
  do tries.push(once());
  while (tries.length < 5 && performance.now() - started < 3000);
  return tries.sort((a, b) => a.seconds - b.seconds)[0];
}

/** One whole `thalweg run`. `work` is the time inside the tool: reading, computing and writing. */
export function timeTool(tool, params, folder, { oneCore = false } = {}) {
  fs.writeFileSync(path.join(folder, "params.json"), JSON.stringify(params));
  const thalweg = [process.execPath, path.join(ROOT, "bin/thalweg.js"), "run", tool];
  const command = [
    ...(oneCore ? ["taskset", "-c", "0"] : []),
    ...thalweg,
    "--params",
    "params.json",
    "--out",
    "result",
    "--json",
  ];
  // A kernel's best time need not be in the best try of the whole.
  const kernels = {};
  return bestOf(() => {
    // Each try is a first run, with nothing known of its inputs.
    for (const left of [path.join(folder, "result"), homeFolder("cache")])
      fs.rmSync(left, { recursive: true, force: true });
    const timing = timeCommand(command, folder);
    const { values, seconds: work, kernels: spent } = JSON.parse(timing.stdout);
    for (const [name, seconds] of Object.entries(spent))
      kernels[name] = Math.min(seconds, kernels[name] ?? Infinity);
    return { ...timing, values, work, kernels };
  });
}

export function hasPackages(packages = []) {
  return packages.every(
    (name) => spawnSync("dpkg", ["-s", name], { stdio: "ignore" }).status === 0,
  );
}

/** Compiles a C++ file of `peers/` with the usual optimisation, and gives the program's path. */
export function compilePeer(name, folder) {
  const program = path.join(folder, name);
  timeCommand(
    ["g++", "-O2", "-o", program, path.join(import.meta.dirname, "peers", `${name}.cc`)],
    folder,
  );
  return program;
}

/** The command that runs a script of `peers/` on Debian's Python, which has Debian's NumPy. */
export function pythonPeer(name, ...args) {
  return ["/usr/bin/python3", path.join(import.meta.dirname, "peers", `${name}.py`), ...args];
}
