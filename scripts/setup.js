// Brings a checkout or an installed package to the point where it can run. Each step first looks
// whether there is anything to do. `--tests` adds what the tests need, and `--build` the bundles.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { BUILD_PARTS, BUNDLES } from "./build-parts.js";
import { electronBinary } from "./electron-binary.js";
import { ADDON, gdalFolder, IS_CHECKOUT } from "./first-use.js";
import { buildInCopy, installForCheckout, installOwnPackages } from "./node-packages.js";
import { nodeObjection } from "./node-versions.js";
import { withLock } from "./setup-lock.js";
import {
  findChromium,
  isFresh,
  markFresh,
  packageCommand,
  packageFolder,
  readPackage,
  ROOT,
  runPackageCommand,
  succeeds,
} from "./support.js";
import { installPackages, packagesLacking, SetupError } from "./system-packages.js";

const JOBS = String(Math.min(os.availableParallelism(), 8));
const NATIVE_SOURCES = ["native/src", "native/binding.gyp"];
const isLinux = process.platform === "linux";

/** Node's own headers, where it came with them, spare node-gyp a download. */
function headerFlags() {
  const prefix = path.resolve(process.execPath, "../..");
  return fs.existsSync(path.join(prefix, "include/node/node_api.h")) ? [`--nodedir=${prefix}`] : [];
}

/**
 * Compilers say much. Their output is shown only if they fail.
 * @param {string[]} args
 * @param {string} cwd
 */
function compile(args, cwd) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...args, ...headerFlags()], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    env: { ...process.env, npm_config_node_gyp: packageCommand("node-gyp") },
  });
  if (status === 0) return;
  const log = `${stdout}${stderr}`.replace(/^(gyp|node-pre-gyp) (info|verb).*\n/gm, "");
  throw new SetupError(`${log.slice(-20000)}\nCompiling in ${cwd} failed.`);
}

const gdalLoads = () =>
  succeeds(process.execPath, ["-e", "require(process.argv[1])", gdalFolder()]);

/** gdal-async's own fallback would compile the whole of GDAL, so only the download is tried. */
function fetchPrebuiltGdal(/** @type {string} */ folder) {
  const installer = packageCommand("@mapbox/node-pre-gyp", folder);
  const args = [installer, "install", "--update-binary", "--fallback-to-build=false"];
  return succeeds(process.execPath, args, { cwd: folder, timeout: 300_000 }) && gdalLoads();
}

function buildGdalBinding(/** @type {string} */ folder) {
  console.error("Building gdal-async against the system's GDAL (about two minutes)…");
  const installer = packageCommand("@mapbox/node-pre-gyp", folder);
  compile([installer, "install", "--build-from-source", "--shared_gdal", "-j", JOBS], folder);
  if (!gdalLoads()) throw new SetupError("gdal-async was built, but does not load.");
}

function buildAddon() {
  console.error("Building Thalweg's native code…");
  compile(
    [packageCommand("node-gyp"), "configure", "build", "-j", JOBS],
    path.join(ROOT, "native"),
  );
  markFresh("native/build", NATIVE_SOURCES);
}

/** Tried once for each installation of the packages. Without it, Thalweg runs in a browser. */
function fetchElectron() {
  const folder = packageFolder("electron", path.join(ROOT, "out"));
  if (!folder || electronBinary(ROOT) || fs.existsSync(path.join(folder, ".tried"))) return;
  succeeds(process.execPath, ["install.js"], { cwd: folder, timeout: 300_000 });
  fs.writeFileSync(path.join(folder, ".tried"), "");
}

function testPackages() {
  if (!process.argv.includes("--tests") || !isLinux) return [];
  const hasFonts = fs.existsSync("/usr/share/fonts");
  return [
    ...packagesLacking({ ps: "procps" }),
    ...packagesLacking({ "clang-format": "clang-format", gdalinfo: "gdal-bin" }),
    ...(findChromium() ? [] : ["chromium"]),
    ...(hasFonts ? [] : ["fonts-dejavu-core"]),
  ];
}

/** Installs the Node packages, and tells whether gdal-async then works with no compiling. */
function installGdal() {
  const objection = nodeObjection(process.versions.node, readPackage().engines.node);
  if (objection && !gdalLoads()) throw new SetupError(objection);
  if (IS_CHECKOUT) installForCheckout();
  if (gdalLoads()) return true;
  if (!IS_CHECKOUT) installOwnPackages();
  if (fetchPrebuiltGdal(gdalFolder())) return true;
  if (process.platform !== "win32") return false;
  throw new SetupError(
    "GDAL could not be downloaded from github.com, or does not load. Check the network and any " +
      "proxy, and try again. Thalweg's installer needs no download.",
  );
}

async function buildBundles() {
  const parts = BUNDLES.map((name) => BUILD_PARTS[name]);
  if (parts.every(({ output, sources }) => isFresh(output, sources))) return;
  if (IS_CHECKOUT) runPackageCommand("tsx", ["scripts/build.ts", ...BUNDLES]);
  else await buildInCopy();
}

async function setUp() {
  const needsBinding = !installGdal();
  const needsAddon = !fs.existsSync(ADDON) || !isFresh("native/build", NATIVE_SOURCES);
  const compilers = { "g++": "g++", make: "make", python3: "python3" };
  installPackages([
    ...(needsBinding ? packagesLacking({ "gdal-config": "libgdal-dev" }) : []),
    ...(isLinux && (needsBinding || needsAddon) ? packagesLacking(compilers) : []),
    ...testPackages(),
  ]);
  if (needsBinding) buildGdalBinding(gdalFolder());
  fetchElectron();
  if (process.argv.includes("--build")) await buildBundles();
  // The addon comes last, so the next use takes up a first set-up that was interrupted.
  if (needsAddon) buildAddon();
}

try {
  await withLock(path.join(ROOT, ".cache/setup.lock"), setUp);
} catch (error) {
  const denied = /** @type {NodeJS.ErrnoException} */ (error).code === "EACCES";
  if (denied)
    console.error(
      `Thalweg is not set up, and ${ROOT} is not yours. Its owner must run \`thalweg setup\`.`,
    );
  else console.error(error instanceof SetupError ? error.message : error);
  process.exitCode = 1;
}
