// The charts of Bayesian unmixing.
import type { Chart, Series } from "../../../contract/chart.ts";
import { brief } from "../../../common/numbers.ts";
import { logGamma } from "../../../math/statistics/distributions.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { DENSITY_BINS, meanShares, type PosteriorSummary } from "../methods/bayes/summaries.ts";
import { meanOf } from "../methods/matrices.ts";
import { GREY, shareAxis, sourceColour } from "./chart-parts.ts";
import { shareBars } from "./unmixing-charts.ts";

const MAX_PAIRS = 6;
const MAX_CELLS = 2000;

export interface Unmixed {
  sources: string[];
  tracers: string[];
  targets: string[];
  prior: readonly number[];
  confidence: number;
  byTarget: PosteriorSummary[];
  /** Of the targets' mean, with all tracers. */
  ofMean: PosteriorSummary;
  /** The same without each tracer in turn. It is empty for a single tracer. */
  leftOut: PosteriorSummary[];
}

export const BIN_CENTRES = Array.from({ length: DENSITY_BINS }, (_, i) => (i + 0.5) / DENSITY_BINS);

/** A Dirichlet share has a beta distribution. */
function priorDensity(alpha: number, others: number): number[] {
  const scale = logGamma(alpha + others) - logGamma(alpha) - logGamma(others);
  return BIN_CENTRES.map((x) =>
    brief(Math.exp(scale + (alpha - 1) * Math.log(x) + (others - 1) * Math.log(1 - x))),
  );
}

function densityChart({ sources, targets, prior, byTarget }: Unmixed): Chart {
  const isEven = prior.every((alpha) => alpha === prior[0]);
  const priors = (isEven ? [prior[0]] : prior).map((alpha, s): Series => ({
    type: "line",
    name: isEven ? "Prior" : `Prior of ${sources[s]}`,
    colour: isEven ? GREY : sourceColour(s),
    dashed: true,
    x: BIN_CENTRES,
    y: priorDensity(alpha, sumOf(prior) - alpha),
  }));
  const posteriors = sources.map((name, s): Series => ({
    type: "line",
    name,
    colour: sourceColour(s),
    x: BIN_CENTRES,
    y: meanOf(byTarget.map(({ shares }) => shares[s].densities)).map(brief),
  }));
  return {
    title: "How likely each share is",
    caption: `${targets.length > 1 ? "All targets together. " : ""}The prior is what was assumed before the tracers were seen.`,
    x: { label: "Share", min: 0, max: 1 },
    y: { label: "Probability density", min: 0 },
    series: [...posteriors, ...priors],
  };
}

const meanTargetName = ({ targets }: Unmixed) =>
  targets.length > 1 ? "the targets' mean" : targets[0];

function sensitivityChart(unmixed: Unmixed): Chart {
  const { sources, tracers, ofMean, leftOut } = unmixed;
  const rows = [ofMean, ...leftOut].map(meanShares);
  return {
    title: "Shares without each tracer",
    caption: `For ${meanTargetName(unmixed)}. Where a bar differs much from the first, the result hangs on that tracer.`,
    x: { label: "Tracer left out", categories: ["None", ...tracers] },
    y: { label: "Share", min: 0, max: 1 },
    series: sources.map((name, s) => ({
      type: "bars",
      name,
      colour: sourceColour(s),
      stacked: true,
      values: rows.map((row) => brief(row[s])),
    })),
  };
}

function probabilityChart({ tracers, targets, byTarget }: Unmixed): Chart {
  const shown = byTarget.slice(0, Math.ceil(MAX_CELLS / tracers.length));
  const cut = shown.length < targets.length ? ` The first ${shown.length} targets.` : "";
  return {
    title: "How well each tracer is matched",
    caption: `The chance that the model gives less than was measured. Near 0 the target has too little of the tracer, and near 1 too much.${cut}`,
    x: { label: "", categories: targets.slice(0, shown.length) },
    y: { label: "", categories: tracers },
    series: [
      {
        type: "heatmap",
        name: "Probability",
        x: [...shown.keys()],
        y: [...tracers.keys()],
        values: tracers.map((_, j) => shown.map(({ probability }) => brief(probability[j]))),
        ramp: "red-blue",
        min: 0,
        max: 1,
      },
    ],
  };
}

/** The pairs of the largest sources come first. */
function pairCharts(unmixed: Unmixed): Chart[] {
  const { sources, ofMean } = unmixed;
  const means = meanShares(ofMean);
  const pairs = sources
    .flatMap((_, a) => [...sources.keys()].slice(a + 1).map((b) => [a, b]))
    .sort(([a, b], [c, d]) => means[c] + means[d] - means[a] - means[b]);
  const drawsOf = (s: number) => ofMean.shares[s].traces.flat().map(brief);
  // The shares of two sources sum to 1, so their draws lie on a line.
  return (sources.length > 2 ? pairs.slice(0, MAX_PAIRS) : []).map(([a, b]) => ({
    title: `${sources[b]} against ${sources[a]}`,
    caption: `Draws for ${meanTargetName(unmixed)}. A long, falling cloud means that the tracers confuse the two.`,
    x: shareAxis(sources[a]),
    y: shareAxis(sources[b]),
    equalScales: true,
    series: [{ type: "points", colour: sourceColour(b), size: 4, x: drawsOf(a), y: drawsOf(b) }],
  }));
}

function traceChart({ sources, targets, byTarget }: Unmixed): Chart {
  const worst = byTarget
    .flatMap(({ shares, draws }, k) => shares.map((share, s) => ({ ...share, draws, k, s })))
    .reduce((a, b) => (b.rhat > a.rhat ? b : a));
  return {
    title: "Traces of the chains",
    caption: `For ${targets[worst.k]}, where the chains agree least. They should overlap, with no drift.`,
    x: { label: "Draw" },
    y: shareAxis(sources[worst.s]),
    series: worst.traces.map((trace, c) => ({
      type: "line",
      name: `Chain ${c + 1}`,
      x: trace.map((_, i) => 1 + Math.floor((i * worst.draws) / trace.length)),
      y: trace.map(brief),
    })),
  };
}

export function posteriorCharts(unmixed: Unmixed): Chart[] {
  const { sources, targets, byTarget, leftOut, confidence } = unmixed;
  const estimates = byTarget.map(({ shares }) =>
    shares.map(({ mean, lower, upper }) => ({ share: mean, lower, upper })),
  );
  const [stacked, intervals] = shareBars(sources, targets, estimates, confidence);
  return [
    intervals,
    stacked,
    densityChart(unmixed),
    ...(leftOut.length > 0 ? [sensitivityChart(unmixed)] : []),
    probabilityChart(unmixed),
    ...pairCharts(unmixed),
    traceChart(unmixed),
  ];
}
