#!/usr/bin/env node
// Starts the built command line, after setting Thalweg up if this is its first use.
import { isSetUp, setUp } from "../scripts/first-use.js";

if (process.argv[2] === "setup" && process.argv.length === 3) {
  if (setUp()) console.log("Thalweg is ready.");
  else process.exitCode = 1;
} else if (isSetUp() || setUp()) await import(new URL("../out/node/cli.js", import.meta.url).href);
else process.exitCode = 1;
