// Which rows of a table match a filter, and in what order.
import { Refusal } from "../../../common/errors.ts";
import { readNumber } from "../../../common/form-values.ts";
import type { FieldValue } from "../../../contract/geometry.ts";
import type { RowQuery } from "../../../contract/services/data.ts";
import type { RowSource } from "./row-sources.ts";

type Test = (row: number) => boolean;

/** "P2" comes before "P10". */
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "accent" });
const isEmpty = (value: FieldValue) => value === null || value === "" || Number.isNaN(value);
const unquoted = (text: string) => text.trim().replace(/^(["'])(.*)\1$/, "$2");

const OPERATORS: Record<string, (difference: number) => boolean> = {
  "<=": (difference) => difference <= 0,
  ">=": (difference) => difference >= 0,
  "!=": (difference) => difference !== 0,
  "==": (difference) => difference === 0,
  "=": (difference) => difference === 0,
  "<": (difference) => difference < 0,
  ">": (difference) => difference > 0,
};

const CONDITION = /^(.+?)(<=|>=|!=|==|=|<|>)(.*)$/;

/** `depth > 2`, if the text is of that form and names a column. `note =` finds empty cells. */
function condition(table: RowSource, text: string): (() => Test) | undefined {
  const [, left, operator, right] = CONDITION.exec(text) ?? [];
  if (!left) return undefined;
  const names = table.columns.map(({ name }) => name.toLowerCase());
  const withoutUnits = names.map((name) => name.replace(/\s*[[(].*$/, ""));
  const sought = unquoted(left).toLowerCase();
  const index = names.includes(sought) ? names.indexOf(sought) : withoutUnits.indexOf(sought);
  if (index < 0) return undefined;
  const { name, numeric } = table.columns[index];
  const wanted = numeric ? (readNumber(right) ?? "") : unquoted(right);
  if (numeric && wanted !== "" && typeof wanted === "string") {
    throw new Refusal(`"${name}" holds numbers, and "${right.trim()}" is not one.`);
  }
  const holds = OPERATORS[operator];
  return () => {
    const values = table.column(index);
    if (wanted === "")
      return (row) => /^[<>]/.test(operator) || holds(isEmpty(values[row]) ? 0 : 1);
    const difference = (value: FieldValue) =>
      typeof wanted === "number" ? Number(value) - wanted : compareTexts(String(value), wanted);
    return (row) => (isEmpty(values[row]) ? operator === "!=" : holds(difference(values[row])));
  };
}

/** The collator takes "007" for "7", but as ids they differ. */
function compareTexts(a: string, b: string): number {
  return collator.compare(a, b) || a.length - b.length;
}

function search(table: RowSource, text: string): Test {
  const sought = text.toLowerCase();
  const mayBeNumber = /^[\d.+-]+$/.test(sought);
  const columns = table.columns.flatMap(({ numeric }, i) =>
    numeric && !mayBeNumber ? [] : [table.column(i)],
  );
  return (row) =>
    columns.some((all) => !isEmpty(all[row]) && String(all[row]).toLowerCase().includes(sought));
}

function testOf(table: RowSource, filter: string): Test {
  const parts = filter.split(/\s+and\s+/i);
  const conditions = parts.map((part) => condition(table, part));
  if (conditions.every((each) => each !== undefined)) {
    const tests = conditions.map((prepare) => prepare());
    return (row) => tests.every((test) => test(row));
  }
  // What looks like a condition on an unknown column may still be the text of a cell.
  const holdsText = search(table, filter);
  const unknown = parts.find((part, i) => !conditions[i] && CONDITION.test(part));
  if (!unknown) return holdsText;
  for (let row = 0; row < table.count; row++) if (holdsText(row)) return holdsText;
  const names = table.columns.map(({ name }) => `"${name}"`).join(", ");
  const column = unquoted(CONDITION.exec(unknown)![1]);
  throw new Refusal(`There is no column "${column}". The columns are ${names}.`);
}

/** Numbers to sort by. Each distinct text is collated once, which is the slow part. */
function ranksOf(values: ArrayLike<FieldValue>, numeric: boolean): Float64Array {
  if (numeric) return Float64Array.from(values, (value) => (isEmpty(value) ? NaN : Number(value)));
  const texts = Array.from(values, (value) => (isEmpty(value) ? "" : String(value)));
  const distinct = [...new Set(texts)].sort(compareTexts);
  const ranks = new Map(distinct.map((text, rank) => [text, text ? rank : NaN]));
  return Float64Array.from(texts, (text) => ranks.get(text)!);
}

/** Undefined for all rows in the file's order. Empty cells come last in either direction. */
export function orderRows(
  table: RowSource,
  query: Omit<RowQuery, "source">,
): Uint32Array | undefined {
  const { sort, only } = query;
  const filter = query.filter?.trim();
  if (!filter && !sort && !only) return undefined;
  let rows = only
    ? Uint32Array.from(only.filter((row) => row >= 0 && row < table.count)).sort()
    : new Uint32Array(table.count).map((_, row) => row);
  if (filter) rows = rows.filter(testOf(table, filter));
  const column = sort && table.columns[sort.column];
  if (!column) return rows;
  const sign = sort.descending ? -1 : 1;
  const keys = ranksOf(table.column(sort.column), column.numeric).map((rank) =>
    Number.isNaN(rank) ? Infinity : sign * rank,
  );
  return rows.sort((a, b) => keys[a] - keys[b] || a - b);
}
