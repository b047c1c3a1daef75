// Contours by marching squares between cell centres. Each place where a level crosses the stretch
// between two centres is stored once, and each square links its crossings in pairs.
import type { Point } from "../../contract/data.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { cellCentre, stripsOf, type Grid, type Window } from "./grid.ts";
import { countBelow } from "../search.ts";

function doubled<Values extends Float64Array | Int32Array>(values: Values): Values {
  const larger = new (values.constructor as new (length: number) => Values)(2 * values.length);
  larger.set(values);
  return larger;
}

/** In flat arrays, since objects would cost far more. */
class Crossings {
  /** Two numbers for each: its column and row. */
  private places = new Float64Array(2 ** 15);
  /** Two numbers for each: its level, and the next crossing of its line or -1. */
  private links = new Int32Array(2 ** 15);
  private count = 0;

  constructor(private readonly heights: Float64Array) {}

  /**
   * Adds those of the levels from `low` up to `high` on the stretch from a centre to the next one
   * east or south. Gives the number that, plus a level's, is that of its crossing.
   */
  add(
    column: number,
    row: number,
    east: boolean,
    from: number,
    to: number,
    low: number,
    high: number,
  ): number {
    for (let level = low; level < high; level++) {
      const at = 2 * this.count++;
      if (at === this.places.length) this.grow();
      const share = (this.heights[level] - from) / (to - from);
      this.places[at] = east ? column + share : column;
      this.places[at + 1] = east ? row : row + share;
      this.links[at] = level;
      this.links[at + 1] = -1;
    }
    return this.count - high;
  }

  private grow(): void {
    this.places = doubled(this.places);
    this.links = doubled(this.links);
  }

  link(from: number, to: number): void {
    this.links[2 * from + 1] = to;
  }

  /** For each level, where its lines start: first the open ones, and then the rings. */
  starts(): number[][] {
    const { links, count } = this;
    const starts = Array.from(this.heights, (): number[] => []);
    const [follows, seen] = [new Uint8Array(count), new Uint8Array(count)];
    for (let i = 0; i < count; i++) if (links[2 * i + 1] >= 0) follows[links[2 * i + 1]] = 1;
    for (let rings = 0; rings <= 1; rings++) {
      for (let first = 0; first < count; first++) {
        if (seen[first] || follows[first] !== rings) continue;
        markLine(links, seen, first);
        starts[links[2 * first]].push(first);
      }
    }
    return starts;
  }

  lineFrom(first: number, { transform }: Grid): Point[] {
    const { places, links } = this;
    let at = 2 * first;
    const line = [cellCentre(transform, places[at], places[at + 1])];
    while (links[at + 1] >= 0) {
      const next = 2 * links[at + 1];
      // A centre that lies exactly on the level gives steps of no length.
      if (places[next] !== places[at] || places[next + 1] !== places[at + 1]) {
        line.push(cellCentre(transform, places[next], places[next + 1]));
      }
      if (next === 2 * first) break;
      at = next;
    }
    return line;
  }
}

function markLine(links: Int32Array, seen: Uint8Array, first: number): void {
  for (let i = first; i >= 0 && !seen[i]; i = links[2 * i + 1]) seen[i] = 1;
}

/** How many of the heights each value reaches, or -1. It is mostly as many as the one before does. */
function levelsReached(z: Float64Array, heights: readonly number[]): Int32Array {
  const limits = Float64Array.of(-Infinity, ...heights, Infinity);
  const reached = new Int32Array(z.length);
  for (let i = 0, count = 0; i < z.length; i++) {
    if (z[i] < limits[count] || z[i] >= limits[count + 1]) {
      count = countBelow(heights, z[i]);
      if (limits[count + 1] === z[i]) count++;
    }
    reached[i] = Number.isNaN(z[i]) ? -1 : count;
  }
  return reached;
}

class Tracer {
  readonly crossings: Crossings;
  /** What `Crossings.add` gave for each stretch: along the two latest rows, and between them. */
  private upper: Int32Array;
  private lower: Int32Array;
  private readonly between: Int32Array;
  /** Of one square, clockwise from the upper left corner and from the top side. */
  private readonly corners = new Int32Array(4);
  private readonly sides = new Int32Array(4);

  constructor(
    private readonly columns: number,
    private readonly heights: readonly number[],
  ) {
    this.crossings = new Crossings(Float64Array.from(heights));
    [this.upper, this.lower, this.between] = [0, 1, 2].map(() => new Int32Array(columns));
  }

  /** The crossings on the stretches from each centre of a row, which begins at `start`. */
  private cross(
    into: Int32Array,
    z: Float64Array,
    reached: Int32Array,
    start: number,
    row: number,
    east: boolean,
  ): void {
    const [step, end] = east ? [1, this.columns - 1] : [this.columns, this.columns];
    for (let column = 0, i = start; column < end; column++, i++) {
      const a = reached[i];
      const b = reached[i + step];
      if (a === b || a < 0 || b < 0) continue;
      into[column] = this.crossings.add(
        column,
        row,
        east,
        z[i],
        z[i + step],
        Math.min(a, b),
        Math.max(a, b),
      );
    }
  }

  /** Takes the row that begins at `start`. The one above it lies just before. */
  addRow(z: Float64Array, reached: Int32Array, start: number, row: number): void {
    [this.upper, this.lower] = [this.lower, this.upper];
    const { columns, upper, lower, between, corners, sides } = this;
    this.cross(lower, z, reached, start, row, true);
    this.cross(between, z, reached, start - columns, row - 1, false);
    for (let column = 0, i = start - columns; column < columns - 1; column++, i++) {
      const below = i + columns;
      const first = reached[i];
      if (first === reached[i + 1] && first === reached[below] && first === reached[below + 1])
        continue;
      corners[0] = first;
      corners[1] = reached[i + 1];
      corners[2] = reached[below + 1];
      corners[3] = reached[below];
      sides[0] = upper[column];
      sides[1] = between[column + 1];
      sides[2] = lower[column];
      sides[3] = between[column];
      this.linkSquare((z[i] + z[i + 1] + z[below + 1] + z[below]) / 4);
    }
  }

  /** All lines run with the higher ground on the same hand. */
  private linkSquare(mean: number): void {
    const { corners, sides, heights, crossings } = this;
    if (Math.min(corners[0], corners[1], corners[2], corners[3]) < 0) return;
    for (let entry = 0; entry < 4; entry++) {
      for (let level = corners[entry]; level < corners[(entry + 1) & 3]; level++) {
        // In a saddle, the mean of the corners decides whether the high or the low ground is joined.
        const turn = mean >= heights[level] ? 3 : 1;
        let exit = (entry + turn) & 3;
        while (corners[exit] <= level || corners[(exit + 1) & 3] > level) exit = (exit + turn) & 3;
        crossings.link(sides[entry] + level, sides[exit] + level);
      }
    }
  }
}

/** The lines of each height, to be read once. The heights must rise. Lines stop at no-data. */
export function traceContours(
  { grid, read }: { grid: Grid; read(window: Window): Float64Array },
  heights: readonly number[],
  feedback: Feedback = silent,
): Iterable<Point[]>[] {
  const tracer = new Tracer(grid.columns, heights);
  for (const strip of stripsOf(grid)) {
    const z = read({ ...strip, row: strip.row - 1, rows: strip.rows + 1 });
    const reached = levelsReached(z, heights);
    for (let i = 0; i < strip.rows; i++)
      tracer.addRow(z, reached, (i + 1) * grid.columns, strip.row + i);
    feedback.progress((strip.row + strip.rows) / grid.rows);
  }
  return tracer.crossings.starts().map(function* (starts) {
    for (const first of starts) {
      const line = tracer.crossings.lineFrom(first, grid);
      if (line.length > 1) yield line;
    }
  });
}
