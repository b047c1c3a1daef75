import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { explainSystemError } from "../../../app/engine/system-errors.ts";
import { replaceFiles, replaces } from "../../../app/project/replace-files.ts";
import { makeTemporaryFolder } from "../../../app/project/temporary-folders.ts";
import { filesIn } from "../../support/command.ts";
import { scratchFolder } from "../../support/files.ts";

afterEach(() => vi.restoreAllMocks());

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

const contents = (folder) =>
  Object.fromEntries(
    filesIn(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  );

const OLD = { "a.csv": "old", "b.prj": "old", "tiles/1.las": "old", "notes.txt": "mine" };
const NEW = { "a.csv": "new", "c.csv": "new", "tiles/2.las": "new" };
const replaceIn = (into) => replaceFiles(folderWith(NEW), into, [path.join(into, "b.prj")]);

function failRenames(fails) {
  const rename = fs.renameSync;
  let count = 0;
  vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
    if (fails(++count)) throw new Error("Refused.");
    rename(from, to);
  });
}

test("files and folders are replaced, obsolete ones go, and others stay", () => {
  const into = folderWith(OLD);
  replaceIn(into);
  expect(contents(into)).toEqual({ ...NEW, "notes.txt": "mine" });
});

test.each([1, 2, 3, 4, 5, 6])("when rename %i fails, all is as it was", (failing) => {
  const into = folderWith(OLD);
  failRenames((count) => count === failing);
  expect(() => replaceIn(into)).toThrow("Refused.");
  expect(contents(into)).toEqual(OLD);
  expect(fs.readdirSync(into)).toHaveLength(4);
});

test("old files that cannot be put back are kept, and the message says where", () => {
  const into = folderWith(OLD);
  failRenames((count) => count > 2);
  expect(() => replaceIn(into)).toThrow(/kept in .*replaced-by-thalweg/);
  expect(Object.values(contents(into)).sort()).toEqual(Object.values(OLD).sort());
});

test("an input is known through a link to its folder", () => {
  const data = folderWith(OLD);
  const link = path.join(scratchFolder(), "link");
  fs.symlinkSync(data, link, "junction");
  expect(replaces(path.join(link, "tiles"), path.join(data, "tiles/1.las"))).toBe(true);
  expect(replaces(path.join(link, "a.csv"), path.join(data, "b.prj"))).toBe(false);
});

test("a new temporary folder clears away those of ended processes, and no others", () => {
  const parent = scratchFolder();
  const own = makeTemporaryFolder(parent);
  const { pid } = spawnSync(process.execPath, ["--version"]);
  const left = path.join(parent, path.basename(own).replace(`-${process.pid}-`, `-${pid}-`));
  fs.mkdirSync(left);
  makeTemporaryFolder(parent);
  expect([own, left].map(fs.existsSync)).toEqual([true, false]);
});

test("a locked file is named, with the cure", () => {
  const error = Object.assign(new Error("busy"), { code: "EBUSY", path: "C:\\a.csv" });
  expect(explainSystemError(error, "the results").message).toMatch(
    /^C:\\a.csv is open .* Close it/,
  );
});
