// All the checks, or those that are named: `npm test -- lint unit`.
import fs from "node:fs";
import path from "node:path";
import type { Manifest } from "../app/engine/installation.ts";
import { cppFiles, filesBelow } from "./sources.ts";
import { findProgram, ROOT, run, runPackageCommand } from "./support.js";

const SHOWN = { stdio: "inherit" } as const;
const SHARED = path.resolve(ROOT, "../shared");

/** The reference cases are kept beside the checkout. Those of tools that exist are run. */
function referenceCases(): void {
  const checker = path.join(SHARED, "tools/check-cases");
  if (!fs.existsSync(checker))
    return console.log("Skipped: there is no ../shared with reference cases.");
  const { catalogue } = JSON.parse(fs.readFileSync("out/node/manifest.json", "utf8")) as Manifest;
  const known = new Set(catalogue.flatMap(({ tools }) => tools.map(({ id }) => id)));
  const all = filesBelow(path.join(SHARED, "cases"), /\.case\.json$/);
  const runnable = all.filter((file) => {
    const { tool, given = {} } = JSON.parse(fs.readFileSync(file, "utf8")) as {
      tool: string;
      given?: Record<string, { tool: string }>;
    };
    return [{ tool }, ...Object.values(given)].every((step) => known.has(step.tool));
  });
  if (runnable.length < all.length)
    console.log(`${all.length - runnable.length} cases are for tools that do not exist.`);
  run(process.execPath, [checker, ...runnable], SHOWN);
}

/** The cases print a line each, so they run before the tests whose failures need reading. */
const CHECKS: Record<string, () => void> = {
  format() {
    runPackageCommand("prettier", ["--check", "."], SHOWN);
    if (findProgram("clang-format"))
      run("clang-format", ["--dry-run", "--Werror", ...cppFiles()], SHOWN);
    else console.log("Skipped for C++: clang-format is not installed.");
  },
  docs: () => runPackageCommand("tsx", ["scripts/docs.ts", "--check"], SHOWN),
  lint: () => runPackageCommand("eslint", ["--max-warnings", "0", "."], SHOWN),
  types() {
    runPackageCommand("typescript/tsc", [], SHOWN);
    runPackageCommand("vue-tsc", ["-p", "renderer"], SHOWN);
  },
  cases: referenceCases,
  unit: () => runPackageCommand("vitest", ["run"], SHOWN),
  e2e: () => runPackageCommand("@playwright/test/playwright", ["test"], SHOWN),
};

process.chdir(ROOT);
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
runPackageCommand("tsx", ["scripts/build.ts"]);
const failed = asked.filter((name) => {
  console.log(`\n== ${name}`);
  try {
    if (!Object.hasOwn(CHECKS, name))
      throw new Error(`The checks are ${Object.keys(CHECKS).join(", ")}.`);
    CHECKS[name]();
    return false;
  } catch (error) {
    console.error((error as Error).message.slice(0, 200));
    return true;
  }
});
console.log(failed.length > 0 ? `\nFailed: ${failed.join(", ")}` : "\nAll checks passed.");
process.exitCode = failed.length > 0 ? 1 : 0;
