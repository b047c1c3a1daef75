import { expect, test } from "vitest";
import { emptyProject } from "../../../app/common/project-edits.ts";
import { checkParams } from "../../../app/common/validate.ts";
import { inputOffers } from "../../../app/common/workflows/input-offers.ts";
import { recordWorkflow } from "../../../app/common/workflows/record.ts";
import { recordedSteps } from "../../../app/common/workflows/recorded-steps.ts";
import { workflowSpec } from "../../../app/common/workflows/spec.ts";
import { buildCatalogue } from "../../../app/engine/registry.ts";

const tools = (await buildCatalogue()).flatMap((module) => module.tools);
const findTool = (id) => tools.find((tool) => tool.id === id);

/** A made-up run, whose outputs are `/results/ID/OUTPUT`. */
function runOf(id, tool, given, more = {}) {
  const { title, params, outputs } = findTool(tool);
  const folder = `/results/${id}`;
  return {
    ...{ id, tool, title, folder, values: {}, next: [], inputs: [] },
    params: checkParams(params, given).params,
    outputs: Object.fromEntries(
      Object.keys(outputs).map((name) => [name, { path: `${folder}/${name}` }]),
    ),
    ...more,
  };
}

/** Saves the last run with the ticks as they are offered, or with those that `isChosen` picks. */
function save(runs, { proposed, layers = [], isChosen = ({ ticked }) => ticked } = {}) {
  const project = { ...emptyProject(), runs, layers };
  const steps = recordedSteps(project, runs.at(-1), findTool);
  const offers = inputOffers(project, steps, proposed);
  const { workflow, values } = recordWorkflow("Study", steps, offers.filter(isChosen));
  const { params } = workflowSpec("workflow.own-1", workflow, findTool);
  const offer = (name) => offers.find((each) => each.name === name);
  return { ...workflow, workflow, values, params, offer };
}

const basin = runOf("a", "catchment.delineate", {
  dem: "/dem.tif",
  outlet: [10, 20],
  crs: "EPSG:32631",
  riverThresholdHa: 7,
});
const heights = runOf("b", "geo.zonal", { raster: "/dem.tif", zones: "/results/a/outline" });

test("the runs that led to a result become steps, and a file of two steps is one input", () => {
  const aside = runOf("x", "geo.contours", { raster: "/dem.tif", interval: 5 });
  const { steps, inputs, values, params } = save([basin, aside, heights]);
  expect(params.dem.label).toBe("Terrain model");
  expect(Object.keys(steps)).toEqual(["delineate", "zonal"]);
  expect(Object.keys(inputs)).toEqual(["dem", "outlet", "crs"]);
  expect(steps.delineate.params).toMatchObject({ dem: { $input: "dem" }, riverThresholdHa: 7 });
  expect(steps.zonal.params).toMatchObject({
    raster: { $input: "dem" },
    zones: { $output: "delineate.outline" },
  });
  expect(values).toEqual({ dem: "/dem.tif", crs: "EPSG:32631" });
});

test("the first site's file, outlet and CRS are no defaults, but a chosen setting is", () => {
  const { params, offer } = save([basin, heights], { isChosen: () => true });
  for (const name of ["dem", "outlet", "crs"]) expect(params[name].default).toBeUndefined();
  expect(offer("outlet").caution).toMatch(/place/);
  expect(params.riverThresholdHa.default).toBe(7);
});

test("what is not ticked stays as it was", () => {
  const { steps, inputs } = save([basin, heights], { isChosen: () => false });
  expect(inputs).toEqual({});
  expect(steps.delineate.params).toEqual(basin.params);
});

const survey = { points: "/a.csv", cellSize: 5, zColumn: "bed", crs: "EPSG:5684" };

test("an extent and a proposed cell size are inputs, and a typed cell size is not", () => {
  const grid = runOf("a", "geo.grid-points", { ...survey, extent: [0, 0, 9, 9] });
  const { params } = save([grid], { proposed: { gridPoints: { cellSize: 5 } } });
  expect(params.extent.default).toBeUndefined();
  expect(params.cellSize).toMatchObject({ default: 5, help: expect.stringMatching(/first site/) });
  expect(
    save([grid], { proposed: { gridPoints: { cellSize: 2 } } }).params.cellSize,
  ).toBeUndefined();
});

test("how a file was read is kept, and its CRS is not put on the next file", () => {
  const grid = runOf("a", "geo.grid-points", survey);
  const { params, values } = save([grid]);
  expect(params.points.fills).toMatchObject({ crs: "pointsCrs", zColumn: "pointsZColumn" });
  expect([params.pointsZColumn.default, params.pointsCrs.default]).toEqual(["bed", undefined]);
  expect(values.pointsCrs).toBe("EPSG:5684");
  expect(save([grid], { isChosen: () => false }).steps.gridPoints.params).toMatchObject(survey);
});

test("two runs of one tool share a setting, and their files are told apart", () => {
  const runs = [
    runOf("a", "geo.grid-points", survey),
    runOf("b", "geo.grid-points", { ...survey, points: "/b.csv" }, { name: "Second" }),
    runOf("c", "geo.dem-difference", { before: "/results/a/raster", after: "/results/b/raster" }),
  ];
  const { steps, params } = save(runs, { proposed: { gridPoints2: { cellSize: 5 } } });
  expect(steps.demDifference.params.after).toEqual({ $output: "gridPoints2.raster" });
  expect(steps.gridPoints2.params).toMatchObject({
    points: { $input: "points2" },
    crs: { $input: "points2Crs" },
    cellSize: { $input: "cellSize" },
  });
  expect(steps.gridPoints.params.cellSize).toEqual({ $input: "cellSize" });
  expect(params.points2.label).toMatch(/\(Second\)$/);
});

test("a list of tiles is one input, and two layers of one file are two", () => {
  const tiles = save([runOf("a", "cloud.merge", { cloud: ["/1.laz", "/2.laz"] })]);
  expect(tiles.steps.merge.params.cloud).toEqual({ $input: "cloud" });
  const layers = save([
    runOf("a", "geo.grid-points", { points: "/site.gpkg", layer: "soundings", cellSize: 1 }),
    runOf("b", "geo.zonal", { raster: "/results/a/raster", zones: "/site.gpkg", layer: "pools" }),
  ]);
  expect(layers.values).toMatchObject({ pointsLayer: "soundings", zonesLayer: "pools" });
  expect(layers.steps.zonal.params.zones).toEqual({ $input: "zones" });
});

const erosivity = (r, rFactor) => [
  runOf(
    "r",
    "catchment.erosivity",
    {},
    {
      values: { r },
      next: [{ tool: "catchment.prepare", params: { rFactor } }],
    },
  ),
  runOf("m", "catchment.prepare", { dtm: "/dem.tif", rFactor }),
];
const stepsOf = (runs) => recordedSteps({ ...emptyProject(), runs }, runs.at(-1), findTool);

test("a value that a next step passed on is a reference only where that is certain", () => {
  expect(stepsOf(erosivity(871.25, 871.25))[1].params.rFactor).toEqual({ $value: "erosivity.r" });
  const rounded = erosivity(871.26, 871.3);
  const [offer] = inputOffers(emptyProject(), stepsOf(rounded)).filter(({ caution }) => caution);
  expect(offer).toMatchObject({ name: "rFactor", ticked: true, keepsValue: false });
  const typed = erosivity(871.25, 871.25);
  typed[0].next = [];
  expect(stepsOf(typed).map(({ name }) => name)).toEqual(["prepare"]);
});

const runOfWorkflow = (runs, workflow, names) => ({
  ...{ id: "w", tool: "workflow.own-1", title: "Study", folder: "/results/w", workflow },
  steps: names && runs.map((run, i) => ({ ...run, name: names[i] })),
});

test("a run of a workflow is unfolded into the steps that are needed", () => {
  const whole = runOfWorkflow([basin, heights], save([basin, heights]).workflow, [
    "delineate",
    "zonal",
  ]);
  expect(save([whole]).steps).toEqual(save([basin, heights]).steps);
  const contours = runOf("c", "geo.contours", { raster: "/results/a/dem", interval: 5 });
  expect(Object.keys(save([whole, contours]).steps)).toEqual(["delineate", "contours"]);

  const steps = { rain: { params: {} }, model: { params: { rFactor: { $value: "rain.r" } } } };
  const linked = runOfWorkflow(erosivity(900, 900), { steps }, ["rain", "model"]);
  expect(stepsOf([linked])[1].params.rFactor).toEqual({ $value: "erosivity.r" });
});

test("a run over rows is refused, and its result is a file to later steps", () => {
  const rows = runOfWorkflow([], save([basin]).workflow);
  expect(() => save([rows])).toThrow(/Run the workflow for one row/);
  const later = runOf("z", "geo.zonal", { raster: "/dem.tif", zones: "/results/w/features.gpkg" });
  expect(save([rows, later]).offer("zones").caution).toMatch(/“Study” made it/);
});
