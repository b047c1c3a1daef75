// The options for reading a table, which both the tools and the window that adds a table offer.
import type { TableOptions } from "../contract/data.ts";
import type { KindSpec, ParamSpec } from "../contract/param-spec.ts";

const option = (label: string, help: string, spec: KindSpec): ParamSpec => ({
  label,
  help,
  optional: true,
  ...spec,
});

const fields: Record<keyof TableOptions, ParamSpec> = {
  sheet: option("Worksheet", "By default the first that holds the columns.", { kind: "text" }),
  encoding: option("Encoding", "Such as utf-8, windows-1251 or shift_jis.", { kind: "text" }),
  delimiter: option("Separator", "What stands between the cells of a row.", {
    kind: "choice",
    options: {
      comma: "Comma",
      semicolon: "Semicolon",
      tab: "Tab",
      pipe: "Vertical bar",
      spaces: "Spaces",
    },
  }),
  decimal: option("Decimal mark", "Needed only where a number could be read both ways.", {
    kind: "choice",
    options: { point: "Point (1.5)", comma: "Comma (1,5)" },
  }),
  dateOrder: option("Order of dates", "Needed only where every date could be read both ways.", {
    kind: "choice",
    options: { "day-first": "Day first (31/12/2024)", "month-first": "Month first (12/31/2024)" },
  }),
  headerRow: option("Header row", "Its number, as a spreadsheet shows it.", {
    kind: "number",
    integer: true,
    min: 0,
  }),
  columns: option("Column names", 'In order, in place of the header. "skip" drops a column.', {
    kind: "list",
    item: { kind: "text", label: "Name" },
  }),
  missing: option("Codes for no value", "Such as -9999.", {
    kind: "list",
    item: {
      kind: "either",
      label: "Code",
      options: [
        { kind: "number", label: "Number" },
        { kind: "text", label: "Text" },
      ],
    },
  }),
  belowDetection: option("Below the detection limit", 'What a cell such as "<0.01" becomes.', {
    kind: "choice",
    options: {
      half: "Half the limit",
      limit: "The limit",
      zero: "Zero",
      missing: "No value",
      refuse: "Refuse the table",
    },
  }),
};

/** @param of the parameter that holds the table */
export const tableOptionsSpec = (of: string): ParamSpec & { kind: "object" } => ({
  kind: "object",
  label: "How to read the table",
  help: "All of this is detected. Set it only where the preview looks wrong.",
  editor: "table-options",
  fields,
  of,
  optional: true,
  advanced: true,
});
