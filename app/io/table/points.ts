// Tables with positions: point layers, text clouds and GPS tracks. They need no header.
import type { Crs, Source } from "../../contract/data.ts";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { parseCrs } from "../crs/crs.ts";
import { sidecarOf } from "../system/files.ts";
import { isNumber, readCell } from "./cells.ts";
import { columnOf, listHeaders, matchingColumns, type Column } from "./columns.ts";
import { readText } from "../text/encoded-text.ts";
import type { LayoutRules } from "./layout.ts";
import { quoted, type Row } from "./row.ts";
import { findHeights, holdsNumbers, isNamedPoint, startsWithPointIds } from "./survey-columns.ts";
import {
  type TableData,
  layoutRules,
  sheetFor,
  Table,
  type ColumnUse,
  type TableRequest,
} from "./table.ts";

const GEOGRAPHIC = { x: ["lon", "lng", "long", "longitude"], y: ["lat", "latitude"] };
const PAIRS = [
  { x: ["x"], y: ["y"] },
  { x: ["easting", "east"], y: ["northing", "north"] },
  GEOGRAPHIC,
];
const CHOOSE_COORDINATES = '“Easting column” ("xColumn") and “Northing column” ("yColumn")';

/** A `Source`, or a tool's parameters with `pointTableParams` among them, can be passed as it is. */
export type PointOptions = Pick<Source, "xColumn" | "yColumn" | "zColumn" | "tableOptions">;

export interface PointRequest extends Pick<TableRequest, "noData" | "feedback"> {
  /** Longitude and latitude are looked for before the other names, as suits a GPS track. */
  geographicFirst?: boolean;
}

export interface Coordinates {
  x: Column;
  y: Column;
  /** Their headers say longitude and latitude. */
  geographic: boolean;
}

function coordinateQueries({ xColumn, yColumn }: PointOptions, geographicFirst = false) {
  return (geographicFirst ? [GEOGRAPHIC, ...PAIRS] : PAIRS).map((pair) => [
    { names: pair.x, chosen: xColumn, parameter: "xColumn" },
    { names: pair.y, chosen: yColumn, parameter: "yColumn" },
  ]);
}

const has = (column: Column, names: string[]) => matchingColumns([column], names).length > 0;

/** The chosen columns, or else the first pair with coordinate names that is not empty. Never by position. */
export function findCoordinates(
  table: Table,
  options: PointOptions = {},
  geographicFirst = false,
): Coordinates | undefined {
  const pairs = coordinateQueries(options, geographicFirst);
  for (const query of pairs[0]) if (query.chosen) table.column(query);
  const present = pairs.filter((pair) =>
    pair.every((query) => matchingColumns(table.columns, query).length > 0),
  );
  const isFilled = (pair: (typeof pairs)[number]) =>
    pair.every((query) => holdsNumbers(table, matchingColumns(table.columns, query)[0]));
  const filled = present.length > 1 ? present.find(isFilled) : undefined;
  const [x, y] = (filled ?? present.at(0))?.map((query) => table.column(query)) ?? [];
  return x && y && { x, y, geographic: has(x, GEOGRAPHIC.x) && has(y, GEOGRAPHIC.y) };
}

/** Also `E` and `N`, which only in a table of points cannot be a void ratio and a porosity. */
export function namedCoordinates(table: Table, options: PointOptions, geographicFirst = false) {
  const found = findCoordinates(table, options, geographicFirst);
  if (found || options.xColumn || options.yColumn) return found;
  const hasLetters = ["e", "n"].every((name) => matchingColumns(table.columns, name).length > 0);
  return hasLetters ? findCoordinates(table, { xColumn: "e", yColumn: "n" }) : undefined;
}

function coordinatesByPosition(
  table: Table,
  options: PointOptions,
  feedback: Feedback,
): Coordinates {
  const { label, columns } = table;
  const [x, y] = columns;
  const misplaced = (["x", "y"] as const).some((axis, place) => {
    const chosen = options[`${axis}Column`];
    const names = chosen ? [chosen] : PAIRS.flatMap((pair) => pair[axis]);
    return columns.some((column, i) => i !== place && has(column, names));
  });
  if (!y || misplaced) {
    throw new Refusal(
      `${label} has no clear pair of coordinates among its columns ${listHeaders(columns)}. Choose them under ${CHOOSE_COORDINATES}.`,
      "xColumn",
    );
  }
  if (startsWithPointIds(table)) {
    throw new Refusal(
      `${label} seems to start with point numbers or names, and either of ${quoted(y.header)} and ${quoted(columns[2].header)} could be the easting. ` +
        `Choose them under ${CHOOSE_COORDINATES}.`,
      "xColumn",
    );
  }
  if (table.layout.header) {
    feedback.warn(
      `${label}: the first two columns, ${quoted(x.header)} and ${quoted(y.header)}, were taken for x and y. ` +
        `Choose others under ${CHOOSE_COORDINATES}.`,
    );
  }
  return { x, y, geographic: false };
}

/** The `.prj` file beside a table, if there is one. */
export function prjBeside(path: string): string | undefined {
  return sidecarOf(path, "prj");
}

/** The CRS in the `.prj` file beside a table. */
export function crsBeside(path: string): Crs | null {
  const prj = prjBeside(path);
  const text = prj && readText(prj).trim();
  if (!text) return null;
  try {
    return parseCrs(text);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`${baseName(prj)} does not hold a known CRS. Correct or remove that file.`);
  }
}

export interface PointUse extends ColumnUse {
  /** `needed` leaves out the rows with no height, and `optional` gives them NaN. Else none is read. */
  z?: "needed" | "optional";
}

export interface Points {
  x: Float64Array;
  y: Float64Array;
  /** All NaN if the heights were not read. */
  z: Float64Array;
  /** The same rows, with the other columns that were asked for. */
  data: TableData;
}

export class PointTable implements Coordinates {
  readonly x: Column;
  readonly y: Column;
  readonly z?: Column;
  readonly geographic: boolean;

  constructor(
    readonly path: string,
    readonly table: Table,
    { x, y, geographic }: Coordinates,
    zColumn?: string,
  ) {
    this.x = x;
    this.y = y;
    this.geographic = geographic;
    this.z = findHeights(table, Math.max(x.index, y.index), zColumn);
  }

  /** That of a `.prj` file beside the table. */
  get crs(): Crs | null {
    return crsBeside(this.path);
  }

  read(use: PointUse = {}): Points {
    const [points] = this.batches(use, Infinity);
    return points;
  }

  /** Rows that lack a coordinate are left out, with one warning. The last batch may be empty. */
  *batches(use: PointUse = {}, size?: number, feedback?: Feedback): Generator<Points> {
    const { table, x, y } = this;
    const z = use.z && this.z;
    if (use.z === "needed" && !z) {
      throw new Refusal(
        `${table.label} has no third column of numbers for the heights (z). Its columns are ` +
          `${listHeaders(table.columns)}. Add one, or choose it under “Height column” ("zColumn").`,
        "zColumn",
      );
    }
    const needed = [x, y, use.z === "needed" ? z : undefined, ...(use.needed ?? [])];
    const numbers = [z, ...(use.numbers ?? [])];
    for (const data of table.batches({ ...use, needed, numbers }, size, feedback)) {
      const heights = z ? data.numbers(z) : new Float64Array(data.length).fill(NaN);
      yield { x: data.numbers(x), y: data.numbers(y), z: heights, data };
    }
  }
}

/** Whether a row has numbers where the coordinates would be in a file with no header. */
function isPoint(row: Row, options: PointOptions): boolean {
  const columns = Array.from({ length: row.width }, (_, i) =>
    columnOf(options.tableOptions?.columns?.[i] || `column_${i + 1}`, i),
  );
  const named = coordinateQueries(options)
    .map((pair) => pair.flatMap((query) => matchingColumns(columns, query)))
    .find((found) => found.length === 2);
  if (!named && isNamedPoint(row)) return true;
  const places = named?.map(({ index }) => index) ?? [0, 1];
  return places.every((index) => isNumber(readCell(row.cell(index))));
}

export function pointRules(options: PointOptions, request: PointRequest): LayoutRules {
  const pairs = coordinateQueries(options);
  return {
    ...layoutRules({ ...request, options: options.tableOptions, headerOptional: true }),
    comments: true,
    isData: (row) => isPoint(row, options),
    fit: (columns) =>
      Number(pairs.some((pair) => pair.every((query) => matchingColumns(columns, query).length))),
  };
}

export function pointsOf(
  path: string,
  table: Table,
  options: PointOptions,
  { geographicFirst, feedback = silent }: PointRequest = {},
): PointTable {
  const coordinates =
    namedCoordinates(table, options, geographicFirst) ??
    coordinatesByPosition(table, options, feedback);
  return new PointTable(path, table, coordinates, options.zColumn);
}

export function openPoints(
  path: string,
  options: PointOptions = {},
  request: PointRequest = {},
): PointTable {
  const rules = pointRules(options, request);
  return pointsOf(path, new Table(sheetFor(path, rules), rules), options, request);
}
