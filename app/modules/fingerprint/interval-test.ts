// The test of intervals on virtual mixtures: its choices, figures, warnings and chart.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { brief, counted, formatNumber } from "../../common/numbers.ts";
import type { Chart } from "../../contract/chart.ts";
import { quoted } from "../../io/table/index.ts";
import { summarise } from "../../math/statistics/statistics.ts";
import { seedParam } from "../../sdk/common-params.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { modelParams } from "./bayes-params.ts";
import { equalityLine, sourceColour } from "./display/chart-parts.ts";
import { dataValues, rowsOf, type Catchment } from "./formats/data.ts";
import type { IntervalScores } from "./methods/interval-scores.ts";
import { testIntervals } from "./methods/virtual-intervals.ts";

/** In percentage points below the confidence. */
const TOLERATED_SHORTFALL = 10;
const when = { intervals: ["means", "samples", "bayes"] };
const whenBayesian = { intervals: ["bayes"] };

export const intervalParams = {
  intervals: p.choice({
    label: "Intervals to test",
    help: "Counts how often they hold the true shares. Bayesian ones can take minutes with many sources; a larger step is quicker.",
    options: {
      none: "None",
      means: "From the sources' means alone",
      samples: "From single samples",
      bayes: "Bayesian",
    },
    default: "none",
  }),
  draws: p.integer({
    label: "Draws",
    help: "For each interval. For Bayesian ones, the effective sample size.",
    min: 2,
    default: 1000,
    advanced: true,
    when,
  }),
  confidence: p.number({
    label: "Confidence",
    help: "How often an interval is meant to hold the true share.",
    unit: "%",
    above: 0,
    max: 100,
    default: 95,
    advanced: true,
    when,
  }),
  seed: { ...seedParam, when },
  prior: { ...modelParams.prior, when: whenBayesian },
  covariance: { ...modelParams.covariance, when: whenBayesian },
  residual: { ...modelParams.residual, when: whenBayesian },
};

export const INTERVAL_COLUMNS = ["coverage", "coverage50", "width", "crps"] as const;

export const INTERVAL_VALUES = {
  coverage: { label: "True shares within their interval", unit: "%", decimals: 0, headline: true },
  coverage50: { label: "True shares between the quartiles", unit: "%", decimals: 0 },
  width: { label: "Mean width of an interval", decimals: 3, headline: true },
  crps: { label: "Ranked probability score (CRPS)", decimals: 3 },
  innerMixtures: { label: "Mixtures whose intervals were tested" },
};

const ADVICE = {
  means: "They leave out the spread of single samples. Use Bayesian intervals instead.",
  samples: "Try Bayesian intervals, or take more samples of the sources.",
  bayes: "Use fewer tracers, allow a larger residual error, or take more samples of the sources.",
};

function coverageChart(sources: string[], bySource: IntervalScores[], caption: string): Chart {
  const percent = { unit: "%", min: 0, max: 100 };
  return {
    title: "Coverage of the intervals",
    caption: `${caption} Below the dashed line, intervals are too narrow.`,
    x: { label: "Confidence", ...percent },
    y: { label: "True shares held", ...percent },
    equalScales: true,
    series: [
      equalityLine(0, 100),
      ...bySource.map((scores, s) => ({
        type: "line" as const,
        name: sources[s],
        colour: sourceColour(s),
        markers: true,
        x: scores.levels,
        y: scores.levels.map((level) => brief(scores.coverageAt(level))),
      })),
    ],
  };
}

/** Gives nothing if no intervals were asked for, or none could be tested. */
export function runIntervalTest(
  catchment: Catchment,
  params: Parsed<typeof intervalParams>,
  { steps, ranges }: { steps: number; ranges?: number[] },
  feedback: Feedback,
) {
  const { intervals, confidence } = params;
  if (intervals === "none") return undefined;
  const { sources: names, tracers } = dataValues(catchment);
  if (steps < names.length) {
    throw new Refusal(
      `Intervals are tested on mixtures that hold some of every source, and this step gives none. Use a step of at most 1/${names.length}.`,
      "step",
    );
  }
  const small = catchment.sources.find(({ samples }) => samples.length < 3);
  if (small && intervals === "bayes") {
    throw new Refusal(
      `The source ${quoted(small.name)} is left with one sample when it lends one, so its spread is unknown. Add samples, or test other intervals.`,
      "intervals",
    );
  }
  const test = { ...params, intervals, names, tracers, ranges };
  const sources = catchment.sources.map(rowsOf);
  const { bySource, unconverged } = testIntervals(sources, steps, test, feedback);
  const innerMixtures = bySource[0].count;
  if (innerMixtures === 0) {
    feedback.warn("No interval was tested: no mixture of all the sources could be solved.");
    return undefined;
  }
  if (unconverged > 0) {
    feedback.warn(
      `The chains of ${counted(unconverged, "mixture")} have not converged, so their intervals are rough. A prior nearer to 1 may help.`,
    );
  }

  const scores = bySource.map((own) => own.scores());
  const [coverage, coverage50, width, crps] = INTERVAL_COLUMNS.map(
    (column) => summarise(scores.map((own) => own[column])).mean,
  );
  const verdict = `The ${confidence} % intervals held ${formatNumber(Math.round(coverage))} % of the true shares in ${counted(innerMixtures, "mixture")}.`;
  if (coverage < confidence - TOLERATED_SHORTFALL)
    feedback.warn(`The coverage is too low. ${verdict} ${ADVICE[intervals]}`);
  const notes = [
    `${verdict} This test cannot reveal a missing source, or a tracer that changes on its way.`,
  ];
  if (intervals === "bayes")
    notes.push(
      "The errors and the estimated shares are those of “Unmix sediment”. Only the intervals are Bayesian.",
    );
  return {
    values: { innerMixtures, coverage, coverage50, width, crps },
    scores,
    notes,
    chart: coverageChart(names, bySource, verdict),
  };
}
