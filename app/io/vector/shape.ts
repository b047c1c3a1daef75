// A valid geometry that is tested against many others. Points in polygons, and overlaps of convex
// polygons, are worked out here. All else goes to GEOS.
import type { Extent } from "../../contract/data.ts";
import type { Geometry, GeometryKind, Position } from "../../contract/geometry.ts";
import { clipConvex, convexRing } from "../../math/geometry/convex.ts";
import {
  emptyExtent,
  extendExtent,
  joinParts,
  KIND_OF_TYPE,
} from "../../math/geometry/geometry.ts";
import { partsOfKind, polygonsOf, positionsOf } from "../../math/geometry/geometry.ts";
import { polygonLocator, type Location } from "../../math/geometry/polygon-locator.ts";
import type { Gdal } from "../gdal.ts";
import { fromGdal, toGdal } from "./overlay.ts";
import { membersOf } from "./wkb.ts";

/** Between two convex rings that both have more, GEOS is quicker. */
const MOST_WINDOW_VERTICES = 16;

export class Shape {
  readonly extent: Extent;
  readonly kind: GeometryKind | "mixed";
  private readonly point?: Position;
  /** Those of a collection, which GEOS cannot test as a whole. */
  private readonly members?: Shape[];
  private converted?: Gdal.Geometry;
  private locator?: (x: number, y: number) => Location;
  private ring?: Position[] | null;

  constructor(readonly geometry: Geometry) {
    this.extent = extendExtent(emptyExtent(), geometry);
    this.kind = KIND_OF_TYPE[geometry.type];
    if (geometry.type === "Point") this.point = geometry.coordinates;
    if (this.kind === "mixed") this.members = membersOf(geometry).map((each) => new Shape(each));
  }

  intersects(other: Shape): boolean {
    if (this.members) return this.members.some((each) => each.intersects(other));
    if (other.members) return other.intersects(this);
    if (this.point && other.point) return this.distance(other) === 0;
    const location = this.locate(other) ?? other.locate(this);
    return location ? location !== "outside" : this.gdal.intersects(other.gdal);
  }

  /** A point on a polygon's edge is not within it. */
  within(other: Shape): boolean {
    if (this.members) return this.members.every((each) => each.within(other));
    if (other.members) return other.members.some((each) => this.within(each));
    const location = other.locate(this);
    return location ? location === "inside" : this.gdal.within(other.gdal);
  }

  distance(other: Shape): number {
    const [a, b] = [this.point, other.point];
    if (a && b) return Math.hypot(a[0] - b[0], a[1] - b[1]);
    return this.gdal.distance(other.gdal);
  }

  /** All that the two share, of any dimension. */
  shared(other: Shape): Geometry | null {
    if (!this.members && !other.members) return fromGdal(this.gdal.intersection(other.gdal));
    const parts =
      this.members?.map((each) => each.shared(other)) ??
      other.members!.map((each) => this.shared(each));
    return joinParts(parts.filter((part) => part !== null));
  }

  /** Its part in a polygon, of its own dimension. */
  inside(polygon: Shape): Geometry | null {
    if (this.kind === "mixed") return this.joined((each) => each.inside(polygon));
    if (this.point) return this.intersects(polygon) ? this.geometry : null;
    const [a, b] = [this.convex, polygon.convex];
    if (a && b && Math.min(a.length, b.length) <= MOST_WINDOW_VERTICES) {
      return a.length < b.length ? clipConvex(b, a) : clipConvex(a, b);
    }
    return partsOfKind(this.shared(polygon), this.kind);
  }

  /** Its part beyond a polygon. */
  outside(polygon: Shape): Geometry | null {
    if (this.kind === "mixed") return this.joined((each) => each.outside(polygon));
    if (this.point) return this.intersects(polygon) ? null : this.geometry;
    return partsOfKind(fromGdal(this.gdal.difference(polygon.gdal)), this.kind);
  }

  private joined(part: (member: Shape) => Geometry | null): Geometry | null {
    return joinParts(this.members!.map(part).filter((each) => each !== null));
  }

  /** Undefined unless this is a polygon and the other a point. */
  private locate({ point }: Shape): Location | undefined {
    if (!point || this.kind !== "polygon") return undefined;
    const { geometry } = this;
    this.locator ??= polygonLocator(
      geometry.type === "Polygon" ? geometry.coordinates : polygonsOf(geometry).flat(),
      this.extent,
      0,
    );
    return this.locator(point[0], point[1]);
  }

  private get hasZ(): boolean {
    return positionsOf(this.geometry).every((position) => position.length > 2);
  }

  private get gdal(): Gdal.Geometry {
    return (this.converted ??= toGdal(this.geometry, this.hasZ));
  }

  /** Heights are left to GEOS, which interpolates them. */
  private get convex(): Position[] | null {
    if (this.ring === undefined) this.ring = (!this.hasZ && convexRing(this.geometry)) || null;
    return this.ring;
  }
}
