import { counted } from "../../../common/numbers.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { histogramChart, RasterWriter } from "../../../io/raster/index.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { PairSample, scatterChart } from "../../../sdk/pair-chart.ts";
import { inputsSideBySide, SIMILARITY_STYLE } from "../display/fuzzy-display.ts";
import { compareFuzzily } from "../methods/fuzzy.ts";
import { maskedPair, pairParams, requireCommonCells } from "../pair.ts";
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

export const fuzzyParams = {
  radius: p.integer({
    label: "Search radius",
    help: "How far to look for a match.",
    unit: "cells",
    cellsOf: "a",
    min: 0,
    default: 4,
  }),
  halvingDistance: p.number({
    label: "Halving distance",
    help: "A match this far away counts half.",
    unit: "cells",
    cellsOf: "a",
    above: 0,
    default: 2,
  }),
  window: p.choice({
    label: "Shape of the search",
    help: "A circle leaves out the corners of the square.",
    options: { square: "Square", circle: "Circle" },
    default: "square",
    advanced: true,
  }),
};

export const fuzzy = defineTool({
  id: "compare.fuzzy",
  title: "Fuzzy comparison",
  summary: "Scores how well two continuous maps agree, with partial credit for a match nearby.",
  help: `A cell-by-cell error punishes a gravel bar that is right in shape and a few metres off. Here each cell looks for its best match within the search radius in the other map, and a match counts less the further away it is. The similarity is 1 for identical maps.

The likeness of two values is 1 - |a - b| / max(|a|, |b|). It is negative for opposite signs, such as erosion against deposition, so a cell's similarity can be below 0. Being a ratio it needs a true zero: it suits bed change, depth and speed, while heights above sea level always score near 1.

A larger radius or halving distance never makes the fuzzy RMSE worse, so compare scores only at equal settings.

${BRIER_HELP}`,
  tags: ["similarity", "validation", "rmse", "model", "survey", "fuzzycorr"],
  citations: [
    "Hagen-Zanker (2006): the fuzzy numerical measure of map similarity.",
    "Negreiros et al. (2021): fuzzy map comparison of hydro-morphodynamic models (FuzzyCorr).",
    BRIER_CITATION,
  ],
  params: { ...pairParams, ...fuzzyParams, initial: initialParam("a", "resample") },
  values: {
    similarity: { label: "Fuzzy similarity", decimals: 4, headline: true },
    fuzzyRmse: { label: "Fuzzy RMSE", headline: true },
    brierSkill: BRIER_VALUE,
    cellSimilarity: { label: "Cell-by-cell similarity", decimals: 4 },
    rmse: { label: "Cell-by-cell RMSE" },
    mae: { label: "Mean absolute error" },
    bias: { label: "Bias (test minus reference)" },
    correlation: { label: "Correlation (Pearson's r)" },
    cells: { label: "Common cells" },
  },
  outputs: {
    map: { label: "Fuzzy similarity", kind: "raster", style: SIMILARITY_STYLE, show: true },
    errorMap: {
      label: "Fuzzy error",
      kind: "raster",
      style: { kind: "raster", scale: { type: "ramp", ramp: "viridis", min: 0 } },
    },
  },

  run(params, context) {
    const maps = maskedPair(params, context);
    const { grid, names, unit } = maps;
    const histogram = new GrowingHistogram();
    const map = new RasterWriter(context.output("similarity.tif"), grid, { histogram });
    const errorMap = new RasterWriter(context.output("error.tif"), grid, { unit });
    const sample = new PairSample();
    const brier = new BrierSkill();

    const scores = compareFuzzily(maps, params, {
      feedback: step(context, 0, 0.95, "Comparing"),
      onStrip({ window, a, b, similarity, error }) {
        map.write(window, similarity);
        errorMap.write(window, error);
        sample.add(a, b);
        brier.add(a, b, initialIn(params.initial, window));
      },
    });
    const written = map.close();
    errorMap.close();
    requireCommonCells(scores.cells, maps);
    reportInitialCover(params.initial, brier, scores.cells, context);

    return {
      values: { ...scores, brierSkill: reportBrierSkill(brier, context) },
      units: { fuzzyRmse: unit, rmse: unit, mae: unit, bias: unit },
      outputs: { map: map.path, errorMap: errorMap.path },
      notes: [
        `${names[0]} against ${names[1]}, with a radius of ${counted(params.radius, "cell")} ` +
          `and a halving distance of ${counted(params.halvingDistance, "cell")}.`,
        ...initialNotes(params.initial),
      ],
      charts: [
        histogramChart(map.path, written, { label: "Fuzzy similarity", decimals: 4, histogram }),
        scatterChart(sample, {
          title: "Test against reference",
          labels: [`Test: ${names[0]}`, `Reference: ${names[1]}`],
          of: [scores.cells, "cell"],
          unit,
        }),
      ],
      context: inputsSideBySide(params, sample),
    };
  },
});
