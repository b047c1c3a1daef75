import { proposeFrom, tableInput } from "../../../sdk/inputs/table.ts";
import { seedParam } from "../../../sdk/common-params.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import type { Params } from "../../../contract/param-spec.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { Random } from "../../../math/statistics/random.ts";
import {
  combinationParams,
  groupsOf,
  indexOfGroup,
  picked,
  problemMaker,
} from "../combinations.ts";
import {
  randomSubset,
  regionRequest,
  requireWithin,
  SOLVERS,
  withSamples,
} from "../combinations.ts";
import { DATA_VALUES, dataValues, readCatchment } from "../formats/data.ts";
import { mappedDataParams, mapParams, proposeMappedData, targetMap } from "../display/maps.ts";
import { combinationsOf, Solutions } from "../methods/mixing.ts";
import {
  loneCaveat,
  MAX_SCATTERED,
  overlayChart,
  regionChart,
  shareHistograms,
  targetBoxes,
  triangleChart,
} from "../display/region-charts.ts";
import { readHull, writeByTarget, writeHull, writeSolutions } from "../formats/region-tables.ts";
import { findRegion, shareMoments } from "../methods/region.ts";
import { headlineShares, shareNotes } from "../display/share-figures.ts";
import { momentsByTarget, shareQuantiles, solutionsToDraw } from "../methods/share-statistics.ts";

/** A spreadsheet opens about so many rows. */
const MAX_PROPOSED_ROWS = 1e6;

const params = {
  ...mappedDataParams,
  ...combinationParams,
  write: p.choice({
    label: "Save the solutions",
    help: "Millions of them make a large file, and take far longer to write than to find.",
    options: { feasible: "The feasible ones", all: "All", none: "None" },
    default: "feasible",
  }),
  subsample: p.record(p.integer({ label: "Count" }), {
    label: "Use a random subset",
    help: "How many samples to draw from a source, or from Target.",
    keyLabel: "Group",
    optional: true,
    advanced: true,
  }),
  seed: seedParam,
  overlay: p.list(tableInput({ label: "Table" }), {
    label: "Earlier regions to draw too",
    help: "The corners of the region from other runs, in the plane of the same two sources.",
    optional: true,
    advanced: true,
  }),
  ...mapParams,
};

function prepare(chosen: Parsed<typeof params>, feedback: Feedback) {
  const catchment = readCatchment(chosen, feedback, { needsTargets: true });
  const groups = picked(groupsOf(catchment), chosen.pick);
  for (const [name, size] of Object.entries(chosen.subsample ?? {})) {
    const i = indexOfGroup(groups, name, "subsample");
    requireWithin(groups[i], size, "subsample");
    groups[i] = withSamples(
      groups[i],
      randomSubset(groups[i].samples.length, size, new Random(chosen.seed, i)),
    );
  }
  const problem = problemMaker(catchment, chosen)(groups);
  return { catchment, groups, problem, request: regionRequest(catchment, chosen) };
}

export const unmixAll = defineTool({
  id: "fingerprint.unmix-all",
  title: "Confidence region of the sources",
  summary:
    "Solves every combination of samples, and outlines where most of the feasible solutions lie.",
  help: `One sample from each source and one target make a combination, and the mixing model gives its shares. A solution is feasible if every share lies between 0 and 1. The spread of the feasible solutions shows how much the answer depends on which samples happened to be taken.

The confidence region is the part of them that lies nearest to their mean, in Mahalanobis distance. Its area is that of their convex hull in the plane of two sources, where the whole feasible triangle has 0.5. The means and spreads are over all feasible solutions.

Few feasible solutions mean that a source is missing, or that a tracer changes on its way to the river. Select tracers helps to find such tracers.`,
  tags: ["unmixing", "mixing model", "provenance", "apportionment", "pysasf", "hull"],
  citations: [
    "Clarke and Minella (2016): sampling effort in sediment fingerprinting. Hydrological Processes, doi:10.1002/hyp.10866.",
  ],
  params,
  values: {
    shares: { label: "Mean shares", headline: true },
    regionArea: { label: "Area of the region", decimals: 4, headline: true },
    combinations: { label: "Combinations" },
    feasible: { label: "Feasible" },
    inRegion: { label: "In the region" },
    singular: { label: "With no solution" },
    ...DATA_VALUES,
  },
  outputs: {
    points: { label: "Main source of each target", kind: "vector", show: true },
    shares: { label: "Shares by source", kind: "table" },
    byTarget: { label: "Shares by target", kind: "table" },
    solutions: { label: "Solutions", kind: "table" },
    hull: { label: "Corners of the region", kind: "table" },
  },

  run(params, context) {
    nameOutputs(context, "shares.csv", "by-target.csv", params.write !== "none" && "solutions.csv");
    const { catchment, groups, problem, request } = prepare(params, context);
    const common = dataValues(catchment);
    const { sources } = common;
    const targets = groups.at(-1)!.samples;
    const plane = request.axes.map((j) => sources[j]);
    const earlier = params.overlay?.map((input) => readHull(input, plane)) ?? [];
    const span = params.write === "none" ? 1 : 0.2;
    const part = (from: number, to: number, message: string) =>
      step(context, from * span, to * span, message);

    const solutions = new Solutions(problem);
    const moments = shareMoments(solutions, part(0, 0.3, "Solving"));
    const { feasible, singular, means } = moments;
    const region = findRegion(solutions, moments, request, part(0.3, 0.65, "Finding the region"));
    if (!region) {
      context.warn(
        `There is no region, since too few feasible solutions (${formatNumber(feasible)}) were found, or they vary too little.`,
      );
    }
    const caveat = loneCaveat(groups.slice(0, -1));
    if (caveat && feasible > 1) context.warn(caveat);
    const sds = moments.covariance.diag().map((variance) => Math.sqrt(Math.max(0, variance)));
    const quantiles = shareQuantiles(
      solutions,
      feasible,
      [2.5, 25, 50, 75, 97.5],
      part(0.65, 0.85, "Summarising"),
    );
    const byTarget = momentsByTarget(solutions, part(0.85, 1, "Summarising"));
    const view = {
      ...request,
      sources,
      feasible,
      means,
      region,
      caveat,
      drawn: solutionsToDraw(solutions, feasible, region, MAX_SCATTERED),
    };
    const hull = writeHull(context.output("hull.csv"), region, { plane, solver: params.solver });

    return {
      values: {
        ...common,
        combinations: solutions.combinations,
        singular,
        feasible,
        inRegion: region?.size ?? 0,
        regionArea: region?.area ?? NaN,
        means,
        sds,
        shares: headlineShares(sources, means),
      },
      outputs: {
        points: targetMap(
          catchment,
          params,
          targets,
          byTarget.map(({ means }) => means),
          context,
        ),
        shares: writeCsv(
          context.output("shares.csv"),
          ["source", "mean", "sd", "q025", "q25", "median", "q75", "q975"],
          sources.map((source, j) => [source, means[j], sds[j], ...quantiles[j]]),
        ),
        byTarget: writeByTarget(context.output("by-target.csv"), catchment, targets, byTarget),
        hull,
        solutions:
          params.write === "none"
            ? undefined
            : writeSolutions(context.output("solutions.csv"), solutions, {
                groups,
                region,
                all: params.write === "all",
                feedback: step(context, span, 1, "Writing"),
              }),
      },
      notes: [
        `The region and the spreads describe the ${formatNumber((100 * feasible) / solutions.combinations, 1)} % of the combinations that are feasible, for all targets together. Where those are few, a small region means a poor fit, and not well-known shares. For a target's own interval, use the Bayesian model.`,
        `Solver: ${SOLVERS[params.solver].toLowerCase()}.`,
        ...shareNotes(sources),
      ],
      charts:
        feasible === 0
          ? []
          : [
              regionChart(view),
              ...(earlier.length > 0 ? [overlayChart(view, params.solver, earlier)] : []),
              ...(sources.length === 3 ? [triangleChart(view, problem.constraint !== "none")] : []),
              targetBoxes(
                view,
                targets.map(({ name }) => name),
              ),
              ...shareHistograms(view),
            ],
      next: region
        ? [
            {
              label: "Compare with other settings",
              tool: "fingerprint.unmix-all",
              params: {
                ...params,
                samples: params.samples.path,
                overlay: [...(params.overlay ?? []).map(({ path }) => path), hull],
              } as Params,
            },
          ]
        : [],
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => {
      const { sizes, proposal } = proposeMappedData({ ...params, samples });
      const isLarge = sizes.reduce((product, size) => product * size, 1) > MAX_PROPOSED_ROWS;
      return { ...proposal, write: isLarge ? ("none" as const) : undefined };
    }),

  preview(params) {
    const { groups, problem } = prepare(params, silent);
    const sizes = groups.map(({ name, samples }) => `${name}: ${samples.length}`);
    return {
      figures: [
        { label: "Samples", value: sizes },
        { label: "Combinations", value: combinationsOf(problem) },
      ],
    };
  },
});
