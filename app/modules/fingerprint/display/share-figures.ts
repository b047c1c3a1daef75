// The shares in the sources' own names, where tables only number them.
import { formatNumber } from "../../../common/numbers.ts";
import { meanOf } from "../methods/matrices.ts";

export function headlineShares(sources: string[], shares: number[]): string | null {
  if (shares.some(Number.isNaN)) return null;
  return sources.map((source, j) => `${source} ${formatNumber(100 * shares[j], 0)} %`).join(", ");
}

/** The limits of each source, averaged over the targets. `limits` is by target, and then by source. */
export function headlineIntervals(
  sources: string[],
  limits: { lower: number; upper: number }[][],
  confidence: number,
): string | null {
  const [lower, upper] = (["lower", "upper"] as const).map((end) =>
    meanOf(limits.map((row) => row.map((each) => 100 * each[end]))),
  );
  if (lower.some(Number.isNaN)) return null;
  const ranges = sources.map(
    (source, j) => `${source} ${formatNumber(lower[j], 0)}–${formatNumber(upper[j], 0)} %`,
  );
  return `${ranges.join(", ")} (${confidence} % intervals)`;
}

export function shareNotes(sources: string[]): string[] {
  return [
    `In the saved tables, ${sources.map((source, j) => `p${j + 1} is ${source}`).join(", ")}.`,
  ];
}

/** `p1`, `p2`, … */
export const numbered = (prefix: string, sources: readonly unknown[]) =>
  sources.map((_, j) => `${prefix}${j + 1}`);

const NUMBERED = { p: "", sd: "sd of ", sample: "sample of ", true: "true " };

/** An output whose numbered columns are shown under their sources' names. */
export function namedBySource(path: string, sources: string[]) {
  const columns = Object.entries(NUMBERED).flatMap(([prefix, words]) =>
    sources.map((source, j) => [`${prefix}${j + 1}`, { label: words + source }] as const),
  );
  return { path, columns: Object.fromEntries(columns) };
}
