// The rows that a CSV table and WaTEM/SEDEM's text file have in common.
import type { CalibrationRun } from "../methods/calibration.ts";
import type { Drainage } from "../methods/drainage.ts";
import { colRowOf } from "../model.ts";
import { listedOrder } from "../routing/order.ts";

/** Up to 15 significant digits. */
export function figure(value: number): string {
  if (Number.isInteger(value)) return String(value);
  return String(Number(value.toPrecision(15))).toUpperCase();
}

export const ROUTING_COLUMNS = [
  ...["col", "row"],
  ...["target1col", "target1row", "part1", "distance1"],
  ...["target2col", "target2row", "part2", "distance2"],
];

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
