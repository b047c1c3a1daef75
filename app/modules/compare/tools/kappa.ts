import type { Chart } from "../../../contract/chart.ts";
import { tableOptionsParam } from "../../../sdk/common-params.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { tableInput } from "../../../sdk/inputs/table.ts";
import { histogramChart, writeRaster } from "../../../io/raster/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { ratio } from "../../../math/statistics/statistics.ts";
import { readClassMaps, readLikeness } from "../class-maps.ts";
import { confusionOf, fuzzyKappaOf, kappaOf, totalsOf } from "../methods/kappa.ts";
import { maskedPair, classPairParams } from "../pair.ts";
import { fuzzyParams } from "./fuzzy.ts";

/** A larger matrix cannot be read in a chart, and is left to the table. */
const MAX_CHARTED_CLASSES = 40;

function confusionChart(confusion: number[][], classes: number[], names: string[]): Chart {
  const { inA, inB } = totalsOf(confusion);
  const withTotals = (totals: number[]) =>
    classes.map((value, i) => `${value} (${formatNumber(totals[i])})`);
  const places = [...classes.keys()];
  return {
    title: "Cells in each pair of classes",
    caption: "The maps agree on the diagonal. Each class's total is in brackets.",
    x: { label: `Reference: ${names[1]}`, categories: withTotals(inB) },
    y: { label: `Under test: ${names[0]}`, categories: withTotals(inA) },
    series: [
      {
        type: "heatmap",
        x: places,
        y: places,
        values: confusion,
        ramp: "blues",
        min: 0,
        showValues: true,
      },
    ],
  };
}

function writeAccuracies(path: string, confusion: number[][], classes: number[]): string {
  const { inA, inB } = totalsOf(confusion);
  return writeCsv(
    path,
    ["class", "cells_a", "cells_b", "users_accuracy", "producers_accuracy", "jaccard"],
    classes.map((value, i) => {
      const both = confusion[i][i];
      const totals = [inA[i], inB[i], inA[i] + inB[i] - both];
      return [value, inA[i], inB[i], ...totals.map((total) => ratio(both, total))];
    }),
  );
}

export const kappa = defineTool({
  id: "compare.kappa",
  title: "Kappa of two class maps",
  summary: "Scores how well two maps of classes agree beyond chance, cell by cell and fuzzily.",
  help: `Kappa is 1 for identical maps and 0 for as much agreement as chance would give. The disagreement is split into quantity (the classes have the wrong areas) and allocation (they lie in the wrong places).

Fuzzy kappa gives partial credit where the right class lies nearby, or where a similar class does. Its expectation allows for how clumped the maps are, so it too is 0 by chance.

A table of similar classes has the columns class_a, class_b and similarity. Each row holds in that one direction, and affects only the fuzzy figures.`,
  tags: [
    "confusion matrix",
    "accuracy",
    "land cover",
    "habitat",
    "fuzzy kappa",
    "categories",
    "error matrix",
    "accuracy assessment",
  ],
  citations: [
    "Hagen-Zanker (2009): an improved fuzzy kappa statistic that accounts for spatial autocorrelation.",
    "Pontius and Millones (2011): quantity disagreement and allocation disagreement.",
  ],
  params: {
    ...classPairParams,
    halvingDistance: fuzzyParams.halvingDistance,
    radius: p.integer({
      label: "Search radius",
      help: "A match further away gets no credit. By default there is no limit.",
      unit: "cells",
      cellsOf: "a",
      min: 0,
      optional: true,
      advanced: true,
    }),
    classSimilarity: tableInput({
      label: "Similar classes",
      help: "A table of class_a, class_b and their similarity, from 0 to 1.",
      fills: { tableOptions: "tableOptions" },
      optional: true,
      advanced: true,
    }),
    tableOptions: tableOptionsParam("classSimilarity"),
  },
  values: {
    kappa: { label: "Kappa", decimals: 4, headline: true },
    fuzzyKappa: { label: "Fuzzy kappa", decimals: 4, headline: true },
    agreement: { label: "Share of cells that agree", decimals: 4, headline: true },
    quantityDisagreement: { label: "Quantity disagreement", decimals: 4 },
    allocationDisagreement: { label: "Allocation disagreement", decimals: 4 },
    kappaHistogram: { label: "Kappa of the areas", decimals: 4 },
    kappaLocation: { label: "Kappa of the locations", decimals: 4 },
    fuzzyAgreement: { label: "Fuzzy agreement", decimals: 4 },
    fuzzyExpected: { label: "Fuzzy agreement by chance", decimals: 4 },
    cells: { label: "Common cells" },
  },
  outputs: {
    map: {
      label: "Fuzzy agreement",
      kind: "raster",
      style: { kind: "raster", scale: { type: "ramp", ramp: "inferno", min: 0, max: 1 } },
      show: true,
    },
    confusion: { label: "Confusion table", kind: "table" },
    classes: { label: "Accuracy of each class", kind: "table" },
  },

  run(params, context) {
    const pair = maskedPair(params, context);
    const maps = readClassMaps(pair);
    const { classes } = maps;
    const { halvingDistance, radius = Infinity } = params;
    const likeness = readLikeness(params.classSimilarity, classes);
    const confusion = confusionOf(maps);
    const { similarity, ...fuzzy } = fuzzyKappaOf(
      maps,
      { halvingDistance, radius, likeness },
      step(context, 0.1, 0.9, "Measuring the distances to each class"),
    );

    const values = new Float32Array(maps.columns * maps.rows).fill(NaN);
    maps.cells.forEach((cell, i) => (values[cell] = similarity[i]));
    const map = context.output("agreement.tif");
    const written = writeRaster(map, { ...pair.grid, values });
    const pairs = confusion.flatMap((row, i) =>
      row.map((cells, j) => [classes[i], classes[j], cells]),
    );
    const charted = classes.length <= MAX_CHARTED_CLASSES;
    return {
      values: { ...kappaOf(confusion), ...fuzzy },
      outputs: {
        map,
        confusion: writeCsv(
          context.output("confusion.csv"),
          ["class_a", "class_b", "cells"],
          pairs,
        ),
        classes: writeAccuracies(context.output("classes.csv"), confusion, classes),
      },
      notes: [
        `${pair.names.join(" against ")}, with a halving distance of ${halvingDistance} cells.`,
      ],
      charts: [
        ...(charted ? [confusionChart(confusion, classes, pair.names)] : []),
        histogramChart(map, written, { label: "Fuzzy agreement", decimals: 4 }),
      ],
    };
  },
});
