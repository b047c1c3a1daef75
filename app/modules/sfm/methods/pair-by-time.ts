// Pairs cameras with a track by the times of their photos, finding the offset between the clocks.
import type { Feedback } from "../../../common/feedback.ts";
import { meanOf, type Vector3 } from "../../../math/geometry/space.ts";
import { PairSums, type Helmert } from "../../../math/geometry/helmert.ts";
import { Route } from "./route.ts";

export interface TimedPosition {
  time: number;
  position: Vector3;
}

const COARSE_STEP_SECONDS = 0.5;
const FINE_STEP_SECONDS = 0.001;
const LEAST_PAIRS = 4;
const LEAST_SHARE = 0.8;
/** Dates are held to a fraction of a microsecond, so times this close are equal. */
const SLACK_SECONDS = 1e-6;

export class TimedTrack {
  readonly middle: Vector3;
  private readonly route: Route;

  /** There are at least two fixes. */
  constructor(
    fixes: readonly TimedPosition[],
    private readonly maxGapSeconds: number,
  ) {
    const sorted = fixes.toSorted((a, b) => a.time - b.time);
    const positions = sorted.map(({ position }) => position);
    this.route = new Route(
      positions,
      sorted.map(({ time }) => time),
    );
    this.middle = meanOf(positions);
  }

  /** Undefined outside the track, and in a gap. */
  positionAt(time: number, into?: Vector3): Vector3 | undefined {
    const { route } = this;
    if (!(time >= route.first - SLACK_SECONDS && time <= route.last + SLACK_SECONDS))
      return undefined;
    const within = Math.min(route.last, Math.max(route.first, time));
    const segment = route.segmentAt(within);
    const since = within - route.keys[segment];
    const until = route.keys[segment + 1] - within;
    const inGap =
      since + until > this.maxGapSeconds + SLACK_SECONDS && Math.min(since, until) > SLACK_SECONDS;
    return inGap ? undefined : route.pointAt(within, segment, into);
  }

  get start(): number {
    return this.route.first;
  }

  /** For a time that has no position: how long it is until the next fix. */
  waitFrom(time: number): number {
    const { route } = this;
    if (time > route.last) return Infinity;
    return (time < route.first ? route.first : route.keys[route.segmentAt(time) + 1]) - time;
  }
}

export interface ClockSearch {
  /** Track time less photo time. */
  offset: number;
  misfit: number;
}

/** Undefined if no offset pairs enough of the cameras in a way that `isPlausible`. */
export function findClockOffset(
  cameras: readonly TimedPosition[],
  track: TimedTrack,
  isPlausible: (helmert: Helmert) => boolean,
  feedback: Feedback,
): ClockSearch | undefined {
  const needed = Math.max(LEAST_PAIRS, Math.ceil(LEAST_SHARE * cameras.length - 1e-9));
  if (cameras.length < needed) return undefined;
  const sums = new PairSums(meanOf(cameras.map(({ position }) => position)), track.middle);
  const place: Vector3 = [NaN, NaN, NaN];
  let best: ClockSearch | undefined;

  /** Gives how much larger an offset has to be before it can pair enough cameras. */
  function attempt(offset: number): number {
    const waits: number[] = [];
    sums.clear();
    for (const { time, position } of cameras) {
      if (track.positionAt(time + offset, place)) sums.add(position, place);
      else waits.push(track.waitFrom(time + offset));
    }
    if (sums.count < needed) return Float64Array.from(waits).sort()[needed - sums.count - 1];
    const misfit = sums.misfit();
    if (misfit < (best?.misfit ?? Infinity) && isPlausible(sums.fit())) best = { offset, misfit };
    return 0;
  }

  // Leaping over what cannot pair keeps this quick for a log of many days, or a photo dated 1970.
  const first =
    track.start - cameras.reduce((latest, { time }) => Math.max(latest, time), -Infinity);
  feedback.progress(0, "Finding the offset between the clocks");
  for (let steps = 0; steps < 2 ** 52;) {
    const wait = attempt(first + steps * COARSE_STEP_SECONDS);
    steps += Math.max(1, Math.floor(wait / COARSE_STEP_SECONDS));
  }
  if (!best) return undefined;
  const { offset } = best;
  const reach = COARSE_STEP_SECONDS / FINE_STEP_SECONDS;
  for (let steps = -reach; steps <= reach; steps++) attempt(offset + steps * FINE_STEP_SECONDS);
  return best;
}
