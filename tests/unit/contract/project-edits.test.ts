import { expect, test } from "vitest";
import { addLayer, contextLayer, emptyProject } from "../../../app/common/project-edits.ts";
import { vectorStyling } from "../../../app/graphics/map/vector-styling.ts";

test.each([
  [{ layer: "rivers" }, { layer: "survey" }],
  [{ tableOptions: { sheet: "2019" } }, { tableOptions: { sheet: "2024" } }],
])("a result's context is not taken for another part of the same file: %j", (other, own) => {
  const project = emptyProject();
  const file = { kind: "vector", path: "/data/site" };
  const first = addLayer(project, { name: "Other", source: { ...file, ...other } });
  const style = { kind: "vector", field: "z" };
  const context = { label: "Points", source: { ...file, ...own }, style, place: "above" };
  const layer = contextLayer(project, context);
  expect([layer.source, first.style]).toEqual([context.source, undefined]);
  expect(contextLayer(project, context)).toBe(layer);
});

test("any six vector layers in a row differ in colour", () => {
  const project = emptyProject();
  const source = { kind: "vector", path: "/data/site" };
  const colours = Array.from({ length: 30 }, () => {
    const layer = addLayer(project, { name: "Shapes", source });
    return vectorStyling.defaultScale(layer).colour;
  });
  for (let i = 0; i + 6 <= colours.length; i++)
    expect(new Set(colours.slice(i, i + 6)).size).toBe(6);
});

const raster = { kind: "raster", path: "/data/map.tif" };

test("two bands of one file are two layers side by side", () => {
  const project = emptyProject();
  const [first, second] = [1, 2].map((band) => {
    const style = { kind: "raster", band };
    return contextLayer(project, { label: "Map", source: raster, style, place: "beside" });
  });
  expect([first.style.band, second.style.band]).toEqual([1, 2]);
});

test("what a result lays over itself is not taken for the whole of that raster", () => {
  const rivers = { label: "Rivers", source: raster, place: "above" };
  const cover = { label: "Land cover", source: raster, place: "beside" };
  const project = { ...emptyProject(), runs: [{ context: [rivers, cover] }] };
  const names = [rivers, cover, rivers, cover].map((each) => contextLayer(project, each).name);
  expect(names).toEqual(["Rivers", "Land cover", "Rivers", "Land cover"]);
});
