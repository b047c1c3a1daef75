// The parameters that the tools for points share, and the choice of their amplitude.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { mapCloud, requireAttribute, unitsOf, type Cloud } from "../../io/cloud/index.ts";
import { taperParam } from "../../sdk/common-params.ts";
import { cloudParams } from "../../sdk/inputs/cloud.ts";

/** Heights are in the unit of x and y, since distances are measured across a sloping plane. */
export const CLOUD_NEEDS = { map: "projected", heights: "map" } as const;

export const inputParams = {
  ...cloudParams({ needs: CLOUD_NEEDS, dropStrays: true }),
  attribute: p.field({
    label: "Amplitude",
    help: "The attribute to analyse: the height, or another such as intensity or backscatter.",
    of: "cloud",
    numeric: true,
    default: "z",
    advanced: true,
  }),
};

export const polynomialOrderParam = p.integer({
  label: "Degree of the local polynomial",
  help: "1 is a plane. A higher degree follows the relief more closely.",
  min: 0,
  max: 4,
  default: 1,
});

const forLocalTrend = { when: { detrend: ["savitzky-golay"] } };

export const detrendParams = {
  detrend: p.choice({
    label: "Trend to remove",
    help: "Roughness is what is left of the heights.",
    options: {
      orthogonal: "Plane, measured perpendicularly",
      ols: "Plane, measured vertically",
      robust: "Plane that resists outliers",
      mean: "The mean only",
      "savitzky-golay": "Local polynomial (Savitzky-Golay)",
    },
    default: "orthogonal",
  }),
  sgWindow: p.integer({
    label: "Block of the local polynomial",
    help: "An odd number of grid cells. Longer waves than this count as trend.",
    unit: "cells",
    min: 3,
    max: 1001,
    default: 7,
    ...forLocalTrend,
  }),
  sgOrder: { ...polynomialOrderParam, ...forLocalTrend },
  resolution: p.number({
    label: "Grid spacing inside a window",
    help: "By default the mean spacing of the points. A finer one adds no information.",
    unit: "map units",
    above: 0,
    optional: true,
    advanced: true,
  }),
};

const distance = { unit: "map units", advanced: true } as const;

export const spectralParams = {
  gridding: p.choice({
    label: "Gridding",
    help: "Linear gridding is smoother and slower, and damps the shortest waves.",
    options: { nearest: "Nearest point", linear: "Linear, in triangles" },
    default: "nearest",
    advanced: true,
  }),
  maxGap: p.number({
    label: "Largest gap",
    help: "A node further than this from every point is empty. By default three grid spacings.",
    above: 0,
    optional: true,
    ...distance,
  }),
  minCoverage: p.number({
    label: "Least coverage",
    help: "The share of a window, from 0 to 1, that must have points for it to get a spectrum.",
    min: 0,
    max: 1,
    default: 0.75,
    advanced: true,
  }),
  taper: taperParam,
  smoothing: p.number({
    label: "Smoothing of the spectrum",
    help: "The width of a Gaussian. 0 is none, and 1 is usual.",
    unit: "rings",
    min: 0,
    default: 0,
    advanced: true,
  }),
  bins: p.integer({
    label: "Bins of the fit",
    help: "The slope is fitted to the means of so many logarithmic bins.",
    min: 3,
    default: 20,
    advanced: true,
  }),
  minWavelength: p.number({
    label: "Shortest wavelength of the fit",
    help: "Raise it to leave out the noise of the survey.",
    min: 0,
    default: 0,
    ...distance,
  }),
  maxWavelength: p.number({
    label: "Longest wavelength of the fit",
    help: "By default a third of the window, as the taper and the trend spoil longer ones.",
    above: 0,
    optional: true,
    ...distance,
  }),
  lengthscale: p.choice({
    label: "End of the lengthscale",
    help: "The correlation at which the integral of the autocorrelation stops.",
    options: { half: "One half", "e-fold": "1/e", zero: "Zero" },
    default: "half",
    advanced: true,
  }),
};

export type DetrendOptions = Parsed<typeof detrendParams>;
export type SpectralOptions = Parsed<typeof spectralParams>;

export function requireOdd(cells: number, label: string, parameter: string): void {
  if (cells % 2 === 1) return;
  throw new Refusal(
    `The ${label} ("${parameter}") of ${cells} cells is even, so it has no middle cell. Choose an odd number.`,
    parameter,
  );
}

/** The symbols of the lateral unit and of the amplitude's, which is empty if it is no height. */
export interface Symbols {
  length: string;
  height: string;
}

export interface Amplitudes {
  /** Its z is the amplitude. Points that have none are left out. */
  cloud: Cloud;
  symbols: Symbols;
}

type InputOptions = Parsed<typeof inputParams> & Partial<DetrendOptions & SpectralOptions>;

function checkOptions(options: InputOptions): void {
  const { detrend, sgWindow = 3, minWavelength = 0, maxWavelength = Infinity } = options;
  if (detrend === "savitzky-golay") requireOdd(sgWindow, detrendParams.sgWindow.label, "sgWindow");
  if (minWavelength <= maxWavelength) return;
  throw new Refusal(
    'The Shortest wavelength of the fit ("minWavelength") is above the longest. Swap them.',
    "minWavelength",
  );
}

export function amplitudesOf(options: InputOptions, feedback: Feedback): Amplitudes {
  checkOptions(options);
  const { cloud } = options;
  const attribute = requireAttribute(cloud, options.attribute);
  const { horizontalSymbol: length, verticalSymbol } = unitsOf(cloud);
  const symbols = { length, height: attribute === "z" ? verticalSymbol : "" };
  // A tool with no choice of trend measures perpendicularly too.
  if (symbols.height !== length && (options.detrend ?? "orthogonal") === "orthogonal") {
    feedback.warn(
      `The ${attribute} of ${cloud.name} is not in the unit of x and y, so perpendicular distances ` +
        "mix units. Measure from a plane vertically (ols).",
    );
  }
  if (attribute === "z") return { cloud, symbols };
  const amplitudes = mapCloud(cloud, (batch) => {
    const values = batch.column(attribute);
    const kept = batch.where((i) => Number.isFinite(values[i]));
    return kept.with({ z: kept.column(attribute) });
  });
  return { cloud: amplitudes, symbols };
}

/** A perpendicular distance has no meaning for backscatter or colour. */
export function suggestDetrend({ attribute = "z" }: { attribute?: string }) {
  return { detrend: attribute.toLowerCase() === "z" ? "orthogonal" : "ols" } as const;
}
