// Where a point lies with respect to one polygon, in a time that hardly grows with its vertices.
import type { Extent } from "../../contract/data.ts";
import type { Rings } from "../../contract/geometry.ts";

export type Location = "inside" | "edge" | "outside";

/** Equal intervals over a range. Positions beyond it fall in the first or last. */
export function binner(low: number, high: number, count: number): (position: number) => number {
  const scale = high > low ? count / (high - low) : 0;
  return (position) => Math.max(0, Math.min(count - 1, Math.floor((position - low) * scale)));
}

interface Edges {
  /** The x and y of each vertex, with each ring's first one again at its end. */
  xy: Float64Array;
  /** Where each edge's four numbers start. */
  starts: Uint32Array;
}

function edgesOf(rings: Rings): Edges {
  const count = rings.reduce((sum, ring) => sum + ring.length, 0);
  const xy = new Float64Array(2 * (count + rings.length));
  const starts = new Uint32Array(count);
  let at = 0;
  let edge = 0;
  for (const ring of rings) {
    if (ring.length === 0) continue;
    for (let i = 0; i < ring.length; i++) {
      starts[edge++] = at;
      xy[at++] = ring[i][0];
      xy[at++] = ring[i][1];
    }
    xy[at++] = ring[0][0];
    xy[at++] = ring[0][1];
  }
  return { xy, starts };
}

const ON_EDGE = 2;
const LOCATIONS = ["outside", "inside", "edge"] as const;

/** 1 if a ray from the point to the east crosses the edge, 0 if not, or `ON_EDGE`. */
function crossing(xy: Float64Array, at: number, x: number, y: number, epsilon: number): number {
  // The ends of the edge as seen from the point.
  const ay = xy[at + 1] - y;
  const by = xy[at + 3] - y;
  if ((ay > epsilon && by > epsilon) || (ay < -epsilon && by < -epsilon)) return 0;
  const ax = xy[at] - x;
  const bx = xy[at + 2] - x;
  if (ax < -epsilon && bx < -epsilon) return 0;
  const cross = ax * by - ay * bx;
  const beside = ax <= epsilon || bx <= epsilon;
  if (beside && cross ** 2 <= epsilon ** 2 * ((bx - ax) ** 2 + (by - ay) ** 2)) return ON_EDGE;
  return ay > 0 !== by > 0 && cross > 0 === by > ay ? 1 : 0;
}

/** So few edges are quicker to test than to file. */
const MOST_UNFILED_EDGES = 16;
const CELLS_PER_EDGE = 8;
const MOST_CELLS = 2 ** 20;
/** Cells grow until an edge is filed in no more than about this many. */
const ENTRIES_PER_EDGE = 4;
const ENTRIES_ALWAYS_ALLOWED = 1024;

/** Cells have the proportions of the mean edge, and are larger where the edges are long. */
function gridSizeFor({ xy, starts }: Edges, [west, south, east, north]: Extent, epsilon: number) {
  // Sums over the edges of their boxes' sides and areas, as shares of the extent's.
  let run = 0;
  let climb = 0;
  let area = 0;
  for (let edge = 0; edge < starts.length; edge++) {
    const at = starts[edge];
    const across = Math.min(1, (Math.abs(xy[at + 2] - xy[at]) + 2 * epsilon) / (east - west));
    const up = Math.min(1, (Math.abs(xy[at + 3] - xy[at + 1]) + 2 * epsilon) / (north - south));
    run += across;
    climb += up;
    area += across * up;
  }
  const allowed = ENTRIES_PER_EDGE * starts.length + ENTRIES_ALWAYS_ALLOWED;
  for (let cells = Math.min(MOST_CELLS, CELLS_PER_EDGE * starts.length); cells > 1; cells /= 2) {
    const columns = Math.ceil(Math.min(cells, Math.sqrt((cells * climb) / run)));
    const rows = Math.ceil(cells / columns);
    const entries = starts.length + columns * run + rows * climb + columns * rows * area;
    if (entries <= allowed) return [columns, rows];
  }
  return [1, 1];
}

/**
 * Edges filed in the cells that their boxes meet. A cell with none is wholly inside or outside, so
 * a ray need only be followed as far as the first such cell.
 */
class EdgeGrid {
  private readonly xy: Float64Array;
  private readonly columns: number;
  private readonly columnOf: (x: number) => number;
  private readonly rowOf: (y: number) => number;
  /** Where each cell's entries start. */
  private readonly firsts: Uint32Array;
  /** An edge's start, which is even, plus 1 if the cell to the west has that edge too. */
  private readonly entries: Uint32Array;
  /** 1 for a cell that has no edges and is inside. */
  private readonly inside: Uint8Array;

  constructor(
    edges: Edges,
    extent: Extent,
    private readonly epsilon: number,
  ) {
    const [west, south, east, north] = extent;
    const [columns, rows] = gridSizeFor(edges, extent, epsilon);
    this.xy = edges.xy;
    this.columns = columns;
    this.columnOf = binner(west, east, columns);
    this.rowOf = binner(south, north, rows);

    const firsts = (this.firsts = new Uint32Array(columns * rows + 2));
    this.forEachEntry(edges, (cell) => firsts[cell + 2]++);
    for (let cell = 2; cell < firsts.length; cell++) firsts[cell] += firsts[cell - 1];
    const entries = (this.entries = new Uint32Array(firsts[firsts.length - 1]));
    this.forEachEntry(edges, (cell, entry) => (entries[firsts[cell + 1]++] = entry));

    // From the east, since each cell's ray ends in one further east.
    this.inside = new Uint8Array(columns * rows);
    for (let row = 0; row < rows; row++) {
      const y = south + ((row + 0.5) * (north - south)) / rows;
      for (let column = columns - 2; column >= 0; column--) {
        const cell = row * columns + column;
        if (firsts[cell] < firsts[cell + 1]) continue;
        const x = west + ((column + 0.5) * (east - west)) / columns;
        this.inside[cell] = this.follow(row, column + 1, x, y);
      }
    }
  }

  private forEachEntry({ xy, starts }: Edges, visit: (cell: number, entry: number) => void): void {
    const { columns, columnOf, rowOf, epsilon } = this;
    for (let edge = 0; edge < starts.length; edge++) {
      const at = starts[edge];
      const first = columnOf(Math.min(xy[at], xy[at + 2]) - epsilon);
      const last = columnOf(Math.max(xy[at], xy[at + 2]) + epsilon);
      const lastRow = rowOf(Math.max(xy[at + 1], xy[at + 3]) + epsilon);
      for (let row = rowOf(Math.min(xy[at + 1], xy[at + 3]) - epsilon); row <= lastRow; row++) {
        for (let column = first; column <= last; column++) {
          visit(row * columns + column, column > first ? at + 1 : at);
        }
      }
    }
  }

  private follow(row: number, column: number, x: number, y: number): number {
    const { xy, firsts, entries, columns, epsilon } = this;
    const start = row * columns + column;
    let inside = 0;
    for (let cell = start; cell < (row + 1) * columns; cell++) {
      const end = firsts[cell + 1];
      if (firsts[cell] === end) return inside ^ this.inside[cell];
      for (let i = firsts[cell]; i < end; i++) {
        if (cell > start && entries[i] & 1) continue;
        const found = crossing(xy, entries[i] & ~1, x, y, epsilon);
        if (found === ON_EDGE) return found;
        inside ^= found;
      }
    }
    return inside;
  }

  locate(x: number, y: number): Location {
    return LOCATIONS[this.follow(this.rowOf(y), this.columnOf(x), x, y)];
  }
}

/** By the even-odd rule. The rings may be closed or not, and must lie within `extent`. */
export function polygonLocator(
  rings: Rings,
  extent: Extent,
  epsilon: number,
): (x: number, y: number) => Location {
  const edges = edgesOf(rings);
  return edges.starts.length > MOST_UNFILED_EDGES
    ? locatorInGrid(new EdgeGrid(edges, extent, epsilon))
    : locatorAmong(edges, epsilon);
}

const locatorInGrid = (grid: EdgeGrid) => (x: number, y: number) => grid.locate(x, y);

function locatorAmong({ xy, starts }: Edges, epsilon: number) {
  return (x: number, y: number): Location => {
    let inside = 0;
    for (let i = 0; i < starts.length; i++) {
      const found = crossing(xy, starts[i], x, y, epsilon);
      if (found === ON_EDGE) return "edge";
      inside ^= found;
    }
    return LOCATIONS[inside];
  };
}
