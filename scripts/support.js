// What the set-up, build and test scripts share. It is JavaScript, with its types in comments,
// because set-up runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "..");

/** @returns {typeof import("../package.json")} */
export function readPackage() {
  return JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
}

/**
 * Runs a program with its output on standard error, and throws if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(command, args, options) {
  const { status, error } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
    ...options,
  });
  if (status !== 0)
    throw new Error(`${[command, ...args].join(" ")} failed. ${error?.message ?? ""}`);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function succeeds(command, args, options) {
  return spawnSync(command, args, { cwd: ROOT, stdio: "ignore", ...options }).status === 0;
}

/**
 * The folder of an installed package, wherever npm has put it.
 * @param {string} name
 * @param {string} [from] the folder of the package that depends on it
 */
export function packageFolder(name, from = ROOT) {
  const places = createRequire(path.join(from, "package.json")).resolve.paths(name) ?? [];
  return places.map((place) => path.join(place, name)).find((folder) => fs.existsSync(folder));
}

/**
 * The script behind a package's command, so that Node can run it with no shell on any system.
 * @param {string} name the package, with `/command` after it if the two differ
 * @param {string} [from]
 */
export function packageCommand(name, from) {
  const [, packageName, command] = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/.exec(name) ?? [];
  const folder = packageFolder(packageName, from);
  if (!folder) throw new Error(`${packageName} is not installed. Run \`npm run setup\`.`);
  const { bin } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  return path.join(
    folder,
    typeof bin === "string" ? bin : bin[command || path.basename(packageName)],
  );
}

/**
 * @param {string} name
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function runPackageCommand(name, args, options) {
  run(process.execPath, [packageCommand(name), ...args], options);
}

/** @param {string[]} sources files and folders, from the root */
function digestOf(sources) {
  const hash = createHash("sha256");
  /** @param {string} name */
  const add = (name) => {
    const file = path.join(ROOT, name);
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(name).update(fs.readFileSync(file));
    else if (stats && name !== "native/build") {
      for (const entry of fs.readdirSync(file).sort()) add(`${name}/${entry}`);
    }
  };
  sources.forEach(add);
  return hash.digest("hex");
}

/**
 * Whether a folder was made from these sources as they are now.
 * @param {string} folder
 * @param {string[]} sources
 */
export function isFresh(folder, sources) {
  const mark = path.join(ROOT, folder, ".made-from");
  return fs.existsSync(mark) && fs.readFileSync(mark, "utf8") === digestOf(sources);
}

/**
 * @param {string} folder
 * @param {string[]} sources
 */
export function markFresh(folder, sources) {
  fs.writeFileSync(path.join(ROOT, folder, ".made-from"), digestOf(sources));
}

/**
 * The full path of the first of these programs that is on the PATH.
 * @param {string[]} names
 */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const ending = process.platform === "win32" ? ".exe" : "";
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name + ending)))
    .find((file) => fs.existsSync(file));
}

/** The browser for the end-to-end tests. `THALWEG_CHROMIUM` names one that is elsewhere. */
export function findChromium() {
  return (
    process.env.THALWEG_CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome")
  );
}
