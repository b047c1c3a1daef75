// What Bayesian unmixing says in words: its headline, its warnings and how far it can be trusted.
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { listNames, quoted } from "../../../io/table/index.ts";
import { sumOf, summarise } from "../../../math/statistics/statistics.ts";
import type { SourceMoments } from "../methods/bayes/model.ts";
import { meanShares, type ShareSummary } from "../methods/bayes/summaries.ts";
import type { Unmixed } from "./posterior-charts.ts";

const POOR_FIT = 0.05;
/** Up to these widths of an interval, a share is called well and fairly well known. */
const [NARROW, FAIR] = [0.2, 0.4];
/** A posterior with more than this part of the prior's spread has learnt little. */
const LITTLE_LEARNT = 0.85;
/** A change of a share that is worth a mention. */
const NOTABLE_SHIFT = 0.05;

const percent = (share: number) => formatNumber(100 * share, 0);

/** By source: the mean of a figure over the targets. */
export function averaged(
  { sources, byTarget }: Unmixed,
  figure: keyof Pick<ShareSummary, "mean" | "sd" | "lower" | "upper">,
): number[] {
  return sources.map((_, s) => summarise(byTarget.map(({ shares }) => shares[s][figure])).mean);
}

/** The limits are averaged. The targets share their sources' errors, so these do not cancel. */
export function headline(unmixed: Unmixed): string {
  const [mean, lower, upper] = (["mean", "lower", "upper"] as const).map((figure) =>
    averaged(unmixed, figure).map(percent),
  );
  return unmixed.sources
    .map((source, s) => `${source} ${mean[s]} % (${lower[s]}–${upper[s]})`)
    .join(", ");
}

const poorlyFitted = ({ targets, byTarget }: Unmixed) =>
  targets.filter((_, k) => byTarget[k].pValue < POOR_FIT);

const hasManyTracers = ({ tracers }: Unmixed, sources: SourceMoments[]) =>
  sources.some(({ count }) => count < tracers.length);

export function warnOfPosteriors(unmixed: Unmixed, sources: SourceMoments[], feedback: Feedback) {
  const { targets, tracers, byTarget, ofMean, leftOut } = unmixed;
  const unsettled = targets.filter((_, k) => !byTarget[k].converged);
  if (unsettled.length > 0 || [ofMean, ...leftOut].some(({ converged }) => !converged)) {
    const what = unsettled.length > 0 ? listNames(unsettled) : "the targets' mean";
    feedback.warn(
      `The chains have not converged for ${what}, so another seed may give other shares. Raise “Most draws of a chain” ("maxDraws").`,
    );
  }
  const poor = poorlyFitted(unmixed);
  if (poor.length > 0) {
    feedback.warn(
      `There is a poor fit for ${listNames(poor, 100)}: mixtures of these sources seldom look like that. A source may be missing, or a tracer may change on its way.`,
    );
  }
  if (hasManyTracers(unmixed, sources)) {
    const smallest = sources.reduce((a, b) => (b.count < a.count ? b : a));
    feedback.warn(
      `There are many tracers (${tracers.length}) for the ${smallest.count} samples of ${quoted(smallest.name)}, so the intervals are too narrow. Choose fewer with “Select tracers”.`,
    );
  }
  if (tracers.length < sources.length - 1) {
    feedback.warn(
      `There are too few tracers (${tracers.length}) to tell ${sources.length} sources apart, so the shares depend much on the prior. Add tracers, or merge sources.`,
    );
  }
}

function precision(unmixed: Unmixed): string {
  const { prior, confidence } = unmixed;
  const width =
    (sumOf(averaged(unmixed, "upper")) - sumOf(averaged(unmixed, "lower"))) / prior.length;
  const total = sumOf(prior);
  const priorSds = prior.map((alpha) => Math.sqrt((alpha * (total - alpha)) / (total + 1)) / total);
  const spread = sumOf(averaged(unmixed, "sd"));
  // Judged at 95 %, so that a lower confidence does not improve the verdict.
  const usualWidth = (3.92 * spread) / prior.length;
  let verdict = "The shares are only roughly known";
  if (usualWidth <= FAIR) verdict = "The shares are fairly well known";
  if (usualWidth <= NARROW) verdict = "The shares are well known";
  if (spread > LITTLE_LEARNT * sumOf(priorSds)) verdict = "The tracers add little to the prior";
  return `${verdict}: a ${confidence} % interval is typically ${percent(width)} percentage points wide`;
}

function sensitivity({ sources, tracers, ofMean, leftOut }: Unmixed): string[] {
  if (leftOut.length === 0) return [];
  const all = meanShares(ofMean);
  const { j, s, share } = leftOut
    .flatMap((without, j) => meanShares(without).map((share, s) => ({ j, s, share })))
    .reduce((a, b) => (Math.abs(b.share - all[b.s]) > Math.abs(a.share - all[a.s]) ? b : a));
  return Math.abs(share - all[s]) < NOTABLE_SHIFT
    ? [`No single tracer moves a share by ${percent(NOTABLE_SHIFT)} points or more.`]
    : [
        `Leaving out ${tracers[j]} moves ${sources[s]} from ${percent(all[s])} to ${percent(share)} %.`,
      ];
}

/** @param unmatched the tracers that no mixture can match */
export function trust(unmixed: Unmixed, sources: SourceMoments[], unmatched: string[]): string {
  const total = unmixed.targets.length;
  const poor = poorlyFitted(unmixed).length;
  const fitted = total > 1 ? `${total - poor} of the ${counted(total, "target")}` : "the target";
  const doubts = [
    unmixed.byTarget.some(({ converged }) => !converged) && "the chains have not converged",
    poor > total / 10 &&
      `the sources do not explain ${total > 1 ? `${poor} of the ${total} targets` : "the target"}`,
    unmatched.length > 0 && `no mixture matches ${unmatched.join(", ")}`,
    hasManyTracers(unmixed, sources) && "a source has fewer samples than there are tracers",
  ].filter(Boolean);
  const first =
    doubts.length > 0
      ? `The shares may be further off than their intervals say, since ${doubts.join(", and ")}.`
      : `${precision(unmixed)}, and the sources explain ${fitted}.`;
  return [first, ...sensitivity(unmixed)].join(" ");
}
