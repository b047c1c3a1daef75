import { proposeFrom } from "../../../sdk/inputs/table.ts";
import type { Chart } from "../../../contract/chart.ts";
import type { Params } from "../../../contract/param-spec.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { MAX_PANELS } from "../display/chart-parts.ts";
import { DATA_VALUES, dataValues, proposeData, readCatchment } from "../formats/data.ts";
import { dataParams } from "../data-params.ts";
import { requireTwoSamplesEach, rowsOf, valuesOf, type Catchment } from "../formats/data.ts";
import { discriminantAxes, kruskalWallis, stepwise } from "../methods/selection.ts";
import { dotsOf, shownGroups, tracerBoxes } from "../display/tracer-charts.ts";

const UNMIXING_TOOLS = {
  "fingerprint.unmix": "Unmix with these tracers",
  "fingerprint.unmix-all": "Find their confidence region",
  "fingerprint.virtual-mixtures": "Test them on virtual mixtures",
};

function isInRange(
  { sources, targets }: Catchment,
  tracer: number,
  test: "samples" | "means" | "none",
) {
  const bySource = sources.map((source) => valuesOf(source, tracer));
  const { min, max } = summarise(
    test === "means" ? bySource.map((values) => summarise(values).mean) : bySource.flat(),
  );
  return (
    test === "none" || valuesOf(targets, tracer).every((value) => value >= min && value <= max)
  );
}

/** With two sources or one tracer there is one axis, and the groups are set apart in rows. */
function discriminantCharts(catchment: Catchment, selected: number[]): Chart[] {
  const placeOf = selected.length > 0 && discriminantAxes(catchment.sources.map(rowsOf), selected);
  if (!placeOf) return [];
  const groups = shownGroups(catchment);
  const oneAxis = selected.length < 2 || catchment.sources.length < 3;
  return [
    {
      title: "The sources, as the selected tracers see them",
      caption: "The sources should lie apart, and the targets between them.",
      x: { label: "First discriminant axis" },
      y: oneAxis
        ? { label: "", categories: groups.map(({ name }) => name) }
        : { label: "Second discriminant axis" },
      series: groups.map((group, k) =>
        dotsOf(group, (values) => (oneAxis ? [placeOf(values)[0], k] : placeOf(values))),
      ),
    },
  ];
}

export const selectTracers = defineTool({
  id: "fingerprint.select-tracers",
  title: "Select tracers",
  summary: "Finds the tracers that survive the way to the river and tell the sources apart.",
  help: `Three tests follow each other. The range test drops a tracer whose value in a target lies outside those of the sources, since no mixture could give it. The Kruskal–Wallis test drops one that does not differ between the sources. Stepwise discriminant analysis then adds the remaining tracers one by one, for as long as each brings something new.

After each step, every source sample is left out in turn and assigned to the nearest source. The share that is assigned rightly shows how well the tracers chosen so far separate the sources.`,
  tags: ["kruskal-wallis", "range test", "discriminant", "wilks", "dfa", "fingerpro"],
  citations: ["Collins and Walling (2002): selecting fingerprint properties for sediment sources."],
  params: {
    ...dataParams,
    rangeTest: p.choice({
      label: "Targets must lie within",
      help: "The sources' means are the stricter test.",
      options: {
        samples: "The source samples",
        means: "The sources' means",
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
  },
  values: {
    selected: { label: "Selected tracers", headline: true },
    correct: { label: "Samples assigned rightly", unit: "%", decimals: 1, headline: true },
    wilksLambda: { label: "Wilks' Λ" },
    ...DATA_VALUES,
  },
  outputs: {
    tests: { label: "Tests by tracer", kind: "table" },
    steps: { label: "Steps of the selection", kind: "table" },
  },

  run(params, context) {
    const catchment = readCatchment(params, context);
    requireTwoSamplesEach(catchment);
    const { tracers, sources } = catchment;
    const tests = tracers.map((_, i) => {
      const inRange = isInRange(catchment, i, params.rangeTest);
      const { h, p } = kruskalWallis(sources.map((source) => valuesOf(source, i)));
      const failure = !inRange
        ? "a target is out of range"
        : p <= params.kruskalAlpha
          ? undefined
          : "the sources do not differ";
      return { inRange, h, p, failure };
    });
    const candidates = [...tests.keys()].filter((i) => !tests[i].failure);
    const steps = stepwise(catchment.sources.map(rowsOf), candidates, params.enterAlpha);
    const selected = steps.map(({ tracer }) => tracer);
    const enough = selected.length >= sources.length - 1;
    if (!enough) {
      context.warn(
        `These are too few tracers: ${sources.length} sources need at least ${sources.length - 1}. Loosen the tests, or merge sources.`,
      );
    }

    const { wilksLambda = NaN, correct = NaN } = steps.at(-1) ?? {};
    const { rangeTest: _range, kruskalAlpha: _kruskal, enterAlpha: _enter, ...data } = params;
    const passedOn = {
      ...({ ...data, samples: data.samples.path } as Params),
      tracers: selected.map((i) => tracers[i].column.header),
    };
    const inOrder = [...new Set([...selected, ...candidates, ...tests.keys()])].slice(
      0,
      MAX_PANELS,
    );
    return {
      values: {
        ...dataValues(catchment),
        selected: selected.map((i) => tracers[i].name),
        wilksLambda,
        correct,
      },
      outputs: {
        tests: writeCsv(
          context.output("tests.csv"),
          ["tracer", "in_range", "kruskal_h", "kruskal_p", "selected"],
          tests.map(({ inRange, h, p }, i) => [
            tracers[i].name,
            Number(inRange),
            h,
            p,
            Number(selected.includes(i)),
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
      },
      charts: [
        ...discriminantCharts(catchment, selected),
        ...inOrder.map((i) => tracerBoxes(catchment, i, tests[i].failure)),
      ],
      next: enough
        ? Object.entries(UNMIXING_TOOLS).map(([tool, label]) => ({ label, tool, params: passedOn }))
        : [],
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => proposeData({ ...params, samples }).proposal),
});
