import { step } from "../../../common/feedback.ts";
import type { Geometry } from "../../../contract/geometry.ts";
import { unionOf } from "../../../io/vector/overlay.ts";
import { parseRowExpression } from "../../../math/expression/rows.ts";
import { joinParts, partsOfKind } from "../../../math/geometry/geometry.ts";
import { groupRows, membersOfGroups } from "../../../math/keys.ts";
import type { Geometries, RowColumn } from "../../../sdk/inputs/rows.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { columnOfCells, pickColumns, sideBySide } from "../rows/columns.ts";
import { firstResults, namedFormulas, rowData } from "../../../sdk/formulas.ts";
import { columnsParam, expressionField, inputParam, readingParams } from "../rows/params.ts";
import { keepsGeometry, ROW_VALUES, saveRows } from "../rows/result.ts";

const params = {
  input: inputParam("The rows to group."),
  by: columnsParam(
    "input",
    "Group by",
    "Rows that agree in these columns form a group. By default all rows are one.",
  ),
  statistics: p.record(
    p.text({ label: "Expression", placeholder: "sum(area())", ...expressionField("groups") }),
    {
      label: "Statistics",
      help: "A name and an expression for each, with sum, mean, min, max, count, median, sd or first.",
      keyLabel: "Name",
      optional: true,
    },
  ),
  dissolve: p.boolean({
    label: "Dissolve",
    help: "Makes one feature of each group of a layer. Otherwise the result is a table.",
    default: true,
  }),
  ...readingParams,
};

function summariseGroups({ input, by = [], statistics = {} }: Parsed<typeof params>) {
  const keys = [...new Set(by.map((name) => input.find(name, "by")))];
  const formulas = namedFormulas(statistics, "statistics").map(({ name, text }) => ({
    name,
    expression: parseRowExpression(text, input.names, { parameter: "statistics", grouped: true }),
  }));
  const rows = input.read([
    ...new Set([...keys, ...formulas.flatMap(({ expression }) => expression.names)]),
  ]);
  const keyColumns = rows.columns.slice(0, keys.length);
  const groups = groupRows(
    keyColumns.map(({ cells }) => cells),
    rows.length,
  );
  const members = membersOfGroups(groups);
  const data = rowData(input, rows);
  const results = [
    columnOfCells(
      "count",
      Float64Array.from(members, ({ length }) => length),
    ),
    ...formulas.map(({ name, expression }) =>
      columnOfCells(name, expression.evaluate(data, members)),
    ),
  ];
  const columns = results.reduce<RowColumn[]>(
    (all, column) => sideBySide(all, [column]),
    pickColumns(keyColumns, groups.firstRows),
  );
  return { members, columns };
}

/** Polygons are united. Lines and points are only collected. */
function dissolved(geometries: Geometries): Geometry | null {
  const [polygons, lines, points] = (["polygon", "line", "point"] as const).map((kind) =>
    geometries.flatMap((geometry) => partsOfKind(geometry, kind) ?? []),
  );
  return joinParts(
    [unionOf(polygons), joinParts(lines), joinParts(points)].filter((part) => part !== null),
  );
}

export const summarise = defineTool({
  id: "geo.summarise",
  title: "Summarise and dissolve",
  summary: "Gives counts, sums and means for groups of rows, and unites their shapes.",
  help: `Each group gives one row, with its count and your statistics. Rows whose cell is empty form a group too.

A statistic is an expression in which every column stands inside sum, mean, min, max, count, median, sd or first. So sum(c * area()) / sum(area()) is a mean weighted by area, and sum(species == 'spruce') counts the spruces. The standard deviation has the divisor n − 1.

Each of these skips empty cells by itself. In the weighted mean, a row with no c would still count in sum(area()): divide by sum(area() * (not isnodata(c))) to leave it out.`,
  tags: [
    "dissolve",
    "group by",
    "aggregate",
    "pivot",
    "totals",
    "summarize",
    "unite",
    "summary statistics",
    "statistics by categories",
    "statistics",
  ],
  params,
  values: { ...ROW_VALUES, features: { label: "Groups", headline: true } },
  outputs: { output: { label: "Summary", kind: "vector", show: true, leads: true } },
  tableMenu: { label: "Summarise", input: "input" },

  preview: (given) => ({
    title: given.input.previewTitle(),
    figures: summariseGroups(given).columns.map(({ name, cells }) => firstResults(name, cells)),
  }),

  run(given, context) {
    const { input, format = "csv" } = given;
    const { members, columns } = summariseGroups(given);
    const dissolves =
      given.dissolve && keepsGeometry(input, format) && (!input.isTable || input.coordinates);
    const shapes = dissolves ? input.geometries() : undefined;
    const feedback = step(context, 0.2, 0.7, "Dissolving");
    const geometries = members.map((rows, group) => {
      feedback.progress(group / members.length);
      return shapes ? dissolved(Array.from(rows, (row) => shapes[row])) : null;
    });
    const rows = {
      length: members.length,
      columns,
      geometries: shapes || format !== "csv" ? geometries : undefined,
    };
    return saveRows(
      rows,
      { ...input, coordinates: undefined },
      { format: given.format, done: "summarised" },
      context,
    );
  },
});
