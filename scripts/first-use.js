// Sets Thalweg up when the command or the library is first used. An install script could not: it
// may be switched off, and npm hides what it prints.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

// As in support.js, whose imports would slow every start.
const ROOT = path.resolve(import.meta.dirname, "..");

export const IS_CHECKOUT = fs.existsSync(path.join(ROOT, "tests"));
export const ADDON = path.join(ROOT, "native/build/Release/thalweg.node");

/**
 * Where an installed Thalweg keeps the packages that it cannot declare. Node looks here from the
 * bundles in out/node, but npm does not, so a later `npm install` cannot prune them.
 */
export const OWN_PACKAGES = path.join(ROOT, "out/node_modules");

export function gdalFolder() {
  return path.join(IS_CHECKOUT ? path.join(ROOT, "node_modules") : OWN_PACKAGES, "gdal-async");
}

/** A quick look for each start. GDAL's binding fits one version of Node, so a new Node needs another. */
export function isSetUp() {
  const { platform, arch, versions } = process;
  const binding = `lib/binding/node-v${versions.modules}-${platform}-${arch}/gdal.node`;
  return (
    fs.existsSync(path.join(ROOT, "out/node/cli.js")) &&
    fs.existsSync(ADDON) &&
    (IS_CHECKOUT || fs.existsSync(path.join(gdalFolder(), binding)))
  );
}

/** Tells whether it succeeded. All that it prints goes to standard error. */
export function setUp() {
  const args = [path.join(ROOT, "scripts/setup.js"), "--build"];
  return spawnSync(process.execPath, args, { stdio: ["ignore", 2, 2] }).status === 0;
}
