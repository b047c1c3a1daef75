// Reading the totals and series of a run back from its text files.
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { openTable, readText } from "../../../io/table/index.ts";
import { parseNumber } from "../ini/syntax.ts";
import { TOTAL_LABELS, type TotalName } from "./files.ts";

export interface TimeSeries {
  seconds: number[];
  /** For outlet or segment 1, 2 and so on. */
  sites: number[][];
}

function damaged(file: string, place: string): Refusal {
  return new Refusal(
    `${baseName(file)} cannot be read at ${place}. It is damaged or cut short: run the model again.`,
  );
}

/** The rows below a header, each of `width` numbers, or of as many as the header has names. */
export function numberRows(file: string, header: RegExp, width?: number): number[][] {
  const lines = readText(file).split("\n");
  const first = lines.findIndex((line) => header.test(line)) + 1;
  if (first === 0) throw damaged(file, "its header");
  const length = width ?? lines[first - 1].trim().split(/[\t;]/).length;
  return lines.slice(first).flatMap((line, i) => {
    if (line.trim() === "") return [];
    const row = line
      .trim()
      .split(/[\s;]+/)
      .map(parseNumber);
    if (row.length === length && !row.some(Number.isNaN)) return [row];
    throw damaged(file, `line ${first + i + 1}`);
  });
}

/** In kg. Erosion is negative, and a line that is absent gives 0. */
export function readTotals(file: string): Record<TotalName, number> & { outletsKg: number[] } {
  const lines = readText(file).split("\n");
  const totals = Object.entries(TOTAL_LABELS).map(([name, label]) => {
    const line = lines.find((each) => each.startsWith(`${label}:`));
    const kg = line ? parseNumber(/: *(\S+) *\(kg\)/.exec(line)?.[1] ?? "") : 0;
    if (Number.isNaN(kg) || (!line && name === "erosion")) throw damaged(file, `"${label}"`);
    return [name, kg];
  });
  const outletsKg = numberRows(file, /^Outlet ID/, 2).map(([, kg]) => kg);
  return { ...(Object.fromEntries(totals) as Record<TotalName, number>), outletsKg };
}

/** The loads in kg of segment 1, 2 and so on. */
export function readSegmentLoads(file: string): number[] {
  return numberRows(file, /[\t;]Sediment\s*$/i, 2).map(([, kg]) => kg);
}

export function readSeries(file: string): TimeSeries {
  const rows = numberRows(file, /^Time \(/);
  const factor = /^Time \(min\)/m.test(readText(file)) ? 60 : 1;
  return {
    seconds: rows.map(([time]) => time * factor),
    sites: (rows[0] ?? []).slice(1).map((_, site) => rows.map((row) => row[site + 1])),
  };
}

/** Columns of a `calibration.txt`, by their names. */
export function readCalibration<Name extends string>(file: string, names: readonly Name[]) {
  const table = openTable(file, { required: names });
  const columns = names.map((name) => table.column(name));
  const data = table.read({ needed: columns });
  const entries = names.map((name, i) => [name, data.numbers(columns[i])]);
  return Object.fromEntries(entries) as Record<Name, Float64Array>;
}
