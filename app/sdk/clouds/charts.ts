import type { Chart } from "../../contract/chart.ts";
import type { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";

export function histogramOf(
  histogram: GrowingHistogram,
  { label, unit, of = "Points" }: { label: string; unit?: string; of?: string },
): Chart {
  return {
    title: `Histogram of ${label.toLowerCase()}`,
    x: { label, unit },
    y: { label: of },
    series: [{ type: "histogram", ...histogram.result() }],
  };
}
