import { expect, test } from "vitest";
import { buildCatalogue } from "../../../app/engine/registry.ts";
import { listCandidates } from "../../../renderer/tools/candidates.ts";
import { proposeInputs } from "../../../renderer/tools/ranking.ts";

const tools = (await buildCatalogue()).flatMap((module) => module.tools);
const findTool = (id) => tools.find((tool) => tool.id === id);

/** Layers are given by name, as a kind or a geometry. A layer's name is also its id and its path. */
function propose(id, kinds, { selected = undefined, runs = [], held = {} } = {}) {
  const isShape = (kind) => ["point", "line", "polygon"].includes(kind);
  const layers = Object.entries(kinds).map(([name, kind]) => ({
    ...{ id: name, name },
    source: { path: name, kind: isShape(kind) ? "vector" : kind },
  }));
  const candidates = listCandidates({ layers, runs }, findTool).map((each) => ({
    ...each,
    geometry: each.kind === "vector" ? kinds[each.name] : undefined,
  }));
  const proposed = proposeInputs({ tool: findTool(id), candidates, selected, held });
  return Object.fromEntries(Object.entries(proposed).map(([name, { path }]) => [name, path]));
}

const run = (tool, params, outputs = {}) => ({
  ...{ tool, params },
  outputs: Object.fromEntries(
    Object.entries(outputs).map(([name, path]) => [
      name,
      { ...findTool(tool).outputs[name], path },
    ]),
  ),
});

test("a roughness raster gives way to the points that it was made from", () => {
  const runs = [run("roughness.map", { cloud: ["bed.xyz"] }, { sigma: "sigma" })];
  const layers = { sigma: "raster", "bed.xyz": "point" };
  const expected = { cloud: "bed.xyz" };
  expect(propose("roughness.spectrum", layers, { runs, selected: "sigma" })).toEqual(expected);
  expect(propose("roughness.spectrum", { sigma: "raster" }, { runs, selected: "sigma" })).toEqual(
    expected,
  );
});

test("a layer that is named for another input is not taken, though it is selected", () => {
  const layers = { buildings: "polygon", dem: "raster" };
  const selected = "buildings";
  expect(propose("catchment.prepare", layers, { selected })).toEqual({ dtm: "dem" });
  expect(propose("catchment.prepare", { ...layers, outline: "polygon" }, { selected })).toEqual({
    dtm: "dem",
    outline: "outline",
  });
});

test.each([
  ["bed-1", "bed-2"],
  ["t9", "t10"],
  ["cliff 2024-03", "cliff 2024-11"],
])("%s is earlier than %s, which was added last and is selected", (first, second) => {
  const layers = { [second]: "cloud", [first]: "cloud" };
  const proposed = (id) => propose(id, layers, { selected: second });
  expect(proposed("cloud.change")).toEqual({ before: first, after: second });
  expect(proposed("cloud.align")).toEqual({ reference: first, cloud: second });
});

test("dates that may begin with their day give no order", () => {
  const layers = { "15-03-2024": "cloud", "01-09-2024": "cloud" };
  expect(propose("cloud.change", layers)).toEqual({});
});

test.each(["survey_2020", "simulated"])("model and survey are told apart from %s", (selected) => {
  const layers = { survey_2020: "point", simulated: "point" };
  expect(propose("compare.validate", layers, { selected })).toEqual({
    model: "simulated",
    survey: "survey_2020",
  });
});

test("years put two DEMs in order, and without them only the selected one is taken", () => {
  const dated = { "DEM 2024": "raster", "DEM 2019": "raster" };
  expect(propose("geo.dem-difference", dated, { selected: "DEM 2024" })).toEqual({
    before: "DEM 2019",
    after: "DEM 2024",
  });
  const undated = { north: "raster", south: "raster" };
  expect(propose("geo.dem-difference", undated, { selected: "south" })).toEqual({
    before: "south",
  });
  expect(propose("geo.dem-difference", undated)).toEqual({});
});

test("a slope is no DEM, but a clipped DEM is", () => {
  const layers = { site: "raster", steep: "raster", part: "raster" };
  const runs = [
    run("geo.terrain", { dem: "site" }, { slope: "steep" }),
    run("geo.clip", { raster: "site" }, { raster: "part" }),
  ];
  const from = (selected) => propose("catchment.delineate", layers, { runs, selected });
  expect(from("steep")).toEqual({ dem: "site" });
  expect(from("part")).toEqual({ dem: "part" });
  expect(propose("forest.crowns", layers, { runs, selected: "site" })).toEqual({});
});

test("files that a run has read are proposed again, and its georeferenced cloud is not", () => {
  const given = { model: "bundle.out", track: "flight.log", dense: ["raw.las"] };
  const runs = [run("sfm.pipeline", given, { dense: "placed" })];
  expect(
    propose("sfm.georeference-track", { placed: "cloud" }, { runs, selected: "placed" }),
  ).toEqual({ model: "bundle.out", track: "flight.log" });
});

test("only the selection replaces what a dialog holds, and never with the tool's own result", () => {
  const layers = { one: "raster", two: "raster", part: "raster" };
  const state = {
    runs: [run("geo.clip", { raster: "one" }, { raster: "part" })],
    held: { raster: "one" },
  };
  expect(propose("geo.clip", layers, state)).toEqual({});
  expect(propose("geo.clip", layers, { ...state, selected: "part" })).toEqual({});
  expect(propose("geo.clip", layers, { ...state, selected: "two" })).toEqual({ raster: "two" });
});

test("half of a result's name is no match, and a raw cloud is not proposed for work on the map", () => {
  const prepared = [run("catchment.prepare", {}, { landUse: "Land use of the model" })];
  const layers = { "Land use of the model": "raster" };
  expect(propose("catchment.land-cover", layers, { runs: prepared })).toEqual({});
  const runs = [run("sfm.pipeline", { dense: ["raw.las"] }, { cameras: "Cameras" })];
  expect(propose("sfm.filter-noise", { Cameras: "point" }, { runs, selected: "Cameras" })).toEqual(
    {},
  );
});

test("the later survey is the one to align, though it is selected", () => {
  const clouds = { "bank 2010": "cloud", "bank 2023": "cloud" };
  expect(propose("cloud.align", clouds, { selected: "bank 2023" })).toEqual({
    reference: "bank 2010",
    cloud: "bank 2023",
  });
  const dems = { dem: "raster", resurvey: "raster" };
  expect(propose("geo.coregister", dems, { selected: "resurvey" })).toEqual({
    reference: "dem",
    dem: "resurvey",
  });
});

test("a survey as it was before aligning is not proposed as the later one", () => {
  const layers = { dem: "raster", resurvey: "raster", "Aligned DEM": "raster" };
  const runs = [
    run("geo.coregister", { reference: "dem", dem: "resurvey" }, { raster: "Aligned DEM" }),
  ];
  const after = (selected) => propose("river.budget", layers, { runs, selected }).after;
  expect([after("Aligned DEM"), after(undefined)]).toEqual(["Aligned DEM", undefined]);
});

test("a river's next steps get the soundings, the DEM and the centreline that they lack", () => {
  const layers = { dem: "raster", depth: "raster", soundings: "point", axis: "line", road: "line" };
  const runs = [run("river.centreline", { channel: "depth" }, { line: "axis" })];
  const held = { line: "axis" };
  expect(propose("river.grid", layers, { runs, held })).toEqual({ points: "soundings" });
  expect(propose("river.thalweg", layers, { runs, held })).toEqual({ dem: "dem" });
  const surveys = { before: "dem", after: "later" };
  expect(propose("river.budget", layers, { runs, held: surveys })).toEqual({ line: "axis" });
  runs.push(run("river.budget", surveys));
  expect(propose("river.budget", layers, { runs, held: surveys })).toEqual({});
});

test("the earlier DEM of one tool does not stand in for the earlier cloud of another", () => {
  const layers = { dem: "raster", "bank 2010": "cloud", "bank 2023": "cloud" };
  const runs = [run("river.budget", { before: "dem" })];
  expect(propose("cloud.change", layers, { runs })).toEqual({
    before: "bank 2010",
    after: "bank 2023",
  });
});
