// Where the parts of a chart go in a picture of a given size.
import { isHidden } from "../../common/chart-edits.ts";
import type { Chart, Series } from "../../contract/chart.ts";
import { scalesOf, textWidth, widestTick, type Scale, type Scales } from "./axes.ts";
import { linePatterns } from "./colours.ts";
import { heatScale } from "./series.ts";
import type { Frame } from "./shapes.ts";

export interface ChartLayout extends Scales {
  plot: Frame;
  /** One series for each name. Empty where a legend would tell nothing. */
  legend: Series[];
  legendTop: number;
  legendScrolls: boolean;
  /** The widths of the ticks' labels at the left and right, and their height below. */
  room: { y: number; y2: number; x: number };
  slanted: boolean;
}

const NAME_ROOM = 22;
const LEGEND_ROW = 23;
const MAX_LEGEND_ROWS = 3;
export const COLOUR_BAR = { gap: 10, width: 11 };

/** Only where it can be clicked does a legend list hidden series. */
function legendOf(chart: Chart, interactive = false): Series[] {
  const { series } = chart;
  const drawn = series.filter(({ type }) => type !== "heatmap");
  const named = drawn.filter(
    ({ name }, i) => name && drawn.findIndex((other) => other.name === name) === i,
  );
  return series.length > 1 ? named.filter((each) => interactive || !isHidden(chart, each)) : [];
}

/** A pattern needs a longer sample of its line. */
export const legendIconWidth = ({ series }: Chart) => (linePatterns(series).size > 0 ? 25 : 14);

function rowsOf(chart: Chart, legend: Series[], width: number): number {
  const icon = legendIconWidth(chart);
  let [rows, used] = [0, Infinity];
  for (const { name = "" } of legend) {
    const needed = 0.9 * textWidth(name) + icon + 17;
    if (used + needed > width) [rows, used] = [rows + 1, 0];
    used += needed;
  }
  return rows;
}

/** How much taller a picture must be for a long legend to take no room from the plot. */
export function longLegendHeight(chart: Chart, width: number): number {
  return Math.max(0, rowsOf(chart, legendOf(chart), width - 16) - MAX_LEGEND_ROWS) * LEGEND_ROW;
}

/** Whether names that stand side by side along so many pixels would touch. */
function areCrowded(names: string[], pixels: number): boolean {
  return names.some(
    (name, i) => (textWidth(name) + textWidth(names[i + 1] ?? "")) / 2 + 4 > pixels / names.length,
  );
}

/** Narrows the plot on one side until a unit is as long across as up. */
function withEqualScales(plot: Frame, x: Scale, y: Scale): Frame {
  const span = ({ min, max, log }: Scale) => (log ? Math.log(max / min) : max - min);
  const pixels = Math.min(plot.width / span(x), plot.height / span(y));
  const [width, height] = [pixels * span(x), pixels * span(y)];
  return {
    x: plot.x + (plot.width - width) / 2,
    y: plot.y + (plot.height - height) / 2,
    width,
    height,
  };
}

interface Space {
  width: number;
  height: number;
  /** Taken up already, by a title and a caption. */
  top: number;
  bottom: number;
  interactive?: boolean;
}

export function layOutChart(
  chart: Chart,
  { width, height, top, bottom, interactive = false }: Space,
): ChartLayout {
  const legend = legendOf(chart, interactive);
  const legendRows = rowsOf(chart, legend, width - 16);
  const legendScrolls = interactive && legendRows > MAX_LEGEND_ROWS;
  const legendHeight = Math.max(0, (legendScrolls ? 1 : legendRows) * LEGEND_ROW - 4);
  const above = top + 10 + legendHeight + (chart.x2 || chart.x.top ? 34 : 0);
  const heat = chart.series.find((series) => series.type === "heatmap");

  function fit(plotWidth: number, plotHeight: number): Omit<ChartLayout, `legend${string}`> {
    const { x, y, y2 } = scalesOf(chart, plotWidth, plotHeight);
    const named = (axis?: Scale) => (axis?.label ? NAME_ROOM : 4);
    const yRoom = Math.min(widestTick(y), width * 0.34);
    const y2Room = y2 ? widestTick(y2) : heat ? widestTick(heatScale(heat)) : 0;
    const left = yRoom + 10 + named(y);
    const barRoom = heat ? COLOUR_BAR.gap + COLOUR_BAR.width + (heat.name ? NAME_ROOM : 0) : 0;
    const overhang = x.categories ? 10 : Math.max(12, widestTick(x) / 2 + 2);
    const right = y2 || heat ? y2Room + 10 + named(y2) + barRoom : overhang;
    const across = Math.max(20, width - left - right);
    const slanted = areCrowded(x.categories ?? [], across);
    const xRoom = slanted ? Math.min(widestTick(x) * 0.71 + 8, height * 0.28) : 12;
    const below = x.top || x.hidden ? 10 : xRoom + 10 + named(x);
    const up = Math.max(20, height - above - bottom - below);
    const whole = { x: left, y: above, width: across, height: up };
    const plot = chart.equalScales ? withEqualScales(whole, x, y) : whole;
    return { x, y, y2, plot, slanted, room: { x: xRoom, y: yRoom, y2: y2Room } };
  }

  // The ticks depend on the plot's size, and the plot's size on the ticks' labels.
  const { plot } = fit(width - 70, height - above - bottom - 45);
  return { ...fit(plot.width, plot.height), legend, legendTop: top, legendScrolls };
}
