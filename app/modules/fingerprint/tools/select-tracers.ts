import { counted, formatNumber } from "../../../common/numbers.ts";
import type { Params } from "../../../contract/param-spec.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { seedParam } from "../../../sdk/common-params.ts";
import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { dataParams } from "../data-params.ts";
import { MAX_PANELS } from "../display/chart-parts.ts";
import { agreementCharts, discriminantCharts } from "../display/selection-charts.ts";
import { adviceNotes, unmixingSteps } from "../display/tracer-advice.ts";
import { tracerBoxes } from "../display/tracer-charts.ts";
import { DATA_VALUES, dataValues, proposeData, readCatchment } from "../formats/data.ts";
import { requireTwoSamplesEach, rowsOf, type Catchment } from "../formats/data.ts";
import { MAX_SETS, tracerAgreement, type Agreement } from "../methods/consistency.ts";
import { screenTracer, tracerMoments } from "../methods/screening.ts";
import { stepwise } from "../methods/selection.ts";
import { countOutsideMeans, isUnmatched, warnOfUnmatched } from "../methods/unmatched.ts";

function testConsistency(
  catchment: Catchment,
  options: { draws: number; seed: number },
  context: ToolContext,
): Agreement {
  const { tracers, sources } = catchment;
  requireMemory(
    8 * options.draws * tracers.length * sources.length,
    "The consistency test",
    "Take fewer draws, or fewer tracers.",
  );
  const moments = tracers.map((_, i) => tracerMoments(catchment, i));
  const agreement = tracerAgreement(moments, options, context);
  const size = counted(sources.length - 1, "tracer");
  if (agreement.hasTooManySets) {
    context.warn(
      `No consistent tracers were sought: there are more than ${formatNumber(MAX_SETS)} sets of ${size} to try. Choose fewer tracers, or merge sources.`,
    );
  } else if (agreement.sets.length === 0) {
    context.warn(
      `No tracers are consistent: no set of ${size} gives the targets' mean shares between 0 and 1. A source may be missing, or two may be too alike.`,
    );
  } else if (agreement.drawsPerSet < options.draws) {
    context.warn(
      `So many sets of tracers are possible (${formatNumber(agreement.sets.length)}) that each had only ${formatNumber(agreement.drawsPerSet)} draws. The consistent tracers may change with the seed: raise Draws, or choose fewer tracers.`,
    );
  }
  return agreement;
}

function writeSets(path: string, { tracers, sources }: Catchment, { sets }: Agreement) {
  return writeCsv(
    path,
    ["tracers", ...sources.map((_, j) => `p${j + 1}`), "feasible", "spread"],
    sets.map((set) => [
      set.tracers.map((i) => tracers[i].name).join(" "),
      ...set.shares,
      set.feasible,
      set.spread,
    ]),
  );
}

export const selectTracers = defineTool({
  id: "fingerprint.select-tracers",
  title: "Select tracers",
  summary: "Finds the tracers that survive the way to the river and tell the sources apart.",
  help: `Three tests follow each other. The range test drops a tracer whose value in a target lies outside those of the sources, since no mixture could give it. The Kruskal–Wallis test drops one that does not differ between the sources. Stepwise discriminant analysis then adds the remaining tracers one by one, for as long as each brings something new.

After each step, every source sample is left out in turn and assigned to the nearest source. The share that is assigned rightly shows how well the tracers chosen so far separate the sources.

A tracer can pass all three tests although most targets lie outside the sources' means, where no mixture can match them. The recommended tracers are selected in the same way, but without any such tracer.

The consistency test gives a second opinion, from all tracers and the targets' mean. Conservativeness (ci) says how often a tracer allows possible shares, and consensus (cr) how seldom it contradicts the others. The best set is the smallest set of tracers that fixes the shares most tightly. A tracer is consistent if those shares miss it by less than 5 % of its span over the sources (cts_error below 0.05).`,
  tags: [
    "kruskal-wallis",
    "range test",
    "discriminant",
    "wilks",
    "dfa",
    "fingerpro",
    "conservativeness",
    "consensus",
    "consistency",
    "cts",
  ],
  citations: [
    "Collins and Walling (2002): selecting fingerprint properties for sediment sources.",
    "Lizaga et al. (2020): consensus ranking as a method to identify non-conservative and dissenting tracers.",
    "Latorre et al. (2021): a novel method for analysing consistency and unravelling multiple solutions in sediment fingerprinting.",
  ],
  params: {
    ...dataParams,
    rangeTest: p.choice({
      label: "Targets must lie within",
      help: "The sources' means are the strictest test.",
      options: {
        samples: "The source samples",
        means: "The sources' means",
        sd: "The sources' means ± one standard deviation",
        none: "No range test",
      },
      default: "samples",
    }),
    kruskalAlpha: p.number({
      label: "Kruskal–Wallis level",
      help: "A tracer passes if its p is at most this. 1 keeps every tracer that varies.",
      min: 0,
      max: 1,
      default: 0.05,
      advanced: true,
    }),
    enterAlpha: p.number({
      label: "Level to enter",
      help: "A tracer is added if the p of its F test is below this.",
      min: 0,
      max: 1,
      default: 0.1,
      advanced: true,
    }),
    consistency: p.boolean({
      label: "Test consistency",
      help: "Scores how well the tracers agree about the shares. It needs targets.",
      default: true,
      advanced: true,
    }),
    draws: p.integer({
      label: "Draws",
      help: "Random draws of the sources' means. More give steadier scores.",
      min: 10,
      max: 1e6,
      default: 2000,
      when: { consistency: [true] },
      advanced: true,
    }),
    seed: seedParam,
  },
  values: {
    recommended: { label: "Recommended tracers", headline: true },
    selected: { label: "Selected tracers", headline: true },
    correct: { label: "Samples assigned rightly", unit: "%", decimals: 1, headline: true },
    wilksLambda: { label: "Wilks' Λ" },
    consistent: { label: "Consistent tracers" },
    bestSet: { label: "Best set" },
    ...DATA_VALUES,
  },
  outputs: {
    tests: { label: "Tests by tracer", kind: "table" },
    steps: { label: "Steps of the selection", kind: "table" },
    sets: { label: "Smallest sets of tracers, and their shares", kind: "table" },
  },

  run(params, context) {
    const catchment = readCatchment(params, context);
    requireTwoSamplesEach(catchment);
    const { tracers, sources, targets } = catchment;
    const { rangeTest, kruskalAlpha, enterAlpha, consistency, draws, seed, ...data } = params;
    const tests = tracers.map((_, i) => screenTracer(catchment, i, { rangeTest, kruskalAlpha }));
    const candidates = [...tests.keys()].filter((i) => !tests[i].failure);
    const steps = stepwise(sources.map(rowsOf), candidates, enterAlpha);
    const selected = steps.map(({ tracer }) => tracer);
    if (selected.length < sources.length - 1) {
      context.warn(
        `These are too few tracers: ${sources.length} sources need at least ${sources.length - 1}. Loosen the tests, or merge sources.`,
      );
    }

    warnOfUnmatched(catchment, context, { among: selected });
    const outside = countOutsideMeans(catchment);
    const unmatched = [...tracers.keys()].filter((i) => isUnmatched(catchment, outside[i]));
    const matchable = candidates.filter((i) => !unmatched.includes(i));
    const safeSteps = selected.every((i) => matchable.includes(i))
      ? steps
      : stepwise(sources.map(rowsOf), matchable, enterAlpha);
    const recommended =
      safeSteps.length >= sources.length - 1 ? safeSteps.map(({ tracer }) => tracer) : [];
    const agreement =
      consistency && targets.samples.length > 0
        ? testConsistency(catchment, { draws, seed }, context)
        : undefined;
    const lists = { selected, unmatched, recommended, agreement };

    const { wilksLambda = NaN, correct = NaN } = steps.at(-1) ?? {};
    const names = (list: number[] = []) => list.map((i) => tracers[i].name);
    const inOrder = [
      ...new Set([...recommended, ...selected, ...candidates, ...tests.keys()]),
    ].slice(0, MAX_PANELS);
    return {
      values: {
        ...dataValues(catchment),
        recommended: names(recommended),
        selected: names(selected),
        consistent: names(agreement?.consistent),
        bestSet: names(agreement?.sets[0]?.tracers),
        wilksLambda,
        correct,
      },
      outputs: {
        tests: writeCsv(
          context.output("tests.csv"),
          [
            "tracer",
            "in_range",
            "kruskal_h",
            "kruskal_p",
            "selected",
            "outside_means",
            "ci",
            "cr",
            "cts_error",
          ],
          tests.map(({ inRange, h, p }, i) => [
            tracers[i].name,
            Number(inRange),
            h,
            p,
            Number(selected.includes(i)),
            outside[i],
            agreement?.scores[i].conservativeness ?? NaN,
            agreement?.scores[i].consensus ?? NaN,
            agreement?.scores[i].error ?? NaN,
          ]),
        ),
        steps: writeCsv(
          context.output("steps.csv"),
          ["step", "tracer", "wilks_lambda", "f", "p", "correct"],
          steps.map((step, i) => [
            i + 1,
            tracers[step.tracer].name,
            step.wilksLambda,
            step.f,
            step.p,
            step.correct,
          ]),
        ),
        sets: agreement && writeSets(context.output("sets.csv"), catchment, agreement),
      },
      notes: adviceNotes(catchment, lists),
      charts: [
        ...discriminantCharts(catchment, selected),
        ...(agreement ? agreementCharts(catchment, agreement, selected) : []),
        ...inOrder.map((i) =>
          tracerBoxes(
            catchment,
            i,
            tests[i].failure ??
              (unmatched.includes(i) ? "most targets lie outside the sources' means" : undefined),
          ),
        ),
      ],
      next: unmixingSteps(catchment, lists, { ...data, samples: data.samples.path } as Params),
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => proposeData({ ...params, samples }).proposal),
});
