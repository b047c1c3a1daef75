// What the charts of this module have in common.
import type { Axis, Series } from "../../../contract/chart.ts";
import { chartTheme } from "../../../graphics/charts/colours.ts";
import { brief } from "../../../common/numbers.ts";
import { percentile, sortedValid } from "../../../math/statistics/statistics.ts";

export const GREY = "#9aa3aa";
/** For the targets. Charts turn it light on a dark page. */
export const INK = "#1f272c";
/** Charts are saved in the project, so there are no more panels than this of one kind. */
export const MAX_PANELS = 30;

/** A source keeps its colour in every chart. */
export function sourceColour(index: number): string {
  const { palette } = chartTheme(false);
  return palette[index % palette.length];
}

export const shareAxis = (source: string): Axis => ({
  label: `Share of ${source}`,
  min: 0,
  max: 1,
});

export function boxOf(values: ArrayLike<number>): number[] {
  const sorted = sortedValid(values);
  return [0, 25, 50, 75, 100].map((percent) => brief(percentile(sorted, percent)));
}

/** The line on which x equals y. */
export function equalityLine(low: number, high: number): Series {
  return { type: "line", x: [low, high], y: [low, high], dashed: true, colour: GREY };
}
