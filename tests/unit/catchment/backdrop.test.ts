import { expect, test } from "vitest";
import { addLayer, contextLayer, emptyProject } from "../../../app/common/project-edits.ts";

test("the rivers over a result get a layer of their own, since the land use would hide it", () => {
  const project = emptyProject();
  const source = { kind: "raster", path: "/model/parcels_landuse.rst" };
  const landUse = addLayer(project, { name: "Land use of the model", source });
  const rivers = { label: "Rivers", source, place: "above" };
  expect(contextLayer(project, rivers)).not.toBe(landUse);
  contextLayer(project, rivers);
  expect(project.layers).toHaveLength(2);
});
