import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { seedParam } from "../../../sdk/common-params.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs, type ToolContext } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { measurementErrors, notTracers, readSources, tracerParams } from "../bayes-inputs.ts";
import type { SourceInput } from "../bayes-inputs.ts";
import { modelParams } from "../bayes-params.ts";
import { mappedDataParams, mapParams, proposeMappedData, targetMap } from "../display/maps.ts";
import { BIN_CENTRES, posteriorCharts, type Unmixed } from "../display/posterior-charts.ts";
import { averaged, headline, trust, warnOfPosteriors } from "../display/posterior-verdict.ts";
import { namedBySource, numbered } from "../display/share-figures.ts";
import { DATA_VALUES, dataValues, readCatchment, rowsOf } from "../formats/data.ts";
import type { Catchment } from "../formats/data.ts";
import { writeTargetTable } from "../formats/target-tables.ts";
import { mixingModel } from "../methods/bayes/model.ts";
import { eachPosterior, type Problem } from "../methods/bayes/posterior.ts";
import { meanShares, summarisePosterior, withTracers } from "../methods/bayes/summaries.ts";
import { meanOf } from "../methods/matrices.ts";
import { warnOfUnmatched } from "../methods/unmatched.ts";

function writeTables(catchment: Catchment, unmixed: Unmixed, context: ToolContext) {
  const { sources, tracers, byTarget, leftOut } = unmixed;
  const measured = rowsOf(catchment.targets);
  return {
    shares: writeTargetTable(
      context.output("shares.csv"),
      catchment,
      ["source", "mean", "sd", "lower", "median", "upper", "rhat", "ess"],
      byTarget.map(({ shares }) => shares.map((share, s) => ({ ...share, source: sources[s] }))),
    ),
    fit: writeTargetTable(
      context.output("fit.csv"),
      catchment,
      ["residual", "p_value"],
      byTarget.map(({ residual, pValue }) => ({ residual, p_value: pValue })),
    ),
    tracerFit: writeTargetTable(
      context.output("tracer-fit.csv"),
      catchment,
      ["tracer", "measured", "predicted", "probability"],
      byTarget.map(({ predicted, probability }, k) =>
        tracers.map((tracer, j) => ({
          tracer,
          measured: measured[k][j],
          predicted: predicted[j],
          probability: probability[j],
        })),
      ),
    ),
    densities: writeTargetTable(
      context.output("densities.csv"),
      catchment,
      ["source", "share", "density"],
      byTarget.map(({ shares }) =>
        shares.flatMap(({ densities }, s) =>
          densities.map((density, i) => ({ source: sources[s], share: BIN_CENTRES[i], density })),
        ),
      ),
    ),
    sensitivity:
      leftOut.length === 0
        ? undefined
        : namedBySource(
            writeCsv(
              context.output("sensitivity.csv"),
              ["left_out", ...numbered("p", sources)],
              leftOut.map((without, j) => [tracers[j], ...meanShares(without)]),
            ),
            sources,
          ),
  };
}

export const unmixBayes = defineTool({
  id: "fingerprint.unmix-bayes",
  title: "Unmix sediment (Bayesian)",
  summary: "Gives each target's shares of the sources, with intervals that allow for their spread.",
  help: `Sediment comes from a few places, which differ from their source's mean. This model allows for that, for the correlation of the tracers, and for an error that the sources do not explain. It gives every set of shares a probability, and reports their mean and the interval that holds most of it. Each target is unmixed alone.

Use a few good tracers, such as those of Select tracers: with very many, the intervals come out too narrow. The result says whether the sources explain each target, and how the shares move when a tracer is left out. No check can rule out a missing source, or a tracer that changes on its way.

A source may be one row of means, standard deviations and a number of samples, in columns such as mean_Fe, sd_Fe and n. Its tracers then count as independent, and it cannot be corrected by regression.`,
  tags: [
    "mixsiar",
    "unmixing",
    "mixing model",
    "bayesian",
    "mcmc",
    "simmr",
    "isotopes",
    "provenance",
    "apportionment",
    "credible interval",
    "grain size correction",
    "sediment fingerprinting",
    "source apportionment",
  ],
  citations: [
    "Moore and Semmens (2008): incorporating uncertainty and prior information into stable isotope mixing models.",
    "Parnell et al. (2013): Bayesian stable isotope mixing models.",
    "Stock et al. (2018): analyzing mixing systems using a new generation of Bayesian tracer mixing models.",
    "Phillips and Koch (2002): incorporating concentration dependence in stable isotope mixing models.",
    "Vehtari et al. (2021): rank-normalization, folding, and localization.",
  ],
  params: {
    ...mappedDataParams,
    ...tracerParams,
    ...modelParams,
    confidence: p.number({
      label: "Confidence",
      help: "The probability that a share lies within its interval.",
      unit: "%",
      above: 0,
      below: 100,
      default: 95,
      advanced: true,
    }),
    ess: p.integer({
      label: "Effective draws",
      help: "Drawing goes on until every share has as good as this many independent draws.",
      min: 10,
      default: 1000,
      advanced: true,
    }),
    maxDraws: p.integer({
      label: "Most draws of a chain",
      help: "Each of the four chains stops here, with a warning if that was too soon.",
      min: 10,
      max: 10_000_000,
      default: 1_000_000,
      advanced: true,
    }),
    seed: seedParam,
    ...mapParams,
  },
  values: {
    shares: { label: "Mean shares, with a target's typical interval", headline: true },
    trust: { label: "How far to trust them", headline: true },
    maxRhat: { label: "Greatest R-hat (1.01 or less is good)", decimals: 3 },
    minEss: { label: "Fewest effective draws", decimals: 0 },
    ...DATA_VALUES,
  },
  outputs: {
    points: { label: "Main source of each target", kind: "vector", show: true },
    shares: { label: "Shares by target and source", kind: "table" },
    fit: { label: "Fit of each target", kind: "table" },
    tracerFit: { label: "Fit of each tracer", kind: "table" },
    densities: { label: "Probability densities of the shares", kind: "table" },
    sensitivity: { label: "Shares without each tracer", kind: "table" },
  },

  run(params, context) {
    nameOutputs(context, "shares.csv", "fit.csv", "tracer-fit.csv", "densities.csv");
    const catchment = readCatchment(params, context, {
      needsTargets: true,
      usesSpreads: true,
      notTracers: notTracers(params),
    });
    const common = dataValues(catchment);
    const targets = rowsOf(catchment.targets);
    const sources = readSources(catchment, params, context);
    const errors = measurementErrors(catchment, params);

    const all = [...common.tracers.keys()];
    const problemOf = (own: SourceInput[], target: number[], kept = all): Problem => {
      const pick = <T>(byTracer: readonly T[]) => kept.map((j) => byTracer[j]);
      const model = mixingModel(
        own.map((source) => withTracers(source, kept)),
        {
          ...params,
          tracers: pick(common.tracers),
          errors: pick(errors),
          concentrations: own.map(({ concentrations }) => pick(concentrations)),
        },
      );
      return { model, target: pick(target) };
    };
    const subsets = [all, ...(all.length > 1 ? all.map((j) => all.toSpliced(j, 1)) : [])];
    const problems = [
      ...targets.map((target, k) => problemOf(sources.byTarget[k], target)),
      ...subsets.map((kept) => problemOf(sources.forMean, meanOf(targets), kept)),
    ];
    const { ess, maxDraws, seed, confidence } = params;
    const { progress } = step(context, 0, 0.95, "Drawing shares");
    const summaries = Array.from(
      eachPosterior(problems, { ess, maxDraws, seed, progress }),
      (posterior) => summarisePosterior(posterior, confidence),
    );
    const byTarget = summaries.slice(0, targets.length);
    const [ofMean, ...leftOut] = summaries.slice(targets.length);
    const unmixed: Unmixed = {
      ...common,
      targets: catchment.targets.samples.map(({ name }) => name),
      prior: problems[0].model.prior,
      confidence,
      byTarget,
      // A lone target is its own mean, and is to have one answer.
      ofMean: targets.length > 1 ? ofMean : byTarget[0],
      leftOut,
    };

    const unmatched = warnOfUnmatched(catchment, context, {
      meansFor: (k) => sources.byTarget[k].map(({ means }) => means),
    });
    warnOfPosteriors(unmixed, sources.forMean, context);
    const shares = byTarget.flatMap((summary) => summary.shares);
    const { samples } = catchment.targets;
    return {
      values: {
        ...common,
        means: averaged(unmixed, "mean"),
        maxRhat: summarise(shares.map(({ rhat }) => rhat)).max,
        minEss: summarise(shares.map((share) => share.ess)).min,
        shares: headline(unmixed),
        trust: trust(unmixed, sources.forMean, unmatched),
      },
      outputs: {
        points: targetMap(catchment, params, samples, byTarget.map(meanShares), context),
        ...writeTables(catchment, unmixed, context),
      },
      charts: posteriorCharts(unmixed),
      notes: ["No check can rule out a missing source, or a tracer that changes on its way."],
    };
  },

  suggest: (params, open) =>
    proposeFrom(
      open("samples"),
      (samples) => proposeMappedData({ ...params, samples }, notTracers(params)).proposal,
    ),
});
