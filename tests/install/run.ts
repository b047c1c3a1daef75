// npm run test:install [-- tarball | git]
// Installs Thalweg into an empty folder with a plain `npm install`, uses it, installs something else
// there and uses it again. Each takes some minutes, as gdal-async may have to be compiled.
import assert from "node:assert";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { pathToFileURL } from "node:url";
import { hasShared, ROOT, scratchFolder, SHARED } from "../support/files.ts";

// Without what `npm run` has put there, such as this checkout's own settings. A mirror is kept.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!.*_mirror$)/.test(name)),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  }).trim();

const SOURCES = {
  tarball: (folder) =>
    path.join(folder, run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder)),
  git: () => `git+${pathToFileURL(ROOT)}`,
};

async function checkWorkspace(command, folder) {
  const child = spawn(process.execPath, [command], {
    cwd: folder,
    env: { ...env, DISPLAY: "", WAYLAND_DISPLAY: "", THALWEG_HOME: folder },
  });
  try {
    const [address] = await once(readline.createInterface(child.stdout), "line");
    assert.match(await (await fetch(address)).text(), /<title>Thalweg/);
    const opened = await fetch(`${address}call/host.openSample`, {
      method: "POST",
      body: '{"id": "river"}',
    });
    assert((await opened.json()).value.project.runs.length > 0);
  } finally {
    child.kill();
    await once(child, "exit");
  }
}

function checkSalzach(command, folder) {
  if (!hasShared) return console.log("The Salzach job is skipped: there is no ../shared.");
  env.THALWEG = `${process.execPath} ${command}`;
  console.log(
    run(
      folder,
      process.execPath,
      path.join(SHARED, "tools/check-cases"),
      "compare/salzach-from-survey.case.json",
    ),
  );
}

const GRID = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n";
const PROGRAM = `import { run } from "thalweg";
const { values } = await run("compare.fuzzy", { a: "a.asc", b: "a.asc" }, { out: process.argv[1] });
console.log(JSON.stringify(values));`;

/** Each runs a tool that needs both GDAL and the addon, and gives its values and what else it said. */
const WAYS_IN = {
  library(folder, out) {
    const args = ["--input-type=module", "-e", PROGRAM, out];
    const { stdout, stderr } = runQuietly(folder, process.execPath, args);
    return { values: JSON.parse(stdout), stderr };
  },
  command(folder, out) {
    const args = `thalweg run compare.fuzzy --a a.asc --b a.asc --json --out ${out}`.split(" ");
    const { stdout, stderr } = runQuietly(folder, "npx", args);
    return { values: JSON.parse(stdout).values, stderr };
  },
};

function runQuietly(cwd, program, args) {
  const result = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  assert.equal(result.status, 0, result.stderr);
  return result;
}

let runs = 0;
function use(way, folder, { setsUp }) {
  const { values, stderr } = WAYS_IN[way](folder, `result-${++runs}`);
  assert.equal(values.similarity, 1);
  assert.equal(/Installing|Building/.test(stderr), setsUp, stderr);
}

const FIRST_WAY_IN = { tarball: "library", git: "command" };

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
  const folder = scratchFolder();
  const installed = path.join(folder, "node_modules/thalweg");
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  fs.writeFileSync(path.join(folder, "a.asc"), GRID);
  run(folder, "npm", "install", SOURCES[name](folder));
  use(FIRST_WAY_IN[name], folder, { setsUp: true });
  const objects = path.join(installed, "out/node_modules/gdal-async/build/Release/obj.target");
  assert(!fs.existsSync(path.join(objects, "libgdal")), "The whole of GDAL was compiled.");
  assert(fs.existsSync(path.join(installed, "out/types/app/contract/tool.d.ts")));

  // Another version of a package that Thalweg depends on makes npm rearrange the folder.
  run(folder, "npm", "install", "iconv-lite@0.6.3");
  run(folder, "npm", "install");
  for (const way of Object.keys(WAYS_IN)) use(way, folder, { setsUp: false });
  const command = path.join(folder, "node_modules/.bin/thalweg");
  await checkWorkspace(command, folder);
  checkSalzach(command, folder);
  fs.rmSync(folder, { recursive: true, force: true });
  console.log(`ok    install from ${name}`);
}
