// Installs Node packages with their install scripts switched off.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { BUNDLES } from "./build-parts.js";
import { gdalFolder, OWN_PACKAGES } from "./first-use.js";
import { isFresh, markFresh, packageCommand, readPackage, ROOT, run } from "./support.js";

/**
 * @param {string[]} args
 * @param {string} cwd
 */
function npm(args, cwd) {
  console.error("Installing Node packages…");
  const flags = [
    "--ignore-scripts",
    "--include=dev",
    "--global=false",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ];
  const env = { ...process.env, npm_config_prefix: undefined, npm_config_local_prefix: undefined };
  run("npm", [...args, ...flags], { cwd, env, shell: process.platform === "win32" });
}

/** @param {string} folder */
const remove = (folder) => fs.rmSync(folder, { recursive: true, force: true });

export function installForCheckout() {
  if (isFresh("node_modules", ["package-lock.json"]) && fs.existsSync(gdalFolder())) return;
  npm(["ci"], ROOT);
  markFresh("node_modules", ["package-lock.json"]);
}

/**
 * The two packages that an installed Thalweg needs but cannot declare. Left to npm, gdal-async would
 * compile the whole of GDAL wherever its binary cannot be had, and electron-builder refuses Electron
 * as a dependency.
 */
export function installOwnPackages() {
  const { "gdal-async": gdal, electron } = readPackage().devDependencies;
  const folder = path.join(ROOT, ".cache/installing");
  remove(folder);
  fs.mkdirSync(folder, { recursive: true });
  const manifest = { dependencies: { "gdal-async": gdal, electron } };
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
  npm(["install"], folder);
  remove(OWN_PACKAGES);
  fs.mkdirSync(path.dirname(OWN_PACKAGES), { recursive: true });
  fs.renameSync(path.join(folder, "node_modules"), OWN_PACKAGES);
  remove(folder);
}

/**
 * Builds the bundles of a package that came without them, as one from git does. That takes every
 * devDependency, and a folder outside node_modules, where compilers treat sources as finished.
 */
export async function buildInCopy() {
  const copy = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "thalweg-build-")));
  const unwanted = ["node_modules", "out", ".cache", "native/build"].map((name) =>
    path.toNamespacedPath(path.join(ROOT, name)),
  );
  try {
    await fs.promises.cp(ROOT, copy, {
      recursive: true,
      filter: (file) => !unwanted.includes(path.toNamespacedPath(file)),
    });
    npm(["install"], copy);
    run(process.execPath, [packageCommand("tsx", copy), "scripts/build.ts", ...BUNDLES], {
      cwd: copy,
    });
    const arriving = path.join(ROOT, ".cache/out");
    remove(arriving);
    await fs.promises.cp(path.join(copy, "out"), arriving, { recursive: true });
    for (const part of fs.readdirSync(arriving)) {
      remove(path.join(ROOT, "out", part));
      fs.renameSync(path.join(arriving, part), path.join(ROOT, "out", part));
    }
  } finally {
    remove(copy);
  }
}
