// Finding a column by its header.
import { Refusal } from "../../common/errors.ts";
import { quoted } from "./row.ts";

export interface Column {
  /** Its place in the file, from 0. */
  index: number;
  /** As written, such as `kf [m/s]`. */
  header: string;
  /** The header without its unit. */
  name: string;
  /** From the header, or from a row of units under it. */
  unit?: string;
}

export interface ColumnSearch {
  /** The default names, in order. */
  names: readonly string[];
  /** The user's choice, in place of the default names. It has to exist. */
  chosen?: string;
  /** The parameter that holds that choice. */
  parameter?: string;
}

/** A name, names to try in order, or those and the user's choice. */
export type ColumnQuery = string | readonly string[] | ColumnSearch;

const LISTED_HEADERS = 40;

function searchOf(query: ColumnQuery): ColumnSearch {
  if (typeof query === "string") return { names: [query] };
  return "names" in query ? query : { names: query };
}

const soughtNames = ({ names, chosen }: ColumnSearch) => (chosen ? [chosen] : names);

export function columnOf(header: string, index: number): Column {
  const [, name = header, square, round] =
    /^(.+?)(?:\[([^[\]]*)\]|\(([^()]*)\))$/s.exec(header) ?? [];
  return { index, header, name: name.trim(), unit: (square ?? round)?.trim() || undefined };
}

/** Without letter case, spaces, `_`, `-` and `.`, or the `//` with which CloudCompare starts a header. */
export function looseName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/^\/\/|[\s_.-]/g, "");
}

/** All that match at the first step at which any does. */
export function matchingColumns(columns: readonly Column[], query: ColumnQuery): Column[] {
  for (const name of soughtNames(searchOf(query))) {
    const loose = looseName(name);
    const steps: ((column: Column) => boolean)[] = [
      ({ header }) => header === name.normalize(),
      (column) => looseName(column.name) === loose || looseName(column.header) === loose,
    ];
    const found = steps.map((matches) => columns.filter(matches)).find((found) => found.length);
    if (found) return found;
  }
  return [];
}

export function listHeaders(columns: readonly Column[]): string {
  const listed = columns.slice(0, LISTED_HEADERS).map(({ header }) => quoted(header));
  return listed.join(", ") + (columns.length > LISTED_HEADERS ? ", …" : "");
}

export function noSuchColumn(label: string, columns: readonly Column[], query: ColumnQuery) {
  const search = searchOf(query);
  const cure = search.parameter ? `, or choose one with ${search.parameter}` : "";
  return new Refusal(
    `${label} has no column ${soughtNames(search).map(quoted).join(" or ")}. ` +
      `Its columns are ${listHeaders(columns)}. Rename the right one${cure}.`,
    search.parameter,
  );
}

/** Refuses two that match equally well, and a chosen one that is absent. */
export function findColumn(
  label: string,
  columns: readonly Column[],
  query: ColumnQuery,
): Column | undefined {
  const { chosen, parameter } = searchOf(query);
  const found = matchingColumns(columns, query);
  if (found.length === 0 && chosen) throw noSuchColumn(label, columns, query);
  if (found.length < 2) return found[0];
  throw new Refusal(
    `${label} is ambiguous: the columns ${listHeaders(found)} could each be ${quoted(found[0].name)}. ` +
      `Rename all but one${parameter ? `, or give the whole header as ${parameter}` : ""}.`,
    parameter,
  );
}
