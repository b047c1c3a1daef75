// The rows that a CSV table and WaTEM/SEDEM's text file have in common.
import type { CalibrationRun } from "../calibration.ts";
import type { Drainage } from "../drainage.ts";
import { colRowOf, distanceBetween, NO_CELL } from "../model.ts";
import { listedOrder } from "../routing/order.ts";

/** The column, row, share and distance of a link that is absent. */
const NO_LINK = [-99, -99, 0, 0];

export const ROUTING_COLUMNS = [
  ...["col", "row"],
  ...["target1col", "target1row", "part1", "distance1"],
  ...["target2col", "target2row", "part2", "distance2"],
];

export function* routingRows({ links, landscape }: Drainage): Generator<number[]> {
  for (let cell = 0; cell < links.cells; cell++) {
    if (!links.hasAny(cell)) continue;
    const row: number[] = colRowOf(landscape.grid, cell);
    for (let slot = 0; slot < 2; slot++) {
      const target = links.target(cell, slot);
      if (target === NO_CELL) row.push(...NO_LINK);
      else {
        const [targetCol, targetRow] = colRowOf(landscape.grid, target);
        row.push(targetCol, targetRow, links.share(cell, slot));
        row.push(distanceBetween(landscape, cell, target));
      }
    }
    yield row;
  }
}

export function* orderRows({ links, landscape }: Drainage): Generator<number[]> {
  for (const cell of listedOrder(landscape.cover, links)) yield colRowOf(landscape.grid, cell);
}

export const CALIBRATION_COLUMNS = [
  ...["ktc_low", "ktc_high", "tot_erosion", "tot_sedimentation"],
  ...["sed_river", "sed_noriver", "sed_buffer", "sed_sewerin"],
];

export function calibrationRow({ low, high, budget }: CalibrationRun): number[] {
  const { erosion, deposition, toRiver, toOutside, inBuffers, inSewers } = budget;
  return [low, high, erosion, deposition, toRiver, toOutside, inBuffers, inSewers];
}

export function outletColumns(runs: CalibrationRun[]): string[] {
  return runs[0].outletsKg.map((_, i) => `outlet_${i + 1}`);
}
