// A workflow over the rows of a table or the features of a layer, declared as a tool.
import type { GeometryKind } from "../../contract/geometry.ts";
import type { Params, ParamSpec, ParamSpecs } from "../../contract/param-spec.ts";
import type { ToolSpec } from "../../contract/tool.ts";
import { inputOf, isRequired } from "../param-rules.ts";
import { tableOptionsSpec } from "../table-options.ts";

const ENDING = ":each";

export const eachId = (workflowId: string) => workflowId + ENDING;

/** The id of the workflow that this id runs over rows, if it does so. */
export function workflowOfEach(id: string): string | undefined {
  return id.startsWith("workflow.") && id.endsWith(ENDING)
    ? id.slice(0, -ENDING.length)
    : undefined;
}

/** In place of a column's name: the feature's shape fills the input. */
export const SHAPE = "$shape";
/** In place of a column's name: no column fills the input, though one has its name. */
export const NO_COLUMN = "";

/**
 * The names of the parameters that a run over rows adds. They are `each`, `eachColumns` and so on,
 * with a longer start if the workflow has an input of such a name.
 * @param inputs the workflow's `inputs`, or the `params` of its plain spec
 */
export function eachNames(inputs: object) {
  for (let start = "each"; ; start += "Row") {
    const names = {
      rows: start,
      columns: `${start}Columns`,
      layer: `${start}Layer`,
      encoding: `${start}Encoding`,
      crs: `${start}Crs`,
      xColumn: `${start}XColumn`,
      yColumn: `${start}YColumn`,
      tableOptions: `${start}TableOptions`,
    };
    if (!Object.values(names).some((name) => Object.hasOwn(inputs, name))) return names;
  }
}

/** Whether a feature can fill an input: as a point, as its vertices, as its extent or as a layer. */
export function takesShape(spec: ParamSpec, kind?: GeometryKind): boolean {
  const fits = (wanted?: GeometryKind) => !kind || !wanted || kind === wanted;
  if (spec.kind === "point") return fits("point");
  if (spec.kind === "points") return fits(spec.shape === "points" ? "point" : spec.shape);
  if (spec.kind === "extent") return kind !== "point";
  const input = inputOf(spec);
  return input !== undefined && input.accepts.includes("vector") && fits(input.geometry);
}

/**
 * The input that takes the shape if none is chosen: the only required one that can. Failing that,
 * points go to the only input that is a point, such as an outlet.
 * @param filled has an entry for each input that has a value or a column
 */
export function usualShapeInput(
  inputs: ParamSpecs,
  filled: Params,
  kind?: GeometryKind,
): string | undefined {
  const able = Object.keys(inputs).filter(
    (name) => filled[name] === undefined && takesShape(inputs[name], kind),
  );
  const required = able.filter((name) => isRequired(inputs[name]));
  const found =
    required.length > 0 ? required : able.filter((name) => inputs[name].kind === "point");
  return found.length === 1 ? found[0] : undefined;
}

function ownParams(inputs: ParamSpecs): ParamSpecs {
  const { rows, columns, ...fills } = eachNames(inputs);
  const folded = { optional: true, advanced: true };
  return {
    [rows]: {
      kind: "input",
      accepts: ["vector", "table"],
      label: "For each row of",
      help: "A table or a layer. The workflow runs once for each of its rows or features.",
      fills,
    },
    [columns]: {
      kind: "record",
      label: "Inputs from columns",
      help: `The column that fills each input, or ${SHAPE} for the feature's shape. By default the column of the input's name.`,
      keyLabel: "Input",
      labels: Object.fromEntries(Object.entries(inputs).map(([name, { label }]) => [name, label])),
      value: {
        kind: "text",
        label: "Column",
        labels: { [SHAPE]: "each row's place on the map", [NO_COLUMN]: "no column" },
      },
      optional: true,
    },
    [fills.layer]: {
      kind: "text",
      label: "Layer in the file of rows",
      help: "For a file with several layers. By default the first.",
      ...folded,
    },
    [fills.encoding]: {
      kind: "text",
      label: "Text encoding of the rows",
      help: "For a shapefile whose accents come out wrong, such as windows-1251.",
      ...folded,
    },
    [fills.crs]: {
      kind: "crs",
      label: "Coordinate system of the rows",
      help: "Declares what their coordinates are in, in place of the file's own.",
      ...folded,
    },
    [fills.xColumn]: {
      kind: "field",
      of: rows,
      label: "Easting column of the rows",
      help: "In a table: x, easting or longitude by default.",
      ...folded,
    },
    [fills.yColumn]: {
      kind: "field",
      of: rows,
      label: "Northing column of the rows",
      help: "In a table: y, northing or latitude by default.",
      ...folded,
    },
    [fills.tableOptions]: { ...tableOptionsSpec(rows), label: "How to read the table of rows" },
  };
}

const HELP = [
  "Each row's cells fill the inputs that have columns. An empty cell takes the value that is given for all rows, or else the default. A file's path starts from the table's folder, and a point or a list is written with commas between its numbers.",
  "A feature's shape can fill an input too: as a point, as an extent, or as a layer of that feature alone. It is transformed to the coordinate system that the step works in.",
  "The result is one table with a row for each, joined to the features if there are any. A refused row says why, and the others go on. A step that is the same for all rows runs once.",
];

/** @param spec that of the workflow, whose parameters are its inputs */
export function eachSpec(spec: ToolSpec): ToolSpec {
  const inputs = Object.entries(spec.params).map(
    ([name, { neededIfShown: _, ...input }]): [string, ParamSpec] => [
      name,
      { ...input, optional: true },
    ],
  );
  return {
    id: eachId(spec.id),
    title: `${spec.title}, for each row`,
    summary: spec.summary,
    help: [spec.help, ...HELP].join("\n\n"),
    citations: spec.citations,
    params: { ...Object.fromEntries(inputs), ...ownParams(spec.params) },
    values: {
      rows: { label: "Rows", headline: true },
      refused: { label: "Refused", headline: true },
    },
    outputs: {
      features: { label: "Results by feature", kind: "vector", show: true },
      table: { label: "Table of results", kind: "table", show: true, leads: true },
    },
    inPieces: true,
    assists: [],
  };
}
