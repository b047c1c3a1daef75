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
import { chartOption, type ChartLook } from "./option.ts";

use([CustomChart, LineChart, ScatterChart, LabelLayout, CanvasRenderer, SVGRenderer]);
use([DataZoomInsideComponent, GridComponent, LegendComponent, TitleComponent, TooltipComponent]);

export { chartOption, init };

/** A figure that stands alone: with its title and caption, on white, unless `look` differs. */
export function drawSvg(chart: Chart, look: Partial<ChartLook> = {}): string {
  const { width = 720, height = 440 } = look;
  const drawing = init(null, null, { renderer: "svg", ssr: true, width, height });
  try {
    drawing.setOption(chartOption(chart, { titled: true, ...look, width, height }));
    // The style sheet only holds hover effects, which would leak into a page that embeds the SVG.
    return drawing.renderToSVGString().replace(/<style[^]*?<\/style>/, "");
  } finally {
    drawing.dispose();
  }
}
