// Warnings of results that cannot be true, for the figures that several modules report.
import type { Feedback } from "../common/feedback.ts";
import { formatNumber } from "../common/numbers.ts";

export const isImpossibleHurst = (hurst: number) => hurst < 0 || hurst > 1;

/** @param subject what was fitted, such as a file's name */
export function warnOfHurst(hurst: number, subject: string, feedback: Feedback): void {
  if (!isImpossibleHurst(hurst)) return;
  feedback.warn(
    `The Hurst exponent of ${subject} comes out as ${formatNumber(hurst, 3)}, but a true one lies between 0 and 1. ` +
      "The surface is not self-affine over the fitted range, so do not report it or the fractal dimension. " +
      "Regular waves such as ripples, noise and smoothed heights all have this effect. Look at the chart, and fit only a straight part.",
  );
}
