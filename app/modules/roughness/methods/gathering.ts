// Which points each moving window holds.
import type { Point } from "../../../contract/data.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { boundsOf, EPSILON, type Grid } from "../../../math/grid/grid.ts";
import { nodesAcross, type Shape, type Windows } from "./windows.ts";

export interface WindowRule {
  shape: Shape;
  halfWidth: number;
  minPoints: number;
  maxPoints?: number;
}

/** Like a cell, a square owns its west and north edges. */
function holds(circle: boolean, h: number, dx: number, dy: number): boolean {
  if (circle) return dx * dx + dy * dy <= (h + EPSILON) * (h + EPSILON);
  return dx >= -h - EPSILON && dx < h - EPSILON && dy > -h + EPSILON && dy <= h + EPSILON;
}

/** Counts are kept for runs of so many cells of a row, and only where there are points. */
const RUN_CELLS = 128;

/** Counts the points of every window of a grid, as the points stream by. */
export class WindowCounts {
  /** By row, and then by run. */
  private readonly rows: Uint32Array[][] = [];

  constructor(
    private readonly grid: Grid,
    private readonly rule: WindowRule,
  ) {}

  add(x: Float64Array, y: Float64Array): void {
    const { columns, rows, transform } = this.grid;
    const [left, size, , top] = transform;
    const [h, circle] = [this.rule.halfWidth, this.rule.shape === "circle"];
    const reach = (h + 2 * EPSILON) / size;
    for (let i = 0; i < x.length; i++) {
      const u = (x[i] - left) / size - 0.5;
      const v = (top - y[i]) / size - 0.5;
      const lastColumn = Math.min(columns - 1, u + reach);
      const lastRow = Math.min(rows - 1, v + reach);
      for (let row = Math.max(0, Math.ceil(v - reach)); row <= lastRow; row++) {
        const runs = (this.rows[row] ??= []);
        const dy = y[i] - (top - (row + 0.5) * size);
        for (let column = Math.max(0, Math.ceil(u - reach)); column <= lastColumn; column++) {
          if (!holds(circle, h, x[i] - (left + (column + 0.5) * size), dy)) continue;
          (runs[Math.floor(column / RUN_CELLS)] ??= new Uint32Array(RUN_CELLS))[
            column % RUN_CELLS
          ]++;
        }
      }
    }
  }

  /** The counts of the windows that have enough points. */
  kept(): number[] {
    return this.rows
      .flat()
      .flatMap((counts) => [...counts.filter((n) => n >= this.rule.minPoints)]);
  }
}

/** Points in the order of small square buckets, so that a window's are a few unbroken runs. */
export class FiledPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly ranks: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly origin: Point;
  private readonly size: number;
  private readonly columns: number;
  private readonly rows: number;

  constructor({ x, y, z }: Points, halfWidth: number) {
    const count = x.length;
    const [west, south, east, north] = count > 0 ? boundsOf(x, y) : [0, 0, 0, 0];
    const [width, height] = [east - west, north - south];
    const sparse = Math.max(Math.sqrt((width * height) / count), (width + height) / count);
    this.origin = [west, south];
    this.size = Math.max(halfWidth / 8, 2 * sparse || 0);
    this.columns = Math.floor(width / this.size) + 1;
    this.rows = Math.floor(height / this.size) + 1;

    const starts = (this.starts = new Uint32Array(this.columns * this.rows + 2));
    const bucketOf = (i: number) => this.rowAt(y[i]) * this.columns + this.columnAt(x[i]);
    for (let i = 0; i < count; i++) starts[bucketOf(i) + 2]++;
    for (let bucket = 2; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    [this.x, this.y, this.z] = [0, 1, 2].map(() => new Float64Array(count));
    this.ranks = new Uint32Array(count);
    for (let i = 0; i < count; i++) {
      const place = starts[bucketOf(i) + 1]++;
      this.x[place] = x[i];
      this.y[place] = y[i];
      this.z[place] = z[i];
      this.ranks[place] = i;
    }
  }

  private columnAt(x: number): number {
    return Math.floor((x - this.origin[0]) / this.size);
  }

  private rowAt(y: number): number {
    return Math.floor((y - this.origin[1]) / this.size);
  }

  /** Visits runs of points that hold all those within `reach` of a place, in x and in y. */
  forRunsNear([x, y]: Point, reach: number, visit: (start: number, end: number) => void): void {
    const first = Math.max(0, this.columnAt(x - reach));
    const end = Math.min(this.columns, this.columnAt(x + reach) + 1);
    const endRow = Math.min(this.rows, this.rowAt(y + reach) + 1);
    for (let row = Math.max(0, this.rowAt(y - reach)); first < end && row < endRow; row++) {
      visit(this.starts[row * this.columns + first], this.starts[row * this.columns + end]);
    }
  }
}

export interface GatheredWindow {
  centre: Point;
  halfWidth: number;
  /** It had more than `maxPoints`. */
  shrunk: boolean;
}

/** Collects the points of one window after another, to be analysed together. */
export class WindowBatch {
  gathered: GatheredWindow[] = [];
  private starts = [0];
  private length = 0;
  private nodes = 0;
  private x = new Float64Array();
  private y = new Float64Array();
  private z = new Float64Array();
  private ranks = new Uint32Array();

  constructor(
    private readonly points: FiledPoints,
    private readonly rule: WindowRule,
    private readonly resolution: number,
  ) {}

  /** The points and grid nodes that it holds. */
  get size(): number {
    return this.length + this.nodes;
  }

  /** Says whether the window had enough points to be kept. */
  add(centre: Point): boolean {
    const { halfWidth, minPoints, maxPoints = Infinity } = this.rule;
    const start = this.length;
    this.points.forRunsNear(centre, halfWidth + 2 * EPSILON, (first, end) => {
      this.takeRun(centre, first, end);
    });
    if (this.length - start < minPoints) {
      this.length = start;
      return false;
    }
    const shrunk = this.length - start > maxPoints;
    const own = shrunk ? this.keepNearest(start, maxPoints) : halfWidth;
    this.gathered.push({ centre, halfWidth: own, shrunk });
    this.starts.push(this.length);
    this.nodes += nodesAcross(2 * own, this.resolution) ** 2;
    return true;
  }

  /** Hands over the windows, whose arrays hold until the next is added, and starts afresh. */
  take(): { windows: Windows; gathered: GatheredWindow[] } {
    const { gathered, length, resolution } = this;
    const sides = Uint32Array.from(gathered, (one) => nodesAcross(2 * one.halfWidth, resolution));
    const [x, y, z] = [this.x, this.y, this.z].map((all) => all.subarray(0, length));
    const [ranks, starts] = [this.ranks.subarray(0, length), Uint32Array.from(this.starts)];
    [this.gathered, this.starts, this.length, this.nodes] = [[], [0], 0, 0];
    return {
      gathered,
      windows: { x, y, z, ranks, starts, columns: sides, rows: sides, resolution },
    };
  }

  private reserve(length: number): void {
    if (length <= this.x.length) return;
    const { x, y, z, ranks } = this;
    (this.x = new Float64Array(2 * length)).set(x);
    (this.y = new Float64Array(2 * length)).set(y);
    (this.z = new Float64Array(2 * length)).set(z);
    (this.ranks = new Uint32Array(2 * length)).set(ranks);
  }

  private takeRun([centreX, centreY]: Point, first: number, end: number): void {
    this.reserve(this.length + end - first);
    const { x, y, z, ranks, points } = this;
    const [h, circle] = [this.rule.halfWidth, this.rule.shape === "circle"];
    let { length } = this;
    for (let i = first; i < end; i++) {
      const dx = points.x[i] - centreX;
      const dy = points.y[i] - centreY;
      if (!holds(circle, h, dx, dy)) continue;
      x[length] = dx;
      y[length] = dy;
      z[length] = points.z[i];
      ranks[length++] = points.ranks[i];
    }
    this.length = length;
  }

  /** Cuts the last window down to its nearest points, and gives the distance of the last place. */
  private keepNearest(start: number, count: number): number {
    const { x, y, z, ranks } = this;
    const circle = this.rule.shape === "circle";
    const distances = x.subarray(start, this.length).map((dx, i) => {
      const dy = y[start + i];
      return circle ? Math.sqrt(dx * dx + dy * dy) : Math.max(Math.abs(dx), Math.abs(dy));
    });
    const sorted = distances.toSorted();
    const limit = sorted[count - 1];
    const isTied = (i: number) => Math.abs(distances[i] - limit) <= EPSILON;
    const tied = ranks.subarray(start, this.length).filter((_, i) => isTied(i));
    const nearer = sorted.findIndex((distance) => limit - distance <= EPSILON);
    const lastRank = tied.sort()[count - nearer - 1];
    this.length = start;
    distances.forEach((distance, i) => {
      if (isTied(i) ? ranks[start + i] > lastRank : distance > limit) return;
      for (const values of [x, y, z, ranks]) values[this.length] = values[start + i];
      this.length++;
    });
    return limit;
  }
}
