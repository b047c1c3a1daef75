// The mesh that every tool here starts from, and how it is read.
import type { Needs, Params } from "../../contract/param-spec.ts";
import { crsParam } from "../../sdk/common-params.ts";
import { meshInput, type MeshInput } from "../../sdk/inputs/mesh.ts";
import { resultsParam, rolesParam } from "../../sdk/meshes/params.ts";

export const MODEL_TAGS = [
  "telemac",
  "selafin",
  "hec-ras",
  "delft3d",
  "ugrid",
  "basement",
  "2dm",
  "tuflow",
  "hydro_as",
  "srh-2d",
  "mdal",
];

export const meshParam = (map: Needs["map"]) =>
  meshInput({
    label: "Model results",
    help: "A file of TELEMAC, HEC-RAS, Delft3D FM or BASEMENT, or a 2dm mesh.",
    needs: { map },
    fills: { results: "results", crs: "crs" },
    roles: "roles",
  });

export const readingParams = {
  results: resultsParam,
  crs: { ...crsParam, label: "Coordinate system of the mesh" },
  roles: rolesParam("mesh"),
};

/** For a next step that reads the mesh in the same way. */
export function sameMesh(given: {
  mesh: MeshInput;
  results?: string[];
  crs?: string;
  roles?: object;
}) {
  const { mesh, results, crs, roles } = given;
  const entries = Object.entries({ mesh: mesh.source.path, results, crs, roles });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Params;
}
