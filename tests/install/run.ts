// npm run test:install [-- tarball | git]
// Installs Thalweg into an empty folder with the README's commands, opens the workspace and runs
// the Salzach validation. Each takes some minutes, as gdal-async may have to be compiled.
import assert from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { pathToFileURL } from "node:url";
import { hasShared, ROOT, scratchFolder, SHARED } from "../support/files.ts";

// Without what `npm run` has put there, such as this checkout's own settings.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("npm_")),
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

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
  const folder = scratchFolder();
  run(folder, "npm", "install", "--prefix", ".", "--loglevel=error", SOURCES[name](folder));
  run(folder, "npx", "thalweg", "setup");
  const objects = path.join(
    folder,
    "node_modules/thalweg/node_modules/gdal-async/build/Release/obj.target",
  );
  assert(!fs.existsSync(path.join(objects, "libgdal")), "The whole of GDAL was compiled.");
  const command = path.join(folder, "node_modules/.bin/thalweg");
  await checkWorkspace(command, folder);
  checkSalzach(command, folder);
  fs.rmSync(folder, { recursive: true, force: true });
  console.log(`ok    install from ${name}`);
}
