// Loading ECharts when the first chart is wanted, and saving a chart as a file.
import type { Chart } from "../../app/contract/chart.ts";
import type { Point } from "../../app/contract/data.ts";
import { chartTable } from "../../app/graphics/charts/table.ts";
import { editedChart } from "../../app/common/chart-edits.ts";
import { csvText } from "../../app/common/csv.ts";
import { saveFile } from "../platform/files.ts";

export const loadChartEngine = () => import("../../app/graphics/charts/engine.ts");
export type ChartEngine = Awaited<ReturnType<typeof loadChartEngine>>;

/** A click on a chart: its place on the axes, and the row of a linked point that is near. */
export interface ChartPick {
  point: Point;
  row?: number;
}

/** A picture is then 2160 pixels wide, which is 300 dots per inch across a page of 18 cm. */
const PIXEL_RATIO = 3;

async function toPng(chart: Chart): Promise<Blob> {
  const { init, chartOption, pictureSize } = await loadChartEngine();
  const canvas = document.createElement("canvas");
  const size = pictureSize(chart);
  const drawing = init(canvas, null, { ...size, devicePixelRatio: PIXEL_RATIO });
  try {
    drawing.setOption(chartOption(chart, { ...size, titled: true }));
    return await new Promise((resolve) => canvas.toBlob((picture) => resolve(picture!)));
  } finally {
    drawing.dispose();
  }
}

function toCsv(chart: Chart): string {
  const { header, rows } = chartTable(chart);
  return csvText(header, rows);
}

export const CHART_FORMATS = {
  png: { label: "Picture (PNG)", make: toPng },
  svg: {
    label: "Drawing (SVG)",
    make: async (chart: Chart) => (await loadChartEngine()).drawSvg(chart),
  },
  csv: { label: "Numbers (CSV)", make: toCsv },
};

export async function saveChart(chart: Chart, format: keyof typeof CHART_FORMATS): Promise<void> {
  await saveFile("Save the chart", `${editedChart(chart).title}.${format}`, () =>
    CHART_FORMATS[format].make(chart),
  );
}
