// What every tool with one raster result reports.
import type { Style } from "../../contract/style.ts";
import type { ToolResult } from "../../sdk/tool.ts";
import type { ValueSpec } from "../../contract/tool.ts";
import { histogramChart, type RasterValues } from "../../io/raster/index.ts";
import type { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";

export const RASTER_VALUES = {
  cells: { label: "Cells with a value", headline: true },
  mean: { label: "Mean", headline: true },
  min: { label: "Least value" },
  max: { label: "Greatest value" },
  stdDev: { label: "Standard deviation" },
  columns: { label: "Columns" },
  rows: { label: "Rows" },
} satisfies Record<keyof RasterValues, ValueSpec>;

/** The values, the output `raster` and its histogram. */
export function rasterResult(
  path: string,
  values: RasterValues,
  {
    unit,
    histogram,
    ...output
  }: { label: string; unit?: string; style?: Style; histogram?: GrowingHistogram },
): ToolResult<RasterValues> {
  const chart = histogramChart(path, values, { label: "Value", unit, histogram });
  return {
    values,
    units: { min: unit, max: unit, mean: unit, stdDev: unit },
    outputs: { raster: { path, ...output } },
    charts: [{ ...chart, title: "Histogram" }],
  };
}
