// The workspace never calls a wrong result current, and never loses one.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { nextTick } from "vue";
import { runName } from "../../app/common/project-edits.ts";
import { Refusal } from "../../app/common/errors.ts";
import { finishedPieces } from "../../app/engine/jobs/pieces.ts";
import { JobRunner } from "../../app/engine/jobs/runner.ts";
import { claimPieces, releasePieces, Staging } from "../../app/engine/jobs/staging.ts";
import { openWorkspace, shiftedUtm } from "../support/workspace.ts";
import { quickPair, thalweg } from "../support/command.ts";
import { scratchFolder } from "../support/files.ts";
import { chainProject } from "../support/project.ts";
import { rasterFile, rowsOf } from "../support/run-tool.ts";

const slope = () => ({ kind: "raster", path: rasterFile(rowsOf(8, 8, (column) => column)) });
const meanOf = (run) => Number(run.charts[0].series[0].values[0].toFixed(9));

test("removing a run names what depends on it, which never passes for up to date", async () => {
  const app = await openWorkspace();
  const [dem, plot] = [app.add("DEM", slope()), await app.drawSquare(2)];
  const clip = await app.run("geo.clip", { raster: dem, polygon: plot });
  const clipped = app.layerOfOutput(clip, "raster").id;
  const zonal = await app.run("geo.zonal", { raster: clipped, zones: plot });
  expect(zonal.dependencies).toMatchObject([
    { parameter: "raster", origin: { run: clip.id, output: "raster" } },
    { parameter: "zones", layer: plot },
  ]);
  await app.act(clip, "Remove this run");
  expect(app.user.asked.at(-1)).toContain("“Statistics by zone”");
  await app.drawSquare(4, plot);
  await expect(app.jobs.recompute()).rejects.toThrow(/has been removed/);
  expect(await app.stale()).toEqual([zonal.id]);
});

test("a declared CRS marks a run, and reaches Recompute, the dialog and the map", async () => {
  const app = await openWorkspace();
  const [dem, plot] = [app.add("DEM", slope()), await app.drawSquare(4)];
  app.declare(plot, shiftedUtm(-1));
  const { id } = await app.run("geo.zonal", { raster: dem, zones: plot });
  const run = () => app.store.project.runs[0];
  expect([meanOf(run()), await app.stale()]).toEqual([2.5, []]);

  for (const [layer, crs, mean] of [
    [plot, shiftedUtm(-2), 3.5],
    [plot, undefined, 1.5],
    [dem, shiftedUtm(3), 4.5],
  ]) {
    app.declare(layer, crs);
    await nextTick();
    expect(await app.stale()).toEqual([id]);
    expect(app.dialog.form.params.value.crs).toBe(app.layer(plot).source.crs);
    app.reopen(run());
    expect(app.dialog.form.params.value.crs).toBe(app.layer(plot).source.crs);
    await app.jobs.recompute();
    expect([meanOf(run()), await app.stale()]).toEqual([mean, []]);
  }
  const source = { ...app.layer(dem).source, crs: "EPSG:25832" };
  expect((await app.host.invoke("map.describe", { source })).crs).toBe("EPSG:25832");
});

test("a run that cannot be recomputed holds up no other, and runs keep names of their own", async () => {
  const app = await openWorkspace();
  const [lost, kept, plot] = [
    app.add("A", slope()),
    app.add("B", slope()),
    await app.drawSquare(2),
  ];
  const first = await app.run("geo.zonal", { raster: lost, zones: plot });
  const second = await app.run("geo.zonal", { raster: kept, zones: plot });
  expect(runName(second)).toBe("Statistics by zone 2");
  app.renameRun(second, "Upper plot");
  fs.rmSync(app.layer(lost).source.path);
  await app.drawSquare(4, plot);
  await expect(app.jobs.recompute()).rejects.toThrow(/“Statistics by zone” was not recomputed/);
  expect(await app.stale()).toEqual([first.id]);
  await app.drawSquare(6, plot);
  await app.jobs.recompute(second.id);
  const again = app.store.project.runs[1];
  expect([runName(again), meanOf(again)]).toEqual(["Upper plot", 2.5]);

  app.user.files = [app.layer(plot).source.path];
  await expect(app.health.relink(app.layer(lost).source.path)).rejects.toThrow(/a raster layer/);
});

test("a project that is moved while open, or renamed, keeps its results", async () => {
  const { file, folder } = await chainProject();
  const app = await openWorkspace();
  await app.lifecycle.openPath(file);
  fs.renameSync(folder, `${folder} 2`);
  await expect(app.lifecycle.save()).rejects.toThrow(/moved or renamed/);
  const [moved, renamed] = [path.basename(file), "b.thalweg"].map((name) =>
    path.join(`${folder} 2`, name),
  );
  await app.saveAs(moved);
  fs.renameSync(moved, renamed);
  await app.lifecycle.openPath(renamed);
  await app.saveAs(path.join(scratchFolder(), "c.thalweg"));
  fs.rmSync(moved.replace(/thalweg$/, "results"), { recursive: true });
  await app.lifecycle.openPath(app.store.file.path);
  expect([await app.stale(), app.health.health.missing]).toEqual([[], []]);
});

test("work that is recovered after a crash and a move is saved whole", async () => {
  const { file, folder } = await chainProject();
  const app = await openWorkspace();
  await app.lifecycle.openPath(file);
  const plot = await app.drawSquare(2);
  const crashed = { ...app.store.snapshot(), file: { ...app.store.file, recoveryId: "crashed" } };
  await app.host.invoke("host.autosave", { ...crashed, tab: "gone" });
  app.user.answer = "Don't save";
  await app.lifecycle.newProject();
  fs.renameSync(folder, `${folder} 2`);

  await app.lifecycle.recover("crashed");
  const moved = path.join(`${folder} 2`, path.basename(file));
  await app.saveAs(moved);
  await app.lifecycle.openPath(moved);
  expect([await app.stale(), app.health.health.missing]).toEqual([[], []]);
  expect(app.store.project.runs).toHaveLength(2);
  expect(app.store.project.layers).toHaveLength(crashed.project.layers.length);
  expect(app.layer(plot).source.path).toContain(`${folder} 2`);
});

test("a batch marks the rows that are out of date, also in its export", async () => {
  const app = await openWorkspace();
  const { useBatchTable } = await import("../../renderer/results/batch-table.ts");
  const [dem, plots] = [slope(), [await app.drawSquare(2), await app.drawSquare(4)]];
  const all = plots.map((id) => ({ raster: dem.path, zones: app.layer(id).source.path }));
  await app.jobs.runBatch({ id: "geo.zonal", title: "Zones" }, "zones", all);
  const [run] = app.store.project.runs;
  const { rows, csv } = useBatchTable({ run, batch: run.batch });
  const marks = async () => {
    await app.health.check();
    const lines = csv().trim().split("\n").slice(1);
    return rows.value.map(({ whyStale }, i) => [Boolean(whyStale), /Out of date/.test(lines[i])]);
  };
  const [marked, unmarked] = [true, false].map((is) => [is, is]);
  expect(await marks()).toEqual([unmarked, unmarked]);
  await app.drawSquare(6, plots[1]);
  expect(await marks()).toEqual([unmarked, marked]);
  await app.jobs.recompute();
  expect(await marks()).toEqual([unmarked, unmarked]);
});

test("saving takes an open drawing along, and a tab's live work is offered to no other", async () => {
  const app = await openWorkspace();
  await app.saveAs(path.join(scratchFolder(), "site.thalweg"));
  const { guardUnfinished } = await import("../../renderer/project/unfinished.ts");
  let drawn;
  const finish = async () => void (drawn = await app.drawSquare(2));
  guardUnfinished(() => (drawn ? undefined : { what: "A drawing is open.", finish }));
  await app.lifecycle.save();
  expect(fs.readFileSync(app.store.file.path, "utf8")).toContain(drawn);

  const close = app.host.listen(() => {}, "first");
  const file = { ...app.store.file, recoveryId: "other" };
  await app.host.invoke("host.autosave", { ...app.store.snapshot(), file, tab: "first" });
  const offered = async () =>
    (await app.host.invoke("host.overview")).recoveries.map(({ id }) => id);
  expect(await offered()).not.toContain("other");
  close();
  expect(await offered()).toContain("other");
});

test("--declare reaches each run of a batch", async () => {
  const { path: raster } = slope();
  const out = path.join(scratchFolder(), "out");
  const args = ["--raster", raster, "--extent", "500000,5200000,500004,5200004", "--out", out];
  await thalweg([
    "batch",
    "geo.clip",
    ...args,
    "--declare",
    `${raster}=EPSG:25833`,
    "--vary",
    "crop",
    "true",
  ]);
  expect(fs.readFileSync(path.join(out, "results.csv"), "utf8")).toMatch(
    /was read as .*(25833|ETRS89)/,
  );
});

test("finished pieces outlive a refusal, and two runs never share them", async () => {
  const { a, b } = quickPair();
  const out = path.join(scratchFolder(), "out");
  const pieces = path.join(path.dirname(out), ".out.pieces");
  const call = { tool: "compare.fuzzy:radius", params: { a, b, radius: [1, 2] } };
  const start = (task) => new JobRunner().run(call, { out, resume: true }, task);
  const { plan } = await start({ kind: "plan" }).catch((stopped) => stopped);
  await start({ kind: "some", key: plan.key, indexes: [0] }).catch(() => {});
  fs.renameSync(a, `${a}.away`);
  await expect(start()).rejects.toThrow(Refusal);
  expect([...finishedPieces(plan.folder)]).toEqual([0]);
  fs.renameSync(`${a}.away`, a);

  const other = new Staging(out);
  claimPieces(pieces, other.root, out);
  await expect(start()).rejects.toThrow(/Another run is writing/);
  releasePieces(pieces, other.root);
  other.dispose();
  await start();
  await expect(start({ kind: "plan" })).rejects.toThrow(/already exists/);
  expect(fs.readdirSync(path.dirname(out))).toEqual(["out"]);
});
