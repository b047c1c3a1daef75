// Brings a source's tracers to the grain size or organic content of a target.
import { fTail } from "../../../math/statistics/distributions.ts";
import { fitLine } from "../../../math/statistics/line-fit.ts";

const SIGNIFICANT = 0.05;

/**
 * The slope of a tracer on z within one source, or 0 where it is not significant in a two-sided
 * test (after Gellis and Noe 2013).
 */
export function significantSlope(z: number[], tracer: number[]): number {
  if (z.length < 3) return 0;
  const { slope, slopeError } = fitLine(z, tracer);
  if (!Number.isFinite(slope) || slope === 0) return 0;
  if (slopeError === 0) return slope;
  return fTail((slope / slopeError) ** 2, 1, z.length - 2) < SIGNIFICANT ? slope : 0;
}

/** `slopes` is by tracer, and `z` by row. */
export function correctByRegression(
  rows: number[][],
  z: number[],
  slopes: number[],
  targetZ: number,
): number[][] {
  return rows.map((row, i) => row.map((value, j) => value + slopes[j] * (targetZ - z[i])));
}

/** The factor of each tracer, after Collins et al. (1997). */
export function ratioFactors(corrected: boolean[], sourceZ: number, targetZ: number): number[] {
  return corrected.map((isCorrected) => (isCorrected ? targetZ / sourceZ : 1));
}
