// Features as plain data. Geometries have GeoJSON's shapes, but lie in their layer's own CRS.

/** x, y and perhaps z. */
export type Position = number[];
/** The outer ring and then the holes. Each ring ends with its first position. */
export type Rings = Position[][];

export type Geometry =
  | { type: "Point"; coordinates: Position }
  | { type: "MultiPoint"; coordinates: Position[] }
  | { type: "LineString"; coordinates: Position[] }
  | { type: "MultiLineString"; coordinates: Position[][] }
  | { type: "Polygon"; coordinates: Rings }
  | { type: "MultiPolygon"; coordinates: Rings[] }
  | { type: "GeometryCollection"; geometries: Geometry[] };
export type GeometryType = Geometry["type"];

export const GEOMETRY_KINDS = { point: "Points", line: "Lines", polygon: "Polygons" } as const;
/** Multi-part and 3D geometries count as the plain kind. */
export type GeometryKind = keyof typeof GEOMETRY_KINDS;

export const FIELD_TYPES = {
  text: "Text",
  integer: "Whole number",
  real: "Decimal number",
  date: "Date",
} as const;
export type FieldType = keyof typeof FIELD_TYPES;

export interface Field {
  name: string;
  type: FieldType;
  /** A date that has a time of day too. */
  withTime?: boolean;
}

/** A date is ISO 8601 text. No value is `null`. */
export type FieldValue = string | number | null;
/** By field name. The order of the fields is that of the layer's list, not of these keys. */
export type Attributes = Record<string, FieldValue>;

export interface Feature {
  /** `null` if it has none, or an empty one. */
  geometry: Geometry | null;
  attributes: Attributes;
}

export interface LayerFeature extends Feature {
  /** Its position in the layer, from 0, which is its identity everywhere. */
  index: number;
}
