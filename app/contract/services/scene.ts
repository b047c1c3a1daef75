// Point clouds on the map, and all layers in three dimensions. Each `Bulk` is made by `pack`.
// x and y are in the map's CRS, and heights in the layer's own unit.
import type { Bulk } from "./bulk.ts";
import type { Extent, Point } from "../data.ts";
import type { FieldValue } from "../geometry.ts";
import type { Hit, MapService, Shown } from "./map.ts";

export type Point3 = [x: number, y: number, z: number];
export interface Box3 {
  min: Point3;
  max: Point3;
}

/** As an attribute, a point's own colour: 0xrrggbb. */
export const OWN_COLOUR = "rgb";
export type Values = Float32Array | Float64Array;

/** Long work for an `asker` is given up when the same one asks again. */
export interface CloudQuestion extends Shown {
  attribute: string;
  asker?: string;
}

export interface PictureRequest extends CloudQuestion {
  extent: Extent;
  columns: number;
  rows: number;
  /** The side of a point, in pixels. By default about what closes the gaps, up to `largest`. */
  size?: number;
  largest: number;
}

export interface Footprint {
  name: string;
  ring: Point[];
}

/** A cloud from above. */
export interface CloudPicture {
  /** Row by row, that of the highest point. NaN where there is none, and infinite for no value. */
  values: Values;
  /** Of the files of a collection that are in view. */
  footprints: Footprint[];
  /** The view holds too many points to read, so it has none. */
  crowded: boolean;
}

/** A camera, for choosing the points that it sees. */
export interface Eye {
  origin: Point3;
  /** Column by column, from positions less `origin` to clip space, whose w is the depth. */
  matrix: number[];
  /** Nearer points count as if they were this far. */
  near: number;
}

/** Single precision would lose half a metre in UTM, so positions travel less an origin near them. */
export interface Positions {
  origin: Point3;
  /** x, y, z, x, y, z… */
  positions: Float32Array;
}

/** In such an order that the first so many are an even sample of all. */
export interface CloudPoints extends Positions {
  values: Values;
  /** For `point`. */
  indices: Values;
  /** The share of the cloud's points that is here. With an eye, times the square of their depth. */
  share: number | null;
}

/** The centres of a raster's cells, row by row. An empty cell's height is NaN. */
export interface SurfaceMesh extends Positions {
  columns: number;
  rows: number;
  /** So many of the raster's cells make one of these, each way. */
  step: number;
}

/** A cloud, a band of a raster as heights, or features that are shown by themselves. */
export interface BodyRequest extends Shown {
  band?: number;
  /** Of features: a field in place of their own heights, or `true` to lay them on the ground. */
  heights?: string | true;
  /** The unit of that band or field, where its style knows better than its file. */
  unit?: string;
}

export interface Body {
  /** Where nearly all of it lies: a cloud's stray points are left out. */
  box: Box3;
  /** The symbols of the units of x and y, and of heights. */
  unit: string;
  heightUnit: string;
  /** The true length of one unit of x, y and z: in metres, or with no CRS in the unit of x. */
  lengths: Point3;
  /** Whether the heights are lengths, so that there is a true scale. */
  isTrue: boolean;
}

export interface FeaturesRequest extends BodyRequest {
  fields: string[];
  /** What features lie on if they have no heights, or only such as are far below it. */
  ground: BodyRequest;
}

/** The points and lines of a vector layer, among which are the outlines of its polygons. */
export interface Features extends Positions {
  /** For each path, its feature's place in `rows` and `values`, and its number of vertices. */
  paths: Uint32Array;
  rows: number[];
  values: Record<string, FieldValue[]>;
  /** Of those that do not lie on the ground. */
  box?: Box3;
  /** Only every so many features are here. */
  step: number;
}

export interface Section {
  distances: number[];
  heights: number[];
  values: (number | null)[];
  /** How many points the strip holds. An estimate, if that is more than are given. */
  total: number;
  /** Of one unit of the map's x and y, in `unit`. */
  lengths: Point;
  /** Of one unit of the heights, in `unit`. */
  heightLength: number;
  unit: string;
  heightUnit: string;
}

/** The window asks this service, and not the map's, to read a cloud, so that it is read only once. */
export interface SceneService extends Pick<
  MapService,
  "describe" | "extent" | "prepare" | "statistics" | "identify"
> {
  /** A `CloudPicture`. */
  picture(args: PictureRequest): Bulk;
  /** `CloudPoints`: an even sample of all, or those in sight, more densely where they are near. */
  points(args: CloudQuestion & { budget: number; eye?: Eye }): Bulk;
  /** One point exactly as it is stored, in the cloud's own CRS. */
  point(args: Shown & { index: number }): Hit & { z: number };
  /** The points within half of `width` of a line. The width is in the unit of the distances. */
  section(args: CloudQuestion & { line: Point[]; width: number; budget: number }): Section;

  body(args: BodyRequest): Body;
  /** A `SurfaceMesh` of at most about `vertices`, for the whole raster or a part of the map. */
  surface(args: BodyRequest & { vertices: number; extent?: Extent }): Bulk;
  /** `Features`. */
  features(args: FeaturesRequest): Bulk;
}
