import type { Bulk } from "./bulk.ts";
import type { Crs, Extent, Point, Source } from "../data.ts";
import type { ValueStatistics, RasterStyle } from "../style.ts";
import type { Attributes, Feature, Field, GeometryKind } from "../geometry.ts";
import type { MeshInfo, MeshPictureRequest, MeshQuestion, MeshSection } from "./mesh.ts";

/** What layer lists and dialogs need to know of a layer's data. It is quick to find. */
export interface SourceInfo {
  crs: Crs | null;
  /** The name of that CRS, for people. */
  crsName?: string;
  /** The symbol of the CRS's unit, or a surface's own. */
  unit: string;
  /** In its own CRS. `null` for a plain table or an empty layer. */
  extent: Extent | null;
  /** Of a raster or a surface. */
  raster?: {
    columns: number;
    rows: number;
    cellSize: [width: number, height: number];
    /** Their names and times, empty where a band has none. */
    bands: string[];
    /** The number of the band that the source names, if it names one. */
    band?: number;
    /** The units of their values, empty where a band has none. */
    units: string[];
    /** The type in which the first band is stored, such as `float32`. */
    dataType: string;
    /** The number that stands for no-data in the first band, if one does. */
    noData?: number;
    /** Its first three bands are red, green and blue. */
    isColour: boolean;
    /** The file's own colour for each whole value from 0. */
    palette?: string[];
  };
  mesh?: MeshInfo;
  /** What of the file could not be read, such as an incomplete last step. */
  warnings?: string[];
  /** Of a vector layer. */
  geometry?: "point" | "line" | "polygon" | "mixed" | "none";
  /** Of a cloud: the symbol of the unit of z, and the number of files if it is a collection. */
  heightUnit?: string;
  files?: number;
  /** Features, rows, points or faces. */
  count?: number;
  /** A layer's fields, a table's columns or a cloud's attributes. */
  fields?: { name: string; numeric: boolean }[];
  /** Of a table of points: the field that holds their heights or values. */
  valueField?: string;
}

/** A layer's data on a map. Where either has no CRS, coordinates are taken as they stand. */
export interface Shown {
  source: Source;
  /** The map's, in which all positions of a question and its answer are. */
  crs: Crs | null;
}

/** A band's number from 1, or a field's name. */
export type Variable = number | string;

export interface LayerStatistics extends ValueStatistics {
  histogram: { edges: number[]; counts: number[] };
  /** Found from a regular sample of a large raster's cells, of which `count` had a value. */
  sampled: boolean;
}

/** The side of a tile, in cells. */
export const MAP_TILE = 256;

export interface TileRequest extends Shown, Pick<RasterStyle, "median" | "relief"> {
  band: number;
  extent: Extent;
  /** In place of the values: how much of each pixel, from 0 to 1, contours at this interval cover. */
  contourInterval?: number;
  /** In pixels, by default 1. */
  contourWidth?: number;
}

export interface ShapesRequest extends Shown {
  extent: Extent;
  /** Map units to a pixel. */
  resolution: number;
  /** The fields whose values the style needs. */
  fields: string[];
  /** Only these features. */
  rows?: number[];
  /** Asks for station ticks along lines, at least so many pixels apart. */
  tickGap?: number;
}

/** What a layer has at a place. */
export interface Hit {
  /** The place, in the layer's own CRS. */
  point: Point;
  /** Of a feature, from 0. */
  row?: number;
  /** A feature's attributes, or a cell's value in each band. */
  values: [name: Variable, value: Attributes[string]][];
}

/** How a map lies on the ground around one position. */
export interface Ground {
  /** Of the CRS, for people. */
  name: string;
  /** The symbol of the map's own unit. */
  unit: string;
  /** On the ground, of one map unit towards the right. `null` where it is not known. */
  metres: number | null;
  /** The direction of true north, in degrees clockwise from the top of the map. */
  north: number;
}

export interface Drawing {
  geometry: GeometryKind;
  fields: Field[];
  features: Feature[];
}

/** What a layer that changes with time is showing. */
export interface Moment {
  /** An ISO date, or a number of seconds. By default the last step. */
  time?: string;
  variable?: Variable;
}

export interface MapService {
  describe(args: { source: Source }): SourceInfo;
  /**
   * Reads on in a large layer for about a second, and gives the share that is done. Until that is
   * 1, the other methods answer from what has been read: a coarse picture, or the first features.
   */
  prepare(args: Shown & { variables: Variable[] }): number;
  /** Of the layer, or of some of its features. */
  extent(args: Shown & { rows?: number[] }): Extent | null;
  /** With `exact`, the count, range, mean, deviation and histogram are of every cell. */
  statistics(args: Shown & { of: Variable; exact?: boolean }): LayerStatistics;
  /** A GeoTIFF of a band's values, NaN for no-data. With `relief`, of its hillshade from 1 to 255. */
  tile(args: TileRequest): Bulk;
  /** As `packShapes` of `view-shapes.ts` makes them. */
  shapes(args: ShapesRequest): Bulk;
  /** The topmost first. `tolerance` is how far from a point or line still counts. */
  identify(args: Shown & { point: Point; tolerance: number; moment?: Moment }): Hit[];
  /** Bilinear samples along a line. Distances are in `unit`, and gaps are `null`. */
  profile(args: Shown & { band: number; line: Point[] }): {
    distances: number[];
    values: (number | null)[];
    unit: string;
  };

  /** A `MeshPicture`, as `pack` makes it. */
  meshPicture(args: MeshPictureRequest): Bulk;
  /** The value at each of the dataset's steps. */
  meshSeries(args: MeshQuestion & { point: Point }): (number | null)[];
  meshSection(args: MeshQuestion & { time: number; line: Point[] }): MeshSection;

  transform(args: { points: Point[]; from: Crs | null; to: Crs | null }): Point[];
  ground(args: { crs: Crs | null; point: Point }): Ground;
  /** In `unit` and its square. A `closed` line is a polygon's ring. */
  measure(args: { crs: Crs | null; line: Point[]; closed: boolean }): {
    length: number;
    area: number;
    unit: string;
  };
  /** For the window's own proj4, which fits a basemap under the map. */
  projString(args: { crs: Crs }): string;

  readDrawing(args: Shown): Drawing;
  /** Writes a new GeoPackage in `fileCrs` and gives its path. */
  writeDrawing(
    args: Drawing & { folder: string; name: string; crs: Crs | null; fileCrs: Crs | null },
  ): string;
}
