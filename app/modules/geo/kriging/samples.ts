// From opened points to what kriging works on: values on the working scale, with their drifts.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber, listedAs } from "../../../common/numbers.ts";
import { distinctPoints, type Points } from "../../../math/geometry/delaunay.ts";
import { ProductSums } from "../../../math/statistics/least-squares.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { SurfaceUnder } from "../../../sdk/clouds/surface-under.ts";
import { reportCover } from "../../../sdk/inputs/cover.ts";
import type { PointsInput } from "../../../sdk/inputs/points.ts";
import type { KrigeParams } from "./params.ts";

export interface Samples extends Points {
  /** One column for each drift. */
  drifts: Float64Array[];
}

export type DriftReader = (x: Float64Array, y: Float64Array) => Float64Array[];

/** A drift with a smaller share of its variance to itself only repeats the others. */
const LEAST_OWN_VARIANCE = 1e-10;

export function driftReader(params: KrigeParams, feedback: Feedback): DriftReader {
  const { drift = [], points, sampling } = params;
  const surfaces = drift.map((raster) => new SurfaceUnder(raster, points, sampling, feedback));
  return (x, y) => surfaces.map((surface) => surface.valuesAt(x, y));
}

export function keptSamples({ x, y, z, drifts }: Samples, keep: (i: number) => boolean): Samples {
  const rows = Uint32Array.from(x.keys()).filter(keep);
  const kept = (column: Float64Array) => Float64Array.from(rows, (i) => column[i]);
  return { x: kept(x), y: kept(y), z: kept(z), drifts: drifts.map(kept) };
}

/** The points that have every drift, on the working scale. */
export function workingSamples(
  points: PointsInput,
  { transform, drift = [] }: KrigeParams,
  driftsAt: DriftReader,
  feedback: Feedback,
): Samples {
  const { name, x, y, z, rows, rowNoun } = points;
  const drifts = driftsAt(x, y);
  for (const [k, column] of drifts.entries()) {
    const missing = column.filter(Number.isNaN).length;
    const cover = { name: drift[k].name, area: name, share: 1 - missing / x.length };
    const lost = { missing: counted(missing, "point"), rest: "those are left out" };
    reportCover({ ...cover, ...lost, parameter: "drift" }, feedback);
  }
  const hasDrifts = (i: number) => drifts.every((column) => !Number.isNaN(column[i]));
  const samples = keptSamples({ x, y, z, drifts }, hasDrifts);
  if (transform === "none") return samples;

  const wrong = [...rows.filter((_, i) => z[i] <= 0 && hasDrifts(i))];
  if (wrong.length === 0) return { ...samples, z: samples.z.map(Math.log) };
  throw new Refusal(
    `A logarithm needs positive values, but ${name} has ${counted(wrong.length, "value")} of 0 or less ` +
      `(${listedAs(rowNoun, wrong)}). Set Transform to None, or replace them, ` +
      "for example by half the detection limit.",
    "transform",
  );
}

/** Averages the samples at each position, and refuses what cannot be kriged. */
export function distinctSamples(all: Samples, name: string, feedback: Feedback): Samples {
  const distinct = distinctPoints(all);
  const count = distinct.x.length;
  if (count < 3) {
    throw new Refusal(
      `${name} has too few points for kriging: ${counted(count, "position")} with a value, where at least 3 are needed. Add points.`,
      "points",
    );
  }
  const { min, max } = summarise(distinct.z);
  if (max - min <= 1e-14 * Math.abs(max)) {
    throw new Refusal(
      `The values of ${name} are constant, so there is nothing to map. Choose another Value to map.`,
      "field",
    );
  }
  if (count < all.x.length) {
    feedback.warn(
      `Points of ${name} at the same position were averaged, which leaves ${formatNumber(count)} of ${formatNumber(all.x.length)}. ` +
        "If they are from different depths or dates, select one of those first.",
    );
  }
  return { ...distinct, drifts: all.drifts.map((z) => distinctPoints({ ...all, z }).z) };
}

function standardised(values: Float64Array): Float64Array {
  const { mean, stdDev, min, max } = summarise(values);
  const varies = max - min > 1e-12 * Math.abs(mean);
  return values.map((value) => (varies ? (value - mean) / stdDev : 0));
}

/** The values less their ordinary regression on the drifts, which have these names. */
export function driftResiduals({ z, drifts }: Samples, names: readonly string[]): Float64Array {
  if (drifts.length === 0) return z;
  const { mean } = summarise(z);
  const columns = [...drifts.map(standardised), z.map((value) => value - mean)];
  const sums = new ProductSums(columns.length);
  for (let i = 0; i < z.length; i++) sums.add(Float64Array.from(columns, (column) => column[i]));
  const terms = [...drifts.keys()];
  for (const k of terms) {
    if (sums.residualSum(k, k, terms.slice(0, k)) > LEAST_OWN_VARIANCE * z.length) continue;
    const cause = sums.sum(k, k) === 0 ? "is the same at every point" : "only repeats the others";
    throw new Refusal(`The drifts are collinear: ${names[k]} ${cause}. Remove it.`, "drift");
  }
  const { solution } = sums.fit(drifts.length, terms);
  return z.map((value, i) =>
    terms.reduce((rest, k) => rest - solution[k] * columns[k][i], value - mean),
  );
}

/** Whether the values are all positive with a skewness above 1, so that logarithms would suit them. */
export function isSkewed(values: Float64Array): boolean {
  const cubes = standardised(values).reduce((sum, score) => sum + score ** 3, 0);
  return values.every((value) => value > 0) && cubes / values.length > 1;
}
