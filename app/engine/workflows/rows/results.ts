// The one table of a run over rows, and the same joined to the features.
import type { Feedback } from "../../../common/feedback.ts";
import { counted, withUnit } from "../../../common/numbers.ts";
import type { Field } from "../../../contract/geometry.ts";
import type { Output } from "../../../contract/result.ts";
import type { VectorStyle } from "../../../contract/style.ts";
import type { ToolSpec } from "../../../contract/tool.ts";
import { withUniqueNames, writeVector } from "../../../io/vector/index.ts";
import { cellAt } from "../../../math/cells.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";
import type { Outcome, ResultColumn } from "../../jobs/many-runs.ts";
import type { StepsMade } from "./row-steps.ts";

export interface DescribedColumn extends ResultColumn {
  label?: string;
  unit?: string;
  headline?: boolean;
  /** Its place among the declared values, of which the first matter most. */
  rank?: number;
  /** Another column has the same in the unit in which it is shown. */
  hidden?: boolean;
}

const UNITS_IN_HEADERS: Record<string, string> = { "%": "pct", "‰": "permille" };

/**
 * Adds the words of each value that the steps declare. Warns of a column whose rows differ in unit.
 * A value that is shown in another unit gets a second column, so that sorting, maps and exports
 * agree with a single run's figures, while scripts still find what the tool returned.
 */
export function describeColumns(
  columns: ResultColumn[],
  { values }: ToolSpec,
  outcomes: Outcome<StepsMade>[],
  feedback: Feedback,
): DescribedColumn[] {
  return columns.flatMap((column): DescribedColumn | DescribedColumn[] => {
    const { value, header } = column;
    if (value === undefined || !Object.hasOwn(values, value)) return column;
    const units = [...new Set(outcomes.flatMap(({ made }) => made?.units[value] ?? []))];
    if (units.length > 1) {
      feedback.warn(
        `The rows give "${header}" in different units (${units.join(", ")}), so they cannot be compared as they stand.`,
      );
    }
    const { label, headline, shownAs } = values[value];
    const rank = Object.keys(values).indexOf(value);
    if (shownAs) {
      const { unit, factor } = shownAs;
      const cells = column.cells.map((cell) =>
        typeof cell === "number" ? cell * factor + 0 : cell,
      );
      const shown = `${header}_${UNITS_IN_HEADERS[unit] ?? unit}`;
      return [
        { ...column, hidden: true },
        { header: shown, cells, label, headline, rank, unit },
      ];
    }
    return { ...column, label, headline, rank, unit: units.length === 1 ? units[0] : undefined };
  });
}

/**
 * How the window shows the columns: the row's name and the answer first. The last holds the reason
 * for a refusal.
 * @param naming the header of the rows' own column that tells them apart
 */
export function columnLooks(columns: DescribedColumn[], naming?: string): Output["columns"] {
  const labelled = columns.flatMap(({ header, label, unit, headline }) =>
    label ? [[header, { label: withUnit(label, unit), ...(headline && { leads: true }) }]] : [],
  );
  return Object.fromEntries([
    ...(naming === undefined ? [] : [[naming, { leads: true }]]),
    ...labelled,
    ...columns.flatMap(({ header, hidden }) => (hidden ? [[header, { hidden }]] : [])),
    [columns.at(-1)!.header, { refusal: true }],
  ]);
}

/** A warning that all rows have is given as it is. The others are counted. */
export function reportRows(outcomes: Outcome[], labels: string[], feedback: Feedback): void {
  const lists = outcomes.flatMap(({ made }) => (made ? [made.warnings] : []));
  const common = lists[0].filter((warning) => lists.every((list) => list.includes(warning)));
  for (const warning of common) feedback.warn(warning);
  const others = lists.filter((list) => list.some((warning) => !common.includes(warning))).length;
  if (others > 0) {
    feedback.warn(`There are warnings for ${counted(others, "row")}. Read them in the table.`);
  }
  for (const [row, { refusal }] of outcomes.entries()) {
    if (refusal) feedback.warn(`Row ${row + 1} (${labels[row]}) was refused: ${refusal}`);
  }
}

const isNumeric = ({ cells }: ResultColumn) =>
  cells.some((cell) => typeof cell === "number") && !cells.some((cell) => typeof cell === "string");

/** A headline, for choice one that varies and is a measure, not a count. */
function mappedColumn(columns: DescribedColumn[]): DescribedColumn | undefined {
  const described = columns.filter((column) => column.label && isNumeric(column));
  const headlines = described.filter(({ headline }) => headline).sort((a, b) => a.rank! - b.rank!);
  const varied = headlines.filter(
    ({ cells }) => new Set(cells.filter((cell) => cell !== undefined)).size > 1,
  );
  return varied.find(({ unit }) => unit) ?? varied.at(0) ?? headlines.at(0) ?? described.at(-1);
}

export function writeFeatures(
  path: string,
  rows: RowsInput,
  added: DescribedColumn[],
  feedback: Feedback,
): Partial<Output> & { path: string } {
  const own = rows.read().columns;
  const fields = withUniqueNames([
    ...own,
    ...added.map((each): Field => ({ name: each.header, type: isNumeric(each) ? "real" : "text" })),
  ]);
  const features = rows.geometries().map((geometry, row) => {
    const values = [
      ...own.map(({ cells }) => cellAt(cells, row)),
      ...added.map(({ cells }, i) => {
        const cell = cells[row] ?? "";
        const isReal = fields[own.length + i].type === "real";
        return cell === "" ? null : isReal ? Number(cell) : String(cell);
      }),
    ];
    const attributes = Object.fromEntries(fields.map(({ name }, i) => [name, values[i]]));
    return { geometry, attributes };
  });
  writeVector(path, { crs: rows.crs, fields, name: rows.name }, features, feedback);

  const mapped = mappedColumn(added);
  if (!mapped) return { path };
  const signs = new Set(mapped.cells.map((cell) => Math.sign(Number(cell))));
  const isSigned = signs.has(-1) && signs.has(1);
  const style: VectorStyle = {
    kind: "vector",
    field: fields[own.length + added.indexOf(mapped)].name,
    scale: {
      type: "ramp",
      ramp: isSigned ? "red-blue" : "viridis",
      stretch: "full",
      symmetric: isSigned || undefined,
    },
    unit: mapped.unit,
    fieldChoices: added.flatMap((column, i) => {
      const { label, unit } = column;
      return label && isNumeric(column)
        ? [{ field: fields[own.length + i].name, label, unit }]
        : [];
    }),
  };
  return { path, style };
}
