import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { readRowRanges } from "../../../common/row-ranges.ts";
import { isText } from "../../../math/cells.ts";
import { parseRowExpression } from "../../../math/expression/rows.ts";
import { rowsInput, type Rows, type RowsInput } from "../../../sdk/inputs/rows.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { pickRows } from "../rows/columns.ts";
import { rowData } from "../../../sdk/formulas.ts";
import { planeOf } from "../rows/local-plane.ts";
import { columnsParam, expressionField, inputParam, OTHER_FIELD } from "../rows/params.ts";
import { otherReadingParams, readingParams, requireUseOfDistance } from "../rows/params.ts";
import { PlaceIndex, PREDICATES } from "../rows/places.ts";
import { readRows, ROW_VALUES, saveRows } from "../rows/result.ts";

/** No-data is not true. */
function whereTrue(where: string, input: RowsInput, rows: Rows): boolean[] {
  const expression = parseRowExpression(where, input.names, { parameter: "where" });
  const cells = expression.evaluate(rowData(input, rows));
  if (!isText(cells)) return Array.from(cells, Boolean);
  throw new Refusal(
    `The expression ${where} gives text, and not true or false. Compare it with something, as in crop == 'maize'.`,
    "where",
  );
}

export const select = defineTool({
  id: "geo.select",
  title: "Select rows",
  summary: "Keeps the features or rows that meet a condition, or lie at those of another layer.",
  help: `Write a condition on the columns, such as: crop in ('maize', 'beet') and area() > 5000. Text stands in single quotes, and its letter case counts. A row for which the condition has no value, because a cell is empty, is not selected.

With another layer, a row must also touch, lie in or hold one of its features. In a layer in degrees the distance is in metres. The Table tab opens this tool with the rows that are selected or filtered there.`,
  tags: [
    "filter",
    "query",
    "extract",
    "subset",
    "where",
    "near",
    "select by attribute",
    "select by location",
    "extract by attribute",
    "extract by location",
    "extract by expression",
  ],
  params: {
    input: inputParam("The features or rows to select from."),
    where: p.text({
      label: "Keep rows where",
      help: "A condition on the columns, with text in single quotes.",
      placeholder: "crop == 'maize' and area() > 5000",
      multiline: true,
      optional: true,
      ...expressionField("rows"),
    }),
    rows: p.text({
      label: "Row numbers",
      help: "Only these rows, counted from 1.",
      placeholder: "1-20, 35",
      valuesFrom: "input",
      optional: true,
    }),
    other: rowsInput({
      ...OTHER_FIELD,
      label: "Other layer",
      help: "To select by place.",
      optional: true,
    }),
    predicate: p.choice({
      label: "Relation",
      help: "How a row must lie to one feature of the other layer.",
      options: PREDICATES,
      default: "intersects",
      whenGiven: "other",
    }),
    distance: p.number({
      label: "Or comes within",
      help: "Of that feature. For a layer in degrees, in metres.",
      unit: "map units",
      min: 0,
      default: 0,
      when: { predicate: ["intersects"] },
      whenGiven: "other",
    }),
    invert: p.boolean({
      label: "Keep the rest",
      help: "Keeps the rows that are not selected.",
      default: false,
    }),
    columns: {
      ...columnsParam("input", "Columns to keep", "By default all."),
      advanced: true,
    } as ReturnType<typeof columnsParam>,
    ...readingParams,
    ...otherReadingParams,
  },
  values: ROW_VALUES,
  outputs: { output: { label: "Selected rows", kind: "vector", show: true } },
  tableMenu: { label: "Select rows", input: "input", rows: "rows" },

  preview({ input, where }) {
    if (!where?.trim()) return {};
    const holds = whereTrue(where, input, input.read());
    const value = `${formatNumber(holds.filter(Boolean).length)} of ${counted(holds.length, "row")}`;
    return { title: input.previewTitle(), figures: [{ label: "The condition holds in", value }] };
  },

  run({ input, other, where, predicate, distance, invert, columns, format, ...given }, context) {
    if (!where?.trim() && !given.rows?.trim() && !other) {
      throw new Refusal(
        'There is nothing to select by. Give a condition ("where"), row numbers or another layer ("other").',
        "where",
      );
    }
    requireUseOfDistance(distance, other && predicate);
    const kept = columns?.map((name) => input.find(name, "columns")) ?? [];
    const rows = readRows(input, format);
    let chosen = where?.trim()
      ? whereTrue(where, input, rows)
      : Array<boolean>(rows.length).fill(true);
    if (given.rows?.trim()) {
      const isListed = readRowRanges(given.rows, rows.length, "rows");
      chosen = chosen.map((holds, row) => holds && isListed[row] === 1);
    }
    if (other) {
      const plane = planeOf(input, distance > 0);
      plane.requireWithin(distance);
      const index = new PlaceIndex(plane.onto(other.geometries()));
      const feedback = step(context, 0.2, 0.7, "Comparing places");
      chosen = chosen.map((holds, row) => {
        feedback.progress(row / rows.length);
        return holds && index.matches(plane.geometries[row], predicate, distance, true).length > 0;
      });
    }
    if (kept.length > 0) rows.columns = rows.columns.filter(({ name }) => kept.includes(name));
    const picked = pickRows(
      rows,
      [...chosen.keys()].filter((row) => chosen[row] !== invert),
    );
    return saveRows(picked, input, { format, done: "selected" }, context);
  },
});
