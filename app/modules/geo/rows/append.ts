// The rows of several files, one after the other.
import { Refusal } from "../../../common/errors.ts";
import { stem } from "../../../common/paths.ts";
import { sameCrs } from "../../../io/crs/crs.ts";
import { asTexts, countEmpty, isText } from "../../../math/cells.ts";
import { KIND_OF_TYPE, pointsOf } from "../../../math/geometry/geometry.ts";
import type { RowColumn, Rows, RowsInput } from "../../../sdk/inputs/rows.ts";
import { avoidingNames } from "./columns.ts";
import { keepsGeometry, type RowFormat } from "./result.ts";

/** Refuses files of more than one kind. One with no features has no kind, and goes with any. */
export function requireOneKind(files: readonly { name: string; kind?: string }[]): void {
  const [first, ...rest] = files.filter(({ kind }) => kind);
  const other = rest.find(({ kind }) => kind !== first.kind);
  if (!other) return;
  throw new Refusal(
    `${first.name} holds ${first.kind} and ${other.name} holds ${other.kind}. Merge files of one kind at a time.`,
    "inputs",
  );
}

function kindOf(input: RowsInput): string | undefined {
  if (input.isTable) return input.coordinates ? "points" : "rows without coordinates";
  const kinds = new Set(
    input.geometries().flatMap((each) => (each ? `${KIND_OF_TYPE[each.type]}s` : [])),
  );
  return kinds.has("mixeds") ? "mixed shapes" : [...kinds].sort().join(" and ") || undefined;
}

/** Columns of one name, each with the row at which it starts. */
function stacked(parts: { column: RowColumn; start: number }[], length: number): RowColumn {
  const { name } = parts[0].column;
  const filled = parts.filter(({ column }) => countEmpty(column.cells) < column.cells.length);
  const columns = (filled.length > 0 ? filled : parts).map(({ column }) => column);
  if (!columns.some(({ cells }) => isText(cells))) {
    const cells = new Float64Array(length).fill(NaN);
    for (const { column, start } of filled) cells.set(column.cells as Float64Array, start);
    return {
      name,
      type: columns.every(({ type }) => type === "integer") ? "integer" : "real",
      cells,
    };
  }
  const cells = new Array<string | null>(length).fill(null);
  for (const { column, start } of filled)
    asTexts(column.cells).forEach((text, i) => (cells[start + i] = text));
  if (columns.some(({ type }) => type !== "date")) return { name, type: "text", cells };
  return { name, type: "date", withTime: columns.some(({ withTime }) => withTime), cells };
}

/** A later table's coordinates go into the first one's columns, in its CRS. */
function withCoordinatesOf(first: RowsInput, input: RowsInput, rows: Rows): Rows {
  const moves = !sameCrs(first.crs, input.crs);
  const columns = rows.columns.map((column): RowColumn => {
    const axis = input.coordinates?.indexOf(column.name) ?? -1;
    if (axis < 0 || !first.coordinates) return column;
    const name = first.coordinates[axis];
    if (!moves) return { ...column, name };
    const cells = Float64Array.from(
      input.geometries(),
      (point) => pointsOf(point)[0]?.[axis] ?? NaN,
    );
    return { name, type: "real", cells };
  });
  const isCoordinate = (_: RowColumn, i: number) =>
    input.coordinates?.includes(rows.columns[i].name);
  const others = avoidingNames(
    columns.filter((column, i) => !isCoordinate(column, i)),
    first.coordinates ?? [],
  );
  return {
    ...rows,
    columns: columns.map((column, i) => (isCoordinate(column, i) ? column : others.shift()!)),
  };
}

/** @param inputs all on the map of the first */
export function appendRows(inputs: readonly RowsInput[], format?: RowFormat): Rows {
  requireOneKind(inputs.map((input) => ({ name: input.name, kind: kindOf(input) })));
  const byName = new Map<string, { column: RowColumn; start: number }[]>();
  const sources: string[] = [];
  for (const input of inputs) {
    const rows = withCoordinatesOf(inputs[0], input, input.read());
    for (const column of rows.columns) {
      const key = column.name.toLowerCase();
      byName.set(key, [...(byName.get(key) ?? []), { column, start: sources.length }]);
    }
    const source = stem(input.name);
    for (let row = 0; row < rows.length; row++) sources.push(source);
  }
  const columns = [...byName.values()].map((parts) => stacked(parts, sources.length));
  const isLayer = inputs.some((input) => keepsGeometry(input, format));
  return {
    length: sources.length,
    columns: [
      ...avoidingNames(columns, ["source"]),
      { name: "source", type: "text", cells: sources },
    ],
    geometries: isLayer ? inputs.flatMap((input) => input.geometries()) : undefined,
  };
}
