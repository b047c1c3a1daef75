// What is left when things go wrong in the middle.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import { describe, expect, onTestFinished, test } from "vitest";
import { emptyProject } from "../../app/common/project-edits.ts";
import { Random } from "../../app/math/statistics/random.ts";
import { readProject, writeProject } from "../../app/project/project-file.ts";
import {
  asFlags,
  childrenOf,
  endlessComparison,
  filesIn,
  PATIENTLY,
  quickPair,
  startThalweg,
  thalweg,
} from "../support/command.ts";
import { ROOT, scratchFolder } from "../support/files.ts";
import { rasterFile, rowsOf } from "../support/run-tool.ts";
import { serve } from "../support/serve.ts";

const isWindows = process.platform === "win32";
const canMount =
  process.platform === "linux" &&
  spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", scratchFolder()]).status === 0;

async function served(...args) {
  const server = await serve(...args);
  onTestFinished(() => server.stop());
  return server;
}

test("a project opens after each of 100 kills in mid-save", async () => {
  const folder = scratchFolder();
  const [file, saver] = [
    path.join(folder, "project.thalweg"),
    path.join(scratchFolder(), "saver.mjs"),
  ];
  const contents = `
    import { emptyProject } from "./app/common/project-edits.ts";
    import { writeProject } from "./app/project/project-file.ts";
    const source = { kind: "raster", path: "/data/dem.tif" };
    for (let round = 0; ; round++) {
      const layers = ["a", "b"].map((id) => ({ id, name: String(round % 10).repeat(400_000), source, visible: true, opacity: 1 }));
      writeProject(process.argv[2], { ...emptyProject(), layers });
      if (round === 0) console.log("saving");
    }`;
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "node",
    format: "esm",
    outfile: saver,
  });
  const random = new Random(1);
  for (let kill = 0; kill < 100; kill++) {
    const child = spawn(process.execPath, [saver, file], { env: {} });
    await once(child.stdout, "data");
    await sleep(random.below(15));
    child.kill("SIGKILL");
    await once(child, "exit");
    const [a, b] = readProject(file).project.layers;
    expect(a.name.length === 400_000 && a.name === b.name).toBe(true);
  }
  writeProject(file, emptyProject());
  expect(fs.readdirSync(folder)).toEqual(["project.thalweg"]);
}, 300_000);

describe.skipIf(isWindows)("a job in mid-write", () => {
  const params = isWindows ? {} : endlessComparison();

  async function writing() {
    const cwd = scratchFolder();
    const run = startThalweg(
      ["run", "compare.fuzzy", ...asFlags(params), "--out", "out", "--json"],
      { cwd },
    );
    await expect.poll(() => filesIn(cwd).length, PATIENTLY).toBeGreaterThan(0);
    return { ...run, cwd, job: childrenOf(run.child.pid, "job.js")[0] };
  }

  test("leaves nothing when it is killed, and the command says why", async () => {
    const { job, done, cwd } = await writing();
    process.kill(job, "SIGKILL");
    const { code, json } = await done;
    expect([code, json().error.message]).toEqual([
      1,
      expect.stringMatching(/stopped before its end/),
    ]);
    expect(fs.readdirSync(cwd)).toEqual([]);
  });

  test("leaves nothing on Ctrl+C", async () => {
    const { child, done, cwd } = await writing();
    child.kill("SIGINT");
    expect((await done).code).toBe(130);
    expect(fs.readdirSync(cwd)).toEqual([]);
  });

  test("killed together with its runner leaves no output, and the next run clears up", async () => {
    const { child, job, done, cwd } = await writing();
    process.kill(job, "SIGSTOP");
    child.kill("SIGKILL");
    process.kill(job, "SIGKILL");
    await done;
    expect(fs.existsSync(path.join(cwd, "out"))).toBe(false);
    await thalweg(["run", "compare.fuzzy", ...asFlags(quickPair()), "--out", "out"], { cwd });
    expect(fs.readdirSync(cwd)).toEqual(["out"]);
  });

  test("can be cancelled or crash in the workspace, which goes on working", async () => {
    const server = await served();
    const folder = scratchFolder();
    const run = (job, given) =>
      server.call("host.run", {
        job,
        projectPath: path.join(folder, "p.thalweg"),
        tool: "compare.fuzzy",
        params: given,
      });
    const endings = [
      [() => server.call("host.cancel", { job: "long" }), "cancelled"],
      [
        () => childrenOf(server.pid, "job.js").forEach((pid) => process.kill(pid, "SIGKILL")),
        "failed",
      ],
    ];
    for (const [end, kind] of endings) {
      const failure = run("long", params).catch((error) => error);
      await expect.poll(() => filesIn(folder).length, PATIENTLY).toBeGreaterThan(0);
      await end();
      expect((await failure).kind).toBe(kind);
      expect(fs.readdirSync(folder)).toEqual([]);
    }
    expect((await run("short", { ...quickPair(), radius: 0 })).values.similarity).toBe(0.625);
  });
});

test.skipIf(isWindows)(
  "an input deleted during a run gives the whole result, with a warning",
  async () => {
    const map = () =>
      rasterFile(
        rowsOf(300, 300, (c, r) => (c * r) % 7),
        { name: "survey.tif" },
      );
    const [a, b, cwd] = [map(), map(), scratchFolder()];
    const run = startThalweg(
      ["run", "compare.fuzzy", ...asFlags({ a, b, radius: 130, halvingDistance: 100 }), "--json"],
      { cwd },
    );
    await expect.poll(() => filesIn(cwd).length, PATIENTLY).toBeGreaterThan(0);
    fs.rmSync(b);
    expect((await run.done).json()).toMatchObject({
      values: { cells: 90_000, similarity: 1 },
      warnings: [expect.stringMatching(/survey.tif was removed during the run/)],
    });
  },
);

describe.skipIf(!canMount)("on a disk of its own (skipped where none can be mounted)", () => {
  /** Runs the command on a new disk, and lists on standard error what is on it afterwards. */
  function onDisk(options, args, { before = ":" } = {}) {
    const script = `mount -t tmpfs -o ${options} none "$0" && cd "$0" && ${before}; "$@" 2>/dev/null; code=$?; ls -A >&2; exit $code`;
    return thalweg(args, { through: ["unshare", "-rm", "sh", "-c", script, scratchFolder()] });
  }

  test.each([["64k"], ["512k"]])(
    "a run that fills its %s says so, and leaves nothing",
    async (size) => {
      const random = new Random(1);
      const noise = () => rasterFile(rowsOf(300, 300, () => random.uniform()));
      const { code, json, stderr } = await onDisk(`size=${size}`, [
        "run",
        "compare.fuzzy",
        ...asFlags({ a: noise(), b: noise() }),
        "--json",
      ]);
      expect([code, json().error?.message, stderr]).toEqual([
        1,
        expect.stringMatching(/disk is full/),
        "",
      ]);
    },
  );

  test("a read-only folder is refused by name", async () => {
    const { code, json } = await onDisk("ro", [
      "run",
      "compare.fuzzy",
      ...asFlags(quickPair()),
      "--out",
      "results",
      "--json",
    ]);
    expect([code, json().error.message]).toEqual([
      2,
      expect.stringMatching(/results: it is read-only/),
    ]);
  });

  test("a save that finds the disk full leaves no part of a file", async () => {
    const file = path.join(scratchFolder(), "p.thalweg");
    writeProject(file, emptyProject());
    const before = `cp '${file}' . && { cat /dev/zero >filler 2>/dev/null || :; }`;
    const { json, stderr } = await onDisk(
      "size=64k",
      ["replay", "p.thalweg", "--save-as", "copy", "--json"],
      { before },
    );
    expect(json().error.message).toMatch(/disk is full.*copy.thalweg/);
    expect(stderr).toBe("filler\np.thalweg\n");
  });
});

test.skipIf(isWindows)("the display process starts again after it has died", async () => {
  const server = await served();
  const source = { kind: "raster", path: quickPair().a };
  const columns = async () => (await server.call("map.describe", { source })).raster.columns;
  expect(await columns()).toBe(4);
  const [before] = childrenOf(server.pid, "service.js map");
  process.kill(before, "SIGKILL");
  await expect.poll(() => columns().catch(String), PATIENTLY).toBe(4);
  expect(childrenOf(server.pid, "service.js map")).not.toContain(before);
});

test("a project that is open twice is not saved over unseen", async () => {
  const file = path.join(scratchFolder(), "shared.thalweg");
  writeProject(file, emptyProject());
  const windows = [await served([file]), await served([file])];
  const opened = await Promise.all(
    windows.map((window) => window.call("host.openProject", { path: file })),
  );
  const save = (i, crs) =>
    windows[i].call("host.save", { ...opened[i], project: { ...opened[i].project, crs } });
  await save(0, "EPSG:32633");
  await expect(save(1, "EPSG:4326")).rejects.toThrow(/saved from another window.*Save as/);
  expect(readProject(file).project.crs).toBe("EPSG:32633");
});
