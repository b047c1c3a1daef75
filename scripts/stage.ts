// Lays out the engine as installers carry it, by default in release/engine: a stock Node, GDAL, the
// addon, the bundles with their samples, the window's files and the licences.
import fs from "node:fs";
import path from "node:path";
import { gdal } from "../app/io/gdal.ts";
import { NOT_SHIPPED, thirdPartyLicences, withDependencies } from "./licences.ts";
import { ROOT } from "./support.js";

const [target = path.join(ROOT, "release/engine")] = process.argv
  .slice(2)
  .filter((word) => !word.startsWith("--"));

if (!gdal().bundled && !process.argv.includes("--allow-system-gdal")) {
  console.error(
    "gdal-async was built against this system's GDAL, which users will not have. Stage on a machine " +
      "that can fetch its prebuilt binary, or add --allow-system-gdal for a trial.",
  );
  process.exit(1);
}

/** gdal-async comes with GDAL's sources. Only its binary and its data are needed. */
function isShipped(file: string): boolean {
  const inside = /[\\/]gdal-async[\\/](.*)$/.exec(file)?.[1].replaceAll("\\", "/");
  if (inside === undefined || inside.startsWith("node_modules/")) return true;
  if (/^(build|src|scripts|test|bench)(\/|$)/.test(inside)) return false;
  return !inside.startsWith("deps/") || /\/data\/|cacert\.pem$/.test(inside);
}

function copy(from: string, to: string): void {
  if (!fs.statSync(from).isDirectory()) {
    if (!isShipped(from)) return;
    fs.mkdirSync(path.dirname(path.join(target, to)), { recursive: true });
    fs.copyFileSync(from, path.join(target, to));
  } else {
    for (const name of fs.readdirSync(from))
      if (name !== "node_modules") copy(path.join(from, name), path.join(to, name));
  }
}

fs.rmSync(path.join(target, "out"), { recursive: true, force: true });
fs.rmSync(path.join(target, "node_modules"), { recursive: true, force: true });
copy(process.execPath, process.platform === "win32" ? "node.exe" : "node");
for (const name of [
  "out/node",
  "out/renderer",
  "out/samples",
  "native/binding.gyp",
  "native/build/Release/thalweg.node",
  "LICENSE",
]) {
  copy(path.join(ROOT, name), name);
}
for (const folder of withDependencies(["gdal-async", "iconv-lite", "jschardet"], {
  without: NOT_SHIPPED,
}))
  copy(folder, path.relative(ROOT, folder));
// The `thalweg` command, for a user who puts this folder on the PATH.
fs.writeFileSync(
  path.join(target, "thalweg.cmd"),
  '@"%~dp0node.exe" "%~dp0out\\node\\cli.js" %*\r\n',
);
fs.writeFileSync(
  path.join(target, "thalweg"),
  '#!/bin/sh\nexec "${0%/*}/node" "${0%/*}/out/node/cli.js" "$@"\n',
  { mode: 0o755 },
);
fs.writeFileSync(path.join(target, "package.json"), JSON.stringify({ type: "module" }));
fs.writeFileSync(path.join(target, "THIRD-PARTY-LICENCES.txt"), thirdPartyLicences());

const prefix = path.dirname(process.execPath);
const nodeLicence = [
  "LICENSE",
  "../LICENSE",
  "../share/doc/nodejs/LICENSE",
  "../share/doc/nodejs/copyright",
]
  .map((name) => path.join(prefix, name))
  .find((file) => fs.existsSync(file));
if (nodeLicence) copy(nodeLicence, "NODE-LICENCE.txt");
else console.error("Node's own licence was not found beside it. Add it before you publish.");
console.log(target);
