import { kernel, type WithProgress } from "./addon.ts";

export type Points = Record<"x" | "y" | "z", Float64Array>;

/** A kernel's arguments are flat, so the columns of a cloud are named as in "before.x". */
const flattened = (clouds: Record<string, Points>) =>
  Object.fromEntries(
    Object.entries(clouds).flatMap(([name, points]) =>
      (["x", "y", "z"] as const).map((axis) => [`${name}.${axis}`, points[axis]]),
    ),
  );

/** For each point of the sample, in an order of the kernel's own that stays the same. */
export interface Pairs {
  /** x, y, z, x, y, z, … */
  moved: Float64Array;
  /** Those of the nearest points of the reference, turned upward. */
  normals: Float64Array;
  /** Along the normal. NaN for a point with no partner. */
  distances: Float64Array;
}

/** Moves the sample to `shift` + `rotation` · point, and fills in its pairs closer than `reach`. */
export type Matcher = (
  args: Pairs & { rotation: Float64Array; shift: Float64Array; reach: number },
) => void;

const matcherKernel = kernel<object, Matcher>("newMatcher");

/** A normal is that of the plane through so many `neighbours`, the point itself included. */
export const newMatcher = (reference: Points, sample: Points, neighbours: number) =>
  matcherKernel({ ...flattened({ reference, sample }), neighbours });

/** Means and standard deviations are of the positions along the normal. */
export const CYLINDER_COLUMNS = [
  "nx",
  "ny",
  "nz",
  "normal_radius",
  "n_before",
  "n_after",
  "mean_before",
  "mean_after",
  "sd_before",
  "sd_after",
] as const;
export type Cylinders = Record<(typeof CYLINDER_COLUMNS)[number], Float64Array>;

export interface CylinderSettings {
  /** With none, the normal is `orientation`. */
  normalRadii: readonly number[];
  /** Of length 1. */
  orientation: readonly number[];
  radius: number;
  maxDistance: number;
  /** A point so far outside a ball or a cylinder is still in it. */
  tolerance: number;
}

const cylinderKernel = kernel<object>("measureCylinders");

/** Steps 1 and 2 of M3C2, for each core point. What cannot be worked out is NaN. */
export function measureCylinders(
  clouds: Record<"core" | "before" | "after", Points>,
  settings: CylinderSettings & WithProgress,
): Cylinders {
  const count = clouds.core.x.length;
  const columns = new Float64Array(CYLINDER_COLUMNS.length * count);
  cylinderKernel({
    ...flattened(clouds),
    ...settings,
    normalRadii: Float64Array.from(settings.normalRadii),
    orientation: Float64Array.from(settings.orientation),
    columns,
  });
  const entries = CYLINDER_COLUMNS.map((name, i) => [
    name,
    columns.subarray(i * count, (i + 1) * count),
  ]);
  return Object.fromEntries(entries);
}
