// What the riverbed tools have in common: rows that are named for their sample.
import { columnParam } from "../../../sdk/common-params.ts";
import { matchingColumns } from "../../../io/table/index.ts";
import type { Column, ColumnSearch, Table, TableData } from "../../../io/table/index.ts";

const SAMPLE_NAMES = ["id", "sample", "sample name"];

export const sampleColumnParam = (of: string) =>
  columnParam(of, "Sample column", "The samples' names. By default id, sample or sample name.");

export function sampleQuery(chosen?: string, parameter = "sampleColumn"): ColumnSearch {
  return { names: SAMPLE_NAMES, chosen, parameter };
}

/** For a dialog: the column that a run would find, or else the first that holds text. */
export function likeliestSampleColumn(table: Table, query: ColumnSearch): Column | undefined {
  const [found] = matchingColumns(table.columns, query);
  return found ?? table.columns.find((column) => !table.mostlyNumbers(column));
}

export function sampleNames(data: TableData, column: Column): string[] {
  const names = data.texts(column);
  const empty = names.indexOf("");
  if (empty >= 0) throw data.refusal(empty, column, "is empty. Give every row its sample's name.");
  return names;
}

/** The positions of each name, in order of first appearance. */
export function positionsByName(names: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  names.forEach((name, i) => {
    if (!positions.get(name)?.push(i)) positions.set(name, [i]);
  });
  return positions;
}

export function refuseWhere(
  data: TableData,
  column: Column,
  isWrong: (value: number) => boolean,
  problem: string,
): void {
  const wrong = data.numbers(column).findIndex(isWrong);
  if (wrong >= 0) throw data.refusal(wrong, column, problem);
}

export function refuseNegative(data: TableData, column: Column): void {
  const problem =
    'is negative. Correct it, or if it stands for no value, give it under "Codes for no value".';
  refuseWhere(data, column, (value) => value < 0, problem);
}
