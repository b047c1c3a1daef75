// Which shapes hold a point, for millions of points. A point on an edge, a hole's too, is inside.
import type { Extent, Point } from "../../contract/data.ts";
import { boundsOf, EPSILON } from "../grid/grid.ts";

type Rings = readonly (readonly (readonly number[])[])[];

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

/** Equal intervals over a range. Positions beyond it fall in the first or last. */
function binner(low: number, high: number, count: number): (position: number) => number {
  const scale = high > low ? count / (high - low) : 0;
  return (position) => Math.max(0, Math.min(count - 1, Math.floor((position - low) * scale)));
}

export type Location = "inside" | "edge" | "outside";

/** So few edges are quicker to test than to file. */
const MOST_UNFILED_EDGES = 16;

/** Files edges, of four numbers each, in bands from south to north. Gives the band at a northing. */
function bandsOfEdges(edges: number[], [, south, , north]: Extent, epsilon: number) {
  // Fewer bands where the edges are tall, so that the index stays a few times their number.
  let climb = 0;
  for (let i = 0; i < edges.length; i += 4) climb += Math.abs(edges[i + 3] - edges[i + 1]);
  const count = Math.ceil(edges.length / Math.max(2, climb / (north - south) || 0));
  const bandOf = binner(south, north, count);
  const bands = Array.from({ length: count }, (): number[] => []);
  for (let i = 0; i < edges.length; i += 4) {
    const first = bandOf(Math.min(edges[i + 1], edges[i + 3]) - epsilon);
    const last = bandOf(Math.max(edges[i + 1], edges[i + 3]) + epsilon);
    for (let band = first; band <= last; band++) {
      bands[band].push(edges[i], edges[i + 1], edges[i + 2], edges[i + 3]);
    }
  }
  return (y: number) => bands[bandOf(y)];
}

/** A point meets only the few edges at its own northing. */
export function polygonLocator(rings: Rings, extent: Extent, epsilon: number) {
  const edges: number[] = [];
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i++) {
      const next = ring[(i + 1) % ring.length];
      edges.push(ring[i][0], ring[i][1], next[0], next[1]);
    }
  }
  const isFiled = edges.length > 4 * MOST_UNFILED_EDGES;
  return locatorAmong(isFiled ? bandsOfEdges(edges, extent, epsilon) : edges, epsilon);
}

function locatorAmong(edges: number[] | ((y: number) => number[]), epsilon: number) {
  return (x: number, y: number): Location => {
    const band = Array.isArray(edges) ? edges : edges(y);
    let inside = false;
    for (let i = 0; i < band.length; i += 4) {
      // The ends of the edge as seen from the point.
      const ax = band[i] - x;
      const ay = band[i + 1] - y;
      const bx = band[i + 2] - x;
      const by = band[i + 3] - y;
      if ((ay > epsilon && by > epsilon) || (ay < -epsilon && by < -epsilon)) continue;
      if (ax < -epsilon && bx < -epsilon) continue;
      const cross = ax * by - ay * bx;
      const beside = ax <= epsilon || bx <= epsilon;
      if (beside && cross ** 2 <= epsilon ** 2 * ((bx - ax) ** 2 + (by - ay) ** 2)) return "edge";
      if (ay > 0 !== by > 0 && cross > 0 === by > ay) inside = !inside;
    }
    return inside ? "inside" : "outside";
  };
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
      const vertices = rings.flat();
      const bounds = boundsOf(
        vertices.map(([x]) => x),
        vertices.map(([, y]) => y),
      );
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
    for (const part of this.partsNear(x, y)) {
      if (part.area !== last && partHolds(part, x, y)) visit((last = part.area));
    }
  }
}
