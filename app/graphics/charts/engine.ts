// The parts of ECharts that charts need. It is large, so import this file dynamically.
import { CustomChart, LineChart, ScatterChart } from "echarts/charts";
import {
  DataZoomInsideComponent,
  GridComponent,
  LegendComponent,
  TitleComponent,
  TooltipComponent,
} from "echarts/components";
import { init, use } from "echarts/core";
import { LabelLayout } from "echarts/features";
import { CanvasRenderer, SVGRenderer } from "echarts/renderers";
import type { Chart } from "../../contract/chart.ts";
import { longLegendHeight } from "./layout.ts";
import { chartOption, type ChartLook } from "./option.ts";

use([CustomChart, LineChart, ScatterChart, LabelLayout, CanvasRenderer, SVGRenderer]);
use([DataZoomInsideComponent, GridComponent, LegendComponent, TitleComponent, TooltipComponent]);

export { chartOption, init };

/** The size of a chart that stands alone. It grows with a long legend, which names every series. */
export function pictureSize(chart: Chart, width = 720): { width: number; height: number } {
  return { width, height: 440 + longLegendHeight(chart, width) };
}

/** A figure that stands alone: with its title and caption, on white, unless `look` differs. */
export function drawSvg(chart: Chart, look: Partial<ChartLook> = {}): string {
  const { width, height } = { ...pictureSize(chart, look.width), ...look };
  const drawing = init(null, null, { renderer: "svg", ssr: true, width, height });
  try {
    drawing.setOption(chartOption(chart, { titled: true, ...look, width, height }));
    // The style sheet only holds hover effects, which would leak into a page that embeds the SVG.
    return drawing.renderToSVGString().replace(/<style[^]*?<\/style>/, "");
  } finally {
    drawing.dispose();
  }
}
