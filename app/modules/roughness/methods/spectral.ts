// What a window's spectrum says: the power law through its rings (Perron, Kirchner and Dietrich
// 2008), the measures from its moments (Longuet-Higgins 1957), and its integral lengthscale.
import { fTail } from "../../../math/statistics/distributions.ts";
import { fitLine } from "../../../math/statistics/line-fit.ts";
import { logPowers, ringLags, ringsBetween, selfAffinity } from "../../../math/signal/spectra.ts";
import type { GridSpectrum, Ring } from "../../../math/signal/spectra.ts";
import type { SpectralOptions } from "../params.ts";
import type { SpectralName } from "../statistics.ts";

export const CORRELATION_LIMITS = { half: 0.5, "e-fold": 1 / Math.E, zero: 0 };
const DEGREES = 180 / Math.PI;
/** Beyond so many widths a Gaussian's weight is lost in rounding. */
const GAUSSIAN_REACH = 9;

/** Logarithms to base 10: x of frequency, and y of power. */
export interface Bin {
  x: number;
  y: number;
  /** Places in the list of rings. */
  rings: number[];
}

/** Each value from a weighted line through its neighbours, which leaves a power law as it is. */
function smoothed(x: number[], y: number[], width: number): number[] {
  if (width === 0) return y;
  const reach = Math.ceil(GAUSSIAN_REACH * width);
  return y.map((own, j) => {
    const [start, end] = [Math.max(0, j - reach), j + reach + 1];
    const weightOf = (i: number) => Math.exp(-((start + i - j) ** 2) / (2 * width ** 2));
    const { slope, intercept } = fitLine(x.slice(start, end), y.slice(start, end), weightOf);
    return Number.isFinite(slope) ? intercept + slope * x[j] : own;
  });
}

/** Rings are numbered from 1. Empty bins are left out. */
function binsOf(x: number[], y: number[], first: number, last: number, count: number): Bin[] {
  const bins: Bin[] = [];
  for (let ring = first, previous = -1; ring <= last; ring++) {
    const share = Math.log(ring / first) / Math.log(last / first) || 0;
    const place = Math.min(count - 1, Math.floor(count * share + 1e-9));
    if (place !== previous) bins.push({ x: 0, y: 0, rings: [] });
    previous = place;
    const bin = bins.at(-1)!;
    const members = bin.rings.push(ring - 1);
    bin.x += (x[ring - 1] - bin.x) / members;
    bin.y += (y[ring - 1] - bin.y) / members;
  }
  return bins;
}

function fitStatistics(rings: Ring[], x: number[], y: number[], bins: Bin[], cellArea: number) {
  const { slope, intercept, correlation, slopeError } = fitLine(
    bins.map((bin) => bin.x),
    bins.map((bin) => bin.y),
  );
  const binned = y.slice();
  let [peak, greatest, prominences, weighted] = [0, -1, 0, 0];
  for (const bin of bins) {
    for (const j of bin.rings) {
      const prominence = 10 ** (y[j] - intercept - slope * x[j]);
      if (prominence > greatest) [peak, greatest] = [j, prominence];
      prominences += prominence;
      weighted += prominence * rings[j].frequency;
      binned[j] = bin.y;
    }
  }
  return {
    slope,
    intercept,
    rValue: correlation,
    // The square of Student's t is Fisher's F with one degree of freedom above.
    pValue: fTail((slope / slopeError) ** 2, 1, bins.length - 2),
    stdErr: slopeError,
    wavelengthPeak: 1 / rings[peak].frequency,
    wavelengthMean: prominences / weighted,
    rmsBinned: Math.sqrt(
      cellArea * rings.reduce((sum, { cells }, j) => sum + cells * 10 ** binned[j], 0),
    ),
    ...selfAffinity(slope),
  };
}

/** The correlation from lag 0 to where it first falls below the limit, if it ever does. */
export function correlationDownTo(lags: Float64Array, correlation: Float64Array, limit: number) {
  const end = correlation.findIndex((value) => !(value >= limit));
  if (end < 1 || Number.isNaN(correlation[end])) return undefined;
  const share = (correlation[end - 1] - limit) / (correlation[end - 1] - correlation[end]);
  return {
    x: [...lags.subarray(0, end), lags[end - 1] + share * (lags[end] - lags[end - 1])],
    y: [...correlation.subarray(0, end), limit],
  };
}

function areaUnder({ x, y }: { x: number[]; y: number[] }): number {
  let area = 0;
  for (let i = 1; i < x.length; i++) area += ((x[i] - x[i - 1]) * (y[i] + y[i - 1])) / 2;
  return area;
}

/** From the ring of greatest variance and its two neighbours, so not limited to whole rings. */
function dominantWavelength({ rings, endRings: [inner, outer] }: GridSpectrum): number {
  const k = rings.reduce(
    (best, { variance }, j) => (variance > rings[best].variance ? j : best),
    0,
  );
  const [a, b, c] = [rings[k - 1] ?? inner, rings[k], rings[k + 1] ?? outer];
  return (a.variance + b.variance + c.variance) / (a.firstMoment + b.firstMoment + c.firstMoment);
}

export interface Layout {
  columns: number;
  rows: number;
  dx: number;
}

export interface SpectralAnalysis {
  /** Those that cannot be had are absent or NaN. */
  values: Partial<Record<SpectralName, number>>;
  /** log10 of each ring's power, after any smoothing. */
  logPower: number[];
  bins: Bin[];
  lags: Float64Array;
}

/** Gives the analysis for spectra of one layout. With too little coverage, that is its only value. */
export function spectralAnalyser({ columns, rows, dx }: Layout, options: SpectralOptions) {
  const nodes = Math.min(columns, rows);
  const lastRing = Math.floor(nodes / 2);
  const lags = ringLags(lastRing).map((cells) => cells * dx);
  const { minWavelength, maxWavelength } = options;
  const { first, last } = ringsBetween(nodes * dx, lastRing, minWavelength, maxWavelength);
  const cellArea = 1 / (columns * rows * dx * dx);

  return (spectrum: GridSpectrum): SpectralAnalysis => {
    const { coverage, m0, m1, m2, m3, m4, mxx, myy, mxy, rings } = spectrum;
    if (!(m0 > 0)) return { values: { coverage }, logPower: [], bins: [], lags };
    const x = rings.map(({ frequency }) => Math.log10(frequency));
    const y = smoothed(x, logPowers(rings), options.smoothing);
    const bins = binsOf(x, y, first, last, options.bins);
    const limit = CORRELATION_LIMITS[options.lengthscale];
    const correlated = correlationDownTo(lags, spectrum.correlation!, limit);
    const lengthscale = correlated ? areaUnder(correlated) : NaN;
    const values = {
      coverage,
      m0,
      m1,
      m2,
      m3,
      m4,
      lengthscale,
      rmsSpectrum: Math.sqrt(rings.reduce((sum, { variance }) => sum + variance, 0)),
      zeroCrossings: 2 * Math.sqrt(m2 / m0),
      extrema: 2 * Math.sqrt(m4 / m2),
      rmsMoment: Math.sqrt(m0),
      period01: m0 / m1,
      period02: Math.sqrt(m0 / m2),
      width1: Math.sqrt(Math.max(0, (m0 * m2) / m1 ** 2 - 1)),
      width2: Math.sqrt(Math.max(0, 1 - m2 ** 2 / (m0 * m4))),
      effectiveSlope: DEGREES * Math.atan(Math.sqrt(m0) / lengthscale),
      wavelengthDominant: dominantWavelength(spectrum),
      direction: (270 - (DEGREES * Math.atan2(2 * mxy, mxx - myy)) / 2) % 180,
      anisotropy: Math.hypot(mxx - myy, 2 * mxy) / (mxx + myy),
    };
    // Spreading objects would take longer than all of the arithmetic above.
    if (bins.length >= 3) Object.assign(values, fitStatistics(rings, x, y, bins, cellArea));
    return { values, logPower: y, bins, lags };
  };
}
