// Matching and grouping rows by the values of their key columns.
import type { FieldValue } from "../contract/geometry.ts";
import { numberIn } from "./cells.ts";

export interface KeyColumn {
  /** A table's cells as they were typed, or a layer's values. */
  values: ArrayLike<FieldValue>;
  /** It is a layer's numeric field, so it and its partner compare as numbers. */
  numeric?: boolean;
  /** A table's own reading of its cells as numbers, which knows its decimal mark. */
  numbers?: ArrayLike<number>;
}

const textOf = (value: FieldValue) =>
  value === null || Number.isNaN(value) ? "" : String(value).trim().normalize();

/** A row's key, for messages. */
export const keyText = (columns: readonly KeyColumn[], row: number) =>
  columns.map(({ values }) => textOf(values[row])).join(", ");

/** Gives a row's key in a form that can be hashed, or `null` if a part of it is empty. */
function keyReader(columns: readonly KeyColumn[], asNumbers: boolean[]) {
  const parts = columns.map(({ values, numbers }, i) => (row: number): FieldValue => {
    const value = values[row];
    if (!asNumbers[i]) return textOf(value) || null;
    const number = numbers?.[row] ?? (typeof value === "string" ? numberIn(value) : value);
    return Number.isNaN(number) ? null : number;
  });
  if (parts.length === 1) return parts[0];
  return (row: number) => {
    const key = parts.map((part) => part(row));
    return key.includes(null) ? null : JSON.stringify(key);
  };
}

const NONE: readonly number[] = [];

/**
 * For each row, the rows of `other` that have its key, in order. Keys compare as typed, trimmed,
 * so 0701 is not 701. An empty key matches nothing. Rows with one key share one list.
 */
export function matchKeys(
  own: readonly KeyColumn[],
  other: readonly KeyColumn[],
): (readonly number[])[] {
  const asNumbers = own.map((column, i) => Boolean(column.numeric || other[i].numeric));
  const [ownKey, otherKey] = [keyReader(own, asNumbers), keyReader(other, asNumbers)];
  const rowsByKey = new Map<FieldValue, number[]>();
  for (let row = 0; row < other[0].values.length; row++) {
    const key = otherKey(row);
    if (key !== null && !rowsByKey.get(key)?.push(row)) rowsByKey.set(key, [row]);
  }
  return Array.from(
    { length: own[0].values.length },
    (_, row) => rowsByKey.get(ownKey(row)) ?? NONE,
  );
}

/** What would have to be ignored for some of these keys to match one of the others. */
export function nearMisses(keys: readonly string[], others: readonly string[]): string[] {
  const lowerCase = (key: string) => key.toLowerCase();
  const withoutZeros = (key: string) => key.replace(/(^|, )0+(?=\w)/g, "$1");
  const wouldMatch = (loosen: (key: string) => string) => {
    const known = new Set(others.map(loosen));
    return keys.some((key) => !/(^|, )(, |$)/.test(key) && known.has(loosen(key)));
  };
  const causes = [
    ...(wouldMatch(lowerCase) ? ["letter case"] : []),
    ...(wouldMatch(withoutZeros) ? ["leading zeros"] : []),
    ...(wouldMatch((key) => key.replace(/(?<=\d)[.,]0+$/, "")) ? ['a final ".0"'] : []),
  ];
  const needsBoth = causes.length === 0 && wouldMatch((key) => lowerCase(withoutZeros(key)));
  return needsBoth ? ["letter case", "leading zeros"] : causes;
}

export interface Groups {
  /** Each row's group. Groups are numbered in order of first appearance. */
  groupOf: Uint32Array;
  /** Each group's first row. */
  firstRows: number[];
}

/** No value is a key like any other. With no columns, all rows are one group, even if there are none. */
export function groupRows(columns: readonly ArrayLike<FieldValue>[], length: number): Groups {
  const groupOf = new Uint32Array(length);
  let firstRows = [0];
  for (const values of columns) {
    const parts = firstRows.map(() => new Map<FieldValue, number>());
    firstRows = [];
    for (let row = 0; row < length; row++) {
      const known = parts[groupOf[row]];
      let group = known.get(values[row]);
      if (group === undefined) known.set(values[row], (group = firstRows.push(row) - 1));
      groupOf[row] = group;
    }
  }
  return { groupOf, firstRows };
}

/** The rows of each group, in order. */
export function membersOfGroups({ groupOf, firstRows }: Groups): Uint32Array[] {
  const sizes = new Uint32Array(firstRows.length);
  for (let row = 0; row < groupOf.length; row++) sizes[groupOf[row]]++;
  const members = Array.from(sizes, (size) => new Uint32Array(size));
  for (let row = groupOf.length - 1; row >= 0; row--) {
    members[groupOf[row]][--sizes[groupOf[row]]] = row;
  }
  return members;
}
