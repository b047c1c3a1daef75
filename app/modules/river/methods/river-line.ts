// A line drawn downstream, and the coordinates that it gives: the station s along it, and the
// offset n from it, which is positive on the right, looking downstream.
import type { Point } from "../../../contract/data.ts";
import type { Position } from "../../../contract/geometry.ts";
import { EPSILON, type Grid, type Window } from "../../../math/grid/grid.ts";
import { SegmentTree } from "./segment-tree.ts";

export interface Place {
  station: number;
  offset: number;
}

/** Row by row, with NaN in both for a cell that is left out. */
export interface Places {
  stations: Float64Array;
  offsets: Float64Array;
}

/** The place at offset n is `centre` + n · `right`. */
export interface Section {
  centre: Point;
  right: Point;
}

/** A station this far past the end is still on the line. */
export const STATION_SLACK = 1e-6;
/** So many cells of a row are passed over at once where none of them can be in the corridor. */
const RUN = 32;

export class RiverLine {
  readonly length: number;
  /** The vertices, without repeats, and the station of each. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly vertexStations: Float64Array;
  /** Each segment's unit vector. */
  private readonly alongX: Float64Array;
  private readonly alongY: Float64Array;
  private readonly place: Place = { station: NaN, offset: NaN };
  private tree?: SegmentTree;

  /** It needs two different positions at least. */
  constructor(positions: readonly Position[]) {
    const kept = positions.filter(
      ([x, y], i) => i === 0 || x !== positions[i - 1][0] || y !== positions[i - 1][1],
    );
    if (kept.length < 2) throw new RangeError("A line needs two different positions.");
    const x = (this.x = Float64Array.from(kept, (position) => position[0]));
    const y = (this.y = Float64Array.from(kept, (position) => position[1]));
    this.vertexStations = new Float64Array(kept.length);
    this.alongX = new Float64Array(kept.length - 1);
    this.alongY = new Float64Array(kept.length - 1);
    for (let i = 0; i < kept.length - 1; i++) {
      const length = Math.hypot(x[i + 1] - x[i], y[i + 1] - y[i]);
      this.vertexStations[i + 1] = this.vertexStations[i] + length;
      this.alongX[i] = (x[i + 1] - x[i]) / length;
      this.alongY[i] = (y[i + 1] - y[i]) / length;
    }
    this.length = this.vertexStations[kept.length - 1];
  }

  get positions(): Point[] {
    return Array.from(this.x, (x, i) => [x, this.y[i]]);
  }

  /** Beyond an end, the end segment is prolonged. */
  pointAt(station: number): Point {
    const i = this.segmentAt(station);
    const along = station - this.vertexStations[i];
    return [this.x[i] + along * this.alongX[i], this.y[i] + along * this.alongY[i]];
  }

  /** 0, spacing, 2 · spacing, … up to the length. */
  stations(spacing: number): Float64Array {
    const count = Math.floor((this.length + STATION_SLACK) / spacing) + 1;
    return Float64Array.from({ length: count }, (_, i) => i * spacing);
  }

  /** Square to the chord over half the width, so that a kink in the line does not swing it. */
  section(station: number, width: number): Section {
    const clamped = (s: number) => Math.max(0, Math.min(this.length, s));
    const from = this.pointAt(clamped(station - width / 4));
    const to = this.pointAt(clamped(station + width / 4));
    const chord = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const i = this.segmentAt(station);
    const right: Point =
      chord > EPSILON
        ? [(to[1] - from[1]) / chord, (from[0] - to[0]) / chord]
        : [this.alongY[i], -this.alongX[i]];
    return { centre: this.pointAt(station), right };
  }

  /**
   * By the line's nearest point, and on a tie the least station. Where that is an end, both are
   * measured against the end segment prolonged. Both are NaN where |offset| > `greatestOffset`.
   * The returned object is valid until the next call.
   */
  locate(x: number, y: number, greatestOffset = Infinity): Readonly<Place> {
    this.find(x, y, greatestOffset + EPSILON, false);
    return this.place;
  }

  /** `locate` for the centres of a window's cells. The corridor goes on beyond the line's ends. */
  locateCells(
    { transform: t }: Pick<Grid, "transform">,
    { column, row, columns, rows }: Window,
    greatestOffset = Infinity,
  ): Places {
    const stations = new Float64Array(columns * rows).fill(NaN);
    const offsets = new Float64Array(columns * rows).fill(NaN);
    const limit = greatestOffset + EPSILON;
    const halfRun = (RUN / 2) * Math.hypot(t[1], t[4]);
    for (let j = 0; j < rows; j++) {
      const left = t[0] + (column + 0.5) * t[1] + (row + j + 0.5) * t[2];
      const top = t[3] + (column + 0.5) * t[4] + (row + j + 0.5) * t[5];
      for (let first = 0; first < columns; first += RUN) {
        const x = left + (first + RUN / 2) * t[1];
        const y = top + (first + RUN / 2) * t[4];
        const isFar =
          limit < Infinity &&
          !this.isOffAnEnd(x, y, limit, halfRun) &&
          !this.segments.search(x, y, limit + halfRun, true);
        if (isFar) continue;
        for (let i = first; i < Math.min(first + RUN, columns); i++) {
          this.find(left + i * t[1], top + i * t[4], limit, true);
          stations[j * columns + i] = this.place.station;
          offsets[j * columns + i] = this.place.offset;
        }
      }
    }
    return { stations, offsets };
  }

  private get segments(): SegmentTree {
    return (this.tree ??= new SegmentTree(this.x, this.y));
  }

  private segmentAt(station: number): number {
    let low = 0;
    let high = this.x.length - 2;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.vertexStations[middle] <= station) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** How far a position lies downstream of a segment's start, and to the right of the segment. */
  private along(i: number, x: number, y: number): number {
    return (x - this.x[i]) * this.alongX[i] + (y - this.y[i]) * this.alongY[i];
  }

  private across(i: number, x: number, y: number): number {
    return (x - this.x[i]) * this.alongY[i] - (y - this.y[i]) * this.alongX[i];
  }

  /** Whether a position is within `margin` of the corridor's continuation past either end. */
  private isOffAnEnd(x: number, y: number, limit: number, margin: number): boolean {
    const last = this.x.length - 2;
    return (
      (this.along(0, x, y) <= margin && Math.abs(this.across(0, x, y)) <= limit + margin) ||
      (this.vertexStations[last] + this.along(last, x, y) >= this.length - margin &&
        Math.abs(this.across(last, x, y)) <= limit + margin)
    );
  }

  private find(x: number, y: number, limit: number, isNearLast: boolean): void {
    const { place, segments } = this;
    place.station = place.offset = NaN;
    const reach = limit < Infinity && this.isOffAnEnd(x, y, limit, 0) ? Infinity : limit;
    if (!segments.search(x, y, reach, isNearLast)) return;
    const { segment, share, distance } = segments;
    const vertex = share === 0 ? segment : share === 1 ? segment + 1 : -1;
    let station: number;
    let offset: number;
    if (vertex > 0 && vertex < this.x.length - 1) {
      // Off a sharp corner, one of its two segments alone may give the wrong side.
      const side = this.across(vertex - 1, x, y) + this.across(vertex, x, y);
      station = this.vertexStations[vertex];
      offset = side < 0 ? -distance : distance;
    } else {
      station = this.vertexStations[segment] + this.along(segment, x, y);
      offset = this.across(segment, x, y);
    }
    if (Math.abs(offset) > limit) return;
    place.station = station;
    place.offset = offset;
  }
}
