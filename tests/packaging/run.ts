// npm run test:packaging
// Lints the workflows, packs the application for Linux around a dummy Electron, and runs the packed
// engine. It shows what an installer would hold. It is no test of Electron or of an installer.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { packageCommand, packageFolder, run } from "../../scripts/support.js";
import { filesBelow } from "../../scripts/sources.ts";
import { asFlags, quickPair } from "../support/command.ts";
import { ROOT, scratchFolder } from "../support/files.ts";
import { fromCondaForge, PROGRAMS_CACHE } from "../support/programs.ts";

const BUILDER = path.join(PROGRAMS_CACHE, "electron-builder");

/** The program is only the marker and the switches that electron-builder looks for to set fuses. */
function dummyElectron(folder) {
  fs.mkdirSync(path.join(folder, "resources"), { recursive: true });
  const fuses = `dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08${"1".repeat(8)}`;
  fs.writeFileSync(path.join(folder, "electron"), fuses, { mode: 0o755 });
  return folder;
}

function pack(folder) {
  if (!packageFolder("electron-builder", BUILDER)) {
    run("npm", ["install", "--prefix", BUILDER, "--ignore-scripts", "electron-builder@26"]);
  }
  run(process.execPath, ["--import", "tsx", "scripts/stage.ts", "--allow-system-gdal"]);
  run(process.execPath, [
    packageCommand("electron-builder", BUILDER),
    ...["--linux", "dir", "--x64", "--publish", "never"],
    `--config.electronDist=${dummyElectron(path.join(folder, "electron"))}`,
    `--config.directories.output=${folder}`,
  ]);
  return path.join(folder, "linux-unpacked/resources");
}

function checkArchive(archive) {
  const asar = createRequire(path.join(BUILDER, "package.json"))("@electron/asar");
  const names = asar.listPackage(archive);
  assert(names.includes(`/${JSON.parse(asar.extractFile(archive, "package.json")).main}`));
  assert(names.some((name) => name.startsWith("/out/preload/")));
  // The engine has its own packages, and the window's are bundled.
  assert(!names.includes("/node_modules"), "The archive holds packages that nothing loads.");
}

function checkEngine(engine, cwd) {
  const args = ["run", "compare.fuzzy", ...asFlags(quickPair()), "--radius", "0", "--json"];
  const answer = execFileSync(path.join(engine, "thalweg"), args, { cwd, env: { PATH: "" } });
  assert.equal(JSON.parse(answer).values.similarity, 0.625);
  assert(fs.existsSync(path.join(engine, "out/renderer/index.html")));
  const licences = fs.readFileSync(path.join(engine, "THIRD-PARTY-LICENCES.txt"), "utf8");
  for (const part of ["GDAL (MIT)", "netcdf/COPYRIGHT", "geos/COPYING", "proj/COPYING"]) {
    assert(licences.includes(part), `The licences lack ${part}.`);
  }
}

const actionlint = fromCondaForge("actionlint", "bin/actionlint", ["actionlint"]);
run(actionlint, filesBelow(".github/workflows", /\.yml$/));
console.log("ok    the workflows pass actionlint");

const folder = scratchFolder();
try {
  const resources = pack(folder);
  checkArchive(path.join(resources, "app.asar"));
  checkEngine(path.join(resources, "engine"), folder);
  console.log("ok    packed around a dummy Electron, and the packed engine runs a tool");
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
  // It may hold the system's GDAL, and must never go into a real installer.
  fs.rmSync(path.join(ROOT, "release/engine"), { recursive: true, force: true });
}
