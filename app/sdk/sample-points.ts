// Puts the rows of a table of samples on the map, where the table says where they were taken.
import { columnParam } from "./common-params.ts";
import type { Crs } from "../contract/data.ts";
import { counted } from "../common/numbers.ts";
import { Refusal } from "../common/errors.ts";
import type { Feedback } from "../common/feedback.ts";
import type { Field, FieldValue } from "../contract/geometry.ts";
import { warnOfStrays } from "./inputs/points.ts";
import type { TableInput } from "./inputs/table.ts";
import { findStrays } from "../math/geometry/strays.ts";
import { p } from "./params.ts";
import { isGeographic, parseCrs, WGS84 } from "../io/crs/crs.ts";
import {
  crsBeside,
  findCoordinates,
  type Coordinates,
  type Table,
  type TableData,
} from "../io/table/index.ts";
import { VectorWriter } from "../io/vector/index.ts";

export const coordinateParams = (of: string) => ({
  xColumn: columnParam(of, "Easting column", "By default x, easting or longitude."),
  yColumn: columnParam(of, "Northing column", "By default y, northing or latitude."),
});

/** For a tool that can do without places. */
export const placeParams = (of: string) => ({
  ...coordinateParams(of),
  crs: p.crs({
    label: "Coordinate system",
    help: "If the table has coordinates, this puts the results on the map.",
    optional: true,
  }),
});

export interface PlaceParams {
  xColumn?: string;
  yColumn?: string;
  crs?: string;
}

/** By row of the table's data. NaN where a row has no place. */
export interface Places {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  crs: Crs;
}

const firstNotInDegrees = (x: Float64Array, y: Float64Array) =>
  x.findIndex((east, i) => Math.abs(east) > 360 || Math.abs(y[i]) > 90);

function requireCoordinates(table: Table, params: PlaceParams): Coordinates {
  const found = findCoordinates(table, params);
  if (found) return found;
  throw new Refusal(
    `${table.label} has no coordinates: no columns x and y, easting and northing, or lon and lat. ` +
      'Choose the Easting column ("xColumn") and the Northing column ("yColumn").',
    "xColumn",
  );
}

/** Rows at one position count once, since a profile or a sieved sample has many. */
function checkStrays({ table, rows }: TableData, { x, y }: Places, feedback: Feedback): void {
  const byPosition = new Map<string, number>();
  for (let i = x.length - 1; i >= 0; i--) {
    if (!Number.isNaN(x[i] + y[i])) byPosition.set(`${x[i]} ${y[i]}`, i);
  }
  const firsts = [...byPosition.values()].sort((a, b) => a - b);
  const strays = findStrays(
    firsts.map((i) => x[i]),
    firsts.map((i) => y[i]),
  ).map((place) => firsts[place]);
  const described = strays.map((i) => `row ${rows[i]} (${x[i]}, ${y[i]})`);
  warnOfStrays(table.label, described, true, feedback);
}

export function readPlaces(
  table: Table,
  params: PlaceParams & { crs: string },
  feedback: Feedback,
): Places {
  const columns = requireCoordinates(table, params);
  const data = table.read({ numbers: [columns.x, columns.y] });
  const [x, y] = [data.numbers(columns.x), data.numbers(columns.y)];
  const crs = parseCrs(params.crs);
  const wrong = isGeographic(crs) ? firstNotInDegrees(x, y) : -1;
  if (wrong >= 0) {
    throw new Refusal(
      `${table.label}, row ${data.rows[wrong]}: the coordinates ${x[wrong]}, ${y[wrong]} are not degrees, ` +
        "though the chosen CRS is geographic. Choose the projected CRS that they are in.",
      "crs",
    );
  }
  checkStrays(data, { x, y, crs }, feedback);
  return { x, y, crs };
}

/** The CRS is the one given, else that of the table's layer or of a .prj beside it. It is never guessed. */
export function optionalPlaces(
  { source }: TableInput,
  table: Table,
  params: PlaceParams,
  feedback: Feedback,
) {
  const { xColumn, yColumn } = params;
  const crs = params.crs ?? source.crs ?? crsBeside(source.path);
  if (crs && (xColumn || yColumn || findCoordinates(table)))
    return readPlaces(table, { ...params, crs }, feedback);
  if (params.crs)
    feedback.warn(`${table.label} has no coordinates, so the results are not on the map.`);
  else if (xColumn || yColumn) {
    feedback.warn("The results are not on the map, since the coordinates' CRS is not given.");
  }
  return undefined;
}

/** For a dialog, where the user sees and can correct what is proposed. */
export function proposePlaces(
  { source }: TableInput,
  table: Table,
  params: PlaceParams,
): PlaceParams {
  const found = findCoordinates(table, params);
  if (!found) return {};
  const { x, y, geographic } = found;
  const data = geographic ? table.read({ numbers: [x, y] }) : undefined;
  const inDegrees = data && firstNotInDegrees(data.numbers(x), data.numbers(y)) < 0;
  const crs = source.crs ?? crsBeside(source.path) ?? (inDegrees ? WGS84 : undefined);
  return { xColumn: x.header, yColumn: y.header, crs };
}

export type SampleField = Field & { values: ArrayLike<FieldValue> };

/**
 * A point for each sample that has a place. Gives the path.
 * @param rows each sample's row in `places`, if the samples are not simply the table's rows
 */
export function writeSamplePoints(
  path: string,
  { x, y, crs }: Places,
  fields: readonly SampleField[],
  { rows, feedback }: { rows?: readonly number[]; feedback: Feedback },
): string {
  const writer = new VectorWriter(path, { type: "Point", crs, fields }, feedback);
  const count = rows?.length ?? x.length;
  for (let i = 0; i < count; i++) {
    const coordinates = [x[rows?.[i] ?? i], y[rows?.[i] ?? i]];
    if (coordinates.some(Number.isNaN)) continue;
    const attributes = Object.fromEntries(fields.map(({ name, values }) => [name, values[i]]));
    writer.add({ type: "Point", coordinates }, attributes);
  }
  const unplaced = count - writer.close();
  if (unplaced > 0)
    feedback.warn(`The map lacks ${counted(unplaced, "sample")} with no coordinates.`);
  return path;
}
