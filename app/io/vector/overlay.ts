// Repairs, overlays and buffers of plain geometries, in two dimensions. GEOS does the work, except
// for discs and for outlines that can simply be traced.
import type { Geometry, Position, Rings } from "../../contract/geometry.ts";
import { convexRing } from "../../math/geometry/convex.ts";
import { joinParts, partsOfKind, pointsOf, polygonsOf } from "../../math/geometry/geometry.ts";
import { outlineOfAdjoining, outlineOfCrossing } from "../../math/geometry/outlines.ts";
import { polygonsOfOutline } from "../../math/geometry/outlines.ts";
import { gdal, type Gdal } from "../gdal.ts";
import { fromWkb, toWkb } from "./wkb.ts";

const QUARTER_CIRCLE_SEGMENTS = 16;
export const CIRCLE_SEGMENTS = 4 * QUARTER_CIRCLE_SEGMENTS;
/** GEOS unites fewer polygons quickly enough. */
const LEAST_TRACED = 32;

/** Clockwise from the east, as GEOS draws it. */
const UNIT_CIRCLE = Array.from({ length: CIRCLE_SEGMENTS + 1 }, (_, i) => {
  const angle = (-2 * Math.PI * (i % CIRCLE_SEGMENTS)) / CIRCLE_SEGMENTS;
  return [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
});

export const toGdal = (geometry: Geometry, hasZ = false) =>
  gdal().Geometry.fromWKB(toWkb(geometry, hasZ));
export const fromGdal = (geometry: Gdal.Geometry) => fromWkb(geometry.toWKB("LSB", "ISO"));
const areaPart = (geometry: Gdal.Geometry) => partsOfKind(fromGdal(geometry), "polygon");

/** The polygons of a geometry, made valid: the same object if it is. `null` if no area is left. */
export function repairedPolygons(geometry: Geometry | null): Geometry | null {
  if (geometry && convexRing(geometry)) return geometry;
  // GEOS cannot even hold a ring of fewer than four positions.
  const polygons = polygonsOf(geometry)
    .filter(([outer]) => outer?.length >= 4)
    .map((rings) => rings.filter((ring) => ring.length >= 4));
  if (polygons.length === 0) return null;
  const isWhole =
    geometry?.type !== "GeometryCollection" &&
    polygons.flat().length === polygonsOf(geometry).flat().length;
  const whole: Geometry = isWhole
    ? geometry!
    : polygons.length === 1
      ? { type: "Polygon", coordinates: polygons[0] }
      : { type: "MultiPolygon", coordinates: polygons };
  const shape = toGdal(whole);
  if (shape.isValid()) return whole;
  // Repaired as one, parts that overlap would cancel each other out.
  return polygons.length === 1
    ? areaPart(shape.makeValid())
    : unionOf(polygons.map((coordinates) => repairedPolygons({ type: "Polygon", coordinates })));
}

/** A traced outline is trusted only if GEOS finds it valid. */
function tracedUnion(parts: Rings[]): Geometry | undefined {
  const outline = outlineOfCrossing(parts) ?? outlineOfAdjoining(parts);
  const polygons = outline && polygonsOfOutline(outline);
  if (!polygons) return undefined;
  const union = joinParts(polygons.map((coordinates) => ({ type: "Polygon", coordinates })))!;
  return toGdal(union).isValid() ? union : undefined;
}

/** The area that any of these valid polygons holds. */
export function unionOf(geometries: readonly (Geometry | null)[]): Geometry | null {
  const present = geometries.filter((geometry) => geometry !== null);
  if (present.length < 2) return present[0] ?? null;
  const coordinates = present.flatMap(polygonsOf);
  const traced = coordinates.length >= LEAST_TRACED && tracedUnion(coordinates);
  if (traced) return traced;
  const all = toGdal({ type: "MultiPolygon", coordinates });
  return areaPart((all as Gdal.MultiPolygon).unionCascaded());
}

/** Gives a function for the area that a valid polygon shares with this one. */
export function overlapWith(polygon: Geometry): (other: Geometry) => Geometry | null {
  const shape = toGdal(polygon);
  return (other) => areaPart(shape.intersection(toGdal(other)));
}

/** All that lies within a distance, with round ends and joins. */
export function bufferOf(geometry: Geometry, distance: number): Geometry | null {
  if (geometry.type === "Point" && distance > 0) {
    const [x, y] = geometry.coordinates;
    const ring = UNIT_CIRCLE.map((unit) => [x + distance * unit[0], y + distance * unit[1]]);
    const disc: Geometry = { type: "Polygon", coordinates: [ring] };
    // A disc so small that rounding bends it is left to GEOS.
    if (convexRing(disc)) return disc;
  }
  return areaPart(toGdal(geometry).buffer(distance, QUARTER_CIRCLE_SEGMENTS));
}

export function centroidOf(geometry: Geometry): Position | undefined {
  if (geometry.type === "Point") return geometry.coordinates;
  return pointsOf(fromGdal(toGdal(geometry).centroid()))[0];
}
