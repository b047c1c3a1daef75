// Lengths and areas: in map units, or in a geographic CRS in metres on its ellipsoid (Karney 2013).
import geographiclib from "geographiclib-geodesic";
import type { Crs } from "../../contract/data.ts";
import type { Position, Rings } from "../../contract/geometry.ts";
import { signedArea } from "../../math/geometry/geometry.ts";
import { ellipsoidOf, isGeographic, unitOf } from "./crs.ts";

export class Ruler {
  readonly lengthUnit: string;
  readonly areaUnit: string;
  private readonly geodesic?: InstanceType<typeof geographiclib.Geodesic.Geodesic>;

  constructor(crs: Crs | null) {
    if (crs !== null && isGeographic(crs)) {
      const { semiMajorMetres, flattening } = ellipsoidOf(crs);
      this.geodesic = new geographiclib.Geodesic.Geodesic(semiMajorMetres, flattening);
    }
    this.lengthUnit = this.geodesic ? "m" : unitOf(crs);
    this.areaUnit = `${this.lengthUnit}²`;
  }

  distance(a: Position, b: Position): number {
    if (this.geodesic) return this.geodesic.Inverse(a[1], a[0], b[1], b[0]).s12!;
    return Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
  }

  /** In two dimensions. */
  length(line: Position[]): number {
    let length = 0;
    for (let i = 1; i < line.length; i++) length += this.distance(line[i - 1], line[i]);
    return length;
  }

  /** Less the holes. */
  area(rings: Rings): number {
    return rings.reduce((area, ring, i) => area + (i ? -1 : 1) * Math.abs(this.ringArea(ring)), 0);
  }

  private ringArea(ring: Position[]): number {
    if (!this.geodesic) return signedArea(ring);
    const polygon = this.geodesic.Polygon(false);
    for (const [longitude, latitude] of ring.slice(1)) polygon.AddPoint(latitude, longitude);
    return polygon.Compute(false, true).area!;
  }
}
