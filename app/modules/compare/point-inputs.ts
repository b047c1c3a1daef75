// The two sets of points, a model's and a survey's, that a validation starts from.
import { crsParam, vectorParams } from "../../sdk/common-params.ts";
import type { Needs, Params } from "../../contract/param-spec.ts";
import { Refusal } from "../../common/errors.ts";
import { p } from "../../sdk/params.ts";
import { opened, resolveUse, sourceOf, type Scope } from "../../sdk/inputs/input.ts";
import { openPointsInput, type PointsInput } from "../../sdk/inputs/points.ts";
import { openLayerInput } from "../../sdk/inputs/layer.ts";
import type { RasterInput } from "../../sdk/inputs/raster.ts";
import { isVectorFile } from "../../io/vector/index.ts";
import { parseCrs } from "../../io/crs/crs.ts";

type Role = "model" | "survey";

const NEEDS = {
  survey: { map: "projected" },
  model: { with: "survey", compared: true },
} satisfies Record<Role, Needs>;

const READING_OPTIONS = ["field", "layer", "xColumn", "yColumn", "tableOptions"];

/** Each of the two has reading options of its own, and its messages name those. */
function rolePoints(
  role: Role,
  label: string,
  help: string,
  needs: Needs = NEEDS[role],
  keepStrays = false,
) {
  const renamed = (option: string) => `${role}${option[0].toUpperCase()}${option.slice(1)}`;
  const reworded = (message: string) =>
    message
      .replace(/(“(?:Easting|Northing) column)”/g, `$1 (${role})”`)
      .replaceAll("“Height column”", `“Value in the ${role}”`)
      .replaceAll("zColumn", renamed("field"))
      .replace(/[xy]Column|tableOptions/g, renamed);
  const fills = {
    crs: role === "survey" ? "crs" : "modelCrs",
    layer: renamed("layer"),
    xColumn: renamed("xColumn"),
    yColumn: renamed("yColumn"),
    zColumn: renamed("field"),
    tableOptions: renamed("tableOptions"),
  };
  const options = { label, help, geometry: "point", needs, fills } as const;
  const open = async (path: string, scope: Scope) => {
    const { context, stored } = scope;
    const { zColumn: field, ...source } = sourceOf("vector", path, options, scope);
    const crs = stored<string>("crs");
    const use = {
      ...(await resolveUse(options.needs, scope)),
      field,
      blended: true,
      keepStrays,
      fallbackCrs: crs === undefined ? undefined : parseCrs(crs),
    };
    const warn = (message: string) => context.warn(reworded(message));
    try {
      return await openPointsInput(source, use, { ...context, warn });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { message, parameter = "" } = error;
      const field = READING_OPTIONS.includes(parameter) ? renamed(parameter) : role;
      throw new Refusal(reworded(message), field);
    }
  };
  return { options, open, param: opened(p.path(["vector"], options), open) };
}

function pointParams(role: Role, label: string, help: string) {
  const { layer, xColumn, yColumn, tableOptions } = vectorParams(role);
  const own = <Param extends { label: string }>(param: Param): Param => ({
    ...param,
    label: `${param.label} (${role})`,
  });
  return {
    points: rolePoints(role, label, help).param,
    field: p.field({
      label: `Value in the ${role}`,
      help: "By default a table's height column, or the height of a layer's points.",
      of: role,
      numeric: true,
      optional: true,
    }),
    layer: own(layer),
    xColumn: own(xColumn),
    yColumn: own(yColumn),
    tableOptions: own(tableOptions),
  };
}

const model = pointParams("model", "Model points", "The simulated values, such as bed change.");
const survey = pointParams("survey", "Survey points", "The measured values. They set the area.");

export const pointInputParams = {
  model: model.points,
  modelField: model.field,
  survey: survey.points,
  surveyField: survey.field,
  crs: {
    ...crsParam,
    label: "Coordinate system of the points",
    help: "That of the survey, and of the model unless it has its own. Most tables do not state it.",
    advanced: false,
  },
};

export const pointReadingParams = {
  modelCrs: {
    ...crsParam,
    label: "Coordinate system of the model",
    help: "If it differs from the survey's. The model's points are then transformed.",
  },
  modelLayer: model.layer,
  modelXColumn: model.xColumn,
  modelYColumn: model.yColumn,
  modelTableOptions: model.tableOptions,
  surveyLayer: survey.layer,
  surveyXColumn: survey.xColumn,
  surveyYColumn: survey.yColumn,
  surveyTableOptions: survey.tableOptions,
};

export const modelValues = rolePoints(
  "model",
  "Model",
  "The simulated values, as points or a raster.",
);

/** For a comparison at the survey's points, which measures no lengths and keeps every point. */
export const surveyPointParams = {
  ...pointInputParams,
  model: opened(
    p.path(["vector", "raster"], modelValues.options),
    async (path, scope): Promise<PointsInput | RasterInput> => {
      if (isVectorFile(path)) return modelValues.open(path, scope);
      const options = {
        ...modelValues.options,
        fills: { crs: "modelCrs" },
        band: "band",
        blended: true,
      };
      return (await openLayerInput(path, options, scope)) as RasterInput;
    },
  ),
  survey: rolePoints("survey", "Survey points", "The measured values.", { map: "placed" }, true)
    .param,
};

/** The choices of how to read the two sets of points, for a next step that reads them again. */
export function readingChoices(given: object): Params {
  const names = ["crs", "modelField", "surveyField", ...Object.keys(pointReadingParams)];
  return Object.fromEntries(Object.entries(given).filter(([name]) => names.includes(name)));
}
