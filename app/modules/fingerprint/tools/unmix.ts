import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { seedParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { listNames } from "../../../io/table/index.ts";
import { Random } from "../../../math/statistics/random.ts";
import { percentile, sortedValid, summarise } from "../../../math/statistics/statistics.ts";
import { DATA_VALUES, dataValues, readCatchment, rowsOf } from "../formats/data.ts";
import { writeTargetTable } from "../formats/target-tables.ts";
import { warnOfUnmatched } from "../methods/unmatched.ts";
import { mappedDataParams, mapParams, proposeMappedData, targetMap } from "../display/maps.ts";
import { meanOf } from "../methods/matrices.ts";
import { boundedShares } from "../methods/mixing.ts";
import { headlineShares } from "../display/share-figures.ts";
import { fitChart, shareBars, violinChart } from "../display/unmixing-charts.ts";
import { bootstrapShares, goodnessOfFit, mixed } from "../methods/unmixing.ts";
import { rangeWeights, relativeWeights, requireTracers, weightsParam } from "../methods/weights.ts";

const POOR_FIT = 0.8;

function spreadOf(draws: Float64Array, confidence: number) {
  const sorted = sortedValid(draws);
  const { mean, sampleStdDev: sd } = summarise(sorted);
  const [lower, median, upper] = [50 - confidence / 2, 50, 50 + confidence / 2].map((percent) =>
    percentile(sorted, percent),
  );
  return { mean, sd, lower, median, upper };
}

export const unmix = defineTool({
  id: "fingerprint.unmix",
  title: "Unmix sediment",
  summary: "Gives each target's shares of the sources, with an interval and a goodness of fit.",
  help: `The shares are those between 0 and 1, and summing to 1, with which the sources' means come closest to the target. For the interval, each source's samples are drawn again with replacement, many times, and the shares found anew.

The goodness of fit is 1 less the mean weighted error of the tracers. Below 0.8 the sources do not explain the target well: one may be missing, or a tracer may change on its way. A good fit alone does not prove the shares right, so test the tracers on virtual mixtures too.`,
  tags: ["unmixing", "mixing model", "provenance", "apportionment", "bootstrap", "fingerpro"],
  citations: ["Collins and Walling (2002): selecting fingerprint properties for sediment sources."],
  params: {
    ...mappedDataParams,
    weights: weightsParam,
    draws: p.integer({
      label: "Draws",
      help: "How often the source samples are drawn again for the interval.",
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
    meanGof: { label: "Mean goodness of fit", decimals: 3, headline: true },
    ...DATA_VALUES,
  },
  outputs: {
    points: { label: "Main source of each target", kind: "vector", show: true },
    shares: { label: "Shares by target and source", kind: "table" },
    fit: { label: "Goodness of fit", kind: "table" },
  },

  run(params, context) {
    nameOutputs(context, "shares.csv", "fit.csv");
    const catchment = readCatchment(params, context, { needsTargets: true });
    requireTracers(catchment);
    const common = dataValues(catchment);
    const { samples } = catchment.targets;
    const names = samples.map(({ name }) => name);
    const [sources, targets] = [catchment.sources.map(rowsOf), rowsOf(catchment.targets)];
    const ranges = params.weights === "range" && rangeWeights(catchment);
    const weights = ranges ? targets.map(() => ranges) : relativeWeights(catchment, samples);
    requireMemory(
      8 * params.draws * targets.length * sources.length,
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
    warnOfUnmatched(catchment, context);
    const lone = common.sources.filter((_, j) => sources[j].length === 1);
    if (lone.length > 0)
      context.warn(
        `The intervals are too narrow, since there is only one sample of ${listNames(lone)}.`,
      );

    const draws = bootstrapShares(sources, targets, weights, {
      draws: params.draws,
      random: new Random(params.seed),
      feedback: step(context, 0, 0.9, "Drawing"),
    });
    const estimates = names.map((_, k) =>
      common.sources.map((source, j) => ({
        source,
        share: shares[k][j],
        ...spreadOf(draws[k][j], params.confidence),
      })),
    );
    const means = meanOf(shares);
    const headers = ["source", "share", "mean", "sd", "lower", "median", "upper"] as const;
    return {
      values: {
        ...common,
        means,
        meanGof: summarise(fits).mean,
        shares: headlineShares(common.sources, means),
      },
      outputs: {
        points: targetMap(catchment, params, samples, shares, context),
        shares: writeTargetTable(context.output("shares.csv"), catchment, headers, estimates),
        fit: writeTargetTable(
          context.output("fit.csv"),
          catchment,
          ["gof"],
          fits.map((gof) => ({ gof })),
        ),
      },
      charts: [
        ...shareBars(common.sources, names, estimates, params.confidence),
        violinChart(common.sources, draws),
        fitChart(catchment, modelled),
      ],
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => proposeMappedData({ ...params, samples }).proposal),
});
