// One map on a page, with its frame and what stands round it. Lengths are in points.
import type { Extent, Point } from "../../contract/data.ts";
import { axisTitles, paintNorthArrow, paintScaleBar, paintTicks } from "./furniture.ts";
import { paintLayers } from "./layers.ts";
import {
  DEFAULT_FONT_SIZE,
  fitted,
  placer,
  shapeOf,
  type MapData,
  type MapFrame,
} from "./map-data.ts";
import { surveyOf } from "./survey.ts";
import { element, line, OUTLINE, placed, type Drawing } from "./svg.ts";

export interface PanelOptions {
  /** By default 8. Symbols grow with it. */
  fontSize?: number;
  /** A line round the map. By default true. */
  frame?: boolean;
  /** Coordinates along the foot and the left side. By default false. */
  ticks?: boolean;
  /** By default true. */
  scaleBar?: boolean;
  /** By default true. A map with no CRS has none. */
  northArrow?: boolean;
  /** A small map in a corner: a locator if it shows more than the map, and else an enlargement. */
  inset?: MapData;
  /** The address of a picture that fills the extent, under the layers, such as a basemap. */
  backdrop?: string;
  /** Rings in map coordinates, such as the areas that other panels show. */
  outlines?: Point[][];
}

/** The inset's largest share of the map's width and height. */
export const INSET_SHARE = 0.32;

function settled(map: MapFrame, options: PanelOptions) {
  const { fontSize: em = DEFAULT_FONT_SIZE, frame = true, ticks = false } = options;
  const { scaleBar = true, northArrow = true } = options;
  const axes = ticks ? (axisTitles(map).length > 0 ? 2.6 : 1.5) * em : 0;
  return { em, frame, ticks, axes, scaleBar, northArrow: northArrow && map.crs !== null };
}

/** The room that a panel takes outside its frame. */
export function panelMargins(map: MapFrame, options: PanelOptions = {}) {
  const { em, ticks, axes, scaleBar, northArrow } = settled(map, options);
  const edge = ticks ? 0.4 * em : 0.5;
  const bottom = axes + (scaleBar || northArrow ? 1.9 * em : 0.5);
  return { top: edge, right: edge, bottom, left: axes + 0.5 };
}

/** The size of the frame, and of the whole panel, that `paintMap` would give. */
export function measureMap(
  map: MapFrame,
  room: { width: number; height: number },
  options?: PanelOptions,
) {
  const { top, right, bottom, left } = panelMargins(map, options);
  const frame = fitted(
    shapeOf(map),
    Math.max(0, room.width - left - right),
    Math.max(0, room.height - top - bottom),
  );
  return { frame, width: left + frame[0] + right, height: top + frame[1] + bottom };
}

const ringOf = ([west, south, east, north]: Extent): Point[] => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];

/** Dark on a light line, so that it is seen on any colour. */
function paintOutline(ring: Point[], { extent }: MapFrame, size: Point): string {
  const within = (point: Point) => point.map((at, i) => Math.max(0, Math.min(size[i], at)));
  const points = [...ring, ring[0], ring[1]].map(placer(extent, size)).flatMap(within);
  return (
    line(points, { stroke: "#ffffff", "stroke-width": 2 }) + line(points, { "stroke-width": 1 })
  );
}

/** It goes in the corner where it hides least, and keeps off the area that it enlarges. */
function paintInset(map: MapData, inset: MapData, size: Point, em: number): string {
  const [width, height] = fitted(shapeOf(inset), INSET_SHARE * size[0], INSET_SHARE * size[1]);
  const isLocator = inset.extent[2] - inset.extent[0] > map.extent[2] - map.extent[0];
  const [[left, bottom], , [right, top]] = ringOf(inset.extent).map(placer(map.extent, size));
  const { hidden } = surveyOf(map).cover;
  const perPoint = map.columns / size[0];
  const cost = ([x, y]: Point) => {
    const overlaps = x < right && x + width > left && y < bottom && y + height > top;
    let sum = overlaps && !isLocator ? hidden.length : 0;
    for (let row = Math.floor(y * perPoint); row < (y + height) * perPoint; row++) {
      const start = row * map.columns + Math.floor(x * perPoint);
      for (const each of hidden.subarray(start, start + Math.floor(width * perPoint))) sum += each;
    }
    return sum;
  };
  const gap = 0.5 * em;
  const [corner] = ringOf([size[0] - width - gap, gap, gap, size[1] - height - gap])
    .map((at) => ({ at, cost: cost(at) }))
    .sort((a, b) => a.cost - b.cost);
  const parts = [
    element("rect", { width, height, fill: "#ffffff" }),
    paintLayers(inset, [width, height], isLocator ? 0.6 * em : em, !isLocator),
    isLocator ? paintOutline(ringOf(map.extent), inset, [width, height]) : "",
    element("rect", { width, height, ...OUTLINE }),
  ];
  const enlarged = isLocator ? "" : paintOutline(ringOf(inset.extent), map, size);
  return enlarged + placed(parts.join(""), ...corner.at);
}

/** As large as fits the room. The drawing is narrower or lower than that if the map's shape is. */
export function paintMap(
  map: MapData,
  room: { width: number; height: number },
  options: PanelOptions = {},
): Drawing {
  const { em, frame, ticks, axes, scaleBar, northArrow } = settled(map, options);
  const { frame: size, width, height } = measureMap(map, room, options);
  const strip = size[1] + axes + 1.1 * em;
  const parts = [
    options.backdrop &&
      element("image", {
        width: size[0],
        height: size[1],
        preserveAspectRatio: "none",
        "xlink:href": options.backdrop,
      }),
    paintLayers(map, size, em),
    ...(options.outlines ?? []).map((ring) => paintOutline(ring, map, size)),
    options.inset && paintInset(map, options.inset, size, em),
    frame && element("rect", { width: size[0], height: size[1], ...OUTLINE }),
    ticks && paintTicks(map, size, em),
    scaleBar && paintScaleBar(map, size[0], strip, em),
    northArrow && paintNorthArrow(map, size[0], strip, em),
  ];
  const { left, top } = panelMargins(map, options);
  return { svg: placed(parts.filter(Boolean).join(""), left, top), width, height };
}
