// Cells with far fewer returns than is usual, as where the survey reaches only a sliver of them.
import { counted, formatNumber } from "../../../common/numbers.ts";
import type { Metric } from "./metrics.ts";

/** The bands that tell such cells. The first is best, since the canopy does not change it. */
export const RETURN_COUNTS: Metric[] = ["n_first", "n_all"];

/** Where flight lines overlap, the density is two or three times that beside them. */
const THIN_SHARE = 1 / 4;
/** With a lower median, cells fall below that share by chance. */
const LEAST_MEDIAN = 20;

/** How many cells have each number of returns. */
export type CellsByReturns = Map<number, number>;

export function tallyReturns(tally: CellsByReturns, returns: number, cells = 1): void {
  if (returns >= 0) tally.set(returns, (tally.get(returns) ?? 0) + cells);
}

/** Words such as "4 cells of 148 with …", if there are any thin cells. */
export function describeThinCells(tally: CellsByReturns): string | undefined {
  const rising = [...tally].sort(([a], [b]) => a - b);
  const cellsBelow = (limit: number) =>
    rising.reduce((sum, [returns, cells]) => sum + (returns < limit ? cells : 0), 0);
  const all = cellsBelow(Infinity);
  let passed = 0;
  const median = rising.find(([, cells]) => (passed += cells) > all / 2)?.[0] ?? 0;
  const thin = cellsBelow(THIN_SHARE * median);
  if (median < LEAST_MEDIAN || thin === 0) return undefined;
  return `${counted(thin, "cell")} of ${formatNumber(all)} with under a quarter of the usual number of returns, as at the edge of the survey or over water`;
}
