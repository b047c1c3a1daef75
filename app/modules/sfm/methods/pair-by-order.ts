// Pairs cameras with a track when nothing is known but the sequence of the photos. A coarse search
// finds which stretch of the track they cover. Iterated closest points (Besl and McKay 1992), kept
// in sequence, then refine the best few.
import type { Feedback } from "../../../common/feedback.ts";
import {
  distance,
  lengthsAlong,
  meanOf,
  rmsDistance,
  type Vector3,
} from "../../../math/geometry/space.ts";
import {
  applyHelmert,
  fitHelmert,
  PairSums,
  type Fit,
  type Helmert,
} from "../../../math/geometry/helmert.ts";
import type { TimedPosition } from "./pair-by-time.ts";
import { Route } from "./route.ts";
import { Segments } from "./segments-in-order.ts";

/** A registered camera. */
export interface Shot {
  /** In the list of all photos, registered or not. */
  place: number;
  position: Vector3;
}

export interface OrderRequest {
  /** By rising place. */
  shots: readonly Shot[];
  photoCount: number;
  /** The place of the photo that was taken first, if that is known. */
  firstPlace?: number;
  /** By rising time. */
  track: readonly TimedPosition[];
  isPlausible(helmert: Helmert): boolean;
}

export interface OrderPairing {
  /** Each shot's position on the track. */
  references: Vector3[];
  /** The shot with which the sequence begins. */
  first: number;
  misfit: number;
  /** Another pairing fits about as well, and puts the cameras elsewhere. */
  isAmbiguous: boolean;
}

const MOST_FIXES = 4000;
const MOST_COARSE_SHOTS = 200;
const LONGEST_STEPS = 3;
/** The stretch of track is searched in hundredths. */
const STRETCH = { parts: 100, shortest: 20, alike: 3 };
const KEPT_OF_EACH_SEARCH = 3;
const REFINED = 4;
const MOST_ROUNDS = 100;
const SETTLED_METRES = 0.001;

const rotated = <T>(list: readonly T[], first: number) => [
  ...list.slice(first),
  ...list.slice(0, first),
];

/** A photo counter can roll over, which leaves a leap in mid-list where the sequence begins. */
function startsOf({ shots, firstPlace }: OrderRequest): number[] {
  if (firstPlace !== undefined) {
    return [
      Math.max(
        0,
        shots.findIndex(({ place }) => place >= firstPlace),
      ),
    ];
  }
  const steps = shots.slice(1).map((shot, i) => ({
    to: i + 1,
    length: distance(shot.position, shots[i].position) / (shot.place - shots[i].place),
  }));
  const longest = steps.sort((a, b) => b.length - a.length).slice(0, LONGEST_STEPS);
  return [0, ...longest.map(({ to }) => to)];
}

/** The shots from one start, and how far through the flight each is taken to be, from 0 to 1. */
interface Sequence {
  first: number;
  positions: Vector3[];
  progress: number[];
  route: Route;
}

interface Candidate {
  sequence: Sequence;
  from: number;
  to: number;
  misfit: number;
}

function keyOf({ route }: Sequence, from: number, to: number, progress: number): number {
  const share = (from + (to - from) * progress) / STRETCH.parts;
  return Math.min(route.last, route.first + share * (route.last - route.first));
}

function coarseSearch(sequence: Sequence, middle: Vector3, request: OrderRequest): Candidate[] {
  const { positions, progress, route } = sequence;
  const count = Math.min(positions.length, MOST_COARSE_SHOTS);
  const sample = Array.from({ length: count }, (_, i) =>
    Math.round((i * (positions.length - 1)) / (count - 1)),
  );
  const sums = new PairSums(meanOf(positions), middle);
  const place: Vector3 = [NaN, NaN, NaN];
  function sumsFor(from: number, to: number): PairSums {
    sums.clear();
    for (const i of sample) {
      const key = keyOf(sequence, from, to, progress[i]);
      sums.add(positions[i], route.pointAt(key, route.segmentAt(key), place));
    }
    return sums;
  }

  const all: Candidate[] = [];
  for (let from = 0; from <= STRETCH.parts; from++) {
    for (let to = from + STRETCH.shortest; to <= STRETCH.parts; to++) {
      all.push({ sequence, from, to, misfit: sumsFor(from, to).misfit() });
    }
  }
  const kept: Candidate[] = [];
  for (const candidate of all.sort((a, b) => a.misfit - b.misfit)) {
    const { from, to } = candidate;
    const isAlike = (other: Candidate) =>
      Math.max(Math.abs(other.from - from), Math.abs(other.to - to)) <= STRETCH.alike;
    if (kept.some(isAlike) || !request.isPlausible(sumsFor(from, to).fit())) continue;
    if (kept.push(candidate) === KEPT_OF_EACH_SEARCH) break;
  }
  return kept;
}

/** Undefined if the model shrinks, as it does towards a stretch of track that it does not follow. */
function refine({ sequence, from, to }: Candidate, segments: Segments) {
  const { first, positions, progress, route } = sequence;
  const keys = progress.map((share) => keyOf(sequence, from, to, share));
  let chosen = keys.map((key) => route.segmentAt(key));
  let references = keys.map((key) => route.pointAt(key));
  let fit = fitHelmert(positions, references);
  const leastScale = fit.scale / 2;
  const placedBy = (helmert: Fit) => positions.map((position) => applyHelmert(helmert, position));
  let placed = placedBy(fit);
  for (let round = 0, moved = Infinity; round < MOST_ROUNDS && moved >= SETTLED_METRES; round++) {
    chosen = segments.assign(placed, chosen);
    references = placed.map((point, i) => segments.nearestOn(chosen[i], point));
    fit = fitHelmert(positions, references);
    if (!(fit.scale > leastScale)) return undefined;
    const before = placed;
    placed = placedBy(fit);
    moved = rmsDistance(before, placed);
  }
  return { first, fit, references: rotated(references, -first), placed: rotated(placed, -first) };
}

/** Undefined if no pairing holds. The track has at least two fixes. */
export function pairByOrder(request: OrderRequest, feedback: Feedback): OrderPairing | undefined {
  const { shots, photoCount, track } = request;
  const every = Math.ceil(track.length / MOST_FIXES);
  const fixes = track.filter((_, i) => i % every === 0 || i === track.length - 1);
  const vertices = fixes.map(({ position }) => position);
  const byTime = new Route(
    vertices,
    fixes.map(({ time }) => time),
  );
  const byLength = new Route(vertices, lengthsAlong(vertices));
  const asShares = (values: number[]) => values.map((value) => value / values[values.length - 1]);

  const sequences = startsOf(request).flatMap((first): Sequence[] => {
    const inOrder = rotated(shots, first);
    const positions = inOrder.map(({ position }) => position);
    const ticks = inOrder.map(
      ({ place }) => (place - shots[first].place + photoCount) % photoCount,
    );
    // The camera was set off either by a timer or by the distance flown.
    return [
      { first, positions, progress: asShares(ticks), route: byTime },
      { first, positions, progress: asShares(lengthsAlong(positions)), route: byLength },
    ];
  });
  const middle = meanOf(vertices);
  const candidates = sequences.flatMap((sequence, i) => {
    feedback.progress((0.5 * i) / sequences.length, "Finding the photos along the track");
    return coarseSearch(sequence, middle, request);
  });
  const segments = new Segments(vertices);
  const [winner, ...others] = candidates
    .sort((a, b) => a.misfit - b.misfit)
    .slice(0, REFINED)
    .flatMap((candidate, i) => {
      feedback.progress(0.5 + (0.5 * i) / REFINED);
      return refine(candidate, segments) ?? [];
    })
    .filter(({ fit }) => request.isPlausible(fit))
    .sort((a, b) => a.fit.misfit - b.fit.misfit);
  if (!winner) return undefined;

  const { first, references, placed, fit } = winner;
  const centre = meanOf(placed);
  const radius = rmsDistance(
    placed,
    placed.map(() => centre),
  );
  const isAmbiguous = others.some(
    (other) =>
      other.fit.misfit < 2 * fit.misfit + 1e-5 && rmsDistance(other.placed, placed) > radius / 10,
  );
  return { references, first, misfit: fit.misfit, isAmbiguous };
}
