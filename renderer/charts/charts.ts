// Loading ECharts when the first chart is wanted, and saving a chart as a file.
import type { Chart } from "../../app/contract/chart.ts";
import type { Point } from "../../app/contract/data.ts";
import { chartTable } from "../../app/graphics/charts/table.ts";
import { csvText } from "../../app/common/csv.ts";
import { saveFile } from "../platform/files.ts";

export const loadChartEngine = () => import("../../app/graphics/charts/engine.ts");
export type ChartEngine = Awaited<ReturnType<typeof loadChartEngine>>;

/** A click on a chart: its place on the axes, and the row of a linked point that is near. */
export interface ChartPick {
  point: Point;
  row?: number;
}

/** 2160 by 1320 pixels, which is 300 dots per inch across a page of 18 cm. */
const PICTURE = { width: 720, height: 440, devicePixelRatio: 3 };

async function toPng(chart: Chart): Promise<Blob> {
  const { init, chartOption } = await loadChartEngine();
  const canvas = document.createElement("canvas");
  const drawing = init(canvas, null, PICTURE);
  try {
    drawing.setOption(chartOption(chart, { ...PICTURE, titled: true }));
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
  await saveFile("Save the chart", `${chart.title}.${format}`, () =>
    CHART_FORMATS[format].make(chart),
  );
}
