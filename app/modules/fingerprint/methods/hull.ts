// The convex hull of millions of points in the unit square, which are not kept.
import type { Point } from "../../../contract/data.ts";
import { countBelow } from "../../../math/search.ts";

const STRIPS = 256;
const MAX_PENDING = 128;
/** A point this close to an edge lies on it. Bounded shares lie on edges but for rounding. */
const ON_EDGE = 1e-14;

/** Whether b lies to the right of the line from a to c, and not on it. */
function bulges(a: Point, bx: number, by: number, c: Point): boolean {
  const [dx, dy] = [c[0] - a[0], c[1] - a[1]];
  return (bx - a[0]) * dy - (by - a[1]) * dx > ON_EDGE * (Math.abs(dx) + Math.abs(dy));
}

/** One side of the hull of points that are sorted along it (Andrew 1979). */
function chainOf(sorted: Point[]): Point[] {
  const chain: Point[] = [];
  for (const point of sorted) {
    while (chain.length > 1 && !bulges(chain.at(-2)!, ...chain.at(-1)!, point)) chain.pop();
    chain.push(point);
  }
  return chain;
}

/** A side from left to right, as a function of x. */
class Side {
  private readonly xs: number[];

  constructor(private readonly points: Point[]) {
    this.xs = points.map(([x]) => x);
  }

  /** NaN beyond its ends. */
  at(x: number): number {
    const i = countBelow(this.xs, x);
    if (this.xs[i] === x) return this.points[i][1];
    if (i === 0 || i === this.xs.length) return NaN;
    const [from, to] = [this.points[i - 1], this.points[i]];
    return from[1] + ((to[1] - from[1]) * (x - from[0])) / (to[0] - from[0]);
  }
}

export class Hull {
  private corners: Point[] = [];
  private pending: Point[] = [];
  private lower = new Side([]);
  private upper = new Side([]);
  /** For each strip of x, a range of y that is inside the hull so far. It spares most points any more work. */
  private readonly floors = new Float64Array(STRIPS + 1).fill(NaN);
  private readonly ceilings = new Float64Array(STRIPS + 1).fill(NaN);

  add(x: number, y: number): void {
    const strip = (x * STRIPS) | 0;
    if (!(y >= this.floors[strip] && y <= this.ceilings[strip])) this.addUnlessInside(x, y);
  }

  private addUnlessInside(x: number, y: number): void {
    if (y >= this.lower.at(x) - ON_EDGE && y <= this.upper.at(x) + ON_EDGE) return;
    if (this.pending.push([x, y]) === MAX_PENDING) this.update();
  }

  /** Anticlockwise from the corner with the least x, and then the least y. */
  close(): Point[] {
    this.update();
    return this.corners;
  }

  private update(): void {
    const sorted = [...this.corners, ...this.pending].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const [lower, upper] = [chainOf(sorted), chainOf(sorted.toReversed())];
    this.pending = [];
    this.corners = [...lower.slice(0, -1), ...upper.slice(0, -1)];
    // Without its upright edge, if it has one, a side has one y for each x.
    const withoutUpright = (chain: Point[]) => chain.filter(([x], i) => x !== chain[i - 1]?.[0]);
    this.lower = new Side(withoutUpright(lower));
    this.upper = new Side(withoutUpright(upper).reverse());
    for (let strip = 0; strip < STRIPS; strip++) {
      const [left, right] = [strip / STRIPS, (strip + 1) / STRIPS];
      this.floors[strip] = Math.max(this.lower.at(left), this.lower.at(right));
      this.ceilings[strip] = Math.min(this.upper.at(left), this.upper.at(right));
    }
  }
}
