// Statistics of a whole raster, in memory that does not grow with it.
import type { Chart } from "../../contract/chart.ts";
import { stripsOf } from "../../math/grid.ts";
import { addToHistogram, emptyHistogram, Moments, type Histogram } from "../../math/statistics.ts";
import { RasterFile, type Cells } from "./read.ts";
import type { RasterValues } from "./write.ts";

export function summariseCells(cells: Cells): RasterValues {
  const moments = new Moments();
  for (const strip of stripsOf(cells.grid)) moments.add(cells.read(strip));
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
  for (const strip of stripsOf(cells.grid)) addToHistogram(histogram, cells.read(strip));
  return histogram;
}

/** The histogram of a raster that a tool has just written, with its mean marked. */
export function histogramChart(
  path: string,
  { cells, min, max, mean }: RasterValues,
  {
    label,
    unit,
    decimals,
    band,
  }: { label: string; unit?: string; decimals?: number; band?: number },
): Chart {
  using file = new RasterFile(path);
  const histogram = cells
    ? histogramOfCells(file.band(band), 60, [min, max])
    : emptyHistogram(1, [0, 1]);
  const shown = decimals === undefined ? Number(mean.toPrecision(4)) : mean.toFixed(decimals);
  return {
    title: `Histogram of ${label.charAt(0).toLowerCase()}${label.slice(1)}`,
    x: { label, unit },
    y: { label: "Cells" },
    series: [{ type: "histogram", ...histogram }],
    rules: cells ? [{ axis: "x", value: mean, label: `mean ${shown}` }] : [],
  };
}
