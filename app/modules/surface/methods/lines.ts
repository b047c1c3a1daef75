// A surface as a set of parallel lines.
import type { Surface } from "../../../io/surface/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { transposed } from "./geometry.ts";

export type Along = "x" | "y";

/** A surface with the lines as its rows: x runs along them, and y is their position. */
export function linesAsRows(surface: Surface, along: Along): Surface {
  return along === "x" ? surface : transposed(surface);
}

/** Views of the rows, from the bottom. */
export function rowsOf({ columns, rows, values }: Surface): Float64Array[] {
  return Array.from({ length: rows }, (_, j) => values.subarray(j * columns, (j + 1) * columns));
}

/** The axis on which a line has its position. */
export const across = (along: Along): Along => (along === "x" ? "y" : "x");

function positionsOfRows({ rows, y0, dy }: Surface): Float64Array {
  return new Float64Array(rows).map((_, j) => y0 + j * dy);
}

export function lineStatistics(surface: Surface, along: Along) {
  const lines = linesAsRows(surface, along);
  const summaries = rowsOf(lines).map(summarise);
  const [count, mean, stdDev, min, max] = (["count", "mean", "stdDev", "min", "max"] as const).map(
    (name) => Float64Array.from(summaries, (summary) => summary[name]),
  );
  return { position: positionsOfRows(lines), count, mean, stdDev, min, max };
}
