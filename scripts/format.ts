import { cppFiles } from "./sources.ts";
import { run, runPackageCommand } from "./support.js";

runPackageCommand("prettier", [
  "--write",
  "--log-level",
  "warn",
  "--cache",
  "--cache-location",
  ".cache/prettier",
  ".",
]);
run("clang-format", ["-i", ...cppFiles()]);
