// Which column, or the feature's shape, fills each input of a workflow that runs over rows.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { sameJson } from "../../../common/form-values.ts";
import { listed } from "../../../common/numbers.ts";
import { isRequired } from "../../../common/param-rules.ts";
import { eachNames, NO_COLUMN, SHAPE } from "../../../common/workflows/each-spec.ts";
import { takesShape, usualShapeInput } from "../../../common/workflows/each-spec.ts";
import type { GeometryKind } from "../../../contract/geometry.ts";
import type { Params, ParamSpecs } from "../../../contract/param-spec.ts";
import { columnOf, findColumn } from "../../../io/table/columns.ts";
import { KIND_OF_TYPE } from "../../../math/geometry/geometry.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";

/** By input: a column's name, or `SHAPE`. An input that is the same for all rows has no entry. */
export type Sources = Record<string, string>;

export const hasShapes = (rows: RowsInput) =>
  rows.isTable ? rows.coordinates !== undefined : rows.geometries().some(Boolean);

/** Undefined for mixed shapes. */
function shapeKind(rows: RowsInput): GeometryKind | undefined {
  if (rows.isTable) return "point";
  const kinds = new Set(rows.geometries().flatMap((each) => (each ? KIND_OF_TYPE[each.type] : [])));
  const [kind] = kinds;
  return kinds.size === 1 && kind !== "mixed" ? kind : undefined;
}

/**
 * @param fixed the values that are given for all rows
 * @param chosen the user's own choices
 */
export function chooseSources(
  inputs: ParamSpecs,
  fixed: Params,
  chosen: Sources,
  rows: RowsInput,
  feedback: Feedback,
): Sources {
  const parameter = eachNames(inputs).columns;
  const refuse = (message: string): never => {
    throw new Refusal(message, parameter);
  };
  const named = (input: string) => `“${inputs[input].label}” ("${input}")`;
  const all = Object.keys(inputs);
  const unknown = Object.keys(chosen).find((input) => !all.includes(input));
  if (unknown !== undefined) {
    refuse(`The workflow has no input "${unknown}". Its inputs are: ${all.join(", ")}.`);
  }

  const columns = rows.table?.columns ?? rows.names.map(columnOf);
  const kind = shapeKind(rows);
  const sources: Sources = {};
  for (const [input, spec] of Object.entries(inputs)) {
    if (chosen[input] === NO_COLUMN) continue;
    if (chosen[input] === SHAPE) {
      if (!takesShape(spec, kind))
        refuse(`${named(input)} cannot take the ${kind ?? "shape"}s of ${rows.name}.`);
      sources[input] = SHAPE;
      continue;
    }
    const column = findColumn(rows.name, columns, { names: [input], chosen: chosen[input] });
    if (!column) continue;
    sources[input] = rows.names[columns.indexOf(column)];
    if (chosen[input] === undefined && !sameJson(fixed[input], spec.default)) {
      feedback.warn(
        `${named(input)} has a value for all rows, and also the column "${sources[input]}" in ${rows.name}. The value was used only where a cell is empty.`,
      );
    }
  }

  if (hasShapes(rows) && !Object.values(sources).includes(SHAPE)) {
    const filled = { ...fixed, ...chosen, ...sources };
    const usual = usualShapeInput(inputs, filled, kind);
    if (usual) sources[usual] = SHAPE;
  }
  const lacking = all.find(
    (input) => isRequired(inputs[input]) && (sources[input] ?? fixed[input]) === undefined,
  );
  if (lacking) {
    throw new Refusal(
      `${named(lacking)} is needed. Give it one value for all rows, or a column of ${rows.name}, which has: ${listed(rows.names, 20)}.`,
      lacking,
    );
  }
  if (Object.keys(sources).length === 0) {
    refuse(
      `Nothing in ${rows.name} fills an input, so all rows would give the same result. Choose a column or the shape for one of the inputs: ${all.join(", ")}.`,
    );
  }
  return sources;
}
