import { kernel } from "./addon.ts";

interface Vertices {
  x: Float64Array;
  y: Float64Array;
  /** Coordinates are multiplied by this and rounded, and must then lie below 2⁴⁹. */
  stepsPerUnit: number;
}

/** Both arrays need six entries for each point. Gives the number that were filled in. */
export const listTriangles = kernel<
  Vertices & { triangles: Uint32Array; halfedges: Int32Array },
  number
>("tinTriangles");

export interface SurfaceLimits {
  /** A triangle is not used if its circumcircle is wider than this radius, or an edge longer. */
  maxRadius: number;
  maxEdge: number;
  /** Outside the triangles that are used, the nearest point within this distance counts. */
  maxDistance: number;
}

/** Fills in `values`, with NaN where there is none or `wanted` is 0. It needs one point at least. */
export const readSurface = kernel<
  Vertices &
    SurfaceLimits & {
      z: Float64Array;
      /** Only the points that it marks are used. */
      chosen?: Uint8Array;
      /** Distances that differ by no more are equal. */
      epsilon: number;
      atX: Float64Array;
      atY: Float64Array;
      wanted?: Uint8Array;
      values: Float64Array;
    }
>("tinSurface");
