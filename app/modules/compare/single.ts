// What the tools that take one raster share.
import { Refusal } from "../../common/errors.ts";
import type { Cells } from "../../io/raster/index.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { wholeOf } from "../../math/grid/grid.ts";

export const SUMMARY_VALUES = {
  mean: { label: "Mean", headline: true },
  stdDev: { label: "Standard deviation", headline: true },
  min: { label: "Least value" },
  max: { label: "Greatest value" },
  cells: { label: "Cells with a value" },
};

export function requireValidCells(cells: number, name: string, parameter = "raster"): void {
  if (cells > 0) return;
  throw new Refusal(`${name} has no valid cell. Check its band and its no-data value.`, parameter);
}

/** The different values in rising order. It stops looking once it has more than `limit`. */
export function distinctValues(cells: Cells, limit: number): number[] {
  const found = new Set<number>();
  for (const block of blocksOf(wholeOf(cells.grid))) {
    const values = cells.read(block);
    for (let i = 0; i < values.length && found.size <= limit; i++) {
      if (values[i] !== values[i - 1] && !Number.isNaN(values[i])) found.add(values[i]);
    }
    if (found.size > limit) break;
  }
  return [...found].sort((a, b) => a - b);
}

export function requireIncreasing(limits: readonly number[], parameter: string): void {
  const fault = limits.findIndex((limit, i) => limit <= limits[i - 1]);
  if (fault < 0) return;
  throw new Refusal(
    `The ${parameter} must be strictly increasing, but ${limits[fault]} follows ${limits[fault - 1]}. Put them in order.`,
    parameter,
  );
}
