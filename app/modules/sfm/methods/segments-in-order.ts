// Gives each of a sequence of points a segment of a line, such that the segments' numbers never
// fall and the sum of squared distances is least. This is dynamic programming:
//
//   cost(i, j) = distance²(i, j) + the least cost(i - 1, k) for k ≤ j
//
// That least cost is a falling staircase in j, so only its steps are kept. A run of segments that
// is too far away to make a step is passed over, and so is all that costs more than a known answer.
import {
  distance,
  meanOf,
  minus,
  plus,
  scaled,
  type Vector3,
} from "../../../math/geometry/space.ts";

const RUN_SEGMENTS = 24;

export class Segments {
  readonly count: number;
  /** For each: its start, its vector, and one over its squared length or 0. */
  private readonly table: Float64Array;
  /** The ball around each run: its centre and radius. */
  private readonly balls: Float64Array;
  /** The steps of all staircases: the segment of each, and the step of the point before. */
  private steps = new Int32Array(2 ** 16);

  constructor(private readonly vertices: readonly Vector3[]) {
    this.count = vertices.length - 1;
    this.table = Float64Array.from(
      vertices.slice(1).flatMap((end, i) => {
        const length = distance(end, vertices[i]);
        return [...vertices[i], ...minus(end, vertices[i]), length > 1e-9 ? length ** -2 : 0];
      }),
    );
    const balls: number[] = [];
    for (let first = 0; first < this.count; first += RUN_SEGMENTS) {
      const run = vertices.slice(first, first + RUN_SEGMENTS + 1);
      const centre = meanOf(run);
      balls.push(...centre, Math.max(...run.map((vertex) => distance(vertex, centre))) + 1e-6);
    }
    this.balls = Float64Array.from(balls);
  }

  /** How far along a segment its nearest point lies, for a point given from the segment's start. */
  private shareOf(at: number, dx: number, dy: number, dz: number): number {
    const { table } = this;
    const share = (dx * table[at + 3] + dy * table[at + 4] + dz * table[at + 5]) * table[at + 6];
    return share < 0 ? 0 : share > 1 ? 1 : share;
  }

  nearestOn(segment: number, point: Vector3): Vector3 {
    const start = this.vertices[segment];
    const share = this.shareOf(7 * segment, ...minus(point, start));
    return plus(start, scaled(minus(this.vertices[segment + 1], start), share));
  }

  private squaredDistance(segment: number, x: number, y: number, z: number): number {
    const { table } = this;
    const at = 7 * segment;
    const dx = x - table[at];
    const dy = y - table[at + 1];
    const dz = z - table[at + 2];
    const share = this.shareOf(at, dx, dy, dz);
    const ex = dx - share * table[at + 3];
    const ey = dy - share * table[at + 4];
    const ez = dz - share * table[at + 5];
    return ex * ex + ey * ey + ez * ez;
  }

  /** `known` is any answer whose numbers never fall. The better it is, the less is searched. */
  assign(points: readonly Vector3[], known: readonly number[]): number[] {
    const { balls, count } = this;
    const knownCost = points.reduce(
      (sum, point, i) => sum + this.squaredDistance(known[i], ...point),
      0,
    );
    const limit = knownCost * (1 + 1e-9) + 1e-9;
    if (!Number.isFinite(limit)) return [...known];
    let [costs, earlierCosts] = [new Float64Array(count), new Float64Array(count)];
    // Before the first point there is one step, of no cost, at the first segment.
    let [earlierStart, start] = [0, 1];
    this.steps[0] = 0;
    for (const [x, y, z] of points) {
      const steps = this.withRoomFor(start + count);
      let end = start;
      let least = limit;
      let earlier = earlierStart;
      const firstSegment = steps[2 * earlierStart];
      for (let run = Math.floor(firstSegment / RUN_SEGMENTS); 4 * run < balls.length; run++) {
        const stop = Math.min(count, (run + 1) * RUN_SEGMENTS);
        let lastEarlier = earlier;
        while (lastEarlier + 1 < start && steps[2 * lastEarlier + 2] < stop) lastEarlier++;
        const dx = x - balls[4 * run];
        const dy = y - balls[4 * run + 1];
        const dz = z - balls[4 * run + 2];
        const gap = Math.max(0, Math.sqrt(dx * dx + dy * dy + dz * dz) - balls[4 * run + 3]);
        if (gap * gap + earlierCosts[lastEarlier - earlierStart] < least) {
          for (
            let segment = Math.max(firstSegment, run * RUN_SEGMENTS);
            segment < stop;
            segment++
          ) {
            if (earlier < lastEarlier && steps[2 * earlier + 2] <= segment) earlier++;
            const cost =
              earlierCosts[earlier - earlierStart] + this.squaredDistance(segment, x, y, z);
            if (cost >= least) continue;
            costs[end - start] = least = cost;
            steps[2 * end] = segment;
            steps[2 * end++ + 1] = earlier;
          }
        }
        earlier = lastEarlier;
      }
      [costs, earlierCosts, earlierStart, start] = [earlierCosts, costs, start, end];
    }
    const chosen = new Array<number>(points.length);
    for (
      let i = points.length - 1, step = start - 1;
      i >= 0;
      i--, step = this.steps[2 * step + 1]
    ) {
      chosen[i] = this.steps[2 * step];
    }
    return chosen;
  }

  private withRoomFor(stepCount: number): Int32Array {
    if (this.steps.length < 2 * stepCount) {
      const larger = new Int32Array(4 * stepCount);
      larger.set(this.steps);
      this.steps = larger;
    }
    return this.steps;
  }
}
