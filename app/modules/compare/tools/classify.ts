import { bandParam } from "../../../sdk/common-params.ts";
import { stem } from "../../../common/paths.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { resolveScale } from "../../../graphics/scales.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import type { RasterStyle } from "../../../contract/style.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { histogramOfCells, summariseCells } from "../../../io/raster/index.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { ratio } from "../../../math/statistics/statistics.ts";
import { findBreaks, writeClasses } from "../classes.ts";
import { requireIncreasing, requireValidCells } from "../single.ts";

const MAX_CLASSES = 254;
/** With more breaks than this, their labels would hide the histogram. */
const MAX_LABELLED_BREAKS = 8;

const METHODS = {
  natural: "Natural breaks",
  equal: "Equal intervals",
  quantile: "Equal numbers of cells",
  manual: "My own breaks",
} as const;

export const classify = defineTool({
  id: "compare.classify",
  title: "Classify",
  summary: "Sorts a raster's values into classes, and a second raster's into the same ones.",
  help: `Natural breaks put the limits where the values within each class are most alike. They are the exact optimum over all valid cells, so every run gives the same classes.

Classes are numbered from 1, and a value on a break belongs to the class below. The first and last class are open-ended, so every valid cell gets a class, in the second raster too. Two maps that were classed together can be compared with kappa (compare.kappa).`,
  tags: [
    "reclassify",
    "jenks",
    "natural breaks",
    "quantile",
    "categories",
    "nb_classes",
    "reclass",
    "slice",
    "equal interval",
  ],
  citations: ["Fisher (1958): on grouping for maximum homogeneity."],
  params: {
    raster: rasterInput({
      label: "Raster",
      help: "The breaks come from its valid cells.",
      needs: { map: "measured" },
      band: "band",
    }),
    method: p.choice({
      label: "Method",
      help: "By default natural breaks, or your own if you give them.",
      options: METHODS,
      optional: true,
    }),
    classes: p.integer({
      label: "Number of classes",
      help: "Five to nine can be told apart on a map.",
      min: 2,
      max: MAX_CLASSES,
      default: 5,
      when: { method: [null, "natural", "equal", "quantile"] },
    }),
    breaks: p.list(p.number({ label: "Break" }), {
      label: "Breaks",
      help: "The limits between the classes, in rising order.",
      minLength: 1,
      maxLength: MAX_CLASSES - 1,
      single: true,
      optional: true,
      when: { method: [null, "manual"] },
    }),
    other: rasterInput({
      label: "Second raster",
      help: "Is classed with the same breaks, on its own grid.",
      needs: { with: "raster", compared: true },
      band: "band",
      optional: true,
    }),
    band: bandParam("raster"),
  },
  values: {
    classes: { label: "Classes", headline: true },
    goodnessOfFit: { label: "Goodness of variance fit", decimals: 4, headline: true },
    breaks: { label: "Breaks" },
    withinSumOfSquares: { label: "Sum of squares within the classes" },
    cells: { label: "Cells with a value" },
  },
  outputs: {
    raster: { label: "Classes", kind: "raster", show: true },
    otherRaster: { label: "Classes of the second raster", kind: "raster" },
    table: { label: "Table of classes", kind: "table" },
  },

  suggest: ({ breaks }) => ({ method: breaks ? "manual" : "natural" }) as const,

  run(params, context) {
    const { method = params.breaks ? "manual" : "natural" } = params;
    if (method !== "manual" && params.breaks) {
      context.warn(
        `The given breaks were not used, as the method is "${METHODS[method]}". To use them, choose "${METHODS.manual}" ("manual").`,
      );
    }
    const { raster: band, other } = params;
    const summary = summariseCells(band);
    requireValidCells(summary.cells, band.name);
    context.progress(0.1, "Finding the breaks");
    const breaks =
      method === "manual"
        ? params.breaks
        : findBreaks(band, summary, { ...params, method }, context);
    if (!breaks) throw new Refusal("Give the breaks between the classes.", "breaks");
    requireIncreasing(breaks, "breaks");

    const [path, otherPath] = ["classes.tif", "other-classes.tif"].map((name) =>
      context.output(name),
    );
    const classes = writeClasses(path, band, breaks, step(context, 0.6, 0.8, "Classing"));
    const others = other && writeClasses(otherPath, other, breaks, step(context, 0.8, 0.95));
    const table = context.output("classes.csv");
    writeCsvRecords(
      table,
      ["class", "lower", "upper", "cells", "area", "mean", ...(others ? ["other_cells"] : [])],
      classes.map((each, i) => ({
        ...each,
        class: i + 1,
        lower: breaks[i - 1],
        upper: breaks[i],
        other_cells: others?.[i].cells,
      })),
    );

    const scale = resolveScale({ type: "classes", ramp: "viridis", breaks });
    const entries = scale.entries.map((entry, i) => ({ ...entry, value: i + 1 }));
    const style: RasterStyle = { kind: "raster", scale: { type: "categories", entries } };
    const { edges, counts } = histogramOfCells(band, 60, [summary.min, summary.max]);
    const colours = counts.map((_, i) => scale.colourOf((edges[i] + edges[i + 1]) / 2)!);
    const within = classes.reduce((sum, { squares }) => sum + squares, 0);
    return {
      values: {
        breaks,
        classes: classes.length,
        cells: summary.cells,
        withinSumOfSquares: within,
        goodnessOfFit: 1 - ratio(within, summary.cells * summary.stdDev ** 2),
      },
      outputs: {
        raster: { path, style, label: `${stem(band.name)}, classes` },
        otherRaster: other && { path: otherPath, style, label: `${stem(other.name)}, classes` },
        table,
      },
      notes: [`${METHODS[method]}, for ${band.name}.`],
      charts: [
        {
          title: "Histogram with the breaks",
          x: { label: "Value", unit: band.unit },
          y: { label: "Cells" },
          series: [{ type: "histogram", edges, counts, colours }],
          rules: breaks.map((value) => ({
            axis: "x",
            value,
            label: breaks.length > MAX_LABELLED_BREAKS ? undefined : formatNumber(value),
          })),
        },
      ],
      next: other && [
        {
          label: "Compare the two by kappa",
          tool: "compare.kappa",
          params: { a: otherPath, b: path },
        },
      ],
    };
  },
});
