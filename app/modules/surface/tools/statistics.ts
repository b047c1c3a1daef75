import { median } from "../../../math/statistics/robust.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { histogram, summarise } from "../../../math/statistics/statistics.ts";
import { histogramOf } from "../display/charts.ts";
import { inUnits } from "../methods/geometry.ts";
import {
  compareWithParam,
  numberItem,
  withDistinctNames,
  requireRising,
  surfaceParam,
} from "../params.ts";
import { STANDARD_VALUES, standardUnits, standardValues, withUnit } from "../results.ts";

export const statistics = defineTool({
  id: "surface.statistics",
  title: "Height statistics",
  summary: "Gives the mean, spread, peak to valley and histogram of the heights.",
  help: `The standard deviation is about the mean, with the divisor n, and the RMS is about zero. They agree on a levelled surface. Level first: any tilt counts in all of these figures.`,
  tags: ["histogram", "rms", "pv", "peak to valley"],
  params: {
    surface: surfaceParam,
    bins: p.integer({
      label: "Bins",
      help: "Of the histogram.",
      min: 1,
      max: 10_000,
      default: 100,
    }),
    range: p.list(numberItem, {
      label: "Range of the histogram",
      help: "In the surface's unit of height. By default from the lowest sample to the highest.",
      places: ["from", "to"],
      optional: true,
      advanced: true,
    }),
    compareWith: compareWithParam("placed"),
  },
  values: {
    peakToValley: { label: "Peak to valley", headline: true },
    rms: { label: "RMS about zero" },
    median: { label: "Median" },
    ...STANDARD_VALUES,
    noData: { label: "Samples with no-data" },
  },
  outputs: { histogram: { label: "Histogram", kind: "table" } },

  run({ surface: input, bins, range, compareWith = [] }, context) {
    if (range) requireRising(range, "Range of the histogram", "range");
    const [surface, ...compared] = withDistinctNames([input, ...compareWith]);
    const { values, zUnit } = surface;
    const others = compared.map((other) => inUnits(other, { zUnit }));
    const { count, min, max, mean, stdDev } = summarise(values);
    const all = summarise(
      [surface, ...others].flatMap((one) => {
        const own = summarise(one.values);
        return [own.min, own.max];
      }),
    );
    const shared = range ?? [all.min, all.max];
    const { edges, counts } = histogram(values, bins, shared);
    const area = counts.reduce((sum, one) => sum + one) * ((edges[bins] - edges[0]) / bins);
    const rows = counts.map((inBin, i) => [edges[i], edges[i + 1], inBin, inBin / area]);
    const headers = ["lower", "upper", "count", "density"];

    const chart = histogramOf("Height", surface, { edges, counts });
    const x = counts.map((_, i) => (edges[i] + edges[i + 1]) / 2);
    for (const { name, values: heights } of others) {
      chart.series.push({ type: "line", name, x, y: histogram(heights, bins, shared).counts });
    }
    return {
      values: {
        ...standardValues(surface, { cells: count, min, max, mean, stdDev }),
        noData: values.length - count,
        rms: Math.hypot(mean, stdDev),
        peakToValley: max - min,
        median: median(values),
      },
      units: { ...standardUnits(surface), ...withUnit(zUnit, "rms", "peakToValley", "median") },
      outputs: { histogram: writeCsv(context.output("histogram.csv"), headers, rows) },
      charts: [chart],
    };
  },
});
