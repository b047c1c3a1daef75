import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { leaveRecord, differencesFrom } from "../../app/engine/jobs/run-record.ts";
import { fingerprintOf } from "../../app/project/fingerprint.ts";
import { parsePortableJson } from "../../app/project/portable-json.ts";
import { filesIn, quickPair, thalweg } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";

function study() {
  const cwd = path.join(scratchFolder(), "study");
  fs.mkdirSync(cwd);
  for (const file of Object.values(quickPair()))
    fs.copyFileSync(file, path.join(cwd, path.basename(file)));
  return cwd;
}

const run = async (cwd, words) => (await thalweg([...words.split(" "), "--json"], { cwd })).json();
const read = (file) => parsePortableJson(fs.readFileSync(file, "utf8"), path.dirname(file));
const FUZZY = "compare.fuzzy --a model.tif --b survey.tif --halving-distance 1";

test("a record repeats its run after a move, and warns of what has changed", async () => {
  const cwd = study();
  const declare = "--declare model.tif=EPSG:25833 --declare survey.tif=EPSG:25833";
  const first = await run(cwd, `run ${FUZZY} --radius 1 ${declare} --out first`);
  expect(fs.readFileSync(first.record, "utf8")).not.toContain("study");
  const { warnings } = first;
  expect(warnings.join()).toMatch(/was read as EPSG:25833/);
  expect(read(first.record)).toMatchObject({ values: { similarity: 0.75 }, warnings });

  const above = path.dirname(cwd);
  fs.renameSync(cwd, path.join(above, "moved"));
  const repeat = "--params moved/first/thalweg-run.json --out";
  const again = await run(above, `run compare.fuzzy ${repeat} moved/again`);
  expect([again.values, again.warnings]).toEqual([first.values, warnings]);
  const record = path.join(above, "moved/first/thalweg-run.json");
  expect(read(again.record)).toEqual(read(record));
  expect(read(record).declared[0]).toEqual({
    path: path.join(above, "moved/model.tif"),
    crs: "EPSG:25833",
  });

  fs.copyFileSync(path.join(above, "moved/model.tif"), path.join(above, "moved/survey.tif"));
  const text = fs.readFileSync(record, "utf8");
  fs.writeFileSync(record, text.replace(/"version": ".*"/, '"version": "0.0.1"'));
  expect((await run(above, `run compare.fuzzy ${repeat} changed`)).warnings).toEqual([
    expect.stringMatching(/made by Thalweg 0\.0\.1/),
    expect.stringMatching(/^survey\.tif has changed/),
    ...warnings,
  ]);

  const other = await run(above, `run geo.merge ${repeat} other`);
  expect(other.error.message).toMatch(/record of a run of compare\.fuzzy, not of geo\.merge/);
  expect(fs.readdirSync(above).sort()).toEqual(["changed", "moved"]);
});

test("a batch's record repeats the batch", async () => {
  const cwd = study();
  const first = await run(cwd, `batch ${FUZZY} --vary radius 0 1 --out first`);
  const repeat = "compare.fuzzy --params first/thalweg-run.json --out again";
  expect((await run(cwd, `run ${repeat}`)).error.message).toMatch(/batch over --radius/);
  const again = await run(cwd, `batch ${repeat}`);
  expect(fs.readFileSync(again.outputs.table)).toEqual(fs.readFileSync(first.outputs.table));
  expect(read(again.record).written).toEqual(["1-0", "2-1", "results.csv"]);
});

test("a folder with a record in it is read as it was without", async () => {
  const cwd = study();
  const tiles = path.join(cwd, "tiles");
  fs.mkdirSync(tiles);
  fs.renameSync(path.join(cwd, "model.tif"), path.join(tiles, "model.tif"));
  const before = await fingerprintOf(tiles);
  await leave(tiles, []);
  expect(await fingerprintOf(tiles)).toBe(before);
  expect(await run(cwd, "run geo.merge --inputs tiles --out merged")).toMatchObject({
    warnings: [],
  });
});

/** Leaves the record of a made-up run that wrote these files. */
async function leave(out, written, { params = {}, inputs = [], warnings = [] } = {}) {
  for (const name of written) fs.writeFileSync(path.join(out, name), "");
  const execution = { result: { values: {}, outputs: {}, warnings }, params, inputs, written };
  const started = new Date(Date.now() + 1000);
  return leaveRecord({ tool: "made.up", params }, execution, { out, started });
}

test("a record replaces neither a user's file nor the record of files that are still there", async () => {
  const own = scratchFile("thalweg-run.json", "my notes");
  const out = path.dirname(own);
  const nameOf = async (...args) => path.basename(await leave(out, ...args));
  expect(await nameOf(["a", "b"])).toBe("thalweg-run-2.json");
  expect(await nameOf(["a"])).toBe("thalweg-run-3.json");
  expect(await nameOf(["b", "a"])).toBe("thalweg-run-2.json");
  expect(await nameOf([])).toBe("thalweg-run-3.json");
  expect(await nameOf([])).toBe("thalweg-run-3.json");
  expect(await nameOf([], { params: { radius: 2 } })).toBe("thalweg-run-4.json");
  expect(filesIn(out)).toHaveLength(6);
  expect(fs.readFileSync(own, "utf8")).toBe("my notes");
});

test("a record that cannot be written is a warning", async () => {
  const warnings = [];
  expect(await leave(scratchFile("file", ""), [], { warnings })).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(/^No record of the run/)]);
});

test("a large input is not read for its fingerprint", async () => {
  const large = scratchFile("large.bin", "");
  fs.truncateSync(large, 65 * 2 ** 20);
  const record = read(await leave(scratchFolder(), [], { inputs: [large] }));
  expect(record.inputs[0].fingerprint).toMatch(/^dated:/);
  expect(await differencesFrom(record, [large])).toEqual([]);
  fs.utimesSync(large, 1000, 1000);
  expect(await differencesFrom(record, [large])).toEqual([
    expect.stringMatching(/another size or date/),
  ]);
});
