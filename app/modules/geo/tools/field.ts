import { Refusal } from "../../../common/errors.ts";
import { counted } from "../../../common/numbers.ts";
import { countEmpty } from "../../../math/cells.ts";
import { parseRowExpression } from "../../../math/expression/rows.ts";
import type { RowColumn, Rows, RowsInput } from "../../../sdk/inputs/rows.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { columnOfCells } from "../rows/columns.ts";
import { firstResults, namedFormulas, rowData } from "../../../sdk/formulas.ts";
import { expressionField, inputParam, readingParams } from "../rows/params.ts";
import { readRows, ROW_VALUES, saveRows } from "../rows/result.ts";

/** Adds to `rows`, or replaces in it, and gives the new columns. */
function addFields(input: RowsInput, rows: Rows, fields: Record<string, string>): RowColumn[] {
  const data = rowData(input, rows);
  return namedFormulas(fields, "fields").map(({ name, text }) => {
    const names = rows.columns.map((column) => column.name);
    const cells = parseRowExpression(text, names, { parameter: "fields" }).evaluate(data);
    const place = names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
    const column = columnOfCells(names[place] ?? name, cells);
    rows.columns = place < 0 ? [...rows.columns, column] : rows.columns.with(place, column);
    return column;
  });
}

export const field = defineTool({
  id: "geo.field",
  title: "Add a field",
  summary: "Works out new columns from the others, and from each feature's area, length and place.",
  help: `Give each new column a name and an expression, such as area() / 10000 or concat(site, '-', year). They are worked out in order, so a later one can use an earlier one. A column that exists already is replaced, in a copy of the layer.

area(), length(), x() and y() measure the feature, in map units; in a layer in degrees, areas and lengths are in metres. row() is its number. Text stands in single quotes, and a name with spaces in double quotes. number(t) reads a number that is stored as text.

A result is empty where a cell that it needs is empty, or a step has no answer. fill(x, y) gives y where x is empty.`,
  tags: [
    "field calculator",
    "column",
    "attribute",
    "formula",
    "expression",
    "mutate",
    "perimeter",
    "calculate field",
    "calculate geometry",
    "add geometry attributes",
    "area",
    "length",
  ],
  params: {
    input: inputParam("It is copied with the new columns."),
    fields: p.record(
      p.text({ label: "Expression", placeholder: "area() / 10000", ...expressionField("rows") }),
      {
        label: "Fields",
        help: "A name and an expression for each.",
        keyLabel: "Name",
      },
    ),
    ...readingParams,
  },
  values: ROW_VALUES,
  outputs: { output: { label: "With the new fields", kind: "vector", show: true } },
  tableMenu: { label: "Add a field", input: "input" },

  preview: ({ input, fields }) => ({
    title: "First results",
    figures: addFields(input, input.read(), fields).map(({ name, cells }) =>
      firstResults(name, cells),
    ),
  }),

  run({ input, fields, format }, context) {
    const rows = readRows(input, format);
    const added = addFields(input, rows, fields);
    if (added.length === 0) throw new Refusal("Add at least one field.", "fields");
    for (const { name, cells } of added) {
      const empty = countEmpty(cells);
      if (empty === 0) continue;
      context.warn(
        `The field "${name}" has no value in ${counted(empty, "row")}, where a cell that it needs is empty or a step has no answer.`,
      );
    }
    return saveRows(rows, input, { format, done: "calculated" }, context);
  },
});
