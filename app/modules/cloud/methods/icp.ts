// Point-to-plane ICP: Chen and Medioni (1992), in the linear form of Low (2004).
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { newMatcher, type Pairs, type Points } from "../../../../native/cloud-distances.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted } from "../../../common/numbers.ts";
import { applyHelmert, helmertOf, type Helmert } from "../../../math/geometry/helmert.ts";
import { minus, norm, plus, product, scaled, times } from "../../../math/geometry/space.ts";
import type { Matrix3, Vector3 } from "../../../math/geometry/space.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { inlierRange, robustSpread } from "../../../math/statistics/robust.ts";

export interface IcpSettings {
  maxDistance: number;
  motion: "rigid" | "shift";
  neighbours: number;
  sigmas: number;
  iterations: number;
}

export interface IcpFit {
  transform: Helmert;
  iterations: number;
  hasConverged: boolean;
  /** The sample's distances from the reference. NaN for a point with no partner. */
  before: Float64Array;
  after: Float64Array;
  /** How far the middle of the paired points was moved. */
  travel: number;
  /** The NMAD after sliding half of `maxDistance` on, in the direction that the ground fixes least. */
  nmadIfSlid: number;
}

export const LEAST_PAIRS = 100;
const LEAST_EIGENVALUE = 0.002 ** 2;
/** A unit motion that moves no point further than this is a roll about a line through them all. */
const MOST_ROLL = 0.05;
const NO_MOTION = helmertOf({ omega: 0, phi: 0, kappa: 0, scale: 1, tx: 0, ty: 0, tz: 0 });

/** About the vector, through its length in radians (Rodrigues' formula). */
function rotationBy(turn: Vector3): Matrix3 {
  const angle = norm(turn);
  if (angle === 0) return NO_MOTION.rotation;
  const [x, y, z] = scaled(turn, 1 / angle);
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const t = 1 - c;
  return [
    [t * x * x + c, t * x * y - s * z, t * x * z + s * y],
    [t * x * y + s * z, t * y * y + c, t * y * z - s * x],
    [t * x * z - s * y, t * y * z + s * x, t * z * z + c],
  ];
}

/** The centroid of the inliers, and their RMS distance from it. */
interface Pivot {
  centre: Vector3;
  radius: number;
}

function pivotOf(moved: Float64Array, rows: Uint32Array): Pivot {
  const [x0, y0, z0] = moved.subarray(3 * rows[0], 3 * rows[0] + 3);
  let [sumX, sumY, sumZ] = [0, 0, 0];
  let squares = 0;
  for (let i = 0; i < rows.length; i++) {
    const x = moved[3 * rows[i]] - x0;
    const y = moved[3 * rows[i] + 1] - y0;
    const z = moved[3 * rows[i] + 2] - z0;
    sumX += x;
    sumY += y;
    sumZ += z;
    squares += x * x + y * y + z * z;
  }
  const mean = scaled([sumX, sumY, sumZ], 1 / rows.length);
  const radius = Math.sqrt(Math.max(0, squares / rows.length - norm(mean) ** 2));
  return { centre: plus([x0, y0, z0], mean), radius: Math.max(radius, EPSILON) };
}

/** The means of JᵀJ and of -Jᵀd, for rows J = [n, (b - centre) × n / radius] cut to `terms`. */
function normalEquations(
  pairs: Pairs,
  rows: Uint32Array,
  { centre, radius }: Pivot,
  terms: number,
) {
  const { moved, normals, distances } = pairs;
  const products = new Float64Array(terms * terms);
  const right = new Float64Array(terms);
  const row = new Float64Array(6);
  for (let i = 0; i < rows.length; i++) {
    const at = 3 * rows[i];
    const x = (moved[at] - centre[0]) / radius;
    const y = (moved[at + 1] - centre[1]) / radius;
    const z = (moved[at + 2] - centre[2]) / radius;
    for (let axis = 0; axis < 3; axis++) row[axis] = normals[at + axis];
    row[3] = y * row[2] - z * row[1];
    row[4] = z * row[0] - x * row[2];
    row[5] = x * row[1] - y * row[0];
    for (let j = 0; j < terms; j++) {
      right[j] -= row[j] * distances[rows[i]];
      for (let k = 0; k < terms; k++) products[j * terms + k] += row[j] * row[k];
    }
  }
  return {
    left: Matrix.from1DArray(terms, terms, [...products]).div(rows.length),
    right: Matrix.columnVector([...right]).div(rows.length),
  };
}

/** The transform, followed by the shift and the turn of a solution. */
function advanced(transform: Helmert, terms: number[], { centre, radius }: Pivot): Helmert {
  const [x, y, z, aboutX = 0, aboutY = 0, aboutZ = 0] = terms;
  const turn = rotationBy(scaled([aboutX, aboutY, aboutZ], 1 / radius));
  const shift = plus(plus(centre, [x, y, z]), times(turn, minus(transform.shift, centre)));
  return { rotation: product(turn, transform.rotation), scale: 1, shift };
}

function rowsBetween(distances: Float64Array, low: number, high: number): Uint32Array {
  const rows = new Uint32Array(distances.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (distances[i] >= low && distances[i] <= high) rows[count++] = i;
  }
  return rows.subarray(0, count);
}

function requirePairs(distances: Float64Array): void {
  const { length } = rowsBetween(distances, -Infinity, Infinity);
  if (length >= LEAST_PAIRS) return;
  throw new Refusal(
    `The clouds overlap too little: on stable ground, the search found a partner for ${counted(length, "point")}, and ${LEAST_PAIRS} are needed. ` +
      "Raise “Search distance” above the offset between the clouds, or give more stable ground.",
    "maxDistance",
  );
}

/** Says why the ground does not fix the motion `weakest`. */
function unfixedMotion(moved: Float64Array, rows: Uint32Array, pivot: Pivot, weakest: number[]) {
  const nudge = advanced(NO_MOTION, weakest, pivot);
  const isRoll = rows.every((row) => {
    const point: Vector3 = [moved[3 * row], moved[3 * row + 1], moved[3 * row + 2]];
    return norm(minus(applyHelmert(nudge, point), point)) < MOST_ROLL;
  });
  return isRoll
    ? new Refusal(
        "The stable ground lies along one line, as a narrow strip or two sites far apart do, so one cloud could roll about that line. Set “Motion” to “Shift only”, or align each part by itself.",
        "motion",
      )
    : new Refusal(
        "The stable ground has too little relief: one cloud could slide or turn on the other, and fit as well. Include slopes that face in several directions.",
        "stable",
      );
}

function solveRound(pairs: Pairs, { sigmas, motion }: IcpSettings) {
  const { low, high, nmad } = inlierRange(pairs.distances, sigmas);
  const rows = rowsBetween(pairs.distances, low, high);
  const pivot = pivotOf(pairs.moved, rows);
  const { left, right } = normalEquations(pairs, rows, pivot, motion === "rigid" ? 6 : 3);
  // For a symmetric matrix the eigenvalues rise.
  const eigen = new EigenvalueDecomposition(left, { assumeSymmetric: true });
  const weakest = eigen.eigenvectorMatrix.getColumn(0);
  if (!(eigen.realEigenvalues[0] >= LEAST_EIGENVALUE)) {
    throw unfixedMotion(pairs.moved, rows, pivot, weakest);
  }
  const solution = solve(left, right);
  return {
    pivot,
    terms: solution.getColumn(0),
    weakest,
    // The mean of (J·x)² is xᵀ·JᵀJ·x, which is x · right.
    isSettled: Math.sqrt(Math.abs(solution.dot(right))) < Math.max(nmad / 100, 1e-6),
  };
}

/** Finds the transform that lays `sample` on `reference`. */
export function fitIcp(
  reference: Points,
  sample: Points,
  settings: IcpSettings,
  feedback: Feedback,
): IcpFit {
  const match = newMatcher(reference, sample, settings.neighbours);
  const count = sample.x.length;
  const [moved, normals] = [new Float64Array(3 * count), new Float64Array(3 * count)];
  /** Only the distances outlast the next call. */
  function pairsAt({ rotation, shift }: Helmert): Pairs {
    const pairs = { moved, normals, distances: new Float64Array(count) };
    const motion = {
      rotation: Float64Array.from(rotation.flat()),
      shift: Float64Array.from(shift),
    };
    match({ ...pairs, ...motion, reach: settings.maxDistance + EPSILON });
    return pairs;
  }

  let transform = NO_MOTION;
  let pairs = pairsAt(transform);
  const before = pairs.distances;
  requirePairs(before);
  let start: Vector3 | undefined;
  for (let iterations = 1; ; iterations++) {
    feedback.progress(iterations / (iterations + 3), `Fitting, round ${iterations}`);
    const { pivot, terms, weakest, isSettled } = solveRound(pairs, settings);
    start ??= pivot.centre;
    transform = advanced(transform, terms, pivot);
    pairs = pairsAt(transform);
    requirePairs(pairs.distances);
    if (!isSettled && iterations < settings.iterations) continue;

    // Noise tilts the normals, so the eigenvalue alone would take a rough plane for relief.
    const slide = weakest.map((term) => (term * settings.maxDistance) / 2);
    const slid = pairsAt(advanced(transform, slide, pivot));
    return {
      transform,
      iterations,
      hasConverged: isSettled,
      before,
      after: pairs.distances,
      travel: norm(minus(applyHelmert(transform, start), start)),
      nmadIfSlid: robustSpread(slid.distances).nmad,
    };
  }
}
