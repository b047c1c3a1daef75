// What makes one value of a group's rows. Each skips no-data.
import { cellAt, isText, pickCells, type Cells } from "../cells.ts";
import { medianInPlace } from "../statistics/robust.ts";
import { sumOf, summarise } from "../statistics/statistics.ts";
import { finite } from "./operations.ts";
import { compareCodePoints } from "./text-functions.ts";

/** Each is given at least one value. */
const OF_NUMBERS: Record<string, (values: Float64Array) => number> = {
  sum: sumOf,
  mean: (values) => sumOf(values) / values.length,
  min: (values) => values.reduce((a, b) => Math.min(a, b)),
  max: (values) => values.reduce((a, b) => Math.max(a, b)),
  median: medianInPlace,
  sd: (values) => summarise(values).sampleStdDev,
  first: (values) => values[0],
};

/** Dates are text, and have an earliest and a latest. */
const OF_TEXTS: Record<string, (values: string[]) => string> = {
  min: (values) => values.reduce((a, b) => (compareCodePoints(a, b) <= 0 ? a : b)),
  max: (values) => values.reduce((a, b) => (compareCodePoints(a, b) >= 0 ? a : b)),
  first: (values) => values[0],
};

export const AGGREGATES = [...Object.keys(OF_NUMBERS), "count"];

export const takesText = (aggregate: string) => aggregate === "count" || aggregate in OF_TEXTS;

/** @param groups the rows of each */
export function aggregate(name: string, cells: Cells, groups: readonly Uint32Array[]): Cells {
  const filled = (rows: Uint32Array) => rows.filter((row) => cellAt(cells, row) !== null);
  if (name === "count") return Float64Array.from(groups, (rows) => filled(rows).length);
  if (isText(cells)) {
    return groups.map((rows) => {
      const values = pickCells(cells, filled(rows)) as string[];
      return values.length > 0 ? OF_TEXTS[name](values) : null;
    });
  }
  return Float64Array.from(groups, (rows) => {
    const all = pickCells(cells, rows) as Float64Array;
    const values = all.includes(NaN) ? all.filter((value) => !Number.isNaN(value)) : all;
    return values.length > 0 ? finite(OF_NUMBERS[name](values)) : NaN;
  });
}
