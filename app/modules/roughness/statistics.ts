// Every statistic of a window: its words, its unit and its colours.
import type { ColourScale } from "../../contract/style.ts";
import type { ValueSpec } from "../../contract/tool.ts";
import type { Symbols } from "./params.ts";

interface Statistic {
  label: string;
  /** With L for the lateral unit and Z for the amplitude's. */
  unit?: string;
  scale?: ColourScale;
}

export const SIGNED: ColourScale = {
  type: "ramp",
  ramp: "red-blue",
  reverse: true,
  symmetric: true,
};
export const SEQUENTIAL: ColourScale = { type: "ramp", ramp: "viridis" };

const WINDOW = {
  n: { label: "Points" },
  halfWidth: { label: "Half-width", unit: "L" },
  centroidX: { label: "Mean x", unit: "L" },
  centroidY: { label: "Mean y", unit: "L" },
  zMean: { label: "Mean height", unit: "Z" },
};

const SPATIAL = {
  zMin: { label: "Lowest, without the trend", unit: "Z" },
  zMax: { label: "Highest, without the trend", unit: "Z" },
  zRange: { label: "Range of the residuals", unit: "Z" },
  sigma: { label: "Roughness (sigma)", unit: "Z" },
  skewness: { label: "Skewness", scale: SIGNED },
  kurtosis: { label: "Excess kurtosis", scale: SIGNED },
};

const SPECTRAL = {
  slope: { label: "Spectral slope" },
  intercept: { label: "Spectral intercept (log₁₀)" },
  rValue: { label: "Correlation of the fit" },
  pValue: { label: "p-value of the fit" },
  stdErr: { label: "Standard error of the slope" },
  fractalDimension: { label: "Fractal dimension" },
  lengthscale: { label: "Integral lengthscale", unit: "L" },
  wavelengthPeak: { label: "Wavelength that stands out most", unit: "L" },
  wavelengthMean: { label: "Mean wavelength", unit: "L" },
  rmsSpectrum: { label: "RMS from the rings", unit: "Z" },
  rmsBinned: { label: "RMS from the bins", unit: "Z" },
  zeroCrossings: { label: "Zero crossings", unit: "1/L" },
  extrema: { label: "Crests and troughs", unit: "1/L" },
  rmsMoment: { label: "RMS from the moments", unit: "Z" },
  period01: { label: "Period m0/m1", unit: "L" },
  period02: { label: "Period √(m0/m2)", unit: "L" },
  width1: { label: "Spectral width 1" },
  width2: { label: "Spectral width 2" },
  m0: { label: "Moment m0", unit: "Z²" },
  m1: { label: "Moment m1", unit: "Z²/L" },
  m2: { label: "Moment m2", unit: "Z²/L²" },
  m3: { label: "Moment m3", unit: "Z²/L³" },
  m4: { label: "Moment m4", unit: "Z²/L⁴" },
  effectiveSlope: { label: "Effective slope", unit: "°" },
  coverage: { label: "Coverage" },
  hurst: { label: "Hurst exponent" },
  wavelengthDominant: { label: "Dominant wavelength", unit: "L" },
  direction: {
    label: "Direction across the crests",
    unit: "°",
    scale: { type: "ramp", ramp: "cyclic", min: 0, max: 180 } satisfies ColourScale,
  },
  anisotropy: { label: "Anisotropy" },
};

export type SpectralName = keyof typeof SPECTRAL;
export type StatisticName = keyof typeof WINDOW | keyof typeof SPATIAL | SpectralName;
export const STATISTICS: Record<StatisticName, Statistic> = { ...WINDOW, ...SPATIAL, ...SPECTRAL };

export const WINDOW_NAMES = Object.keys(WINDOW) as StatisticName[];
export const SPATIAL_NAMES = Object.keys(SPATIAL) as (keyof typeof SPATIAL)[];
export const SPECTRAL_NAMES = Object.keys(SPECTRAL) as SpectralName[];
export const ALL_NAMES = Object.keys(STATISTICS) as StatisticName[];

/** Its name in tables: `zMean` is `z_mean`, and `period01` is `period_01`. */
export function columnOf(name: StatisticName): string {
  return name.replace(/[A-Z]|(?<=[a-z]{2})\d/g, (start) => `_${start.toLowerCase()}`);
}

/** Fills in a pattern such as `Z²/L`. An amplitude with no unit gives none. */
export function unitFrom(pattern = "", { length, height }: Symbols): string | undefined {
  if (!pattern || (pattern.includes("Z") && !height)) return undefined;
  return pattern.replace(/[LZ]/g, (letter) => (letter === "L" ? length : height));
}

export function unitsOfStatistics(symbols: Symbols, prefix = "") {
  const units = ALL_NAMES.map((name) => [prefix + name, unitFrom(STATISTICS[name].unit, symbols)]);
  return Object.fromEntries(units) as Record<string, string | undefined>;
}

/** The `values` of a tool's declaration. */
export function valueSpecs(headlines: StatisticName[], others: StatisticName[]) {
  const specs = [...new Set([...headlines, ...others])].map((name) => [
    name,
    { label: STATISTICS[name].label, headline: headlines.includes(name) || undefined },
  ]);
  return Object.fromEntries(specs) as Record<string, ValueSpec>;
}
