// A chart as an option for ECharts: the one drawing behind the window, figures and the report.
// Users' text reaches ECharts only as names and through functions, where it is never a template.
import type { EChartsOption, XAXisComponentOption, YAXisComponentOption } from "echarts";
import type { Chart, Series } from "../../contract/chart.ts";
import { scaleOf, textWidth, tickLabel, ticksOf, type Scale } from "./axes.ts";
import { CHART_FONT, chartTheme, linePatterns, seriesColours, type ChartTheme } from "./colours.ts";
import { COLOUR_BAR, layOutChart, legendIconWidth, type ChartLayout } from "./layout.ts";
import { heatColour, heatScale, marksOf, ruleMark, SYMBOLS, type Mark } from "./series.ts";
import { rectangle, shapeSeries } from "./shapes.ts";
import { shortNames } from "./short-names.ts";
import { editedChart, isHidden } from "../../common/chart-edits.ts";
import { escapeMarkup } from "../../common/markup.ts";
import { withUnit } from "../../common/numbers.ts";

export interface ChartLook {
  /** In pixels. */
  width: number;
  height: number;
  dark?: boolean;
  /** Draws the title and caption, for a picture that stands alone. */
  titled?: boolean;
  /** On screen, where a long legend has pages and a click on it switches a series off or on. */
  interactive?: boolean;
  /** The wheel zooms, and dragging pans. */
  zoomable?: boolean;
  /** Rows of the chart's `linkedOutput`, whose points get a ring. */
  selectedRows?: readonly number[];
}

type AxisOption = XAXisComponentOption & YAXisComponentOption;

interface AxisLook {
  theme: ChartTheme;
  /** In pixels: the axis itself, and what its ticks' labels take across it. */
  length: number;
  room: number;
  /** How far its name may reach past each end. */
  overhang?: number;
  grid?: boolean;
  slanted?: boolean;
}

function axisOption(
  scale: Scale,
  { theme, length, room, overhang = 28, grid, slanted }: AxisLook,
): AxisOption {
  const { min, max, log, categories } = scale;
  const ticks = ticksOf(scale);
  const isTick = (end: number) =>
    ticks.some((tick) => Math.abs(tick - end) <= Math.abs(end) * 1e-9);
  const lineStyle = { color: theme.muted };
  // Every category or decade is named as long as the names have room, then every second or third.
  const every = Math.ceil((ticks.length * 14) / length);
  const withinDecade = log && ticks.length < 2;
  const named = withinDecade ? [min, ...ticks, max] : ticks.filter((_, i) => i % every === 0);
  const customValues = categories || log ? named : undefined;
  const labelled =
    categories && room > 12
      ? { ...scale, categories: shortNames(categories, slanted ? room * 1.41 : room) }
      : scale;
  return {
    type: log ? "log" : "value",
    show: !scale.hidden,
    ...(scale.top && { position: "top" }),
    min,
    max,
    splitNumber: log ? ticks.length + 1 : Math.round((max - min) / scale.step),
    inverse: scale.reverse ?? false,
    name: scale.label && withUnit(scale.label, scale.unit),
    nameLocation: "middle",
    nameGap: room + 13,
    nameMoveOverlap: false,
    nameTruncate: { maxWidth: length + 2 * overhang },
    nameTextStyle: { color: theme.ink, fontSize: 12 },
    axisLine: { show: true, onZero: false, lineStyle },
    axisTick: { show: !categories, length: 4, lineStyle },
    minorTick: { show: Boolean(log) && ticks.length < 9, splitNumber: 9, length: 2 },
    splitLine: { show: Boolean(grid) && !categories, lineStyle: { color: theme.grid } },
    axisLabel: {
      color: theme.muted,
      fontSize: 11,
      margin: 7,
      customValues,
      formatter: (value: number) => tickLabel(value, labelled),
      showMinLabel: Boolean(customValues) || isTick(min),
      showMaxLabel: Boolean(customValues) || isTick(max),
      hideOverlap: !categories,
      rotate: slanted ? 45 : 0,
    },
  } as AxisOption;
}

/** The same axis as x, with ticks at round values of the other quantity. */
function topAxis(x2: NonNullable<Chart["x2"]>, x: Scale, look: AxisLook): AxisOption {
  const { factor, reciprocal } = x2;
  const convert = (value: number) => (reciprocal ? factor / value : value * factor);
  const revert = (value: number) => (reciprocal ? factor / value : value / factor);
  const other = scaleOf({ ...x2, log: x.log }, [x.min, x.max].map(convert), look.length / 60, true);
  const evenlySpaced = x.log || !reciprocal;
  const customValues = evenlySpaced ? ticksOf(other).map(revert) : ticksOf(x).filter(Boolean);
  const axis = axisOption({ ...x, label: x2.label, unit: x2.unit }, look);
  const formatter = (value: number) =>
    tickLabel(Number(convert(value).toPrecision(evenlySpaced ? 9 : 3)), other);
  return {
    ...axis,
    position: "top",
    nameGap: 22,
    minorTick: { show: false },
    axisTick: { ...axis.axisTick, customValues },
    axisLabel: {
      ...axis.axisLabel,
      customValues,
      formatter,
      showMinLabel: true,
      showMaxLabel: true,
    },
  } as AxisOption;
}

/** A second small plot at the right, whose y axis reads the colours of a heat map. */
function colourBar(series: Series & { type: "heatmap" }, layout: ChartLayout, theme: ChartTheme) {
  const { plot, room } = layout;
  const [x, y] = [scaleOf({ label: "" }, [0, 1], 1), heatScale(series)];
  const bands = 64;
  const valueAt = (band: number) =>
    y.log ? y.min * (y.max / y.min) ** (band / bands) : y.min + ((y.max - y.min) * band) / bands;
  const left = plot.x + plot.width + COLOUR_BAR.gap;
  const axis = axisOption(y, { theme, length: plot.height, room: room.y2 });
  return {
    grid: { left, top: plot.y, width: COLOUR_BAR.width, height: plot.height },
    xAxis: { gridIndex: 1, show: false, type: "value", min: 0, max: 1 } as AxisOption,
    yAxis: { ...axis, gridIndex: 1, position: "right" } as AxisOption,
    series: shapeSeries(bands, { x, y }, (band, locate) => {
      const fill = heatColour(series, y, valueAt(band + 0.5));
      const corners = [locate(0, valueAt(band)), locate(1, valueAt(band + 1))] as const;
      return [rectangle(...corners, { fill, stroke: fill, lineWidth: 0.6 })];
    }),
  };
}

function patternIcon(pattern: number[], width: number): string {
  let path = "";
  for (let at = 0, i = 0; at < width; at += pattern[i++ % pattern.length]) {
    if (i % 2 === 0)
      path += `M${at} 0h${Math.min(pattern[i % pattern.length], width - at)}v2H${at}z`;
  }
  return `path://${path}`;
}

function legendIcon(series: Series, pattern: number[] | undefined, width: number): string {
  if (series.type === "points") return SYMBOLS[series.shape ?? "circle"];
  if (series.type !== "line") return "roundRect";
  return patternIcon(series.dashed ? [5, 4] : (pattern ?? [width]), width);
}

function legendOption(
  chart: Chart,
  layout: ChartLayout,
  theme: ChartTheme,
): EChartsOption["legend"] {
  const patterns = linePatterns(chart.series);
  const itemWidth = legendIconWidth(chart);
  return {
    type: layout.legendScrolls ? "scroll" : "plain",
    show: layout.legend.length > 0,
    top: layout.legendTop,
    left: "center",
    padding: [3, 8],
    itemWidth,
    itemHeight: 9,
    itemGap: 12,
    // A legend with pages cuts off what reaches past its line.
    textStyle: { color: theme.ink, fontSize: 11, ...(layout.legendScrolls && { lineHeight: 16 }) },
    pageTextStyle: { color: theme.muted },
    pageIconSize: 10,
    selected: Object.fromEntries(layout.legend.map((each) => [each.name!, !isHidden(chart, each)])),
    data: layout.legend.map((series) => ({
      name: series.name,
      icon: legendIcon(series, patterns.get(series), itemWidth),
      itemStyle: { opacity: series.type === "band" ? 0.3 : 1 },
    })),
  };
}

function tooltipOption(chart: Chart, marks: Mark[], theme: ChartTheme): EChartsOption["tooltip"] {
  // A line has no items to point at, so there the tooltip follows the pointer along x.
  const alongX = chart.series.every(({ type }) => type === "line" || type === "band");
  return {
    trigger: alongX ? "axis" : "item",
    axisPointer: { axis: "x" },
    confine: true,
    className: "chart-tooltip",
    backgroundColor: theme.paper,
    borderColor: theme.grid,
    padding: [5, 8],
    textStyle: { color: theme.ink, fontSize: 12 },
    formatter: (pointed) =>
      [pointed]
        .flat()
        .filter(({ seriesIndex }) => marks[seriesIndex!]?.describe)
        .slice(0, 6)
        .flatMap(({ seriesIndex, dataIndex }) => {
          const { option, describe } = marks[seriesIndex!];
          const lines = describe!(dataIndex).flatMap((text) => (text ? [escapeMarkup(text)] : []));
          return option.name ? [`<b>${escapeMarkup(String(option.name))}</b>`, ...lines] : lines;
        })
        .join("<br>"),
  };
}

function titleOption(chart: Chart, width: number, theme: ChartTheme): EChartsOption["title"] {
  const wrapped = { width: width - 24, overflow: "break" } as const;
  const small = { color: theme.muted, fontSize: 11, fontWeight: "normal", lineHeight: 14 } as const;
  return [
    {
      text: chart.title,
      left: "center",
      top: 6,
      textStyle: { ...wrapped, color: theme.ink, fontSize: 14, fontWeight: 600, lineHeight: 18 },
    },
    { text: chart.caption, left: 8, bottom: 2, textStyle: { ...wrapped, ...small } },
  ];
}

/** The first ECharts series of `chart.series[i]` has the id `i.0`. */
export function chartOption(given: Chart, look: ChartLook): EChartsOption {
  const chart = editedChart(given);
  const { width, height, titled, interactive, zoomable } = look;
  const theme = chartTheme(look.dark ?? false);
  const linesOf = (text = "", size = 11) => Math.ceil((textWidth(text) * size) / 11 / (width - 24));
  const top = titled ? 14 + linesOf(chart.title, 14) * 18 : 0;
  const bottom = titled ? 8 + linesOf(chart.caption) * 14 : 0;
  const layout = layOutChart(chart, { width, height, top, bottom, interactive });
  const { x, y, y2, plot, room, slanted } = layout;

  const colours = seriesColours(chart.series, theme);
  const patterns = linePatterns(chart.series);
  const shared = { chart, theme, x, y, selectedRows: new Set(look.selectedRows) };
  const marks = chart.series.flatMap((series, i) => {
    if (!interactive && isHidden(chart, series)) return [];
    const second = series.secondAxis ? y2 : undefined;
    const own = { y: second ?? y, colour: colours[i], pattern: patterns.get(series) };
    return marksOf(series, { ...shared, ...own }).map((mark, part) => {
      const common = { id: `${i}.${part}`, name: series.name, color: colours[i] };
      Object.assign(mark.option, common, { yAxisIndex: second ? 1 : 0, silent: !mark.describe });
      return mark;
    });
  });
  const rules = (chart.rules ?? []).filter(({ value }) => Number.isFinite(value));
  marks.push(ruleMark(rules, { ...shared, colour: theme.ink }));

  const across = { theme, length: plot.width };
  const up = { theme, length: plot.height, overhang: Math.min(28, plot.y - top) };
  const xAxis = [axisOption(x, { ...across, room: room.x, grid: true, slanted })];
  const yAxis = [axisOption(y, { ...up, room: room.y, grid: true })];
  if (chart.x2) xAxis.push(topAxis(chart.x2, x, { ...across, room: 12 }));
  if (y2)
    yAxis.push({ ...axisOption(y2, { ...up, room: room.y2 }), position: "right" } as AxisOption);
  const zoom = { type: "inside", filterMode: "none" } as const;
  const dataZoom = [
    { ...zoom, id: "x", xAxisIndex: [...xAxis.keys()] },
    { ...zoom, id: "y", yAxisIndex: [...yAxis.keys()] },
  ];

  const grids = [{ left: plot.x, top: plot.y, width: plot.width, height: plot.height }];
  const series = marks.map(({ option }) => option);
  const heat = chart.series.find((each) => each.type === "heatmap");
  if (heat) {
    const bar = colourBar(heat, layout, theme);
    series.push({
      ...bar.series,
      silent: true,
      xAxisIndex: xAxis.length,
      yAxisIndex: yAxis.length,
    });
    grids.push(bar.grid);
    xAxis.push(bar.xAxis);
    yAxis.push(bar.yAxis);
  }

  return {
    animation: false,
    backgroundColor: titled ? theme.paper : "transparent",
    textStyle: { fontFamily: CHART_FONT },
    title: titled ? titleOption(chart, width, theme) : [],
    grid: grids.map((grid) => ({ ...grid, outerBoundsMode: "none" })),
    legend: legendOption(chart, layout, theme),
    tooltip: tooltipOption(chart, marks, theme),
    dataZoom: zoomable ? dataZoom : [],
    xAxis,
    yAxis,
    series,
  };
}
