// The height of a river along its line, and that height spread over the valley.
import { PointTree } from "../../../math/geometry/point-tree.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { cellCentre, type Grid, type Window } from "../../../math/grid/grid.ts";
import { countBelow } from "../../../math/search.ts";

/**
 * The never rising series that is nearest in absolute differences: isotonic median regression
 * (Robertson and Waltman 1968). Medians, unlike means, are not lifted by a bridge or a tree.
 */
export function fallingTrend(heights: Float64Array): Float64Array {
  // Each block's heights are kept in order, in the block's own part of this array.
  const sorted = heights.slice();
  const starts: number[] = [];
  const median = (from: number, to: number) =>
    (sorted[(from + to - 1) >> 1] + sorted[(from + to) >> 1]) / 2;
  for (let end = 1; end <= sorted.length; end++) {
    let start = end - 1;
    while (starts.length > 0 && median(start, end) > median(starts[starts.length - 1], start)) {
      const before = starts.pop()!;
      const later = sorted.slice(start, end);
      for (let i = start - 1, j = later.length - 1; j >= 0;) {
        const to = i + j + 1;
        sorted[to] = i >= before && sorted[i] > later[j] ? sorted[i--] : later[j--];
      }
      start = before;
    }
    starts.push(start);
  }
  const trend = new Float64Array(heights.length);
  starts.forEach((start, i) => {
    const end = starts[i + 1] ?? trend.length;
    trend.fill(median(start, end), start, end);
  });
  return trend;
}

/** Linear between the stations, and constant beyond them. */
export function trendAt(stations: Float64Array, trend: Float64Array, station: number): number {
  const next = countBelow(stations, station);
  if (next === 0 || next === stations.length) return trend[Math.max(0, next - 1)];
  const share = (station - stations[next - 1]) / (stations[next] - stations[next - 1]);
  return trend[next - 1] + share * (trend[next] - trend[next - 1]);
}

/** A block of cells is halved until it has no more than so many. */
const BLOCK_CELLS = 128;

/**
 * The mean of the nearest stations, weighted by distance^-power (Shepard 1968).
 *
 * Neighbouring cells have nearly the same nearest stations. So each block of cells narrows down the
 * candidates, and from cell to cell a few are exchanged. That is many times faster than a search.
 */
export class StationSpreader {
  private readonly count: number;
  private readonly tree: PointTree;
  /** The present block's candidates, of which the first `count` are the nearest. */
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly z: Float64Array;
  private candidates = 0;

  constructor(
    private readonly stations: Points,
    neighbours: number,
    private readonly power: number,
  ) {
    this.count = Math.min(neighbours, stations.x.length);
    this.tree = new PointTree(stations, { count: this.count });
    [this.x, this.y, this.z] = [stations.x.slice(), stations.y.slice(), stations.z.slice()];
  }

  /** For the cells of a window of an upright grid that are not NaN in `wanted`. */
  spread({ transform: t }: Grid, window: Window, wanted: Float64Array): Float64Array {
    const values = new Float64Array(wanted.length).fill(NaN);
    const [left, top] = cellCentre(t, window.column, window.row);
    const fill = (column: number, row: number, columns: number, rows: number, among: number) => {
      const x = left + (column + (columns - 1) / 2) * t[1];
      const y = top + (row + (rows - 1) / 2) * t[5];
      const diagonal = Math.hypot((columns - 1) * t[1], (rows - 1) * t[5]);
      let isNarrowed = false;
      if (columns * rows > BLOCK_CELLS) {
        const kept = this.moveForward(x, y, this.reachAt(x, y) + diagonal, among);
        const [across, down] = columns > rows ? [columns >> 1, 0] : [0, rows >> 1];
        fill(column, row, across || columns, down || rows, kept);
        fill(column + across, row + down, columns - across, rows - down, kept);
        return;
      }
      for (let j = 0; j < rows; j++) {
        for (let k = 0; k < columns; k++) {
          // To and fro, so that each cell lies beside the last.
          const i = column + (j % 2 ? columns - 1 - k : k);
          const cell = (row + j) * window.columns + i;
          if (Number.isNaN(wanted[cell])) continue;
          if (!isNarrowed) {
            const reach = this.reachAt(x, y);
            this.candidates = this.moveForward(x, y, reach + diagonal, among);
            this.moveForward(x, y, reach, this.candidates);
            isNarrowed = true;
          }
          values[cell] = this.meanAt(left + i * t[1], top + (row + j) * t[5]);
        }
      }
    };
    fill(0, 0, window.columns, window.rows, this.stations.x.length);
    return values;
  }

  /** The distance to the furthest of the nearest stations. */
  private reachAt(x: number, y: number): number {
    return Math.sqrt(this.tree.squares[this.tree.search(x, y) - 1]);
  }

  /** Of the first `among` stations, moves those within a radius to the front, and counts them. */
  private moveForward(x: number, y: number, radius: number, among: number): number {
    const limit = (radius + 1e-6) ** 2;
    let kept = 0;
    for (let i = 0; i < among; i++) {
      if ((this.x[i] - x) ** 2 + (this.y[i] - y) ** 2 <= limit) this.exchange(i, kept++);
    }
    return kept;
  }

  private exchange(i: number, j: number): void {
    const { x, y, z } = this;
    const keptX = x[i];
    const keptY = y[i];
    const keptZ = z[i];
    x[i] = x[j];
    y[i] = y[j];
    z[i] = z[j];
    x[j] = keptX;
    y[j] = keptY;
    z[j] = keptZ;
  }

  private meanAt(atX: number, atY: number): number {
    const { x, y, z, count, candidates } = this;
    for (;;) {
      let furthest = 0;
      let greatest = 0;
      let sum = 0;
      let total = 0;
      for (let i = 0; i < count; i++) {
        const dx = x[i] - atX;
        const dy = y[i] - atY;
        const square = dx * dx + dy * dy;
        if (square > greatest) {
          greatest = square;
          furthest = i;
        }
        const weight = 1 / square;
        sum += weight * z[i];
        total += weight;
      }
      let nearer = -1;
      for (let i = count; i < candidates; i++) {
        const dx = x[i] - atX;
        const dy = y[i] - atY;
        const square = dx * dx + dy * dy;
        if (square < greatest) {
          greatest = square;
          nearer = i;
        }
      }
      if (nearer >= 0) this.exchange(furthest, nearer);
      else return this.power === 2 && total < Infinity ? sum / total : this.anyMeanAt(atX, atY);
    }
  }

  /** For any power, and on a station. Weights are taken against the nearest's, so none overflows. */
  private anyMeanAt(atX: number, atY: number): number {
    const { x, y, z, count } = this;
    let least = Infinity;
    for (let i = 0; i < count; i++) {
      const square = (x[i] - atX) ** 2 + (y[i] - atY) ** 2;
      if (square === 0) return z[i];
      least = Math.min(least, square);
    }
    let sum = 0;
    let total = 0;
    for (let i = 0; i < count; i++) {
      const ratio = least / ((x[i] - atX) ** 2 + (y[i] - atY) ** 2);
      const weight = this.power === 1 ? Math.sqrt(ratio) : ratio ** (this.power / 2);
      sum += weight * z[i];
      total += weight;
    }
    return sum / total;
  }
}
