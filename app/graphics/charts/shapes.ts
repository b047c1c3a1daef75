// ECharts series made of plain shapes, which look the same on linear, log and reversed axes.
import type { CustomSeriesOption, CustomSeriesRenderItemReturn } from "echarts";
import type { Range, Scale } from "./axes.ts";
import { CHART_FONT } from "./colours.ts";

export type Pixel = [x: number, y: number];
export type Shape = Extract<
  NonNullable<CustomSeriesRenderItemReturn>,
  { type: "group" }
>["children"][number];

/** Turns places on the axes into pixels. */
export type Locate = (x: number, y: number) => Pixel;

export interface Frame {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A series of `count` items, each of which is drawn as a few shapes and has its own tooltip. */
export function shapeSeries(
  count: number,
  axes: { x: Scale; y: Scale },
  draw: (index: number, locate: Locate, frame: Frame) => Shape[],
): CustomSeriesOption {
  // A bar starts at 0, which a log axis does not have.
  const onAxis = (value: number, { log, min }: Scale) => (log && value <= 0 ? min : value);
  return {
    type: "custom",
    clip: true,
    progressive: 0,
    data: Array.from({ length: count }, () => [axes.x.min, axes.y.min]),
    renderItem: ({ dataIndex, coordSys }, api) => {
      const locate: Locate = (x, y) => api.coord([onAxis(x, axes.x), onAxis(y, axes.y)]) as Pixel;
      return { type: "group", children: draw(dataIndex, locate, coordSys as unknown as Frame) };
    },
  };
}

export interface Paint {
  fill?: string;
  stroke?: string;
  lineWidth?: number;
  lineDash?: number[];
  opacity?: number;
}

export function rectangle(from: Pixel, to: Pixel, style: Paint): Shape {
  const [x, y] = [Math.min(from[0], to[0]), Math.min(from[1], to[1])];
  const [width, height] = [Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1])];
  return { type: "rect", shape: { x, y, width, height }, style };
}

export function segment([x1, y1]: Pixel, [x2, y2]: Pixel, style: Paint): Shape {
  return { type: "line", shape: { x1, y1, x2, y2 }, style, silent: true };
}

/** A line with a short cap at each end. */
export function errorBar(from: Pixel, to: Pixel, stroke: string): Shape[] {
  const [across, up] = from[0] === to[0] ? [3, 0] : [0, 3];
  const cap = ([x, y]: Pixel) => segment([x - across, y - up], [x + across, y + up], { stroke });
  return [segment(from, to, { stroke }), cap(from), cap(to)];
}

export function words(
  text: string,
  [x, y]: Pixel,
  style: { fill: string; stroke?: string; align?: "left" | "center" | "right" },
): Shape {
  const lineWidth = style.stroke ? 3 : 0;
  return {
    type: "text",
    silent: true,
    style: {
      text,
      x,
      y,
      fontSize: 11,
      fontFamily: CHART_FONT,
      verticalAlign: "middle",
      lineWidth,
      ...style,
    },
  };
}

/** The part of a category's width that the `index`th of `count` bars or boxes takes. */
export function slot(category: number, index: number, count: number): Range {
  const width = 0.72 / count;
  const start = category - 0.36 + index * width;
  return [start + width * 0.04, start + width * 0.96];
}
