// Points with one value each, in columns, from a table or a layer.
import type { Crs } from "../../contract/data.ts";
import { baseName, isTableFile } from "../../common/paths.ts";
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { pointsOf } from "../../math/geometry/geometry.ts";
import { declaredCrs } from "../crs/crs.ts";
import { transformerOnto } from "../crs/transform.ts";
import { isNumeric } from "./fields.ts";
import { openVector, type VectorOptions, type VectorUse } from "./layer.ts";
import { fieldNameOf, openPointTable } from "./point-table.ts";

export interface PointSet {
  /** The file's name, for messages. */
  name: string;
  crs: Crs | null;
  x: Float64Array;
  y: Float64Array;
  /** The values, which are all 0 where none were read. */
  z: Float64Array;
  /** The number of each point's row in its table, or of its feature in its layer. */
  rows: Uint32Array;
  rowNoun: "row" | "feature";
  /** The field that the values come from, unless they are the heights of a layer's points. */
  field?: string;
  unit?: string;
  /** The rows or features that were left out for lack of a position or a value. */
  skipped: number;
}

/** `field` is by default a table's height column, or the heights of a layer's points. */
type Options = VectorOptions & { field?: string };
/** With `optional`, values are read and needed only if the file has them. */
export type PointValues = "required" | "optional" | "none";

function fromTable(
  path: string,
  options: Options,
  values: PointValues,
  feedback: Feedback,
): PointSet {
  const name = baseName(path);
  const points = openPointTable(path, options, feedback);
  const { table } = points;
  const chosen =
    options.field && table.column({ names: [], chosen: options.field, parameter: "field" });
  const column = values === "none" ? undefined : chosen || points.z;
  const { x, y, data } = points.read({
    needed: [column],
    z: values === "required" && !column ? "needed" : undefined,
  });
  return {
    name,
    crs: declaredCrs(points.crs, options.crs, name, feedback),
    x,
    y,
    z: column ? data.numbers(column).slice() : new Float64Array(x.length),
    rows: data.rows,
    rowNoun: "row",
    field: column && fieldNameOf(points, column),
    unit: column && data.unit(column),
    skipped: data.skipped,
  };
}

async function fromLayer(
  path: string,
  options: Options,
  values: PointValues,
  feedback: Feedback,
): Promise<PointSet> {
  const layer = await openVector(path, options, { feedback });
  const { name, crs } = layer;
  if (layer.geometry === "line" || layer.geometry === "polygon") {
    throw new Refusal(
      `${name} holds ${layer.geometry}s. Choose a table or layer of points.`,
      "points",
    );
  }
  const wanted = values === "none" ? undefined : options.field;
  const field = wanted && layer.field(wanted, { numeric: true, parameter: "field" }).name;
  const byHeight = values !== "none" && !field && layer.shape.hasZ;
  if (values === "required" && !field && !byHeight && layer.count > 0) {
    const numeric = layer.fields.filter(isNumeric).map((one) => `"${one.name}"`);
    throw new Refusal(
      `The points of ${name} have no heights. Choose the field with their values: ${numeric.join(", ") || "it has no numeric one"}.`,
      "field",
    );
  }

  const columns: number[][] = [[], [], [], []];
  let skipped = 0;
  for (const { geometry, attributes, index } of layer.features()) {
    const before = columns[0].length;
    for (const [x, y, height] of pointsOf(geometry)) {
      const value = field ? attributes[field] : byHeight ? height : 0;
      if (Number.isFinite(value))
        [x, y, value as number, index + 1].forEach((one, i) => columns[i].push(one));
    }
    if (columns[0].length === before) skipped++;
    feedback.progress(index / layer.count);
  }
  if (skipped > 0) {
    feedback.warn(`${name}: ${counted(skipped, "feature")} skipped, with no point or no value.`);
  }
  const [x, y, z] = columns.slice(0, 3).map((column) => Float64Array.from(column));
  return {
    name,
    crs,
    x,
    y,
    z,
    rows: Uint32Array.from(columns[3]),
    rowNoun: "feature",
    field,
    skipped,
  };
}

/** Refuses a file with no usable point. */
export async function readPoints(
  path: string,
  options: Options = {},
  { values = "required", toCrs, feedback = silent }: VectorUse & { values?: PointValues } = {},
): Promise<PointSet> {
  const points = await (isTableFile(path) ? fromTable : fromLayer)(path, options, values, feedback);
  const { name, crs, x, y } = points;
  if (x.length === 0) {
    throw new Refusal(
      `${name} has no usable point: none has both a position and a value. Check that it is the right file, and the right columns.`,
      "points",
    );
  }
  if (toCrs !== undefined) transformerOnto(crs, toCrs, name, feedback)?.coordinates(x, y);
  return { ...points, crs: toCrs ?? crs };
}
