// Each kind of series as ECharts draws it, with the words of its tooltips.
import type { CustomSeriesOption, LineSeriesOption, ScatterSeriesOption } from "echarts";
import type { Axis, Chart, Series } from "../../contract/chart.ts";
import { barSpans, cellEdges, finite, hasHorizontalBars, scaleOf } from "./axes.ts";
import type { Numbers, Scale } from "./axes.ts";
import { brightness, CHART_FONT, safeColour, type ChartTheme } from "./colours.ts";
import { errorBar, rectangle, segment, shapeSeries, slot, words } from "./shapes.ts";
import type { Locate, Pixel } from "./shapes.ts";
import { BOX_PARTS } from "./table.ts";
import { formatNumber, withUnit } from "../../common/numbers.ts";
import { rampColour } from "../ramps.ts";

type Of<Type extends Series["type"]> = Series & { type: Type };

/** One ECharts series. A series of a chart may need several. */
export interface Mark {
  option: LineSeriesOption | ScatterSeriesOption | CustomSeriesOption;
  /** The lines of an item's tooltip, as plain text. */
  describe?(index: number): (string | undefined)[];
}

export interface Setting {
  chart: Chart;
  theme: ChartTheme;
  x: Scale;
  y: Scale;
  colour: string;
  /** For a line whose colour another has too. */
  pattern?: number[];
  selectedRows: ReadonlySet<number>;
}

function valueText(axis: Axis, value: number | null | undefined): string {
  if (value === null || value === undefined) return "–";
  return axis.categories?.[Math.round(value)] ?? formatNumber(value);
}

function reading(axis: Axis, ...values: (number | null | undefined)[]): string {
  const text = values.map((value) => valueText(axis, value)).join(" to ");
  return axis.label ? `${withUnit(axis.label, axis.unit)}: ${text}` : text;
}

const drawable = (value: number | null | undefined, axis: Axis): value is number =>
  Number.isFinite(value) && !(axis.log && value! <= 0);

function pairs(xs: Numbers, ys: Numbers, { x, y }: Setting): number[][] {
  return xs.map((at, i) => [drawable(at, x) ? at : NaN, drawable(ys[i], y) ? ys[i] : NaN]);
}

function errorRange({ low, high }: { low?: Numbers; high?: Numbers }, i: number): number[] {
  const ends = finite([low?.[i] ?? null, high?.[i] ?? null]);
  return ends.length === 2 ? ends : [];
}

function errorText(series: { low?: Numbers; high?: Numbers }, i: number): string | undefined {
  const [low, high] = errorRange(series, i).map((end) => formatNumber(end));
  return low && `From ${low} to ${high}`;
}

function line(series: Of<"line">, setting: Setting): Mark[] {
  const option: LineSeriesOption = {
    type: "line",
    data: pairs(series.x, series.y, setting),
    showSymbol: series.markers ?? series.x.length === 1,
    symbol: "circle",
    symbolSize: 6,
    step: series.steps ? "end" : false,
    lineStyle: {
      width: series.dashed ? 1.4 : 1.8,
      type: series.dashed ? [5, 4] : (setting.pattern ?? "solid"),
    },
    areaStyle: series.filled ? { opacity: 0.25 } : undefined,
    z: series.onTop ? 6 : 4,
  };
  const describe = (i: number) => [
    reading(setting.x, series.x[i]),
    reading(setting.y, series.y[i]),
  ];
  return [{ option, describe }];
}

export const SYMBOLS = {
  circle: "circle",
  square: "rect",
  diamond: "diamond",
  triangle: "triangle",
  tick: "rect",
};

function points(series: Of<"points">, setting: Setting): Mark[] {
  const { theme, colour, selectedRows } = setting;
  const data = pairs(series.x, series.y, setting);
  const size = series.size ?? (data.length > 300 ? 4 : 7);
  const dots: ScatterSeriesOption = {
    type: "scatter",
    data,
    symbol: SYMBOLS[series.shape ?? "circle"],
    symbolSize: series.shape === "tick" ? [1.5, Math.max(size, 10)] : size,
    itemStyle: { opacity: data.length > 300 ? 0.55 : 0.9 },
    label: {
      show: series.showLabels ?? false,
      position: "right",
      color: theme.ink,
      fontSize: 11,
      fontFamily: CHART_FONT,
      formatter: ({ dataIndex }) => series.labels?.[dataIndex] ?? "",
    },
    labelLayout: { hideOverlap: true },
    progressive: 0,
    z: 5,
  };
  const describe = (i: number) => [
    series.labels?.[i],
    reading(setting.x, series.x[i]),
    reading(setting.y, series.y[i]),
    errorText(series, i),
  ];
  const bars = shapeSeries(series.low ? data.length : 0, setting, (i, locate) => {
    const [low, high] = errorRange(series, i).map((end) => locate(data[i][0], end));
    return low && !Number.isNaN(data[i][0]) ? errorBar(low, high, colour) : [];
  });
  const rings: ScatterSeriesOption = {
    type: "scatter",
    data: data.filter((_, i) => selectedRows.has(series.rows?.[i] ?? -1)),
    symbolSize: size + 8,
    itemStyle: { color: "transparent", borderColor: theme.ink, borderWidth: 2, opacity: 1 },
    z: 6,
  };
  return [{ option: dots, describe }, { option: bars }, { option: rings }];
}

function bars(series: Of<"bars">, setting: Setting): Mark[] {
  const { chart, theme, x, y } = setting;
  const horizontal = hasHorizontalBars(chart);
  const columnOf = (each: Series) => (each.type === "bars" && each.stacked ? "stack" : each);
  const columns = [...new Set(chart.series.filter(({ type }) => type === "bars").map(columnOf))];
  const spans = barSpans(chart, series);
  const option = shapeSeries(spans.length, setting, (i, locate) => {
    if (!spans[i]) return [];
    const at: Locate = (place, value) => (horizontal ? locate(value, place) : locate(place, value));
    const [start, end] = slot(i, columns.indexOf(columnOf(series)), columns.length);
    const fill = safeColour(series.colours?.[i]) ?? setting.colour;
    const [low, high] = errorRange(series, i).map((value) => at((start + end) / 2, value));
    return [
      rectangle(at(start, spans[i][0]), at(end, spans[i][1]), { fill, ...outline(fill, theme) }),
      ...(low ? errorBar(low, high, theme.ink) : []),
    ];
  });
  const [names, values] = horizontal ? [y, x] : [x, y];
  const describe = (i: number) => [
    valueText(names, i),
    reading(values, series.values[i]),
    errorText(series, i),
  ];
  return [{ option, describe }];
}

/** An edge for a colour that would be lost on the paper. */
function outline(fill: string, theme: ChartTheme): { stroke?: string; lineWidth?: number } {
  const lost = Math.abs(brightness(fill) - brightness(theme.paper)) < 0.13;
  return lost ? { stroke: theme.muted, lineWidth: 0.5 } : {};
}

function histogram(series: Of<"histogram">, setting: Setting): Mark[] {
  const { edges, counts, horizontal } = series;
  const overlaid = setting.chart.series.filter(({ type }) => type === "histogram").length > 1;
  const option = shapeSeries(counts.length, setting, (i, locate) => {
    const [from, to, count] = [edges[i], edges[i + 1], counts[i]];
    if (from === null || to === null || !count) return [];
    const at: Locate = (edge, value) => (horizontal ? locate(value, edge) : locate(edge, value));
    const fill = safeColour(series.colours?.[i]) ?? setting.colour;
    const paint = { fill, stroke: fill, lineWidth: 0.4, opacity: overlaid ? 0.65 : 1 };
    return [rectangle(at(from, 0), at(to, count), { ...paint, ...outline(fill, setting.theme) })];
  });
  const [along, up] = horizontal ? [setting.y, setting.x] : [setting.x, setting.y];
  const describe = (i: number) => [reading(along, edges[i], edges[i + 1]), reading(up, counts[i])];
  return [{ option, describe }];
}

function band(series: Of<"band">, setting: Setting): Mark[] {
  const along = series.horizontal ? setting.y : setting.x;
  const stretches: [x: number, low: number, high: number][][] = [[]];
  series.x.forEach((x, i) => {
    const [low, high] = errorRange(series, i);
    if (drawable(x, along) && low !== undefined) stretches.at(-1)!.push([x, low, high]);
    else stretches.push([]);
  });
  const option = shapeSeries(1, setting, (_, locate) =>
    stretches.map((stretch) => {
      const at: Locate = (x, value) => (series.horizontal ? locate(value, x) : locate(x, value));
      const upper = stretch.map(([x, , high]) => at(x, high));
      const lower = stretch.map(([x, low]) => at(x, low));
      const shape = { points: [...upper, ...lower.reverse()] };
      return { type: "polygon", shape, style: { fill: setting.colour, opacity: 0.22 } };
    }),
  );
  return [{ option: { ...option, z: 1 } }];
}

function boxes(series: Of<"boxes">, setting: Setting): Mark[] {
  const { colour, chart } = setting;
  const all: Series[] = chart.series.filter(({ type }) => type === "boxes");
  const option = shapeSeries(series.boxes.length, setting, (i, locate) => {
    const [low, lower, median, upper, high] = finite(series.boxes[i]);
    if (high === undefined) return [];
    const [left, right] = slot(i, all.indexOf(series), all.length);
    const middle = (value: number) => locate((left + right) / 2, value);
    const corners: [Pixel, Pixel] = [locate(left, lower), locate(right, upper)];
    return [
      ...errorBar(middle(low), middle(lower), colour),
      ...errorBar(middle(upper), middle(high), colour),
      rectangle(...corners, { fill: colour, opacity: 0.3 }),
      rectangle(...corners, { fill: "none", stroke: colour }),
      segment(locate(left, median), locate(right, median), { stroke: colour, lineWidth: 2.5 }),
    ];
  });
  const describe = (i: number) => [
    valueText(setting.x, i),
    ...BOX_PARTS.map((label, part) => reading({ label }, series.boxes[i][part])).reverse(),
  ];
  return [{ option, describe }];
}

/** The axis of a heat map's colour bar. */
export function heatScale({ name = "", values, min, max, log }: Of<"heatmap">): Scale {
  return scaleOf({ label: name, min, max, log }, values.flat(), 5, true);
}

export function heatColour(series: Of<"heatmap">, { min, max, log }: Scale, value: number): string {
  const share = log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  return rampColour(series.ramp ?? "viridis", Math.min(1, Math.max(0, share || 0)));
}

function heatmap(series: Of<"heatmap">, setting: Setting): Mark[] {
  const scale = heatScale(series);
  const [xEdges, yEdges] = [cellEdges(series.x, setting.x.log), cellEdges(series.y, setting.y.log)];
  const cell = (index: number) => [index % series.x.length, Math.floor(index / series.x.length)];
  const option = shapeSeries(series.x.length * series.y.length, setting, (index, locate) => {
    const [i, j] = cell(index);
    const value = series.values[j]?.[i] ?? null;
    if (value === null) return [];
    const fill = heatColour(series, scale, value);
    const [from, to] = [locate(xEdges[i], yEdges[j]), locate(xEdges[i + 1], yEdges[j + 1])];
    // The stroke closes the hairlines that smoothing leaves between cells.
    const shapes = [rectangle(from, to, { fill, stroke: fill, lineWidth: 0.6 })];
    const text = formatNumber(value);
    if (series.showValues && Math.abs(to[0] - from[0]) > text.length * 6.5) {
      const centre: Pixel = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      const ink = brightness(fill) < 0.55 ? "#ffffff" : "#111111";
      shapes.push(words(text, centre, { fill: ink, align: "center" }));
    }
    return shapes;
  });
  function describe(index: number): string[] {
    const [i, j] = cell(index);
    return [
      reading(setting.x, series.x[i]),
      reading(setting.y, series.y[j]),
      reading({ label: "Value" }, series.values[j][i]),
    ];
  }
  return [{ option: { ...option, z: 1 }, describe }];
}

const DRAWERS = { line, points, bars, histogram, band, boxes, heatmap };

export function marksOf(series: Series, setting: Setting): Mark[] {
  const draw = DRAWERS[series.type] as (series: Series, setting: Setting) => Mark[];
  return draw(series, setting);
}

/** Dashed lines, whose labels are staggered so that close ones can be read. */
export function ruleMark(rules: NonNullable<Chart["rules"]>, setting: Setting): Mark {
  const { x, y, theme } = setting;
  const option = shapeSeries(rules.length, setting, (i, locate, frame) => {
    const { axis, value, label = "" } = rules[i];
    const paint = { stroke: theme.ink, lineDash: [4, 3], opacity: 0.75 };
    const ink = { fill: theme.ink, stroke: theme.paper };
    const [right, bottom] = [frame.x + frame.width, frame.y + frame.height];
    if (axis === "y") {
      const [, at] = locate(x.min, value);
      const place: Pixel = [right - 4, at - frame.y < 16 ? at + 9 : at - 8];
      return [
        segment([frame.x, at], [right, at], paint),
        words(label, place, { ...ink, align: "right" }),
      ];
    }
    const [at] = locate(value, y.min);
    const turn = rules.slice(0, i).filter((rule) => rule.axis === "x" && rule.label).length;
    const toLeft = at > frame.x + frame.width * 0.6;
    const place: Pixel = [at + (toLeft ? -5 : 5), frame.y + 9 + (turn % 5) * 14];
    return [
      segment([at, frame.y], [at, bottom], paint),
      words(label, place, { ...ink, align: toLeft ? "right" : "left" }),
    ];
  });
  return { option: { ...option, z: 7 } };
}
