#!/usr/bin/env node
// Starts the built command line, after setting Thalweg up if this is its first use.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const entry = new URL("../out/node/cli.js", import.meta.url);
const addon = new URL("../native/build/Release/thalweg.node", import.meta.url);
const askedToSetUp = process.argv[2] === "setup" && process.argv.length === 3;

if (askedToSetUp || !existsSync(entry) || !existsSync(addon)) {
  const setup = fileURLToPath(new URL("../scripts/setup.js", import.meta.url));
  const { status } = spawnSync(process.execPath, [setup, "--build"], { stdio: ["ignore", 2, 2] });
  if (status === 0 && askedToSetUp) console.log("Thalweg is ready.");
  if (status !== 0 || askedToSetUp) process.exit(status ?? 1);
}
await import(entry.href);
