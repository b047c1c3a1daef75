// Peers that are whole programs with a command line. Those of conda-forge are installed on first use.
import path from "node:path";
import { fromCondaForge } from "../support/programs.ts";

const script = (name) => path.join(import.meta.dirname, "peers", name);
const R_PACKAGES = ["lidr", "gstat", "sf", "leaps", "jsonlite", "data.table", "terra"];

/** The command that runs a script of `peers/` in R. */
export function rCommand(name, ...args) {
  const packages = R_PACKAGES.map((each) => `r-${each}`);
  return [fromCondaForge("r", "bin/Rscript", packages), script(`${name}.R`), ...args];
}

export const pdalCommand = (...args) => [fromCondaForge("pdal", "bin/pdal", ["pdal"]), ...args];

export function xdemCommand(name, ...args) {
  return [fromCondaForge("xdem", "bin/python", ["xdem"]), script(`${name}.py`), ...args];
}

export function whiteboxCommand(tool, settings) {
  const program = fromCondaForge("whitebox", "bin/whitebox_tools", ["whitebox_tools"]);
  const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  return [program, `--run=${tool}`, ...flags];
}

export function exactextractCommand(raster, zones) {
  const python = fromCondaForge("exactextract", "bin/python", ["exactextract", "gdal"]);
  return [python, script("exact-zonal.py"), raster, zones];
}

/** `commands` gives the words of one or more runs of `saga_cmd`, to be made one after another. */
export const sagaPeer = (name, commands) => ({
  name: `SAGA ${name}`,
  packages: ["saga"],
  command: (params, folder) => [
    "sh",
    "-ec",
    commands(params, folder)
      .map((words) => `saga_cmd -f=q ${words.map((word) => `'${word}'`).join(" ")}`)
      .join("\n"),
  ],
});

/** Debian's CloudCompare reads no LAS, so its workloads are in PLY. It saves what `steps` leave. */
export const cloudComparePeer = (name, steps) => ({
  name: `CloudCompare ${name}`,
  packages: ["cloudcompare"],
  command: ({ cloud }) => [
    ...["env", "QT_QPA_PLATFORM=offscreen", "CloudCompare", "-SILENT", "-NO_TIMESTAMP"],
    ...[
      "-C_EXPORT_FMT",
      "PLY",
      "-PLY_EXPORT_FMT",
      "BINARY_LE",
      "-O",
      "-GLOBAL_SHIFT",
      "AUTO",
      cloud,
    ],
    ...steps,
  ],
});
