// Which of a table's columns holds the groups, and which the names, and which are tracers.
import { Refusal, unlessRefused } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { findCoordinates, looseName, matchingColumns } from "../../../io/table/index.ts";
import { quoted } from "../../../io/table/index.ts";
import type { Column, Table } from "../../../io/table/index.ts";
import type { ChosenData, DataParams } from "../data-params.ts";
import { looksLikeTarget } from "./labels.ts";
import { findSummaryColumns, spreadColumns } from "./summaries.ts";

const GROUP_NAMES = ["group", "source", "sources", "landuse", "samples", "type"];
const SAMPLE_NAMES = ["sample", "name", "id"];
const NOT_TRACERS = "id sample name date x lat lon latitude longitude easting northing".split(" ");
/** A first column with more numbers than this is taken for ids or measurements. */
const MAX_NUMBERED_GROUPS = 12;

const tracerQuery = (chosen: string) => ({ names: [], chosen, parameter: "tracers" });

/** By parameter: the columns that it names, which are no tracers unless the user lists them. */
export type NotTracers = Record<string, readonly (string | undefined)[]>;

export const chosenColumns = (table: Table, choices: NotTracers = {}): Column[] =>
  Object.entries(choices).flatMap(([parameter, names]) =>
    names.flatMap((chosen) => (chosen ? table.column({ names: [], chosen, parameter }) : [])),
  );

/** The columns that are passed on to the outputs. */
export function carriedColumns(table: Table, group: Column, params: Partial<DataParams>) {
  const others = table.columns.filter((column) => column !== group);
  const [name = SAMPLE_NAMES.flatMap((usual) => matchingColumns(others, usual)).at(0)] =
    chosenColumns(table, { nameColumn: [params.nameColumn] });
  const kept = new Set(chosenColumns(table, { keepColumns: params.keepColumns ?? [] }));
  return { name: name as Column | undefined, kept: [...kept] };
}

export function tracerColumns(
  table: Table,
  group: Column,
  params: Partial<DataParams>,
  feedback: Feedback,
  notTracers?: NotTracers,
): Column[] {
  if (params.tracers?.length) {
    const columns = params.tracers.map((name) => table.column(tracerQuery(name)));
    const repeated = columns.find((column, i) => columns.indexOf(column) < i);
    if (!repeated) return columns;
    throw new Refusal(
      `${quoted(repeated.header)} is among the tracers twice. List it once.`,
      "tracers",
    );
  }
  // Y alone is yttrium.
  const hasX = matchingColumns(table.columns, "x").length > 0;
  const { x, y } = unlessRefused(() => findCoordinates(table, params)) ?? {};
  const spreads = spreadColumns(findSummaryColumns(table));
  const carried = carriedColumns(table, group, params);
  const others = [carried.name, ...carried.kept, ...chosenColumns(table, notTracers)];
  const columns = table.columns.filter((column) => {
    const name = looseName(column.name);
    if ([group, x, y, ...spreads, ...others].includes(column)) return false;
    if (NOT_TRACERS.includes(name) || (hasX && name === "y")) return false;
    const { numbers, filled } = table.census(column);
    if (numbers > 0 && numbers <= filled / 2) {
      feedback.warn(
        `${table.label}: ${quoted(column.header)} is not among the tracers, since only ${numbers} of its ${filled} cells are numbers.`,
      );
    }
    return numbers > filled / 2;
  });
  if (columns.length > 0) return columns;
  throw new Refusal(
    `${table.label} has no tracers: no column of numbers beside the groups.`,
    "tracers",
  );
}

/** No column is needed by name, so the reader cannot tell that the header is missing or misplaced. */
function requireHeader(table: Table, groupIsNamed: boolean): void {
  const headers = table.columns.slice(1).map(({ header }) => header);
  // Where the first header is itself a group's label, names of samples may stand among the numbers.
  const startsWithLabel = table.firstCells().includes(table.columns[0]?.header);
  const judged = table.columns
    .slice(1)
    .filter((column) => !startsWithLabel || table.mostlyNumbers(column));
  if (
    !groupIsNamed &&
    judged.length > 0 &&
    judged.every(({ header }) => /^[<−+-]?[\d\s.,]+(e[+-]?\d+)?$/i.test(header))
  ) {
    throw new Refusal(
      `${table.label} has no header row: row ${table.layout.header?.number} holds a sample. Add a row that names the tracers, or if their names are numbers, choose the Group column ("groupColumn").`,
      "groupColumn",
    );
  }
  if (
    headers.some(looksLikeTarget) &&
    !table.firstCells().some(looksLikeTarget) &&
    table.columns.slice(1).every((column) => table.mostlyNumbers(column))
  ) {
    throw table.turnedRefusal();
  }
}

export function readLabels(params: ChosenData, feedback: Feedback) {
  const query = { names: GROUP_NAMES, chosen: params.groupColumn, parameter: "groupColumn" };
  const required = [...(query.chosen ? [query] : []), ...(params.tracers ?? []).map(tracerQuery)];
  const table = params.samples.open({ required, feedback });
  const named = table.find(query);
  if (!query.chosen) requireHeader(table, named !== undefined);
  const column = named ?? table.columns[0];
  if (!query.chosen && table.typeOf(column) === "real") {
    throw new Refusal(
      `${table.label}: the column ${quoted(column.header)} holds decimal numbers, and not the groups' labels. Choose the right Group column ("groupColumn").`,
      "groupColumn",
    );
  }
  const data = table.read({ texts: [column] });
  const labels = data.texts(column);
  const groups = new Set(labels).size;
  if (
    !named &&
    table.mostlyNumbers(column) &&
    groups > Math.max(MAX_NUMBERED_GROUPS, labels.length / 2)
  ) {
    throw new Refusal(
      `${table.label}: the column ${quoted(column.header)} has another number in most rows, and not the groups' labels. Choose the right Group column ("groupColumn").`,
      "groupColumn",
    );
  }
  const empty = labels.indexOf("");
  if (empty >= 0)
    throw data.refusal(empty, column, "is empty. Give every sample its group's label.");
  return { table, column, labels, rows: data.rows };
}
