// What a measure holds back.
import type { Chart } from "../../../contract/chart.ts";
import { ratio } from "../../../math/statistics/statistics.ts";
import { topBars } from "../../erosion/index.ts";
import { rankCharts } from "./display.ts";

export const TRAPPING_COLUMNS = ["in_t", "out_t", "trapped_t", "trapped_pct"];

export function trappingOf(inKg: number, outKg: number) {
  return {
    in_t: inKg / 1000,
    out_t: outKg / 1000,
    trapped_t: (inKg - outKg) / 1000,
    trapped_pct: 100 * ratio(inKg - outKg, inKg),
  };
}

/** @param measures in the order of the rows of `linkedOutput`, each with its number */
export function trappingCharts(
  noun: string,
  linkedOutput: string,
  measures: [number: number, row: { trapped_t: number; rank: number; cum_pct: number }][],
): Chart[] {
  const loads = measures.map(([number, { trapped_t, rank, cum_pct }]) => ({
    name: `${noun} ${number}`,
    rank,
    tonnes: trapped_t,
    cumulativePercent: cum_pct,
  }));
  return [
    topBars(
      `What each ${noun.toLowerCase()} traps`,
      [noun, { label: "Trapped", unit: "t" }],
      measures.map(([number, { trapped_t }]) => [number, trapped_t]),
    ),
    ...rankCharts(loads, { linkedOutput, quantity: "Trapped" }),
  ];
}
