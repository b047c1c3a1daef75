// What keeps a plain `npm install` safe. `npm run test:install` tries the whole of it.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import * as library from "../../../app/index.ts";
import { nodeObjection } from "../../../scripts/node-versions.js";
import { withLock } from "../../../scripts/setup-lock.js";
import { readPackage } from "../../../scripts/support.js";
import { ROOT, scratchFile, scratchFolder } from "../../support/files.ts";

const { dependencies, engines, scripts } = readPackage();
const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");

test("npm is given no reason to run gdal-async's install script, which may compile all of GDAL", () => {
  // With any of these, npm installs the devDependencies of a package that comes from git.
  for (const name of ["build", "prepare", "prepack", "preinstall", "install", "postinstall"])
    expect(scripts).not.toHaveProperty(name);
  expect(fs.existsSync(path.join(ROOT, "binding.gyp"))).toBe(false);
  const { packages } = JSON.parse(read("package-lock.json"));
  expect(packages[""].dependencies).toEqual(dependencies);
  const scripted = Object.keys(packages).filter((name) => packages[name].hasInstallScript);
  expect(scripted).toContain("node_modules/gdal-async");
  expect(scripted.filter((name) => !packages[name].dev)).toEqual([]);
});

test("every npm script that is called or documented exists", () => {
  const inFolder = (folder) =>
    fs
      .readdirSync(path.join(ROOT, folder), { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => `${folder}/${name}`);
  const folders = [".ci", ".github/workflows", "docs", "scripts"];
  for (const file of ["package.json", "README.md", ...folders.flatMap(inFolder)]) {
    for (const [, name] of read(file).matchAll(/npm run (?:-s )?([\w:-]+)/g))
      expect(Object.keys(scripts), file).toContain(name);
  }
});

test("the package exports all that the library does", () => {
  const names = /export const \{(.*?)\}/s.exec(read("bin/library.js"))[1].match(/\w+/g);
  expect(names.sort()).toEqual(Object.keys(library).sort());
});

test("a Node that gdal-async has no binary for is refused, with the one to install", () => {
  for (const version of ["20.19.0", "22.12.0", "24.0.0", "25.3.1"])
    expect(nodeObjection(version, engines.node)).toBeUndefined();
  for (const version of ["20.18.3", "22.11.0", "23.11.0", "26.0.0"])
    expect(nodeObjection(version, engines.node)).toContain(`Node ${version}. Install Node 24 `);
});

test("two set-ups take turns, and one that was killed holds up no other", async () => {
  const lock = path.join(scratchFolder(), "setup.lock");
  const steps = [];
  const logged = async () => {
    steps.push("start");
    await setTimeout(20);
    steps.push("end");
  };
  await Promise.all([withLock(lock, logged), withLock(lock, logged)]);
  expect(steps).toEqual(["start", "end", "start", "end"]);

  const left = scratchFile("setup.lock", String(spawnSync(process.execPath, ["-v"]).pid));
  await withLock(left, logged);
  expect(steps).toHaveLength(6);
  expect(fs.existsSync(left)).toBe(false);
});
