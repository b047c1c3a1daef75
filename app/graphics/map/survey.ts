// Colours a map's pictures, and finds what shows of each layer within the frame and under the others.
import { PART, partsOf, type ViewShapes } from "../../common/view-shapes.ts";
import type { Point } from "../../contract/data.ts";
import type { ScaleValue } from "../../contract/style.ts";
import { pointColours } from "../cloud-colours.ts";
import { Cover } from "./cover.ts";
import { placeKey, type Look } from "./look.ts";
import type { MapData, MapLayer } from "./map-data.ts";
import { Marker } from "./marker.ts";
import { colourCells, colourValues } from "./raster-colours.ts";

export interface Seen {
  layer: MapLayer;
  /** Those of the legend's rows. `under` and `over` stand for values beyond the ends of a ramp. */
  keys: Set<string>;
  /** Of a raster, cloud or mesh: red, green, blue and alpha. */
  pixels?: Uint8ClampedArray;
  /** Of a vector layer: the places in `values` of the features that show. */
  features?: Set<number>;
}

export interface Survey {
  /** The layers of which something shows, the top one first. */
  seen: Seen[];
  cover: Cover;
}

type VectorLayer = Extract<MapLayer, { kind: "vector" }>;

/** A layer's shapes in a rectangle of this size, which shows the map's extent. */
export function shapesAt(
  { extent }: MapData,
  layer: VectorLayer,
  [width, height]: Point,
): ViewShapes {
  const across = (width * layer.resolution) / (extent[2] - extent[0]);
  const down = (height * layer.resolution) / (extent[3] - extent[1]);
  const { parts, spacing } = layer.shapes;
  const shapes = {
    ...layer.shapes,
    parts: parts.slice(),
    spacing: spacing * Math.max(across, down),
    ticks: layer.shapes.ticks?.map((tick) => ({ ...tick, x: tick.x * across, y: tick.y * down })),
  };
  for (const { paths } of partsOf(shapes)) {
    for (const path of paths)
      for (let i = 0; i < path.length; i++) path[i] *= i % 2 ? down : across;
  }
  return shapes;
}

function keysOf({ scale }: Look, keys: Set<string>) {
  const places = new Set<number>();
  const { min = -Infinity, max = Infinity } = scale.bar ?? {};
  let last: ScaleValue | undefined;
  return (value: ScaleValue) => {
    if (value === last) return;
    const place = scale.indexOf((last = value));
    if (!places.has(place)) keys.add(placeKey(scale, place));
    places.add(place);
    if (typeof value !== "number" || !Number.isFinite(value)) return;
    if (value > max) keys.add("over");
    else if (value < min && scale.entries.length === 0) keys.add("under");
  };
}

function seePicture(
  layer: MapLayer,
  pixels: Uint8ClampedArray,
  { values, ink }: { values?: ArrayLike<number>; ink?: ArrayLike<number> },
  { hidden }: Cover,
): Seen {
  const keys = new Set<string>();
  const note = keysOf(layer.look, keys);
  let [shows, hasInk] = [false, false];
  for (let i = 0; i < hidden.length; i++) {
    if (hidden[i] || pixels[4 * i + 3] === 0) continue;
    shows = true;
    if (values) note(values[i]);
    if (ink && ink[i] > 0) hasInk = true;
    if (layer.opacity === 1 && pixels[4 * i + 3] === 255) hidden[i] = 1;
  }
  if (shows) keys.add("picture");
  if (hasInk) keys.add("contours");
  return { layer, keys, pixels };
}

function seeShapes(map: MapData, layer: VectorLayer, cover: Cover): Seen {
  const shapes = shapesAt(map, layer, [map.columns, map.rows]);
  const { field, shapeField } = layer.look.style;
  const [keys, features] = [new Set<string>(), new Set<number>()];
  const [note, marker] = [keysOf(layer.look, keys), new Marker(layer.look)];
  const opaque: Float32Array[][] = [];
  for (const part of partsOf(shapes)) {
    const { colour, hollow, dashed } = marker.markOf(part, shapes);
    if (!cover.shows(part, !hollow)) continue;
    features.add(part.feature);
    note(field ? shapes.values[field][part.feature] : null);
    if (shapeField) keys.add(`shape ${shapes.values[shapeField][part.feature]}`);
    if (dashed) keys.add("dashed");
    const isSolid = layer.opacity === 1 && !hollow && /^#.{6}(ff)?$/i.test(colour);
    if (part.kind === PART.polygon && isSolid) opaque.push(part.paths);
  }
  for (const rings of opaque) cover.hideInside(rings);
  return { layer, keys, features };
}

function see(map: MapData, layer: MapLayer, cover: Cover): Seen {
  if (layer.kind === "vector") return seeShapes(map, layer, cover);
  if (layer.kind === "cloud") {
    const { values, footprints } = layer.picture;
    const seen = seePicture(
      layer,
      pointColours(layer.look, values, "#00000000"),
      { values },
      cover,
    );
    if (footprints.length > 0) seen.keys.add("footprints");
    return seen;
  }
  const pixels = new Uint8ClampedArray(4 * map.columns * map.rows);
  if (layer.kind === "mesh") {
    const { values, arrows, edges } = layer.picture;
    colourValues(layer.look.scale, values, pixels);
    const seen = seePicture(layer, pixels, { values }, cover);
    if (arrows.length > 0 && seen.keys.size > 0) seen.keys.add("arrows");
    if (edges.length > 0) seen.keys.add("edges");
    // A step at which all is dry still has its dataset and time in the legend.
    if (values.every(Number.isNaN)) seen.keys.add("bar");
    return seen;
  }
  colourCells(layer.look, layer.cells, pixels, { columns: map.columns, dots: layer.dots });
  return seePicture(layer, pixels, layer.cells, cover);
}

const surveys = new WeakMap<MapData, Survey>();

/** It is made once for a map, so that laying a page out in several ways costs little. */
export function surveyOf(map: MapData): Survey {
  if (!surveys.has(map)) {
    const cover = new Cover(map.columns, map.rows);
    const seen = map.layers
      .filter(({ opacity }) => opacity > 0)
      .map((layer) => see(map, layer, cover))
      .filter(({ keys }) => keys.size > 0);
    surveys.set(map, { seen, cover });
  }
  return surveys.get(map)!;
}
