// A stand-in for the GDAL that gdal-async bundles: its binding, compiled against conda-forge's build
// of the same GDAL version, with only the drivers and TIFF codecs of the bundle and no datum grids.
// PROJ and its database are newer than the bundle's.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packageFolder, run } from "../../scripts/support.js";
import { fromCondaForge, PROGRAMS_CACHE } from "../support/programs.ts";

const NODE_VERSION = 24;
const SOURCE = packageFolder("gdal-async")!;
const { version } = JSON.parse(fs.readFileSync(path.join(SOURCE, "package.json"), "utf8"));

const NAME = `gdal-${version}-node-${NODE_VERSION}`;
const CACHE = path.join(PROGRAMS_CACHE, NAME);
const CONDA = path.join(CACHE, "conda");
const PLUGINS = path.join(CONDA, "lib/gdalplugins");
const COPY = path.join(CACHE, "node_modules/gdal-async");
export const NODE = path.join(CONDA, "bin/node");

function installConda(): void {
  const packages = [
    `libgdal-core=${version}`,
    `libgdal-netcdf=${version}`,
    `nodejs=${NODE_VERSION}`,
  ];
  fromCondaForge(`${NAME}/conda`, "lib/gdalplugins/gdal_netCDF.so", packages);
}

function link(target: string, name: string): void {
  fs.mkdirSync(path.dirname(name), { recursive: true });
  fs.rmSync(name, { force: true });
  fs.symlinkSync(target, name);
}

function copyPackage(): void {
  const copy = (from: string, to: string) =>
    fs.cpSync(from, to, {
      recursive: true,
      dereference: true,
      filter: (file) => path.basename(file) !== "binding",
    });
  const data = ["deps/libgdal/gdal/data", "deps/libgdal/gdal/frmts/grib/data"];
  for (const part of ["package.json", "lib", "node_modules", ...data])
    copy(path.join(SOURCE, part), path.join(COPY, part));
  copy(path.join(CONDA, "share/proj"), path.join(COPY, "deps/libproj/proj/data"));
}

/** As one translation unit, which is several times quicker than node-gyp's file by file. */
function compile(binding: string): void {
  console.error("Compiling gdal-async (about a minute)…");
  const includes = fs
    .readdirSync(path.join(SOURCE, "src"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".cpp"))
    .sort()
    .map((file) => `#include "src/${file}"`);
  const unit = path.join(CACHE, "binding.cpp");
  fs.writeFileSync(unit, includes.join("\n"));
  const headers = [SOURCE, `${SOURCE}/include`, packageFolder("nan", SOURCE)];
  fs.mkdirSync(path.dirname(binding), { recursive: true });
  run("g++", [
    ...["-std=gnu++20", "-w", "-shared", "-fPIC", unit, "-o", `${binding}.new`],
    ...["-DBUNDLED_GDAL=1", "-DBUILDING_NODE_EXTENSION", "-DNODE_GYP_MODULE_NAME=gdal", "-DNDEBUG"],
    // PROJ 9.8 has a parameter named B0, which Node's headers would first define as a baud rate.
    ...["-include", "proj.h"],
    ...[...headers, `${CONDA}/include/node`, `${CONDA}/include`].map((folder) => `-I${folder}`),
    ...[`-L${CONDA}/lib`, `-Wl,-rpath,${CONDA}/lib`, "-lgdal", "-lproj"],
  ]);
  fs.renameSync(`${binding}.new`, binding);
}

const outputOf = (program: string, args: string[]) =>
  execFileSync(program, args, { encoding: "utf8" });

/** The drivers of conda-forge's build that gdal-async's README does not list as bundled. */
function extraDrivers(): string[] {
  const readme = fs.readFileSync(path.join(SOURCE, "README.md"), "utf8");
  const list = /## Bundled Drivers\s+.*\n(.*)/.exec(readme)![1].toLowerCase();
  const names = outputOf(NODE, [
    "-p",
    `require(${JSON.stringify(COPY)}).drivers.getNames().join()`,
  ]);
  return names
    .trim()
    .split(",")
    .filter((name) => !list.includes(`\`${name.toLowerCase()}\``));
}

/** Installs what is missing, and gives the environment in which Node loads this gdal-async. */
export function installCurrent(): NodeJS.ProcessEnv {
  installConda();
  const abi = outputOf(NODE, ["-p", "process.versions.modules"]).trim();
  const binding = path.join(COPY, `lib/binding/node-v${abi}-linux-${process.arch}/gdal.node`);
  if (!fs.existsSync(binding)) {
    copyPackage();
    compile(binding);
  }
  // Its own dependencies are this checkout's.
  process.env.NODE_PATH = path.dirname(SOURCE);
  // GDAL's command-line tools stay the system's, so that results are read by another version.
  link(NODE, path.join(CACHE, "bin/node"));
  return {
    ...process.env,
    PATH: [path.join(CACHE, "bin"), process.env.PATH].join(path.delimiter),
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, "redirect.js"))}`,
    THALWEG_TEST_GDAL: COPY,
    THALWEG_TEST_GDAL_PLUGINS: PLUGINS,
    THALWEG_TEST_GDAL_SKIP: extraDrivers().join(),
  };
}
