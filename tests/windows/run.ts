// npm run test:windows [-- PART OF A TITLE]
// Runs the staged engine on Windows' Node under Wine. gdal-async is left out, since only MSVC can
// link it, so the checks use tools that need no GDAL.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { run } from "../../scripts/support.js";
import { installPackages, packagesLacking } from "../../scripts/system-packages.js";
import { fromCondaForge, PROGRAMS_CACHE } from "../support/programs.ts";
import { buildWindowsAddon } from "./addon.ts";

installPackages(
  packagesLacking({
    wine: "wine",
    wineserver: "wine64",
    "x86_64-w64-mingw32-g++-posix": "g++-mingw-w64-x86-64-posix",
    ccache: "ccache",
  }),
);
const node = fromCondaForge("windows-node", "node.exe", ["nodejs=22"], "win-64");
const addon = await buildWindowsAddon(path.join(PROGRAMS_CACHE, "windows-addon"));

const prefix = path.join(PROGRAMS_CACHE, "wine");
const env = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  LC_ALL: "C.UTF-8",
  WINEPREFIX: prefix,
  WINEDEBUG: "-all",
  // Wine would offer to download .NET and a browser.
  WINEDLLOVERRIDES: "mscoree,mshtml=",
};
run("wine", ["winecfg", "-v", "win10"], { env });

const folder = fs.mkdtempSync(path.join(prefix, "drive_c", "José Müller 河 "));
try {
  const engine = path.join(folder, "engine");
  run(process.execPath, ["--import", "tsx", "scripts/stage.ts", engine, "--allow-system-gdal"]);
  fs.rmSync(path.join(engine, "node_modules/gdal-async"), { recursive: true });
  fs.copyFileSync(node, path.join(engine, "node.exe"));
  fs.copyFileSync(addon, path.join(engine, "native/build/Release/thalweg.node"));
  await build({
    entryPoints: [path.join(import.meta.dirname, "checks.ts")],
    outfile: path.join(folder, "checks.mjs"),
    bundle: true,
    format: "esm",
    platform: "node",
  });

  // Under Wine, Node cannot write to a pipe of Linux's.
  const log = path.join(folder, "log.txt");
  const output = fs.openSync(log, "w");
  const flags = [
    "--test-reporter=spec",
    "--test-force-exit",
    `--test-name-pattern=${process.argv[2] ?? "."}`,
  ];
  const { status } = spawnSync("wine", ["engine/node.exe", ...flags, "checks.mjs"], {
    cwd: folder,
    env,
    stdio: ["ignore", output, output],
    timeout: 900_000,
  });
  console.log(fs.readFileSync(log, "utf8"));
  process.exitCode = status ?? 1;
} finally {
  // Ends whatever a failed check has left running in this Wine prefix.
  spawnSync("wineserver", ["--kill"], { env });
  fs.rmSync(folder, { recursive: true, force: true });
}
