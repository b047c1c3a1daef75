// What the painter is given of one map. The engine's `gatherMap` makes it from layers.
import type { ViewShapes } from "../../common/view-shapes.ts";
import type { Crs, Extent, Point } from "../../contract/data.ts";
import type { Ground } from "../../contract/services/map.ts";
import type { MeshPicture } from "../../contract/services/mesh.ts";
import type { CloudPicture } from "../../contract/services/scene.ts";
import type { CloudStyle, MeshStyle, RasterStyle, VectorStyle } from "../../contract/style.ts";
import type { Look } from "./look.ts";
import { LABEL_PIXELS } from "./pen.ts";
import type { CellValues } from "./raster-colours.ts";

/** A layer's style, and its data within the map's extent. */
export type LayerContent =
  /** `dots` is how many of the picture's pixels go to one of the live map. */
  | { kind: "raster"; look: Look<RasterStyle>; cells: CellValues; dots: number }
  | { kind: "cloud"; look: Look<CloudStyle>; picture: CloudPicture }
  | { kind: "mesh"; look: Look<MeshStyle>; picture: MeshPicture }
  /** `resolution` is the side, in map units, of the pixels in which the shapes are. */
  | { kind: "vector"; look: Look<VectorStyle>; shapes: ViewShapes; resolution: number };

export type MapLayer = LayerContent & { id: string; name: string; opacity: number };

export interface MapFrame {
  crs: Crs | null;
  extent: Extent;
  /** At the middle of the extent. */
  ground: Ground;
  /** How many times y is drawn out against x. */
  stretch: number;
  /** Of the pictures of rasters and clouds, each of which fills the extent. */
  columns: number;
  rows: number;
}

export interface MapData extends MapFrame {
  /** The top one first. */
  layers: MapLayer[];
}

/** In points. */
export const DEFAULT_FONT_SIZE = 8;

/** The points to a pixel of the live map: symbols keep their size in relation to the lettering. */
export const pixelSize = (fontSize: number) => fontSize / LABEL_PIXELS;

/** A degree of longitude is shorter than one of latitude. */
export function trueStretch([, south, , north]: Extent, { unit }: Ground): number {
  return unit === "°" ? 1 / Math.max(0.1, Math.cos(((south + north) * Math.PI) / 360)) : 1;
}

/** Width over height, on the page. */
export function shapeOf({ extent, stretch }: Pick<MapFrame, "extent" | "stretch">): number {
  return (extent[2] - extent[0]) / (stretch * (extent[3] - extent[1]));
}

/** The largest width and height of a shape that fit a room. */
export function fitted(shape: number, width: number, height: number): Point {
  return width < height * shape ? [width, width / shape] : [height * shape, height];
}

/** Widens or heightens an extent about its middle until it has this width over height. */
export function grownToShape([west, south, east, north]: Extent, shape: number): Extent {
  const width = Math.max(east - west, (north - south) * shape);
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  return [x - width / 2, y - width / shape / 2, x + width / 2, y + width / shape / 2];
}

/** From map coordinates to a place in a rectangle of this size, which shows the extent. */
export function placer([west, south, east, north]: Extent, [width, height]: Point) {
  return ([x, y]: Point): Point => [
    (width * (x - west)) / (east - west),
    (height * (north - y)) / (north - south),
  ];
}
