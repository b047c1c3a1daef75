// A column's cells as the values of one input, each read by the input's type.
import path from "node:path";
import { attempt, Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { parseFlag } from "../../../common/flag-values.ts";
import { fitsSpec, readNumber } from "../../../common/form-values.ts";
import { mapPaths } from "../../../common/workflows/parts.ts";
import type { Json } from "../../../contract/data.ts";
import type { ParamSpec } from "../../../contract/param-spec.ts";
import type { Column, Table } from "../../../io/table/index.ts";
import { asTexts, isText } from "../../../math/cells.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";

/** Undefined is an empty cell. A cell that cannot be read refuses only its own row. */
export type Cell = Json | undefined | Refusal;

const TRUTHS = new Map([
  ...["true", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "no", "0"].map((word) => [word, false] as const),
]);

const tableColumn = ({ table, names }: RowsInput, name: string) =>
  table!.columns[names.indexOf(name)];

/** A table's cells as they were typed, so that `007` and `1.50` stay so. */
export function textsOf(rows: RowsInput, name: string): string[] {
  if (!rows.table) return asTexts(rows.read([name]).columns[0].cells).map((text) => text ?? "");
  const column = tableColumn(rows, name);
  return rows.table.read({ texts: [column] }).texts(column);
}

function numbersOf(table: Table, column: Column): Cell[] {
  function read(onlyRows?: Set<number>): Cell[] | Refusal {
    return attempt(() => {
      const numbers = table.read({ numbers: [column], onlyRows }).numbers(column);
      return Array.from(numbers, (number) => (Number.isNaN(number) ? undefined : number));
    });
  }
  const all = read();
  if (Array.isArray(all)) return all;
  return Array.from(table.read({ texts: [column] }).rows).flatMap((row) => read(new Set([row])));
}

function takesNumber(spec: ParamSpec): boolean {
  if (spec.kind === "either") return spec.options.some(takesNumber);
  return spec.kind === "number" || spec.kind === "band";
}

function valueOfText(spec: ParamSpec, text: string, commaMayBeDecimal: boolean): Cell {
  if (text.trim() === "") return undefined;
  if (spec.kind === "boolean") return TRUTHS.get(text.toLowerCase()) ?? text;
  if (spec.kind === "list" && commaMayBeDecimal && /^[+-]?\d+,\d+$/.test(text)) {
    return new Refusal(
      `“${spec.label}” is ${text}, which could be one number or two. Write [${text.replace(",", ".")}] or [${text.replace(",", ", ")}].`,
    );
  }
  return parseFlag(spec, text);
}

/** @param folder that of the table, from which its paths start */
export function readCells(
  rows: RowsInput,
  name: string,
  spec: ParamSpec,
  folder: string,
  feedback: Feedback,
): Cell[] {
  const { table } = rows;
  const texts = textsOf(rows, name);
  let numbers: Cell[] = [];
  if (takesNumber(spec) && table) {
    const column = tableColumn(rows, name);
    numbers = numbersOf(table, column);
    const unit = spec.kind === "number" && spec.unit;
    // The units of a map or of its heights are not known yet, but they are one of these.
    const fitting = unit && unit.endsWith(" units") ? ["m", "ft"] : [unit];
    if (unit && column.unit && !fitting.includes(column.unit)) {
      feedback.warn(
        `The column "${name}" of ${rows.name} is in ${column.unit}, but “${spec.label}” is in ${unit}. Its numbers were used as they stand.`,
      );
    }
  } else if (takesNumber(spec)) {
    const { cells } = rows.read([name]).columns[0];
    numbers = texts.map((text, row) => (isText(cells) ? readNumber(text) : cells[row]));
  }

  const commaMayBeDecimal = table?.sheet.separator === ";";
  // A table that was made on Windows may be run on a cluster.
  const absolute = (file: string) => path.resolve(folder, file.replaceAll("\\", "/"));
  return texts.map((text, row) => {
    if (text === "") return undefined;
    const number = numbers[row];
    if (spec.kind === "number") return number;
    if (typeof number === "number" && fitsSpec(spec, number)) return number;
    const value = valueOfText(spec, text, commaMayBeDecimal);
    if (value === undefined || value instanceof Refusal) return value;
    return mapPaths({ value: spec }, { value }, absolute).value;
  });
}
