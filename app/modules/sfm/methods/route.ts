import type { Vector3 } from "../../../math/geometry/space.ts";

/** A line through points, each with a key that never falls: a time, or a length along the line. */
export class Route {
  readonly first: number;
  readonly last: number;
  readonly keys: Float64Array;
  private readonly coordinates: Float64Array;
  /** For equal steps of the key, a segment at or before it. It spares searches a bisection. */
  private readonly index: Int32Array;
  private readonly stepsPerKey: number;

  /** There are at least two points. */
  constructor(points: readonly Vector3[], keys: readonly number[]) {
    this.keys = Float64Array.from(keys);
    this.coordinates = Float64Array.from(points.flat());
    [this.first, this.last] = [keys[0], keys[keys.length - 1]];
    this.index = new Int32Array(4 * keys.length + 1);
    this.stepsPerKey = this.last > this.first ? (4 * keys.length) / (this.last - this.first) : 0;
    for (let step = 0, segment = 0; step < this.index.length; step++) {
      while (segment < keys.length - 2 && this.stepOf(keys[segment + 1]) < step) segment++;
      this.index[step] = segment;
    }
  }

  private stepOf(key: number): number {
    return Math.floor((key - this.first) * this.stepsPerKey);
  }

  /** The last segment that starts at or before a key, which lies from `first` to `last`. */
  segmentAt(key: number): number {
    const { keys } = this;
    let segment = this.index[this.stepOf(key)];
    while (segment < keys.length - 2 && keys[segment + 1] <= key) segment++;
    return segment;
  }

  /** Linear within the key's segment. A search passes `into`, to make no garbage. */
  pointAt(key: number, segment = this.segmentAt(key), into: Vector3 = [NaN, NaN, NaN]): Vector3 {
    const { keys, coordinates } = this;
    const length = keys[segment + 1] - keys[segment];
    const share = length > 0 ? (key - keys[segment]) / length : 0;
    for (let axis = 0, at = 3 * segment; axis < 3; axis++, at++) {
      into[axis] = coordinates[at] + share * (coordinates[at + 3] - coordinates[at]);
    }
    return into;
  }
}
