// Runs the manual's examples for Python and R as they stand on the page.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { findProgram } from "../../scripts/support.js";
import { quickPair } from "../support/command.ts";
import { ROOT, scratchFolder } from "../support/files.ts";
import { PROGRAMS_CACHE } from "../support/programs.ts";
import { THALWEG } from "../support/serve.ts";

const findR = () =>
  [findProgram("Rscript"), path.join(PROGRAMS_CACHE, "r/bin/Rscript")].find(
    (program) => program && spawnSync(program, ["-e", "library(jsonlite)"]).status === 0,
  );

test.for([
  ["python", "python3", () => findProgram("python3")],
  ["r", "Rscript with jsonlite", findR],
])("the manual calls Thalweg from %s in ten lines", ([language, needed, find], { skip }) => {
  const page = fs.readFileSync(path.join(ROOT, "docs/command-line.md"), "utf8");
  const [, code] = new RegExp(`^\`\`\`${language}\\r?\\n([^\`]+)`, "m").exec(page);
  expect(code.trim().split("\n").length).toBeLessThanOrEqual(10);
  skip(process.platform === "win32", "The test's `thalweg` is a shell script.");
  const program = find();
  skip(!program, `There is no ${needed}.`);

  const cwd = path.join(scratchFolder(), "my study");
  fs.mkdirSync(cwd);
  for (const file of Object.values(quickPair()))
    fs.copyFileSync(file, path.join(cwd, path.basename(file)));
  fs.writeFileSync(path.join(cwd, "example"), code);
  const command = `#!/bin/sh\nexec "${process.execPath}" "${THALWEG}" "$@"\n`;
  fs.writeFileSync(path.join(cwd, "thalweg"), command, { mode: 0o755 });
  const env = { ...process.env, PATH: cwd + path.delimiter + process.env.PATH };
  const run = () => spawnSync(program, ["example"], { cwd, env, encoding: "utf8" });

  expect(run().stdout).toMatch(/^0\.75 .*result.similarity\.tif/);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringMatching(/already exists/) });
});
