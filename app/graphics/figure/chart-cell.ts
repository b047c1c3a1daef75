// A chart as a panel of a figure. It loads ECharts, so import this file dynamically.
import { editedChart } from "../../common/chart-edits.ts";
import type { Chart } from "../../contract/chart.ts";
import { drawSvg } from "../charts/engine.ts";
import { longLegendHeight } from "../charts/layout.ts";
import { CHART_FONT_SIZE, element } from "../map/svg.ts";
import type { ChartCell } from "./row.ts";

/** In the chart's pixels. */
const HEIGHTS = { least: 230, most: 330 };

/** The chart's title becomes the heading, unless the panel has its own. */
export function chartCell(chart: Chart, heading: string, em: number): ChartCell {
  const pixel = (0.9 * em) / CHART_FONT_SIZE;
  const untitled = { ...chart, edits: { ...chart.edits, title: "" } };
  return {
    heading: heading || editedChart(chart).title,
    wantedHeight(width) {
      const plain = Math.max(HEIGHTS.least, Math.min(HEIGHTS.most, (0.7 * width) / pixel));
      return pixel * (plain + longLegendHeight(chart, width / pixel));
    },
    paint(width, height) {
      const size = { width: Math.floor(width / pixel), height: Math.floor(height / pixel) };
      const content = drawSvg(untitled, size).replace(/^<svg[^>]*>|<\/svg>\s*$/g, "");
      return element("g", { transform: `scale(${pixel.toFixed(4)})` }, content);
    },
  };
}
