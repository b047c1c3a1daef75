import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { woodsFiles } from "../support/clouds.ts";
import {
  asFlags,
  endlessComparison,
  filesIn,
  PATIENTLY,
  quickPair,
  startThalweg,
  thalweg,
} from "../support/command.ts";
import { scratchFolder } from "../support/files.ts";
import { rasterFile, rowsOf } from "../support/run-tool.ts";
import { canStartSlurm, startSlurm } from "../support/slurm.ts";
import { surveysToCompare } from "../support/workflow-rows.ts";

const SLOWLY = { ...PATIENTLY, interval: 200 };
const contentsOf = (folder) =>
  filesIn(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "base64")]);
const piecesIn = (cwd) => filesIn(cwd).filter((name) => /\.pieces\/\w+\/\d+\/\.record$/.test(name));

/** Five runs of which the last takes seconds, on files whose names a script would choke on. */
function batch() {
  const map = (phase) =>
    rasterFile(
      rowsOf(300, 300, (c, r) => (c * r + phase) % 7),
      { name: `it's $(${phase}) %j.tif` },
    );
  return [
    "batch",
    "compare.fuzzy",
    ...asFlags({ a: map(0), b: map(1), halvingDistance: 100 }),
    "--json",
    "--vary",
    "radius",
    0,
    1,
    2,
    3,
    190,
  ];
}

test.skipIf(process.platform === "win32")(
  "a local batch resumes with only the runs that are missing",
  async () => {
    const [args, cwd] = [batch(), scratchFolder()];
    const attempt = () => startThalweg([...args, "--out", "out"], { cwd });
    const first = attempt();
    await expect.poll(() => piecesIn(cwd).length, PATIENTLY).toBe(4);
    first.child.kill("SIGINT");
    await first.done;
    expect(fs.existsSync(path.join(cwd, "out"))).toBe(false);

    // A mark in a finished piece comes through only if that piece is not made again.
    fs.writeFileSync(path.join(cwd, piecesIn(cwd)[0], "../outputs/error.tif"), "kept");
    expect((await attempt().done).json().values).toEqual({ runs: 5, refused: 0 });
    expect(fs.readFileSync(path.join(cwd, "out/1-0/error.tif"), "utf8")).toBe("kept");
    expect(fs.readdirSync(cwd)).toEqual(["out"]);
  },
);

describe.skipIf(!canStartSlurm)("on Slurm (skipped unless root, with slurm-wlm installed)", () => {
  let slurm;
  beforeAll(async () => {
    slurm = await startSlurm({ maxArraySize: 3 });
  });
  afterAll(() => slurm?.stop());
  const queue = (format, ...more) =>
    slurm
      .ask("squeue", "-h", "--array", "-o", format, ...more)
      .split("\n")
      .filter(Boolean);
  const start = (args, cwd) =>
    startThalweg([...args, "--executor", "slurm"], { cwd, env: slurm.env });

  test("a batch equals the local one, also after a task is killed", async () => {
    const [args, cwd] = [batch(), scratchFolder()];
    const onCluster = [
      ...args,
      "--out",
      "100% 'done'",
      ...asFlags({ partition: "survey", time: "7", memory: "900M" }),
    ];
    const first = start(onCluster, cwd);
    // The second of three tasks has the pieces 1 and 4. It is killed in the long one.
    await expect
      .poll(() => filesIn(cwd).some((name) => name.includes("/unfinished-4-")), SLOWLY)
      .toBe(true);
    const tasks = queue("%j %P %l %m", "--states=all");
    expect(tasks.sort()).toEqual(
      [...Array(3).fill("thalweg"), "thalweg-merge"].map((name) => `${name} survey 7:00 900M`),
    );
    slurm.ask(
      "scancel",
      "--signal=KILL",
      "--full",
      queue("%i").find((id) => id.endsWith("_1")),
    );
    const failed = await first.done;
    expect([failed.code, failed.json().error?.message]).toEqual([
      1,
      expect.stringMatching(/4 of 5 pieces are done/),
    ]);

    expect((await start(onCluster, cwd).done).json().values).toEqual({ runs: 5, refused: 0 });
    expect(queue("%j", "--states=all").length - tasks.length, "one task and the merge").toBe(2);
    await thalweg([...args, "--out", "local"], { cwd });
    expect(contentsOf(path.join(cwd, "100% 'done'"))).toEqual(contentsOf(path.join(cwd, "local")));
    expect(fs.readdirSync(cwd).sort()).toEqual(["100% 'done'", "local"]);
  }, 400_000);

  test("a workflow's shared step runs once for all tasks, and its rows resume", async () => {
    const study = surveysToCompare();
    const jobsSince = (before) =>
      queue("%i %j", "--states=all")
        .filter((job) => !before.includes(job))
        .map((job) => job.split(" ")[1])
        .sort();
    const atStart = queue("%i %j", "--states=all");
    const first = start([...study.args, "--max-tasks", 1], study.cwd);
    await expect.poll(study.finished, PATIENTLY).toContain(1);
    slurm.ask("scancel", "--signal=KILL", "--full", ...queue("%i", "--name=thalweg"));
    expect((await first.done).code).toBe(1);
    expect(jobsSince(atStart)).toEqual(["thalweg", "thalweg-first", "thalweg-merge"]);

    study.mark([0, 1]);
    const afterKill = queue("%i %j", "--states=all");
    expect((await start(study.args, study.cwd).done).json().values).toEqual({
      rows: 4,
      refused: 0,
    });
    expect(jobsSince(afterKill)).not.toContain("thalweg-first");
    expect(study.marked()).toEqual(["1-a", "all-rows"]);
    expect(study.volumes()).toEqual([100, 200, 300, 400]);
  }, 400_000);

  test("a collection of tiles gives the same canopy and heights as on one machine", async () => {
    const [{ folder: cloud }, cwd] = [woodsFiles(110, 1), scratchFolder()];
    const flags = asFlags({ cloud, ground: "pmf", maxGap: 4, tileSize: 30 });
    for (const tool of ["forest.canopy", "forest.normalize"]) {
      // The default cells would be mostly empty at one point to the square metre.
      const cells = tool === "forest.canopy" ? ["--cell-size", 2] : [];
      const args = ["run", tool, ...flags, ...cells, "--json", "--out"];
      const jobsBefore = queue("%j", "--states=all").length;
      const shared = (await start([...args, `${tool}/shared`], cwd).done).json();
      expect(queue("%j", "--states=all").length - jobsBefore, "three tasks and the merge").toBe(4);
      const local = (await thalweg([...args, `${tool}/local`], { cwd })).json();
      expect([shared.values, shared.warnings]).toEqual([local.values, []]);
      expect(contentsOf(path.join(cwd, tool, "shared"))).toEqual(
        contentsOf(path.join(cwd, tool, "local")),
      );
    }
  }, 400_000);

  test("a lost connection leaves the jobs running, and Ctrl+C cancels them", async () => {
    const cwd = scratchFolder();
    const args = ["run", "compare.fuzzy", ...asFlags(endlessComparison()), "--out", "out"];
    const lost = start(args, cwd);
    await expect.poll(() => lost.printed.stderr, SLOWLY).toContain("Slurm jobs");
    const jobs = queue("%i");
    lost.child.kill("SIGHUP");
    await lost.done;

    const again = start(args, cwd);
    await expect.poll(() => again.printed.stderr, SLOWLY).toContain(`Slurm jobs ${jobs[0]}`);
    again.child.kill("SIGINT");
    expect((await again.done).code).toBe(130);
    await expect.poll(() => queue("%i"), SLOWLY).toEqual([]);
    expect(fs.existsSync(path.join(cwd, "out"))).toBe(false);
  });

  test("a partition that does not exist is refused in Slurm's words", async () => {
    const cwd = scratchFolder();
    const { code, stderr } = await start(
      ["run", "compare.fuzzy", ...asFlags(quickPair()), "--partition", "nowhere"],
      cwd,
    ).done;
    expect([code, stderr]).toEqual([2, expect.stringMatching(/invalid partition/i)]);
    expect(fs.readdirSync(cwd)).toEqual([]);
  });
});
