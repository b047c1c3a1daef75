// These run on Windows' Node: see run.ts. All data is made up.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { quoteForWindowsProgram } from "../../app/common/command-line.ts";
import { addRun } from "../../app/common/project-edits.ts";
import {
  answerOf,
  CLI,
  contents,
  csv,
  newFolder,
  serve,
  start,
  TEMP,
  thalweg,
  until,
  whileLocked,
} from "./support.ts";

const SIZES = Array.from({ length: 11 }, (_, i) => 2 ** (i - 5));
const sieves = (file = path.join(newFolder(), "tamisé.csv")) =>
  csv(file, [
    ["id", ...SIZES],
    ["a", ...SIZES.map((_, i) => 10 * i)],
  ]);
const grainSize = (table, out) => [
  "riverbed.grain-size",
  "--table",
  table,
  "--amounts",
  "passing",
  "--out",
  out,
];
const isOpenElsewhere = (file) => new RegExp(`${path.basename(file)} is open in another program`);

/** Four sources of 140 samples, whose combinations take minutes to unmix. */
function endlessSamples() {
  const rows = ["A", "B", "C", "D", "Mix"].flatMap((group, j) =>
    Array.from({ length: j < 4 ? 140 : 4 }, (_, i) => [
      group,
      ...[0, 1, 2, 3].map((k) => (j === 4 ? 20 : j === k ? 50 : 10) + Math.sin(i * (k + 1) + j)),
    ]),
  );
  return csv(path.join(newFolder(), "samples.csv"), [["source", "Fe", "Mn", "Zn", "Y"], ...rows]);
}

test("a table tool runs", () => {
  assert.equal(process.platform, "win32");
  const out = path.join(newFolder(), "résultat 1");
  answerOf("run", ...grainSize(sieves(), out));
  const [header, row] = contents(out)
    ["statistics.csv"].split(/\r?\n/)
    .map((line) => line.split(","));
  assert.equal(Number(row[header.indexOf("d50")]), 1);
});

test("the addon unmixes a known mixture", () => {
  const rows = [
    ["group", "a", "b"],
    ["A", 10, 10],
    ["B", 30, 10],
    ["C", 10, 50],
    ["Mix", 16, 30],
  ];
  const samples = csv(path.join(newFolder(), "samples.csv"), rows);
  const { values } = answerOf(
    "run",
    "fingerprint.unmix-all",
    "--samples",
    samples,
    "--out",
    newFolder(),
  );
  assert.deepEqual(
    values.means.map((share) => share.toFixed(9)),
    ["0.200000000", "0.300000000", "0.500000000"],
  );
});

test("the addon writes LAZ and reads it back", () => {
  const points = Array.from({ length: 60_000 }, (_, i) => [i % 300, Math.floor(i / 300), i % 7]);
  const xyz = csv(path.join(newFolder(), "forêt.xyz"), points);
  const convert = (cloud, format) =>
    answerOf("run", "cloud.convert", "--cloud", cloud, "--format", format, "--out", newFolder())
      .outputs.cloud;
  const back = fs.readFileSync(convert(convert(xyz, "laz"), "csv"), "utf8");
  const rows = back.split("\n").filter((line) => /^\d/.test(line));
  assert.deepEqual(
    rows.map((line) => line.split(/[ ,]/).slice(0, 3).map(Number)),
    points,
  );
});

test("a batch gives a folder for each value, and leaves nothing else", () => {
  const parent = newFolder();
  const out = path.join(parent, "série");
  answerOf("batch", ...grainSize(sieves(), out), "--vary", "finesBelow", "1", "2");
  assert.deepEqual(fs.readdirSync(out).sort(), ["1-1", "2-2", "results.csv", "thalweg-run.json"]);
  assert(fs.existsSync(path.join(out, "2-2/statistics.csv")));
  assert.deepEqual(fs.readdirSync(parent), ["série"]);
});

test("an input is not replaced when its path is in another letter case", () => {
  const data = path.join(newFolder(), "Data");
  const table = sieves(path.join(data, "Curves.csv"));
  const was = contents(data);
  const { status, stderr } = thalweg("run", ...grainSize(table, data.toLowerCase()), "--overwrite");
  assert.match(stderr, /is an input of this run/);
  assert.deepEqual([status, contents(data)], [2, was]);
});

test("a locked output is named, and no output is replaced", async () => {
  const out = newFolder();
  const [, locked] = ["curves.csv", "statistics.csv"].map((name) =>
    csv(path.join(out, name), [["old"]]),
  );
  const was = contents(out);
  const args = ["run", ...grainSize(sieves(), out), "--overwrite"];
  assert.match((await whileLocked(locked, () => thalweg(...args))).stderr, isOpenElsewhere(locked));
  assert.deepEqual(contents(out), was);
  answerOf(...args);
  assert.deepEqual(
    Object.entries(contents(out)).filter(([, text]) => ["old", "folder"].includes(text)),
    [],
  );
});

test("a locked input is named", async () => {
  const [table, out] = [sieves(), newFolder()];
  const { stderr } = await whileLocked(table, () => thalweg("run", ...grainSize(table, out)));
  assert.match(stderr, isOpenElsewhere(table));
  assert.deepEqual(contents(out), {});
});

test("the next run clears away what a killed one left", async () => {
  const parent = newFolder();
  const out = path.join(parent, "out");
  const { kill } = start(
    "run",
    "fingerprint.unmix-all",
    "--samples",
    endlessSamples(),
    "--out",
    out,
  );
  await until(() => fs.readdirSync(parent).length > 0);
  await kill();
  answerOf("run", ...grainSize(sieves(), out));
  assert.deepEqual(fs.readdirSync(parent), ["out"]);
});

test("thalweg.cmd is the command line", () => {
  const { stdout } = spawnSync("engine\\thalweg.cmd --version", { shell: true, encoding: "utf8" });
  assert.match(stdout, /^\d+\.\d+\.\d+/);
});

test("words that are quoted for a program reach it whole", () => {
  const words = ['{"a b":"C:\\\\x\\\\"}', '"a b" > 3', ""];
  const line = ["-p", "JSON.stringify(process.argv.slice(1))", ...words].map(
    quoteForWindowsProgram,
  );
  const options = { argv0: "node", windowsVerbatimArguments: true, encoding: "utf8" };
  assert.deepEqual(JSON.parse(spawnSync(process.execPath, line, options).stdout), words);
});

describe("the workspace", () => {
  let host;
  before(async () => (host = await serve()));
  after(() => host.kill());

  async function savedProject() {
    const { file, project } = await host.call("host.newProject");
    const folder = newFolder();
    const params = { table: sieves(path.join(folder, "tamisé.csv")), amounts: "passing" };
    const call = { job: "a", projectPath: file.path, tool: "riverbed.grain-size", params };
    addRun(project, await host.call("host.run", call));
    return host.call("host.saveAs", { file, project, to: path.join(folder, "étude 1") });
  }

  test("names its own Node for a copied command", async () => {
    assert.deepEqual((await host.call("host.start")).program, [process.execPath, CLI]);
  });

  test("saves a project, which opens whole from a moved folder", async () => {
    const { file } = await savedProject();
    const moved = path.join(newFolder(), "déplacé");
    fs.renameSync(path.dirname(file.path), moved);
    const { project } = await host.call("host.openProject", {
      path: path.join(moved, "étude 1.thalweg"),
    });
    const { missing, stale } = await host.call("host.health", { project });
    assert.deepEqual([project.runs.length, missing, stale], [1, [], []]);
  });

  test("copies no results when Save as only respells the project's path", async () => {
    const saved = await savedProject();
    await host.call("host.saveAs", { ...saved, to: saved.file.path.toUpperCase() });
    assert.equal(fs.readdirSync(saved.file.path.replace(".thalweg", ".results")).length, 1);
  });

  test("names a locked file when saving, and changes nothing", async () => {
    const saved = await savedProject();
    const folder = path.dirname(saved.file.path);
    const [to, prj] = ["copy.csv", "copy.prj"].map((name) =>
      csv(path.join(folder, name), [["old"]]),
    );
    const was = contents(folder);
    for (const [file, method, args] of [
      [saved.file.path, "host.save", saved],
      [to, "host.writeFile", { path: to, base64: "" }],
      [to, "data.saveCopy", { from: sieves(), to }],
      [prj, "data.saveCopy", { from: sieves(), to }],
    ]) {
      await whileLocked(file, () => assert.rejects(host.call(method, args), isOpenElsewhere(file)));
      assert.deepEqual(contents(folder), was);
    }
  });

  test("cancels a run, and leaves nothing", async () => {
    const folder = newFolder();
    const running = host.call("host.run", {
      job: "b",
      projectPath: path.join(folder, "a.thalweg"),
      tool: "fingerprint.unmix-all",
      params: { samples: endlessSamples() },
    });
    const cancelled = assert.rejects(running, /cancelled/);
    await until(() => fs.readdirSync(folder).length > 0);
    // Long enough for the kernel to be at work.
    await setTimeout(2000);
    await host.call("host.cancel", { job: "b" });
    await cancelled;
    assert.deepEqual(
      fs.readdirSync(folder, { recursive: true }).filter((name) => name !== "a.results"),
      [],
    );
  });

  test("clears away the temporary folders of a killed one", async () => {
    await until(() => fs.readdirSync(TEMP).length > 0);
    const left = fs.readdirSync(TEMP);
    await host.kill();
    host = await serve();
    await until(() => !fs.readdirSync(TEMP).some((name) => left.includes(name)));
  });
});
