import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import readline from "node:readline";
import { ROOT, scratchFolder } from "./files.ts";

export const THALWEG = path.join(ROOT, "bin/thalweg.js");

/** Starts `thalweg serve`, by default with a user's folder of its own. */
export async function serve(args = [], { home = scratchFolder(), cwd = scratchFolder() } = {}) {
  const child = spawn(process.execPath, [THALWEG, "serve", ...args, "--port", "0"], {
    cwd,
    env: { ...process.env, THALWEG_HOME: home },
    stdio: ["ignore", "pipe", process.env.THALWEG_DEBUG ? "inherit" : "ignore"],
  });
  const exited = once(child, "exit");
  const [address] = await Promise.race([
    once(readline.createInterface(child.stdout), "line"),
    exited.then(() => Promise.reject(new Error("thalweg serve ended at its start."))),
  ]);
  return {
    address,
    pid: child.pid,
    async call(method, args = null) {
      const response = await fetch(`${address}call/${method}`, {
        method: "POST",
        body: JSON.stringify(args),
      });
      const { value, failure } = await response.json();
      if (failure) throw Object.assign(new Error(failure.message), failure);
      return value;
    },
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      await exited;
    },
  };
}
