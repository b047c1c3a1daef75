// Reads from layers all that the map painter needs for one map, with no window.
import type { Crs, Extent } from "../../../contract/data.ts";
import type { Layer } from "../../../contract/project.ts";
import type { LayerStatistics, Variable } from "../../../contract/services/map.ts";
import type { Look } from "../../../graphics/map/look.ts";
import {
  DEFAULT_FONT_SIZE,
  fitted,
  grownToShape,
  pixelSize,
} from "../../../graphics/map/map-data.ts";
import { shapeOf, trueStretch } from "../../../graphics/map/map-data.ts";
import type { MapData, MapFrame, MapLayer } from "../../../graphics/map/map-data.ts";
import { resolveScale } from "../../../graphics/scales.ts";
import { groundAt } from "../../../io/crs/places.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import { ENGINE_KINDS } from "../layer-kinds.ts";
import { sourceOf } from "./sources.ts";

export type LayerToPaint = Pick<Layer, "id" | "name" | "source" | "style" | "opacity">;

export interface MapRequest {
  /** The top one first. Those that cannot be drawn, such as tables, are passed over. */
  layers: LayerToPaint[];
  crs: Crs | null;
  /** `extentOfLayers` gives one that shows all. */
  extent: Extent;
  /** The room, in points. The data can be painted at any size, and is sharp up to this one. */
  width: number;
  height: number;
  /** Shows more than the extent, so as to take the shape of the room. By default false. */
  fill?: boolean;
  /** That which meshes show: an ISO date, or a number of seconds. By default their last. */
  time?: string;
  /** By default 8. */
  fontSize?: number;
  /** Of rasters and clouds. By default 300. */
  dpi?: number;
  /** How many times y is drawn out against x. By default shapes are true. */
  stretch?: number;
}

/** A poster's rasters get fewer dots to the inch, and do not use up the memory. */
const MAX_DOTS = 9e6;
/** Of the longer side, for symbols at the edge of the data. */
const MARGIN = 0.04;

const drawable = (layers: LayerToPaint[]) =>
  layers.filter(({ source }) => ENGINE_KINDS[source.kind].gatherer);
const gathererOf = ({ source }: LayerToPaint) => ENGINE_KINDS[source.kind].gatherer!();

function unionOf(extents: Extent[]): Extent {
  const side = (i: number) => (i < 2 ? Math.min : Math.max)(...extents.map((each) => each[i]));
  return [side(0), side(1), side(2), side(3)];
}

/** With a margin where features make the edge. `null` where no layer has anything to draw. */
export async function extentOfLayers(
  layers: LayerToPaint[],
  crs: Crs | null,
): Promise<Extent | null> {
  const [ofCells, ofFeatures]: Extent[][] = [[], []];
  for (const { source } of drawable(layers)) {
    const opened = await sourceOf(source);
    const extent = opened.extent(crs);
    if (extent) (opened.info.raster ? ofCells : ofFeatures).push(extent);
  }
  if (ofFeatures.length === 0) return ofCells.length > 0 ? unionOf(ofCells) : null;
  const whole = unionOf([...ofCells, ...ofFeatures]);
  const longer = Math.max(whole[2] - whole[0], whole[3] - whole[1]);
  // A single point is shown with 50 m or so round it.
  const margin = MARGIN * longer || 50 / (groundAt(crs, middleOf(whole)).metres ?? 50);
  const cells = unionOf(ofCells);
  const isOnCells = (i: number) => Math.abs(whole[i] - cells[i]) < margin / 10;
  return whole.map((side, i) =>
    isOnCells(i) ? side : side + (i < 2 ? -margin : margin),
  ) as Extent;
}

/** All of a map but its layers' data. It is quick, for laying out a page. */
export async function frameOf(request: MapRequest): Promise<MapFrame> {
  const { layers, crs, width, height, dpi = 300 } = request;
  const ground = groundAt(crs, middleOf(request.extent));
  const [top] = drawable(layers);
  // A surface has no CRS, but a unit of its own.
  if (crs === null && top) ground.unit = (await sourceOf(top.source)).info.unit;
  const { stretch = trueStretch(request.extent, ground) } = request;
  const extent = request.fill
    ? grownToShape(request.extent, (stretch * width) / height)
    : request.extent;
  const size = fitted(shapeOf({ extent, stretch }), width, height);
  const perPoint = Math.min(dpi / 72, Math.sqrt(MAX_DOTS / (size[0] * size[1])));
  const [columns, rows] = size.map((side) => Math.max(1, Math.round(side * perPoint)));
  return { crs, extent, ground, stretch, columns, rows };
}

export async function lookOf(layer: LayerToPaint, crs: Crs | null): Promise<Look> {
  const { styling } = await gathererOf(layer);
  const opened = await sourceOf(layer.source);
  const { info } = opened;
  const style = styling.styleOf(layer, info);
  const variables = styling.variablesOf(style);
  while ((await opened.prepare(crs, variables)) < 1);
  const statistics = new Map<Variable, LayerStatistics>();
  for (const of of variables) statistics.set(of, await opened.statistics(crs, of, false));
  const coloured = statistics.get(styling.colouredBy(style)!);
  const scale = style.scale ?? styling.defaultScale(layer, style, info, coloured);
  return {
    key: layer.id,
    shown: { source: layer.source, crs },
    info,
    extent: opened.extent(crs),
    statistics,
    style: { ...style, scale },
    scale: resolveScale(scale, coloured),
  };
}

export async function gatherMap(request: MapRequest): Promise<MapData> {
  const frame = await frameOf(request);
  const [width] = fitted(shapeOf(frame), request.width, request.height);
  const dots = (frame.columns / width) * pixelSize(request.fontSize ?? DEFAULT_FONT_SIZE);
  const layers: MapLayer[] = [];
  for (const layer of drawable(request.layers)) {
    const { id, name, opacity } = layer;
    const look = { ...(await lookOf(layer, frame.crs)), time: request.time };
    const content = await (await gathererOf(layer)).gather(look, frame, dots);
    if (content) layers.push({ ...content, id, name, opacity });
  }
  return { ...frame, layers };
}
