// Works in the window at random. A result that is marked current always equals a fresh run, and a
// saved project always reopens whole.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../app/common/errors.ts";
import { execute } from "../../app/engine/jobs/execute.ts";
import { loadTool } from "../../app/engine/registry.ts";
import { RasterFile, readAll } from "../../app/io/raster/index.ts";
import { openWorkspace, shiftedUtm } from "../support/workspace.ts";
import { scratchFolder } from "../support/files.ts";
import { rasterFile, rowsOf } from "../support/run-tool.ts";

const STEPS = 30;
const CRSS = [undefined, shiftedUtm(1), shiftedUtm(-1)];

function contentOf({ outputs }) {
  if (outputs.table) return fs.readFileSync(outputs.table.path, "utf8");
  using raster = new RasterFile(outputs.raster.path);
  return [raster.grid, readAll(raster.band(1)).values];
}

test.each([1, 2])("random work with seed %i", async (seed) => {
  const app = await openWorkspace();
  const { store } = app;
  const dice = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 10 * STEPS });
  const pick = (items) => items[dice.pop() % items.length];
  const layers = (is) => store.project.layers.filter(is);
  const rasters = () => layers(({ source }) => source.kind === "raster");
  const plots = () => layers(({ drawn }) => drawn);
  const data = scratchFolder();
  function writeDem(file) {
    const tilt = pick([2, 3, 5, 7]);
    fs.copyFileSync(rasterFile(rowsOf(8, 8, (column, row) => tilt * column + row)), file);
    return file;
  }

  /** The test's own record, by run: for each parameter, the layer that was chosen and its maker. */
  const recipes = new Map();
  /** By a run's time and a layer's id, the CRS that was declared when it ran. */
  const declaredThen = new Map();
  const crsOf = (run, { id }) =>
    app.layer(id) ? app.layer(id).source.crs : declaredThen.get(run.startedAt + id);

  async function freshRun(run) {
    const [params, declared] = [{}, {}];
    for (const [name, chosen] of Object.entries(recipes.get(run.id))) {
      const maker = store.project.runs.find(({ id }) => id === chosen.origin?.run);
      expect(Boolean(maker), "a current result's maker is there").toBe(Boolean(chosen.origin));
      const file = maker
        ? (await freshRun(maker)).outputs.raster.path
        : (app.layer(chosen.id)?.source.path ?? run.params[name]);
      params[name] = file;
      declared[file] = crsOf(run, chosen);
    }
    const place = { outputs: scratchFolder(), scratch: scratchFolder(), cwd: data, declared };
    return (await execute(await loadTool(run.tool), params, place)).result;
  }

  async function run(tool, shapes) {
    const chosen = { raster: pick(rasters()), [shapes]: pick(plots()) };
    if (!chosen.raster || !chosen[shapes]) return;
    const { id } = await app.run(tool, { raster: chosen.raster.id, [shapes]: chosen[shapes].id });
    recipes.set(id, chosen);
  }

  const saveElsewhere = () => app.saveAs(path.join(scratchFolder(), "site.thalweg"));
  async function expectToReopen() {
    const { project } = await app.host.invoke("host.openProject", { path: store.file.path });
    expect(project).toEqual(store.snapshot().project);
    const health = await app.host.invoke("host.health", { project });
    expect(health).toMatchObject({ missing: [], stale: await app.stale() });
  }

  const withOne = (items, work) => () => items().length > 0 && work(pick(items()));
  const runs = () => store.project.runs;
  const actions = {
    add: () =>
      app.add("DEM", { kind: "raster", path: writeDem(path.join(data, `${dice.length}.tif`)) }),
    draw: () => app.drawSquare(pick([3, 4, 5])),
    clip: () => run("geo.clip", "polygon"),
    zonal: () => run("geo.zonal", "zones"),
    editPlot: withOne(plots, ({ id }) => app.drawSquare(pick([3, 4, 5, 6]), id)),
    editFile: withOne(
      () => rasters().filter(({ origin }) => !origin),
      ({ source }) => writeDem(source.path),
    ),
    declare: withOne(
      () => [...rasters(), ...plots()],
      ({ id }) => app.declare(id, pick(CRSS)),
    ),
    removeRun: withOne(runs, (each) => app.act(each, "Remove this run")),
    removeLayer: withOne(rasters, ({ id }) =>
      store.edit("Remove", (draft) => void (draft.layers = layers((each) => each.id !== id))),
    ),
    recompute: () => app.jobs.recompute(),
    recomputeOne: withOne(runs, ({ id }) => app.jobs.recompute(id)),
    undo: store.undo,
    redo: store.redo,
    save: () => app.lifecycle.save().then(expectToReopen),
    saveAs: () => saveElsewhere().then(expectToReopen),
    async move() {
      const folder = path.dirname(store.file.path);
      fs.renameSync(folder, `${folder}-moved`);
      await app.saveAs(path.join(`${folder}-moved`, "site.thalweg"));
      await expectToReopen();
    },
  };

  await saveElsewhere();
  const often = ["clip", "zonal", "editPlot", "declare", "declare", "recompute", "undo"];
  const names = Array.from({ length: STEPS }, () => pick([...Object.keys(actions), ...often]));
  let compared = 0;
  for (const [step, name] of ["add", "draw", "clip", "zonal", ...names].entries()) {
    const before = runs();
    try {
      await actions[name]();
    } catch (error) {
      const mayRefuse = /^(recompute|clip|zonal)/.test(name) && error instanceof Refusal;
      if (!mayRefuse) throw error;
    }
    for (const each of runs()) {
      const earlier = before.find(({ id }) => id === each.id) ?? each;
      for (const chosen of Object.values(recipes.get(each.id))) {
        const key = each.startedAt + chosen.id;
        if (!declaredThen.has(key)) declaredThen.set(key, crsOf(earlier, chosen));
      }
    }
    const stale = await app.stale();
    for (const each of runs().filter(({ id }) => !stale.includes(id))) {
      expect(contentOf(each), `step ${step}, ${name}`).toEqual(contentOf(await freshRun(each)));
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(10);
});
