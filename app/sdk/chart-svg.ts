import type { Chart } from "../contract/chart.ts";
import type { ChartLook } from "../graphics/charts/option.ts";

/** The text of an SVG file: by default 720 by 440 pixels, on white, with title and caption. */
export async function chartToSvg(chart: Chart, look: Partial<ChartLook> = {}): Promise<string> {
  const { drawSvg } = await import("../graphics/charts/engine.ts");
  return drawSvg(chart, look);
}
