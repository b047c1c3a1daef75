// A mesh as the model of a validation. It takes the parameters of the mesh tools, with a prefix.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { NextStep } from "../../contract/result.ts";
import { toJson } from "../../common/json.ts";
import { parseCrs } from "../../io/crs/crs.ts";
import { meshFileKind } from "../../io/mesh/index.ts";
import type { ModelOptions } from "../../io/mesh/model.ts";
import type { Grid } from "../../math/grid/grid.ts";
import { warnOfOtherUnits } from "../../sdk/inputs/heights.ts";
import { opened, sourceOf } from "../../sdk/inputs/input.ts";
import { openMeshInput, type MeshInput } from "../../sdk/inputs/mesh.ts";
import type { PointsInput } from "../../sdk/inputs/points.ts";
import { resultsParam, rolesParam, valueParams } from "../../sdk/meshes/params.ts";
import { writeMeshRaster } from "../../sdk/meshes/raster.ts";
import { isSigned, MeshValues, proposeDataset } from "../../sdk/meshes/values.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { modelValues } from "./point-inputs.ts";

const prefixed = (name: string) => `model${name[0].toUpperCase()}${name.slice(1)}`;

/** Points a refusal at the prefixed field. */
function rethrow(error: unknown): never {
  if (!(error instanceof Refusal) || !error.parameter) throw error;
  const name = prefixed(error.parameter);
  throw name in meshModelParams ? new Refusal(error.message, name) : error;
}

const options = {
  ...modelValues.options,
  help: "The simulated values, such as bed change: as points, or the model's own results file.",
  fills: { ...modelValues.options.fills, results: "modelResults" },
};

/** A mesh is recognised by its content, before the file is tried as points. */
export const pointsOrMeshParam = opened(
  p.path(["vector", "mesh"], options),
  async (path, scope): Promise<PointsInput | MeshInput> => {
    if (!(await meshFileKind(path))) return modelValues.open(path, scope);
    const crs = scope.stored<string>("crs");
    const use = {
      roles: scope.stored<ModelOptions["roles"]>("modelRoles"),
      fallbackCrs: crs === undefined ? undefined : parseCrs(crs),
    };
    return openMeshInput(sourceOf("mesh", path, options, scope), use, scope.context).catch(rethrow);
  },
);

export const isMesh = (model: PointsInput | MeshInput): model is MeshInput => "datasets" in model;

const usual = valueParams("model");
const ofMesh = <Param extends object>(param: Param): Param => ({
  ...param,
  whenGiven: "modelDataset",
});

export const meshModelParams = {
  modelDataset: p.dataset({
    label: "Dataset of a mesh",
    help: "If the model is a results file: a name in it, or depth, level, bed or velocity.",
    of: "model",
    optional: true,
  }),
  modelStatistic: ofMesh(usual.statistic),
  modelTime: ofMesh(usual.time),
  modelStartTime: ofMesh(usual.startTime),
  modelComponent: ofMesh(usual.component),
  modelWetOnly: ofMesh(usual.wetOnly),
  modelMinDepth: ofMesh(usual.minDepth),
  modelResults: resultsParam,
  modelRoles: ofMesh(rolesParam("model")),
};

type Given = Parsed<typeof meshModelParams> & { survey: PointsInput };

/** For a dialog. A survey with negative values is taken for the change of the bed. */
export function proposeQuantity(
  mesh: MeshInput,
  survey: PointsInput | undefined,
  { modelDataset, modelStatistic }: Partial<Pick<Given, "modelDataset" | "modelStatistic">>,
) {
  const isChange = modelStatistic === "difference" || (survey !== undefined && isSigned(survey.z));
  const bedMoves = (mesh.roles.bed?.times.length ?? 0) > 1;
  return isChange && bedMoves && modelDataset === undefined
    ? { modelDataset: "bed", modelStatistic: "difference" as const }
    : { modelDataset: proposeDataset(mesh) };
}

export function meshModel(mesh: MeshInput, given: Given, feedback: Feedback) {
  const { survey, modelDataset: dataset } = given;
  if (dataset === undefined) {
    const names = mesh.datasets.map(({ name }) => name).join(", ");
    throw new Refusal(
      `${mesh.name} is a mesh, so choose the dataset to compare ("modelDataset"). It has: ${names}.`,
      "modelDataset",
    );
  }
  const request = {
    dataset,
    statistic: given.modelStatistic,
    time: given.modelTime,
    startTime: given.modelStartTime,
    component: given.modelComponent,
    wetOnly: given.modelWetOnly,
    minDepth: given.modelMinDepth,
  };
  let values: MeshValues;
  try {
    values = new MeshValues(mesh, request, feedback);
  } catch (error) {
    rethrow(error);
  }
  warnOfOtherUnits({ name: mesh.name, crs: mesh.crs, unit: values.unit }, survey, feedback);
  values.warnOfOtherQuantity(survey.name, survey.z, feedback);

  const { xColumn, yColumn, layer, tableOptions } = survey.source;
  const atPoints: NextStep = {
    label: "Errors at the survey points",
    tool: "mesh.sample",
    params: toJson({
      ...request,
      mesh: mesh.source.path,
      results: given.modelResults,
      roles: given.modelRoles,
      crs: mesh.crs ?? undefined,
      points: survey.source.path,
      pointsCrs: survey.ownCrs ?? undefined,
      observedField: survey.field,
      ...{ xColumn, yColumn, layer, tableOptions },
    }),
  };
  return {
    atPoints,
    notes: values.notes(),
    /** With no unit, so that nothing is converted when the rasters are compared. */
    write(path: string, grid: Grid, progress: Feedback): void {
      try {
        writeMeshRaster(path, values, grid, { parameter: "model", unit: undefined }, progress);
      } catch (error) {
        rethrow(error);
      }
    },
  };
}
