// The two sets of points, a model's and a survey's, that a validation starts from.
import { crsParam, vectorParams } from "../../sdk/common-params.ts";
import { Refusal } from "../../common/errors.ts";
import { silent } from "../../common/feedback.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { openVector, readPoints, type PointSet, type VectorUse } from "../../io/vector/index.ts";

type Role = "model" | "survey";

function pointParams(role: Role, label: string, help: string) {
  const { layer, xColumn, yColumn, tableOptions } = vectorParams(role);
  const own = <Param extends { label: string }>(param: Param): Param => ({
    ...param,
    label: `${param.label} (${role})`,
  });
  return {
    points: p.vector({
      label,
      help,
      geometry: "point",
      fills: {
        crs: role === "survey" ? "crs" : "modelCrs",
        layer: `${role}Layer`,
        xColumn: `${role}XColumn`,
        yColumn: `${role}YColumn`,
        zColumn: `${role}Field`,
        tableOptions: `${role}TableOptions`,
      },
    }),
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

type Given = Partial<Parsed<typeof pointInputParams & typeof pointReadingParams>>;

/** Reads one of the two, in its own CRS or in `toCrs`. Messages name that one's parameters. */
export async function readRole(
  role: Role,
  path: string,
  given: Given,
  { toCrs, feedback = silent }: VectorUse = {},
): Promise<PointSet> {
  const options = {
    field: given[`${role}Field`],
    layer: given[`${role}Layer`],
    xColumn: given[`${role}XColumn`],
    yColumn: given[`${role}YColumn`],
    tableOptions: given[`${role}TableOptions`],
  };
  const renamed = (option: string) => `${role}${option[0].toUpperCase()}${option.slice(1)}`;
  const reworded = (message: string) =>
    message.replaceAll("zColumn", renamed("field")).replace(/[xy]Column|tableOptions/g, renamed);
  const warn = (message: string) => feedback.warn(reworded(message));
  try {
    let { crs } = given;
    if (role === "model") {
      crs =
        given.modelCrs ?? (crs && (await openVector(path, options)).crs === null ? crs : undefined);
    }
    return await readPoints(path, { ...options, crs }, { toCrs, feedback: { ...feedback, warn } });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { message, parameter = "" } = error;
    throw new Refusal(reworded(message), parameter in options ? renamed(parameter) : role);
  }
}
