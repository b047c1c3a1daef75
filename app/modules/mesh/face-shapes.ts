// A mesh's faces as polygons on the map.
import type { Position } from "../../contract/geometry.ts";
import { isGeographic } from "../../io/crs/crs.ts";
import { Ruler } from "../../io/crs/measure.ts";
import type { MeshModel } from "../../io/mesh/model.ts";
import { faceArea } from "../../math/mesh/faces.ts";
import type { MeshGeometry } from "../../math/mesh/geometry.ts";

export function facePolygon({ x, y, starts, corners }: MeshGeometry, face: number): Position[][] {
  const ring = Array.from(corners.subarray(starts[face], starts[face + 1]), (i) => [x[i], y[i]]);
  return [[...ring, ring[0]]];
}

/** In square map units, or in square metres on the ellipsoid for a mesh in degrees. */
export function faceAreas({ crs, file: { geometry } }: MeshModel) {
  const ruler = new Ruler(crs);
  const areaOf = isGeographic(crs)
    ? (face: number) => ruler.area(facePolygon(geometry, face))
    : (face: number) => faceArea(geometry, face);
  return { areaOf, unit: ruler.areaUnit };
}
