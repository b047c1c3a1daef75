// Large programs that single checks install for themselves.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { findProgram, run } from "../../scripts/support.js";

/** It lies outside the checkout, so that all checkouts share it. */
export const PROGRAMS_CACHE = path.join(
  process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"),
  "thalweg-tests",
);

/** Gives the path of `file` in the environment `name`, which is made if it lacks that file. */
export function fromCondaForge(name, file, packages, platform?) {
  const prefix = path.join(PROGRAMS_CACHE, name);
  if (!fs.existsSync(path.join(prefix, file))) {
    const installer = findProgram("micromamba", "mamba", "conda");
    if (!installer) throw new Error("Install micromamba, mamba or conda, and run this again.");
    const from = ["--override-channels", "-c", "conda-forge"];
    if (platform) from.push("--platform", platform);
    run(installer, ["create", "-q", "-y", "-p", prefix, ...from, ...packages]);
  }
  return path.join(prefix, file);
}
