import { expect } from "vitest";
import { openTable } from "../../app/io/table/index.ts";
import { scratchFile } from "./files.ts";

export const csvFile = (rows, name = "samples.csv") =>
  scratchFile(name, rows.map((row) => row.join(",")).join("\n"));

/** A written table's columns by header. No value is `null`. */
export function columnsOf(path) {
  const table = openTable(path, { options: { decimal: "point", headerRow: 1 } });
  const data = table.read({ copied: table.columns });
  return Object.fromEntries(table.columns.map((each) => [each.header, data.copied(each).values]));
}

/** For `toEqual`: numbers that agree to so many decimals. */
export const near = (values, decimals = 9) =>
  values.map((value) => (value === null ? null : expect.closeTo(value, decimals)));
