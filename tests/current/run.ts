// The unit tests and the reference cases on the GDAL and Node that users have. Linux only.
//
//   npm run test:current                    both
//   npm run test:current -- unit io/ sdk    the unit tests whose paths hold one of these
//   npm run test:current -- cases geo sfm   these folders of cases
import { spawnSync } from "node:child_process";
import { checkReferenceCases, hasReferenceCases } from "../../scripts/cases.ts";
import { packageCommand, ROOT, runPackageCommand } from "../../scripts/support.js";
import { installCurrent, NODE } from "./install.ts";

const [part, ...filter] = process.argv.slice(2);
if (part !== undefined && part !== "unit" && part !== "cases")
  throw new Error('Name "unit" or "cases" before a filter.');

runPackageCommand("tsx", ["scripts/build.ts", "engine"]);
Object.assign(process.env, installCurrent());
const node = (...args: string[]) =>
  spawnSync(NODE, args, { cwd: ROOT, stdio: "inherit" }).status === 0;

let passed = node("-p", "`GDAL ${require('gdal-async').version} on Node ${process.version}`");
if (part !== "cases") {
  const paths = filter.length > 0 ? filter : ["tests/unit", "tests/integration/gdal"];
  passed = node(packageCommand("vitest"), "run", ...paths) && passed;
}
if (part !== "unit") {
  if (hasReferenceCases()) await checkReferenceCases(filter.length > 0 ? filter : undefined, NODE);
  else console.log("The reference cases were skipped: there is no ../shared.");
}
process.exitCode = passed ? 0 : 1;
