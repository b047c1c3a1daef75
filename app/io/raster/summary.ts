// Statistics of a whole raster, in memory that does not grow with it.
import type { Chart } from "../../contract/chart.ts";
import type { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { wholeOf } from "../../math/grid/grid.ts";
import {
  addToHistogram,
  emptyHistogram,
  Moments,
  type Histogram,
} from "../../math/statistics/statistics.ts";
import { type Cells } from "./cells.ts";
import { RasterFile } from "./read.ts";
import type { RasterValues } from "./write.ts";

export function summariseCells(cells: Cells): RasterValues {
  const moments = new Moments();
  for (const block of blocksOf(wholeOf(cells.grid))) moments.add(cells.read(block));
  const { count, min, max, mean, stdDev } = moments.summary();
  return {
    columns: cells.grid.columns,
    rows: cells.grid.rows,
    cells: count,
    min,
    max,
    mean,
    stdDev,
  };
}

export function histogramOfCells(cells: Cells, bins: number, range: readonly number[]): Histogram {
  const histogram = emptyHistogram(bins, range);
  for (const block of blocksOf(wholeOf(cells.grid))) addToHistogram(histogram, cells.read(block));
  return histogram;
}

/** With fewer bins, the values span too little for a histogram that grew while they were written. */
const FEWEST_GROWN_BINS = 24;
const CHARTED_BINS = 60;

function histogramOfFile(path: string, { cells, min, max }: RasterValues, band?: number) {
  if (cells === 0) return emptyHistogram(1, [0, 1]);
  if (min === max) {
    const histogram = emptyHistogram(CHARTED_BINS, [min, max]);
    addToHistogram(histogram, [min]);
    return { ...histogram, counts: histogram.counts.map((count) => count * cells) };
  }
  using file = new RasterFile(path);
  return histogramOfCells(file.band(band), CHARTED_BINS, [min, max]);
}

interface HistogramOptions {
  label: string;
  unit?: string;
  decimals?: number;
  band?: number;
  /** The one that its writer was given. */
  histogram?: GrowingHistogram;
}

/** The histogram of a raster that a tool has just written, with its mean marked. */
export function histogramChart(
  path: string,
  values: RasterValues,
  { label, unit, decimals, band, ...options }: HistogramOptions,
): Chart {
  const { cells, mean } = values;
  const grown = options.histogram?.result();
  const histogram =
    grown && grown.counts.length >= FEWEST_GROWN_BINS ? grown : histogramOfFile(path, values, band);
  const shown = decimals === undefined ? Number(mean.toPrecision(4)) : mean.toFixed(decimals);
  return {
    title: `Histogram of ${label.charAt(0).toLowerCase()}${label.slice(1)}`,
    x: { label, unit },
    y: { label: "Cells" },
    series: [{ type: "histogram", ...histogram }],
    rules: cells ? [{ axis: "x", value: mean, label: `mean ${shown}` }] : [],
  };
}
