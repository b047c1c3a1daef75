import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { seedParam } from "../../../sdk/common-params.ts";
import { formatNumber } from "../../../common/numbers.ts";
import type { Params } from "../../../contract/param-spec.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { listNames } from "../../../io/table/index.ts";
import { Random } from "../../../math/statistics/random.ts";
import {
  centralInterval,
  percentile,
  sortedValid,
  summarise,
} from "../../../math/statistics/statistics.ts";
import { DATA_VALUES, dataValues, readCatchment, rowsOf } from "../formats/data.ts";
import { readSourceRows } from "../formats/source-rows.ts";
import { checkUnmixing, singleSampleShares } from "../methods/sample-interval.ts";
import type { UnmixingCheck } from "../methods/sample-interval.ts";
import { writeTargetTable } from "../formats/target-tables.ts";
import { warnOfUnmatched } from "../methods/unmatched.ts";
import { mappedDataParams, mapParams, proposeMappedData, targetMap } from "../display/maps.ts";
import { meanOf } from "../methods/matrices.ts";
import { boundedShares } from "../methods/mixing.ts";
import { headlineIntervals, headlineShares } from "../display/share-figures.ts";
import { fitChart, shareBars, violinChart } from "../display/unmixing-charts.ts";
import { bootstrapShares, goodnessOfFit, mixed } from "../methods/unmixing.ts";
import { rangeWeights, relativeWeights, requireTracers, weightsParam } from "../methods/weights.ts";

const POOR_FIT = 0.8;
/** In percentage points. The check has few mixtures, so a smaller shortfall may be chance. */
const COVERAGE_SHORTFALL = 10;
const FROM_MEANS = ["mean", "sd", "lower", "median", "upper"] as const;
const SHARE_HEADERS = ["share", ...FROM_MEANS, "sample_lower", "sample_upper"] as const;
const SHARE_COLUMNS = {
  ...Object.fromEntries(
    FROM_MEANS.map((name) => [name, { label: `${name} (spread from the sources' means alone)` }]),
  ),
  sample_lower: { label: "sample_lower (the share's interval)" },
  sample_upper: { label: "sample_upper (the share's interval)" },
};

function spreadOf(draws: Float64Array, confidence: number) {
  const sorted = sortedValid(draws);
  const { mean, sampleStdDev: sd } = summarise(sorted);
  const [lower, upper] = centralInterval(sorted, confidence);
  return { mean, sd, lower, median: percentile(sorted, 50), upper };
}

function trustSentence(check: UnmixingCheck | undefined, confidence: number, doubted: boolean) {
  if (!check)
    return "How far these shares can be trusted is unknown, since the sources' samples allow no check.";
  const caveat = doubted
    ? "these targets do not fit the sources, so their shares may be off by far more"
    : "a missing source, or a tracer that changes on its way, would add to that";
  return `On ${check.mixtures} known mixtures of single source samples, a share was off by ${formatNumber(100 * check.error, 0)} percentage points on average, and the ${confidence} % interval held the truth ${formatNumber(check.coverage, 0)} % of the time; ${caveat}.`;
}

/** Those of the values that `specs` declares. */
const givenOf = (values: object, specs: object) =>
  Object.fromEntries(Object.entries(values).filter(([name]) => name in specs));

export const unmix = defineTool({
  id: "fingerprint.unmix",
  title: "Unmix sediment",
  summary: "Gives each target's shares of the sources, with an interval and a goodness of fit.",
  help: `The shares are those between 0 and 1, and summing to 1, with which the sources' means come closest to the target. Sediment comes from a few places, which differ from those means. So for the interval, sample_lower to sample_upper, the shares are found anew many times, with one random sample of each source in place of its mean. The columns lower and upper give the spread from the sources' means alone: it is far too narrow to report as a share's interval.

The result says how well this recovers known mixtures of your own source samples. The Bayesian model usually comes closer, and is the one to report.

The goodness of fit is 1 less the mean weighted error of the tracers. Below 0.8 the sources do not explain the target well: one may be missing, or a tracer may change on its way. A good fit alone does not prove the shares right, so test the tracers on virtual mixtures too.`,
  tags: ["unmixing", "mixing model", "provenance", "apportionment", "bootstrap", "fingerpro"],
  citations: ["Collins and Walling (2002): selecting fingerprint properties for sediment sources."],
  params: {
    ...mappedDataParams,
    weights: weightsParam,
    draws: p.integer({
      label: "Draws",
      help: "How often source samples are drawn for the interval.",
      min: 2,
      default: 1000,
      advanced: true,
    }),
    confidence: p.number({
      label: "Confidence",
      help: "The share of the draws that the interval holds.",
      unit: "%",
      above: 0,
      max: 100,
      default: 95,
      advanced: true,
    }),
    seed: seedParam,
    ...mapParams,
  },
  values: {
    shares: { label: "Mean shares", headline: true },
    intervals: { label: "A target's intervals, on average", headline: true },
    meanGof: { label: "Mean goodness of fit", decimals: 3, headline: true },
    trust: { label: "How far to trust them", headline: true },
    checkError: { label: "Mean error of a share, on known mixtures", decimals: 3 },
    checkCoverage: { label: "Known shares within their intervals", unit: "%", decimals: 0 },
    ...DATA_VALUES,
  },
  outputs: {
    points: { label: "Main source of each target", kind: "vector", show: true },
    shares: { label: "Shares by target and source", kind: "table" },
    fit: { label: "Goodness of fit", kind: "table" },
  },

  run(params, context) {
    nameOutputs(context, "shares.csv", "fit.csv");
    const catchment = readCatchment(params, context, { needsTargets: true, usesSpreads: true });
    requireTracers(catchment);
    const common = dataValues(catchment);
    const { samples } = catchment.targets;
    const names = samples.map(({ name }) => name);
    const [sources, targets] = [catchment.sources.map(rowsOf), rowsOf(catchment.targets)];
    const ranges = params.weights === "range" && rangeWeights(catchment);
    const weights = ranges ? targets.map(() => ranges) : relativeWeights(catchment, samples);
    requireMemory(
      16 * params.draws * targets.length * sources.length,
      "Keeping the draws",
      "Use fewer draws.",
    );

    const sourceMeans = sources.map(meanOf);
    const bySource = boundedShares(sourceMeans, targets, weights);
    if (bySource[0].some(Number.isNaN)) {
      throw new Refusal(
        "The sources cannot be told apart by these tracers: the mean of one is that of another, or a mixture of others. Add tracers, or merge sources.",
        "tracers",
      );
    }
    const shares = targets.map((_, k) => bySource.map((values) => values[k]));
    const modelled = shares.map((row) => mixed(sourceMeans, row));
    const fits = modelled.map((row, k) => goodnessOfFit(row, targets[k], weights[k]));
    const poor = names.filter((_, k) => fits[k] < POOR_FIT);
    if (poor.length > 0)
      context.warn(`There is a poor fit, below ${POOR_FIT}, for ${listNames(poor, 100)}.`);
    const unmatched = warnOfUnmatched(catchment, context);
    const sourceRows = readSourceRows(catchment, context);

    const { confidence } = params;
    const drawing = (stream: number, message: string) => ({
      draws: params.draws,
      random: new Random(params.seed, stream),
      feedback: step(context, 0.3 * stream, 0.3 * (stream + 1), message),
    });
    const fromMeans = bootstrapShares(sources, targets, weights, drawing(0, "Drawing means"));
    const draws = singleSampleShares(sourceRows, targets, weights, drawing(1, "Drawing samples"));
    const check = checkUnmixing(
      sourceRows,
      (mixture) => ranges || mixture.map((value) => 1 / value),
      { ...drawing(2, "Checking"), confidence },
    );
    if (check && check.coverage < confidence - COVERAGE_SHORTFALL) {
      context.warn(
        `The ${confidence} % intervals are too narrow: they held only ${formatNumber(check.coverage, 0)} % of the shares of known mixtures. Add source samples, or use the Bayesian model.`,
      );
    }
    const estimates = draws.map((bySource, k) =>
      bySource.map((own, j) => {
        const [lower, upper] = centralInterval(sortedValid(own), confidence);
        return { share: shares[k][j], lower, upper };
      }),
    );
    const records = estimates.map((bySource, k) =>
      bySource.map(({ share, lower, upper }, j) => ({
        source: common.sources[j],
        share,
        ...spreadOf(fromMeans[k][j], confidence),
        sample_lower: lower,
        sample_upper: upper,
      })),
    );
    const means = meanOf(shares);
    return {
      values: {
        ...common,
        means,
        meanGof: summarise(fits).mean,
        shares: headlineShares(common.sources, means),
        intervals: headlineIntervals(common.sources, estimates, confidence),
        trust: trustSentence(check, confidence, poor.length + unmatched.length > 0),
        checkError: check?.error ?? NaN,
        checkCoverage: check?.coverage ?? NaN,
      },
      outputs: {
        points: targetMap(catchment, params, samples, shares, context),
        shares: {
          path: writeTargetTable(
            context.output("shares.csv"),
            catchment,
            ["source", ...SHARE_HEADERS],
            records,
          ),
          columns: SHARE_COLUMNS,
        },
        fit: writeTargetTable(
          context.output("fit.csv"),
          catchment,
          ["gof"],
          fits.map((gof) => ({ gof })),
        ),
      },
      notes: [
        "A share's interval is sample_lower to sample_upper. The columns lower and upper are the spread from the sources' means alone, which is too narrow.",
      ],
      next: [
        {
          label: "Unmix with the Bayesian model",
          tool: "fingerprint.unmix-bayes",
          params: {
            ...givenOf(params, { ...mappedDataParams, ...mapParams }),
            samples: params.samples.path,
            confidence: confidence < 100 ? confidence : undefined,
          } as Params,
        },
      ],
      charts: [
        ...shareBars(common.sources, names, estimates, confidence),
        violinChart(common.sources, draws),
        fitChart(catchment, modelled),
      ],
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => proposeMappedData({ ...params, samples }).proposal),
});
