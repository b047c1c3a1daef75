import type { Chart } from "../../../contract/chart.ts";
import { seedParam } from "../../../sdk/common-params.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { Random } from "../../../math/statistics/random.ts";
import { ratio, summarise } from "../../../math/statistics/statistics.ts";
import { compareFuzzily } from "../methods/fuzzy.ts";
import { maskedPair, pairInMemory, pairParams, readPair, requireCommonCells } from "../pair.ts";
import { RANDOM_METHODS, randomMapMaker } from "../methods/random-maps.ts";
import { fuzzyParams } from "./fuzzy.ts";
import { wholeOf } from "../../../math/grid/grid.ts";
import { BrierSkill } from "../methods/brier.ts";
import {
  BRIER_CITATION,
  BRIER_HELP,
  BRIER_VALUE,
  initialIn,
  initialNotes,
  initialParam,
  reportBrierSkill,
  reportInitialCover,
} from "../no-change.ts";

const MAX_RUNS = 9999;
const MAX_DOTS = 999;

function dotPlot(similarities: number[], model: number): Chart {
  const shown = similarities.slice(0, MAX_DOTS);
  // The dots are spread across their row, so that equal ones can be counted.
  const y = shown.map((_, i) => Number((0.5 * ((i * 0.618) % 1) - 0.25).toFixed(3)));
  return {
    title: "The model among the random maps",
    caption: shown.length < similarities.length ? `The first ${MAX_DOTS} runs.` : undefined,
    x: { label: "Fuzzy similarity" },
    y: { label: "", categories: ["Random maps", "Model"] },
    series: [
      { type: "points", x: shown, y, colour: "#8a949c", rows: shown.map((_, i) => i) },
      { type: "points", x: [model], y: [1], colour: "#d55e00", shape: "diamond", size: 13 },
    ],
    rules: [{ axis: "x", value: model, label: `model ${model.toFixed(4)}` }],
    linkedOutput: "runs",
  };
}

export const skill = defineTool({
  id: "compare.skill",
  title: "Skill against chance",
  summary: "Tests whether a fuzzy similarity is better than random maps would score.",
  help: `A similarity means little alone, since a random map also finds matches nearby. Here random maps take the place of the map under test. The skill is 0 for a map that does no better than they do, and 1 for a perfect one. The p-value is the share of all maps, the tested one included, that score at least as well.

The choice of baseline decides the verdict. Uniform noise and shuffles score almost the same in every run, so nearly any smooth map seems significant against them. Only random patches, with the values and smoothness of the map under test, vary as a smooth map does by chance: theirs is the fair p-value.

With 19 runs the least p-value is 0.05, and with 99 it is 0.01.

${BRIER_HELP}`,
  citations: [BRIER_CITATION],
  tags: ["baseline", "significance", "p-value", "monte carlo", "random", "validation"],
  params: {
    ...pairParams,
    ...fuzzyParams,
    initial: initialParam("a", "resample"),
    baseline: p.choice({
      label: "Random maps",
      help: "Patches are the fair test. Uniform noise spans the range of the reference.",
      options: RANDOM_METHODS,
      default: "pattern",
    }),
    runs: p.integer({
      label: "Number of random maps",
      help: "More give a finer p-value, and take longer.",
      min: 2,
      max: MAX_RUNS,
      default: 19,
    }),
    seed: seedParam,
  },
  values: {
    brierSkill: { ...BRIER_VALUE, headline: true },
    skill: { label: "Skill against chance", decimals: 3, headline: true },
    pValue: { label: "p-value", headline: true },
    baseline: { label: "Baseline" },
    similarity: { label: "Fuzzy similarity", decimals: 4 },
    baselineSimilarity: { label: "Mean similarity of the random maps", decimals: 4 },
    baselineSimilaritySd: { label: "Its standard deviation", decimals: 4 },
    rmseSkill: { label: "Skill by fuzzy RMSE", decimals: 3 },
    fuzzyRmse: { label: "Fuzzy RMSE" },
    baselineFuzzyRmse: { label: "Mean fuzzy RMSE of the random maps" },
    cells: { label: "Common cells" },
  },
  outputs: { runs: { label: "Scores of the random maps", kind: "table" } },

  run(params, context) {
    const table = context.output("runs.csv");
    const maps = maskedPair(params, context);
    const { grid, unit } = maps;
    const { a, b } = readPair(maps, 12);
    const { cells, similarity, fuzzyRmse } = compareFuzzily(pairInMemory(grid, a, b), params);
    requireCommonCells(cells, maps);
    const brier = new BrierSkill().add(a, b, initialIn(params.initial, wholeOf(grid)));
    reportInitialCover(params.initial, brier, cells, context);
    const brierSkill = reportBrierSkill(brier, context);

    const { min, max } = summarise(b.map((value, i) => value + 0 * a[i]));
    const like = { ...grid, values: a.map((value, i) => value + 0 * b[i]) };
    const makeMap = randomMapMaker(like, params.baseline, [min, max]);
    const runs = Array.from({ length: params.runs }, (_, i) => {
      const doing = `Random map ${i + 1} of ${params.runs}`;
      const feedback = step(context, i / params.runs, (i + 1) / params.runs, doing);
      const random = makeMap(new Random(params.seed, i));
      const scores = compareFuzzily(pairInMemory(grid, random, b), params, { feedback });
      return { run: i + 1, similarity: scores.similarity, fuzzy_rmse: scores.fuzzyRmse };
    });
    writeCsvRecords(table, ["run", "similarity", "fuzzy_rmse"], runs);

    const similarities = runs.map((run) => run.similarity);
    const { mean, sampleStdDev } = summarise(similarities);
    const baselineFuzzyRmse = summarise(runs.map((run) => run.fuzzy_rmse)).mean;
    const asGood = similarities.filter((score) => score >= similarity).length;
    if (asGood === 0) {
      context.warn(
        `The p-value is the least that ${runs.length} random maps can give, so the true one may be smaller. Raise the number of random maps ("runs") to see.`,
      );
    }
    return {
      values: {
        brierSkill,
        cells,
        similarity,
        fuzzyRmse,
        baseline: params.baseline,
        baselineSimilarity: mean,
        baselineSimilaritySd: sampleStdDev,
        baselineFuzzyRmse,
        skill: ratio(similarity - mean, 1 - mean),
        rmseSkill: 1 - ratio(fuzzyRmse, baselineFuzzyRmse),
        pValue: (1 + asGood) / (runs.length + 1),
      },
      units: { fuzzyRmse: unit, baselineFuzzyRmse: unit },
      outputs: { runs: table },
      notes: [
        `${asGood} of ${runs.length} random maps (${RANDOM_METHODS[params.baseline].toLowerCase()}) ` +
          `matched ${maps.names[1]} at least as well as ${maps.names[0]} does.`,
        ...initialNotes(params.initial),
      ],
      charts: [dotPlot(similarities, similarity)],
    };
  },
});
