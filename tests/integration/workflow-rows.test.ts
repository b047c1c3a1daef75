import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { JobRunner } from "../../app/engine/jobs/runner.ts";
import { Transformer } from "../../app/io/crs/transform.ts";
import { openVector, writeVector } from "../../app/io/vector/index.ts";
import { rectangleOf } from "../../app/math/geometry/geometry.ts";
import { filesIn, PATIENTLY, startThalweg, thalweg } from "../support/command.ts";
import { valleyFile } from "../support/erosion-model.ts";
import { scratchFile, scratchFolder } from "../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../support/run-tool.ts";
import { resultRows, surveysToCompare } from "../support/workflow-rows.ts";

const runner = new JobRunner();
afterAll(() => runner.dispose());

async function overRows(steps, inputs, params) {
  const out = path.join(scratchFolder(), "out");
  const workflow = { version: 1, inputs: Object.fromEntries(inputs.map((n) => [n, {}])), steps };
  const execution = await runner.run({ tool: "workflow.own-t:each", workflow, params }, { out });
  return { ...execution.result, inputs: execution.inputs, out, rows: resultRows(out) };
}

const surface = (height, name?) => rasterFile(rowsOf(20, 20, height), { name });
const TO_DEGREES = new Transformer("EPSG:32633", "EPSG:4326");
const layerInDegrees = (geometries) =>
  writeVector(
    path.join(scratchFolder(), "sites.gpkg"),
    { crs: "EPSG:4326", fields: [{ name: "name", type: "text" }] },
    geometries.map((geometry, i) => ({
      geometry: geometry && TO_DEGREES.geometry(geometry),
      attributes: { name: `site ${"abc"[i]}` },
    })),
  );

test("rows equal the steps run singly, and a bad cell refuses only its own row", async () => {
  const before = surface((c, r) => c + r / 10);
  const after = surface((c, r) => c + r / 10 + Math.sin(c * r), "later.tif");
  const each = path.join(path.dirname(after), "sites.csv");
  const lines = ["007;later.tif;0,25", "008;later.tif;", "009;gone.tif;0,5", "010;later.tif;deep"];
  fs.writeFileSync(each, ["refused;After;min_change (cm)", ...lines].join("\n"));
  const extent = [500002, 5200002, 500012, 5200012];
  const steps = {
    change: {
      tool: "geo.dem-difference",
      params: {
        before: { $output: "area.raster" },
        after: { $input: "after" },
        minChange: { $input: "minChange" },
      },
    },
    area: { tool: "geo.clip", params: { raster: before, extent } },
  };
  const run = await overRows(steps, ["after", "minChange"], { each, minChange: 0.75 });
  expect(run.values).toEqual({ rows: 4, refused: 2 });
  expect(run.rows.map((row) => Object.values(row).slice(0, 3).join(";"))).toEqual(lines);

  const area = await runTool("geo.clip", steps.area.params);
  for (const [row, minChange] of [0.25, 0.75].entries()) {
    const params = { before: area.paths.raster, after, minChange };
    const { values } = await runTool("geo.dem-difference", params);
    for (const [name, value] of Object.entries(values))
      expect(run.rows[row][`change.${name}`] ?? "", name).toBe(String(value ?? ""));
    expect(run.rows[row]["area.mean"]).toBe(String(area.values.mean));
  }
  expect(run.rows.map((row) => row.refused_2)).toEqual([
    "",
    "",
    expect.stringContaining("gone.tif"),
    expect.stringContaining("deep"),
  ]);
  expect(run.rows.map((row) => row.folder)).toEqual(["1-007", "2-008", "", ""]);
  expect([...new Set(filesIn(run.out).map(path.dirname))]).toEqual([
    "1-007/change",
    "2-008/change",
    "all-rows/area",
    ".",
  ]);
  expect(run.inputs.sort()).toEqual([before, after, each].sort());
  expect(run.warnings.join()).toMatch(/is in cm, but .* is in height units/);
});

test("points in degrees become outlets in the CRS of a step's output, and are mapped", async () => {
  const valley = (c, r) => Math.abs(c - 10) + (40 - r) / 10;
  const dem = rasterFile(rowsOf(21, 40, valley), { transform: [500000, 10, 0, 5200400, 0, -10] });
  const outlets = [5200205, 5200055].map((y) => [500105, y]);
  const points = outlets.map((coordinates) => ({ type: "Point", coordinates }));
  const basin = { dem: { $output: "area.raster" }, riverThresholdHa: 0.5 };
  const steps = {
    area: { tool: "geo.clip", params: { raster: dem, extent: [500000, 5200000, 500210, 5200400] } },
    basin: { tool: "catchment.delineate", params: { ...basin, outlet: { $input: "outlet" } } },
  };
  const run = await overRows(steps, ["outlet"], { each: layerInDegrees([...points, null]) });

  const areas = [];
  for (const outlet of outlets)
    areas.push((await runTool("catchment.delineate", { ...basin, dem, outlet })).values.areaHa);
  expect(areas[1]).toBeGreaterThan(areas[0]);
  const { path: file, style } = run.outputs.features;
  expect(style).toMatchObject({ field: "basin.areaHa", unit: "ha" });
  const features = [...(await openVector(file)).features()];
  expect(features.map(({ attributes }) => attributes)).toMatchObject([
    { name: "site a", "basin.areaHa": areas[0], refused: null },
    { name: "site b", "basin.areaHa": areas[1], refused: null },
    { name: "site c", "basin.areaHa": null, refused: expect.stringContaining("no place") },
  ]);
  expect(features[0].geometry).toEqual(TO_DEGREES.geometry(points[0]));
});

test("erosion is shown in tonnes, as by a single run, and is also kept as it is returned", async () => {
  const ini = valleyFile();
  const steps = { model: { tool: "erosion.run", params: { ini: { $input: "ini" } } } };
  const run = await overRows(steps, ["ini"], {
    each: scratchFile("models.csv", `site,ini\na,${ini}\n`),
  });
  const { values, figures } = await runTool("erosion.run", { ini });
  const shown = figures.find(({ label }) => label === "Erosion");
  expect(shown.value).toBeGreaterThan(0);
  expect(run.rows[0]).toMatchObject({
    "model.erosion": String(values.erosion),
    "model.erosion_t": String(shown.value),
  });
  expect(run.outputs.table.columns).toMatchObject({
    "model.erosion": { hidden: true },
    "model.erosion_t": { label: "Erosion (t)", leads: true },
  });
});

test("a polygon fills an input as a layer of its own, or as an extent", async () => {
  const raster = surface((c) => c);
  const boxes = [0, 10].map((x) => rectangleOf([500000.1 + x, 5200001, 500003.9 + x, 5200005]));
  const each = layerInDegrees(boxes);
  for (const input of ["polygon", "extent"]) {
    const recorded = input === "polygon" ? { layer: "the one that was recorded" } : {};
    const params = { raster, [input]: { $input: input }, ...recorded };
    const steps = { plot: { tool: "geo.clip", params } };
    const run = await overRows(steps, [input], { each, eachColumns: { [input]: "$shape" } });
    expect(run.rows.map((row) => row["plot.mean"])).toEqual(["1.5", "11.5"]);
  }
});

test("the run is refused if nothing varies, if a shared step is, or if all rows are", async () => {
  const raster = surface((c) => c);
  const clip = (params) => ({ tool: "geo.clip", params: { raster, ...params } });
  const steps = { plot: clip({ extent: { $input: "each" } }) };
  const run = (text, more) =>
    overRows({ ...steps, ...more }, ["each"], { eachRow: scratchFile("plots.csv", text) });
  await expect(run("plot,depth\na,1\n")).rejects.toThrow("all rows would give the same result");
  const elsewhere = 'plot,each\na,"0,0,1,1"\n';
  await expect(run(elsewhere)).rejects.toThrow(/^Step "plot": /);
  await expect(run(elsewhere, { all: clip({ extent: [0, 0, 1, 1] }) })).rejects.toThrow(
    /^Step "all": /,
  );
});

test.skipIf(process.platform === "win32")(
  "a killed run resumes, and repeats only the finished row whose file has changed",
  async () => {
    const study = surveysToCompare();
    // One row at a time, so that the last are still to do.
    const first = startThalweg(study.args, { cwd: study.cwd, env: { THALWEG_THREADS: "1" } });
    await expect.poll(study.finished, PATIENTLY).toContain(2);
    first.child.kill("SIGKILL");
    await first.done;
    expect(fs.existsSync(study.out)).toBe(false);

    study.mark([0, 1, 2]);
    study.raise("b", 7);
    expect((await thalweg(study.args, { cwd: study.cwd })).code).toBe(0);
    expect(study.marked()).toEqual(["1-a", "all-rows"]);
    expect(study.volumes()).toEqual([100, 700, 300, 400]);
    expect(fs.readdirSync(study.cwd)).toEqual(["out"]);
  },
);
