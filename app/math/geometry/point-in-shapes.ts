// Which shapes hold a point, for millions of points. A point on an edge, a hole's too, is inside.
import type { Extent, Point } from "../../contract/data.ts";
import type { Rings } from "../../contract/geometry.ts";
import { boundsOf, EPSILON } from "../grid/grid.ts";
import { emptyExtent, extendExtent } from "./geometry.ts";
import { binner, polygonLocator } from "./polygon-locator.ts";

/** Polygons are lists of rings, closed or not, and are filled by the even-odd rule. */
export type Area =
  { polygons: readonly Rings[] } | { centre: Point; radius: number } | { extent: Extent };

interface Part {
  /** The place of its area in the list. */
  area: number;
  bounds: Extent;
  /** Is asked only about points within the bounds. */
  holds(x: number, y: number): boolean;
}

function partsOf(shape: Area, area: number, epsilon: number): Part[] {
  const widened = ([west, south, east, north]: Extent, by = epsilon): Extent => [
    west - by,
    south - by,
    east + by,
    north + by,
  ];
  if ("extent" in shape) return [{ area, bounds: widened(shape.extent), holds: () => true }];
  if ("centre" in shape) {
    const [cx, cy] = shape.centre;
    const reach = shape.radius + epsilon;
    const holds = (x: number, y: number) => (x - cx) ** 2 + (y - cy) ** 2 <= reach ** 2;
    return [{ area, bounds: widened([cx, cy, cx, cy], reach), holds }];
  }
  return shape.polygons
    .filter((rings) => rings.some((ring) => ring.length > 0))
    .map((rings) => {
      const bounds = extendExtent(emptyExtent(), { type: "Polygon", coordinates: rings });
      const locate = polygonLocator(rings, bounds, epsilon);
      return { area, bounds: widened(bounds), holds: (x, y) => locate(x, y) !== "outside" };
    });
}

function partHolds(part: Part, x: number, y: number): boolean {
  const { bounds } = part;
  return x >= bounds[0] && x <= bounds[2] && y >= bounds[1] && y <= bounds[3] && part.holds(x, y);
}

const MAX_BUCKETS_ACROSS = 128;

/** Areas filed in a coarse grid of buckets. */
export class AreaIndex {
  /** Around all the areas. */
  readonly bounds: Extent;
  private readonly partsNear: (x: number, y: number) => Part[];

  constructor(areas: readonly Area[], epsilon = EPSILON) {
    const parts = areas.flatMap((area, index) => partsOf(area, index, epsilon));
    this.bounds = boundsOf(
      parts.flatMap(({ bounds }) => [bounds[0], bounds[2]]),
      parts.flatMap(({ bounds }) => [bounds[1], bounds[3]]),
    );
    const across = Math.min(MAX_BUCKETS_ACROSS, Math.ceil(2 * Math.sqrt(parts.length)) || 1);
    const columnOf = binner(this.bounds[0], this.bounds[2], across);
    const rowOf = binner(this.bounds[1], this.bounds[3], across);
    const buckets = Array.from({ length: across * across }, (): Part[] => []);
    for (const part of parts) {
      const [west, south, east, north] = part.bounds;
      for (let row = rowOf(south); row <= rowOf(north); row++) {
        for (let column = columnOf(west); column <= columnOf(east); column++) {
          buckets[row * across + column].push(part);
        }
      }
    }
    this.partsNear = (x, y) => buckets[rowOf(y) * across + columnOf(x)] ?? [];
  }

  /** Whether any area holds the point. */
  holds(x: number, y: number): boolean {
    for (const part of this.partsNear(x, y)) if (partHolds(part, x, y)) return true;
    return false;
  }

  /** Visits each area that holds the point once, by its place in the list, in order. */
  forEachHolding(x: number, y: number, visit: (area: number) => void): void {
    let last = -1;
    const parts = this.partsNear(x, y);
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (part.area !== last && partHolds(part, x, y)) visit((last = part.area));
    }
  }
}
