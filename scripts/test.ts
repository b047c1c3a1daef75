// All the checks, or those that are named: `npm test -- lint unit`, or `npm test -- quick`.
import { checkReferenceCases, hasReferenceCases } from "./cases.ts";
import { cppFiles } from "./sources.ts";
import { findProgram, ROOT, run, runPackageCommand } from "./support.js";

const SHOWN = { stdio: "inherit" } as const;
const NO_CASES = "The reference cases were skipped: there is no ../shared.";

const CHECKS: Record<string, () => void | Promise<void>> = {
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
  cases: () => (hasReferenceCases() ? checkReferenceCases() : console.log(NO_CASES)),
  unit: () => runPackageCommand("vitest", ["run"], SHOWN),
  e2e: () => runPackageCommand("@playwright/test/playwright", ["test"], SHOWN),
};

/** Those that run no tests. */
const QUICK = ["format", "docs", "lint", "types"];

process.chdir(ROOT);
const named = process.argv.slice(2).flatMap((name) => (name === "quick" ? QUICK : name));
const asked = named.length > 0 ? named : Object.keys(CHECKS);
runPackageCommand("tsx", ["scripts/build.ts"]);
const failed: string[] = [];
for (const name of asked) {
  console.log(`\n== ${name}`);
  try {
    if (!Object.hasOwn(CHECKS, name))
      throw new Error(`The checks are ${Object.keys(CHECKS).join(", ")} and quick.`);
    await CHECKS[name]();
  } catch (error) {
    console.error((error as Error).message.slice(0, 200));
    failed.push(name);
  }
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join(", ")}` : "\nAll checks passed.");
if (asked.includes("cases") && !hasReferenceCases()) console.log(NO_CASES);
process.exitCode = failed.length > 0 ? 1 : 0;
