// Finding the limits of classes, and sorting a raster's cells into them.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { cellAreasOf } from "../../io/crs/measure-cells.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { RasterWriter, type Cells, type RasterValues } from "../../io/raster/index.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { wholeOf } from "../../math/grid/grid.ts";
import { countBelow } from "../../math/search.ts";
import { percentile } from "../../math/statistics/statistics.ts";
import { naturalBreaks, tallyOf } from "./methods/natural-breaks.ts";
import { distinctValues } from "./single.ts";

function sortedCells(cells: Cells, count: number): Float64Array {
  const valid = new Float64Array(count);
  let filled = 0;
  for (const block of blocksOf(wholeOf(cells.grid))) {
    for (const value of cells.read(block)) if (!Number.isNaN(value)) valid[filled++] = value;
  }
  return valid.sort();
}

/** The inner limits, in rising order. */
export function findBreaks(
  cells: Cells,
  { cells: count, min, max }: RasterValues,
  { method, classes }: { method: "natural" | "equal" | "quantile"; classes: number },
  feedback: Feedback,
): number[] {
  const distinct = distinctValues(cells, classes).length;
  if (distinct < classes) {
    throw new Refusal(
      `${cells.name} has too few distinct values (${distinct}) for ${classes} classes. Ask for fewer classes.`,
      "classes",
    );
  }
  const steps = Array.from({ length: classes - 1 }, (_, i) => i + 1);
  if (method === "equal") return steps.map((i) => min + (i * (max - min)) / classes);

  const reserve = (bytes: number) =>
    requireMemory(
      bytes,
      `Classing the ${count} cells of ${cells.name}`,
      "Use equal or manual classes.",
    );
  reserve(8 * count);
  const sorted = sortedCells(cells, count);
  if (method === "natural") {
    const tally = tallyOf(sorted);
    reserve(8 * count + (48 + 4 * classes) * tally.values.length);
    return naturalBreaks(tally, classes);
  }
  const breaks = [...new Set(steps.map((i) => percentile(sorted, (100 * i) / classes)))];
  if (breaks.length < steps.length) {
    feedback.warn(
      `Many cells of ${cells.name} share a value, so repeated breaks were merged: there are ` +
        `${breaks.length + 1} classes, not ${classes}. Natural breaks avoid this.`,
    );
  }
  return breaks;
}

export interface ClassSummary {
  cells: number;
  area: number;
  mean: number;
  /** The sum of squared deviations from the mean. */
  squares: number;
}

/** Writes the classes, numbered from 1. A value on a break belongs to the lower class. */
export function writeClasses(
  path: string,
  { grid, read }: Cells,
  breaks: readonly number[],
  feedback: Feedback,
): ClassSummary[] {
  const writer = new RasterWriter(path, grid, { dataType: "uint8", noData: 0 });
  const cellArea = cellAreasOf(grid);
  const classes = [...breaks, Infinity].map(() => ({ cells: 0, area: 0, mean: 0, squares: 0 }));
  for (const block of blocksOf(wholeOf(grid), feedback)) {
    const values = read(block);
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (Number.isNaN(value)) continue;
      const below = countBelow(breaks, value);
      const summary = classes[below];
      const gap = value - summary.mean;
      summary.mean += gap / ++summary.cells;
      summary.squares += gap * (value - summary.mean);
      if (typeof cellArea !== "number") {
        const row = Math.floor(i / block.columns);
        summary.area += cellArea(block.column + (i % block.columns), block.row + row);
      }
      values[i] = below + 1;
    }
    writer.write(block, values);
  }
  writer.close();
  return classes.map((summary) => ({
    ...summary,
    area: typeof cellArea === "number" ? summary.cells * cellArea : summary.area,
    mean: summary.cells ? summary.mean : NaN,
  }));
}
