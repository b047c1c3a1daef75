import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { CsvWriter, writeCsvRecords } from "../../../io/table/index.ts";
import { Random } from "../../../math/statistics/random.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { MAX_PANELS } from "../display/chart-parts.ts";
import { DATA_VALUES, dataValues, proposeData, readCatchment } from "../formats/data.ts";
import { dataParams } from "../data-params.ts";
import { requireTwoSamplesEach, rowsOf } from "../formats/data.ts";
import { namedBySource, numbered, shareNotes } from "../display/share-figures.ts";
import { recoveryChart } from "../display/unmixing-charts.ts";
import {
  INTERVAL_COLUMNS,
  INTERVAL_VALUES,
  intervalParams,
  runIntervalTest,
} from "../interval-test.ts";
import { Accuracy, countMixtures, virtualMixtures as trials } from "../methods/virtual-mixtures.ts";
import { rangeWeights, requireTracers, weightsParam } from "../methods/weights.ts";

const MAX_MIXTURES = 1e7;
const DRAWN_MIXTURES = 700;

export const virtualMixtures = defineTool({
  id: "fingerprint.virtual-mixtures",
  title: "Virtual mixtures",
  summary: "Tests whether these sources and tracers can recover shares that are known.",
  help: `The tool mixes one sample of each source in every proportion on a regular grid, and unmixes the result against the means of the other samples. Each sample takes its turn. The targets are not used.

The mean absolute error tells how far a share of a real target may be off, even if no source is missing and no tracer changes on its way. An efficiency (nse) of 1 is perfect, and 0 is no better than always guessing the mean share.

Intervals can be tested too, on the mixtures that hold some of every source. Their coverage is how often they hold the true share, and should be near their confidence. Of two methods or sets of tracers, prefer the one with the lower ranked probability score (CRPS), which rewards intervals that are both narrow and right. Only the intervals use random numbers.`,
  tags: ["validation", "accuracy", "coverage", "artificial mixtures", "unmixing", "fingerpro"],
  params: {
    ...dataParams,
    weights: weightsParam,
    step: p.number({
      label: "Step of the shares",
      help: "It must divide 1 evenly, as 0.05, 0.1 and 0.25 do.",
      above: 0,
      max: 1,
      default: 0.1,
    }),
    ...intervalParams,
  },
  values: {
    mae: { label: "Mean absolute error of a share", decimals: 3, headline: true },
    mixtures: { label: "Mixtures", headline: true },
    ...INTERVAL_VALUES,
    skipped: { label: "Skipped" },
    sources: DATA_VALUES.sources,
    tracers: DATA_VALUES.tracers,
  },
  outputs: {
    accuracy: { label: "Accuracy by source", kind: "table" },
    mixtures: { label: "All mixtures", kind: "table" },
  },

  run(params, context) {
    nameOutputs(context, "mixtures.csv", "accuracy.csv");
    const steps = Math.round(1 / params.step);
    if (Math.abs(1 / params.step - steps) > 1e-9) {
      throw new Refusal(
        `The step ${params.step} does not divide 1 a whole number of times. Use one such as 0.05, 0.1 or 0.25.`,
        "step",
      );
    }
    const catchment = readCatchment(params, context, { ignoresTargets: true });
    requireTracers(catchment);
    requireTwoSamplesEach(catchment);
    const common = dataValues(catchment);
    const sources = catchment.sources.map(rowsOf);
    const total = countMixtures(sources, steps);
    if (total > MAX_MIXTURES) {
      throw new Refusal(
        `That makes ${formatNumber(total)} mixtures, and the limit is ${formatNumber(MAX_MIXTURES)}. Use a larger step.`,
        "step",
      );
    }
    const ranges = params.weights === "range" ? rangeWeights(catchment) : undefined;
    const solvingFrom = params.intervals === "none" ? 0 : 0.9;
    const tested = runIntervalTest(
      catchment,
      params,
      { steps, ranges },
      step(context, 0, solvingFrom),
    );
    const solving = step(context, solvingFrom, 1);

    const writer = new CsvWriter(context.output("mixtures.csv"), [
      "replicate",
      ...numbered("true", sources),
      ...numbered("p", sources),
    ]);
    const accuracies = sources.map(() => new Accuracy());
    const random = new Random(1);
    const drawn: { truth: number[]; estimate: number[] }[] = [];
    let mixtures = 0;
    for (const { replicate, truth, estimate } of trials(sources, steps, ranges)) {
      if (!estimate) continue;
      solving.progress(mixtures++ / total);
      writer.write([replicate, ...truth, ...estimate]);
      accuracies.forEach((accuracy, j) => accuracy.add(truth[j], estimate[j]));
      if (random.below(total) < DRAWN_MIXTURES) drawn.push({ truth, estimate });
    }
    const skipped = total - mixtures;
    if (skipped > 0) {
      context.warn(
        `Skipped ${counted(skipped, "mixture")} with a tracer of 0, or with sources that cannot be told apart.`,
      );
    }

    const scores = accuracies.map((accuracy, j) => ({
      source: common.sources[j],
      ...accuracy.scores(),
      ...tested?.scores[j],
    }));
    const thinned = drawn.length < mixtures ? ` A random ${drawn.length} mixtures are drawn.` : "";
    return {
      values: {
        ...common,
        mixtures,
        skipped,
        mae: summarise(scores.map(({ mae }) => mae)).mean,
        ...tested?.values,
      },
      outputs: {
        accuracy: writeCsvRecords(
          context.output("accuracy.csv"),
          ["source", "bias", "mae", "rmse", "nse", ...(tested ? INTERVAL_COLUMNS : [])],
          scores,
        ),
        mixtures: namedBySource(writer.close(), common.sources),
      },
      notes: [...(tested?.notes ?? []), ...shareNotes(common.sources)],
      charts: [
        ...(tested ? [tested.chart] : []),
        ...scores.slice(0, MAX_PANELS).map(({ source, mae }, j) =>
          recoveryChart(
            source,
            j,
            drawn.map(({ truth }) => truth[j]),
            drawn.map(({ estimate }) => estimate[j]),
            `The mean absolute error is ${formatNumber(mae, 3)}.${thinned}`,
          ),
        ),
      ],
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("samples"), (samples) => proposeData({ ...params, samples }).proposal),
});
