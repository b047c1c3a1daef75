// Taking geometries apart, and putting them together again.
import type { Extent, Point } from "../../contract/data.ts";
import type {
  Geometry,
  GeometryKind,
  GeometryType,
  Position,
  Rings,
} from "../../contract/geometry.ts";

export function pointsOf(geometry: Geometry | null): Position[] {
  if (geometry?.type === "Point") return [geometry.coordinates];
  if (geometry?.type === "MultiPoint") return geometry.coordinates;
  return geometry?.type === "GeometryCollection" ? geometry.geometries.flatMap(pointsOf) : [];
}

export function linesOf(geometry: Geometry | null): Position[][] {
  if (geometry?.type === "LineString") return [geometry.coordinates];
  if (geometry?.type === "MultiLineString") return geometry.coordinates;
  return geometry?.type === "GeometryCollection" ? geometry.geometries.flatMap(linesOf) : [];
}

export function polygonsOf(geometry: Geometry | null): Rings[] {
  if (geometry?.type === "Polygon") return [geometry.coordinates];
  if (geometry?.type === "MultiPolygon") return geometry.coordinates;
  return geometry?.type === "GeometryCollection" ? geometry.geometries.flatMap(polygonsOf) : [];
}

/** As `flat`, which takes ten times as long. */
function joined<Item>(lists: Item[][]): Item[] {
  if (lists.length === 1) return lists[0];
  const all: Item[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

/** Every vertex, in order. The positions are the geometry's own, not copies. */
export function positionsOf(geometry: Geometry | null): Position[] {
  switch (geometry?.type) {
    case undefined:
      return [];
    case "Point":
      return [geometry.coordinates];
    case "MultiPoint":
    case "LineString":
      return geometry.coordinates;
    case "MultiLineString":
    case "Polygon":
      return joined(geometry.coordinates);
    case "MultiPolygon":
      return joined(joined(geometry.coordinates));
    case "GeometryCollection":
      return geometry.geometries.flatMap(positionsOf);
  }
}

/** A copy with other vertices, which are visited in the order of `positionsOf`. */
export function mapPositions(geometry: Geometry, move: (position: Position) => Position): Geometry {
  const line = (positions: Position[]) => positions.map((position) => move(position));
  switch (geometry.type) {
    case "Point":
      return { type: geometry.type, coordinates: move(geometry.coordinates) };
    case "MultiPoint":
    case "LineString":
      return { type: geometry.type, coordinates: line(geometry.coordinates) };
    case "MultiLineString":
    case "Polygon":
      return { type: geometry.type, coordinates: geometry.coordinates.map(line) };
    case "MultiPolygon":
      return {
        type: geometry.type,
        coordinates: geometry.coordinates.map((part) => part.map(line)),
      };
    case "GeometryCollection":
      return {
        type: geometry.type,
        geometries: geometry.geometries.map((part) => mapPositions(part, move)),
      };
  }
}

export const emptyExtent = (): Extent => [Infinity, Infinity, -Infinity, -Infinity];

/** Grows `extent` in place until it holds the geometry. */
export function extendExtent(extent: Extent, geometry: Geometry | null): Extent {
  for (const position of positionsOf(geometry)) {
    if (position[0] < extent[0]) extent[0] = position[0];
    if (position[1] < extent[1]) extent[1] = position[1];
    if (position[0] > extent[2]) extent[2] = position[0];
    if (position[1] > extent[3]) extent[3] = position[1];
  }
  return extent;
}

export const KIND_OF_TYPE: Record<GeometryType, GeometryKind | "mixed"> = {
  Point: "point",
  MultiPoint: "point",
  LineString: "line",
  MultiLineString: "line",
  Polygon: "polygon",
  MultiPolygon: "polygon",
  GeometryCollection: "mixed",
};

export const MULTI_TYPES = {
  point: "MultiPoint",
  line: "MultiLineString",
  polygon: "MultiPolygon",
} as const;

/** The parts of one kind as a geometry of their own, or `null` if there are none. */
export function partsOfKind(geometry: Geometry | null, kind: GeometryKind): Geometry | null {
  if (geometry?.type !== "GeometryCollection") {
    return geometry && KIND_OF_TYPE[geometry.type] === kind ? geometry : null;
  }
  const coordinates = { point: pointsOf, line: linesOf, polygon: polygonsOf }[kind](geometry);
  return coordinates.length ? ({ type: MULTI_TYPES[kind], coordinates } as Geometry) : null;
}

/** The plainest geometry that holds all the parts: a collection only if their kinds differ. */
export function joinParts(parts: Geometry[]): Geometry | null {
  if (parts.length < 2) return parts[0] ?? null;
  const collection: Geometry = { type: "GeometryCollection", geometries: parts };
  const kind = KIND_OF_TYPE[parts[0].type];
  const alike = kind !== "mixed" && parts.every((part) => KIND_OF_TYPE[part.type] === kind);
  return alike ? partsOfKind(collection, kind) : collection;
}

export function closeRing(ring: Position[]): Position[] {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  return !first || (first[0] === last[0] && first[1] === last[1]) ? ring : [...ring, [...first]];
}

/** The area of a closed ring in plain coordinates, positive if it runs anticlockwise. */
export function signedArea(ring: Position[]): number {
  let twice = 0;
  // Measured from the first vertex, since products of seven-digit coordinates lose the decimals.
  for (let i = 2; i < ring.length; i++) {
    twice +=
      (ring[i - 1][0] - ring[0][0]) * (ring[i][1] - ring[0][1]) -
      (ring[i][0] - ring[0][0]) * (ring[i - 1][1] - ring[0][1]);
  }
  return twice / 2;
}

/** What the geometries of a layer have in common. */
export interface LayerShape {
  /** Absent if they are of different kinds, or not known. */
  type?: GeometryType;
  hasZ?: boolean;
}

/** The type, extent and number of the geometries that are added to it. */
export class GeometrySurvey {
  count = 0;
  private hasZ = false;
  private readonly types = new Set<GeometryType>();
  private readonly bounds = emptyExtent();

  add(geometry: Geometry | null): void {
    if (!geometry) return;
    this.count++;
    this.types.add(geometry.type);
    this.hasZ ||= positionsOf(geometry).some((position) => position.length > 2);
    extendExtent(this.bounds, geometry);
  }

  get extent(): Extent | null {
    return this.bounds[0] <= this.bounds[2] ? this.bounds : null;
  }

  get shape(): LayerShape {
    const { hasZ } = this;
    const types = [...this.types];
    if (types.length < 2) return { type: types[0], hasZ };
    const kind = KIND_OF_TYPE[types[0]];
    const alike = kind !== "mixed" && types.every((type) => KIND_OF_TYPE[type] === kind);
    return { type: alike ? MULTI_TYPES[kind] : undefined, hasZ };
  }
}

export function surveyOf(features: Iterable<{ geometry: Geometry | null }>): GeometrySurvey {
  const survey = new GeometrySurvey();
  for (const { geometry } of features) survey.add(geometry);
  return survey;
}

/** Also where they only touch. */
export const extentsMeet = (a: Extent, b: Extent) =>
  a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/**
 * The shares of the way from a to b at which that segment enters and leaves an extent (Liang and
 * Barsky 1984). It misses the extent unless the first is at most the second.
 */
export function passageThrough(extent: Extent, a: Position, b: Position): [number, number] {
  let [enters, leaves] = [0, 1];
  for (const axis of [0, 1]) {
    const ends = [extent[axis], extent[axis + 2]].map(
      (side) => (side - a[axis]) / (b[axis] - a[axis]),
    );
    enters = Math.max(enters, Math.min(...ends));
    leaves = Math.min(leaves, Math.max(...ends));
  }
  return [enters, leaves];
}

export const middleOf = ([west, south, east, north]: Extent): Point => [
  (west + east) / 2,
  (south + north) / 2,
];

export function rectangleOf([west, south, east, north]: Extent): Geometry {
  const corners = [west, east, east, west, west].map((x, i) => [x, i % 4 < 2 ? south : north]);
  return { type: "Polygon", coordinates: [corners] };
}
