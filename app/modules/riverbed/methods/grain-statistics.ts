// Statistics of a grain-size curve, and the porosity and conductivity that they suggest.
// Sizes are in mm, and φ = −log₂(size).
import type { SieveCurve, SizeClass } from "./sieve-curve.ts";

export interface GrainOptions {
  finesBelow: number;
  infiltratingBelow: number;
  porosityModel: "wooster" | "frings" | "carling" | "wu";
  shapeFactor: number;
  bridgingSpread: "geometric" | "phi";
}

const PERCENTILES = [5, 10, 16, 25, 30, 50, 60, 75, 84, 90, 95] as const;
type Sizes = Record<`d${(typeof PERCENTILES)[number]}`, number>;

export const GRAIN_COLUMNS = [
  ...PERCENTILES.map((percent) => `d${percent}` as const),
  ...(["dg", "sorting", "fredle", "cu", "cc", "mean_phi", "sigma_phi"] as const),
  ...(["fw_mean", "fw_sorting", "fw_skewness", "fw_kurtosis"] as const),
  ...(["gravel", "sand", "mud", "fss", "n_carling", "n_wu", "n_wooster", "n_frings", "n"] as const),
  ...(["kf_hazen", "kf_beyer", "kf_kozeny_carman", "d_fines", "ratio"] as const),
];
/** NaN where the sieves do not reach far enough. Conductivities are in m/s. */
export type GrainStatistics = Record<(typeof GRAIN_COLUMNS)[number], number>;

/** The uniformity coefficients below which the two formulas are meant to hold. */
export const MAX_UNIFORMITY = { kf_hazen: 5, kf_beyer: 20 };

const phi = (size: number) => -Math.log2(size);

function sumOver(classes: SizeClass[], term: (sizeClass: SizeClass) => number): number {
  return classes.reduce((sum, sizeClass) => sum + sizeClass.fraction * term(sizeClass), 0);
}

function phiMoments(classes: SizeClass[]) {
  const centre = ({ lower, upper }: SizeClass) => (phi(lower) + phi(upper)) / 2;
  const mean = sumOver(classes, centre);
  const variance = sumOver(classes, (sizeClass) => (centre(sizeClass) - mean) ** 2);
  return { mean_phi: mean, sigma_phi: Math.sqrt(Math.max(0, variance)) };
}

/** Folk and Ward (1957). φ grows as the size falls, so φ5 comes from d95. */
function folkAndWard({ d5, d16, d25, d50, d75, d84, d95 }: Sizes) {
  const [p5, p16, p25, p50, p75, p84, p95] = [d95, d84, d75, d50, d25, d16, d5].map(phi);
  return {
    fw_mean: (p16 + p50 + p84) / 3,
    fw_sorting: (p84 - p16) / 4 + (p95 - p5) / 6.6,
    fw_skewness:
      (p16 + p84 - 2 * p50) / (2 * (p84 - p16)) + (p5 + p95 - 2 * p50) / (2 * (p95 - p5)),
    fw_kurtosis: (p95 - p5) / (2.44 * (p75 - p25)),
  };
}

/** Carling and Reader (1982), Wu and Wang (2006), Wooster et al. (2008), Frings et al. (2011). */
function porosities(curve: SieveCurve, d50: number, sigmaPhi: number) {
  return {
    n_carling: 0.4665 / d50 ** 0.21 - 0.0333,
    n_wu: 0.13 + 0.21 / (d50 + 0.002) ** 0.21,
    n_wooster: 0.621 * Math.exp(-0.457 * sigmaPhi),
    n_frings: 0.353 - 0.068 * sigmaPhi + (0.146 * curve.passingAt(0.5)) / 100,
  };
}

/** In the form of Carrier (2003), whose sizes are in cm. */
function kozenyCarman(classes: SizeClass[], porosity: number, shapeFactor: number): number {
  if (!(porosity > 0 && porosity < 1)) return NaN;
  const effectiveCm =
    1 / sumOver(classes, ({ lower, upper }) => 1 / ((upper / 10) ** 0.404 * (lower / 10) ** 0.595));
  const voidRatio = porosity / (1 - porosity);
  return (199 * (effectiveCm / shapeFactor) ** 2 * voidRatio ** 3) / (1 + voidRatio);
}

/** The geometric mean size of the part that is fine enough to infiltrate. */
function infiltratingSize(curve: SieveCurve, below: number): number {
  const percent = curve.passingAt(below);
  return percent > 0
    ? Math.sqrt(curve.percentile(0.16 * percent) * curve.percentile(0.84 * percent))
    : NaN;
}

export function grainStatistics(curve: SieveCurve, options: GrainOptions): GrainStatistics {
  const sizes = Object.fromEntries(
    PERCENTILES.map((percent) => [`d${percent}`, curve.percentile(percent)]),
  ) as Sizes;
  const { d10, d16, d30, d50, d60, d84 } = sizes;
  const classes = curve.classes();
  const moments = phiMoments(classes);
  const [dg, sorting, cu] = [Math.sqrt(d16 * d84), Math.sqrt(d84 / d16), d60 / d10];
  const estimates = porosities(curve, d50, moments.sigma_phi);
  const n = estimates[`n_${options.porosityModel}`];
  const fines = infiltratingSize(curve, options.infiltratingBelow);
  const spread = options.bridgingSpread === "phi" ? moments.sigma_phi : 2 ** moments.sigma_phi;
  const [belowGravel, mud] = [curve.passingAt(2), curve.passingAt(0.063)];
  return {
    ...sizes,
    dg,
    sorting,
    fredle: dg / sorting,
    cu,
    cc: d30 ** 2 / (d10 * d60),
    ...moments,
    ...folkAndWard(sizes),
    gravel: 100 - belowGravel,
    sand: belowGravel - mud,
    mud,
    fss: curve.passingAt(options.finesBelow),
    ...estimates,
    n,
    kf_hazen: 0.01 * d10 ** 2,
    kf_beyer: cu < 500 ? 0.005886 * Math.log10(500 / cu) * d10 ** 2 : NaN,
    kf_kozeny_carman: kozenyCarman(classes, n, options.shapeFactor),
    d_fines: fines,
    // Huston and Fox (2015)
    ratio: dg / (fines * spread),
  };
}

/** Whether a figure is empty because a percentile or a size lies beyond the sieves. */
export function reachesBeyond(
  curve: SieveCurve,
  statistics: GrainStatistics,
  options: GrainOptions,
) {
  const { d5, d95, sand, fss, d_fines } = statistics;
  const noFines = curve.passingAt(options.infiltratingBelow) === 0;
  return Number.isNaN(d5 + d95 + sand + fss + (noFines ? 0 : d_fines));
}
