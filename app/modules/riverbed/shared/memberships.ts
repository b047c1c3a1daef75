// The membership curves of the degree of clogging, which the tool uses and its editor draws.
// The defaults are those of Schwindt et al. (2023).
import type { Axis, Chart, Series } from "../../../contract/chart.ts";
import type { Point } from "../../../contract/data.ts";
import { brief } from "../../../common/numbers.ts";

/** The two points (value, membership) through which a sigmoid goes. */
export type Sigmoid = [Point, Point];
export type Gaussian = [mean: number, spread: number];

const through = (x1: number, mu1: number, x2: number, mu2: number): Sigmoid => [
  [x1, mu1],
  [x2, mu2],
];

const DEFAULT_SIGMOIDS = {
  finesLow: through(1, 0.99, 11.3, 0.1),
  finesHigh: through(8, 0.1, 20, 0.9),
  kfLow: through(2e-5, 0.99, 5.56e-3, 0.1),
  kfHigh: through(1e-4, 0.1, 2.78e-3, 0.99),
  porosityLow: through(6, 0.9, 15, 0.1),
  porosityHigh: through(15, 0.1, 26.2, 0.9),
  oxygenLow: through(1, 0.9, 6, 0.1),
  oxygenHigh: through(3, 0.1, 10, 0.9),
  ratioLow: through(10, 0.99, 27, 0.1),
  ratioHigh: through(27, 0.1, 44.8, 0.9),
  none: through(0, 0.99, 0.5, 0.1),
  strong: through(0.5, 0.1, 1, 0.99),
};

export type SigmoidKey = keyof typeof DEFAULT_SIGMOIDS;
export type CurveKey = SigmoidKey | "moderate";
export type Memberships = Record<SigmoidKey, Sigmoid> & { moderate: Gaussian };

export const SIGMOID_KEYS = Object.keys(DEFAULT_SIGMOIDS) as SigmoidKey[];
export const DEFAULT_MEMBERSHIPS: Memberships = { ...DEFAULT_SIGMOIDS, moderate: [0.5, 0.083] };

export const INPUTS = ["fines", "kf", "porosity", "oxygen", "ratio"] as const;
export type Input = (typeof INPUTS)[number];

const [OPEN, MIDDLE, CLOGGED] = ["#2a8fd0", "#e69f00", "#a6561b"];

export const CURVES: Record<CurveKey, { label: string; colour: string }> = {
  finesLow: { label: "Few fines", colour: OPEN },
  finesHigh: { label: "Many fines", colour: CLOGGED },
  kfLow: { label: "Low conductivity", colour: CLOGGED },
  kfHigh: { label: "High conductivity", colour: OPEN },
  porosityLow: { label: "Low porosity", colour: CLOGGED },
  porosityHigh: { label: "High porosity", colour: OPEN },
  oxygenLow: { label: "Little oxygen", colour: CLOGGED },
  oxygenHigh: { label: "Much oxygen", colour: OPEN },
  ratioLow: { label: "Bridging", colour: CLOGGED },
  ratioHigh: { label: "Unimpeded percolation", colour: OPEN },
  none: { label: "No clogging", colour: OPEN },
  moderate: { label: "Moderate clogging", colour: MIDDLE },
  strong: { label: "Strong clogging", colour: CLOGGED },
};

export interface Panel {
  /** Its range is the least that is shown. */
  axis: Axis & { min: number; max: number };
  curves: CurveKey[];
}

export const PANELS: Record<Input | "degree", Panel> = {
  fines: {
    axis: { label: "Fines", unit: "%", min: 0, max: 40 },
    curves: ["finesLow", "finesHigh"],
  },
  kf: {
    axis: { label: "Hydraulic conductivity", unit: "m/s", log: true, min: 1e-6, max: 0.1 },
    curves: ["kfLow", "kfHigh"],
  },
  porosity: {
    axis: { label: "Porosity", unit: "%", min: 0, max: 40 },
    curves: ["porosityLow", "porosityHigh"],
  },
  oxygen: {
    axis: { label: "Dissolved oxygen", unit: "mg/L", min: 0, max: 16 },
    curves: ["oxygenLow", "oxygenHigh"],
  },
  ratio: {
    axis: { label: "Bridging ratio", min: 0, max: 60 },
    curves: ["ratioLow", "ratioHigh"],
  },
  degree: {
    axis: { label: "Clogging", min: 0, max: 1 },
    curves: ["none", "moderate", "strong"],
  },
};

/** Some of the samples' values, by input, to mark along the axes. */
export type SampleTicks = Partial<Record<Input | "degree", number[]>>;

/** b and c of μ(x) = 1 / (1 + exp(−c (x − b))). */
export function sigmoidOf([[x1, mu1], [x2, mu2]]: Sigmoid): { b: number; c: number } {
  const logit = (mu: number) => Math.log(mu / (1 - mu));
  const c = (logit(mu2) - logit(mu1)) / (x2 - x1);
  return { b: x1 - logit(mu1) / c, c };
}

export function curveOf(memberships: Memberships, key: CurveKey): (x: number) => number {
  if (key === "moderate") {
    const [mean, spread] = memberships.moderate;
    return (x) => Math.exp(-((x - mean) ** 2) / (2 * spread ** 2));
  }
  const { b, c } = sigmoidOf(memberships[key]);
  return (x) => 1 / (1 + Math.exp(-c * (x - b)));
}

/** What is wrong with a curve, as the rest of a sentence about it. */
export function curveProblem(memberships: Memberships, key: CurveKey): string | undefined {
  if (key === "moderate") return memberships.moderate[1] > 0 ? undefined : "needs a spread above 0";
  const [[x1, mu1], [x2, mu2]] = memberships[key];
  if (![mu1, mu2].every((mu) => mu > 0 && mu < 1)) return "needs memberships above 0 and below 1";
  return x1 !== x2 && mu1 !== mu2
    ? undefined
    : "needs two points that differ in both value and membership";
}

/** A sentence for each curve that rises where the published one falls, or the other way round. */
export function reversedCurves(memberships: Memberships): string[] {
  const rises = (curves: Memberships, key: SigmoidKey) => sigmoidOf(curves[key]).c > 0;
  return SIGMOID_KEYS.filter(
    (key) =>
      !curveProblem(memberships, key) &&
      rises(memberships, key) !== rises(DEFAULT_MEMBERSHIPS, key),
  ).map((key) => {
    const [now, usual] = rises(memberships, key) ? ["rises", "fall"] : ["falls", "rise"];
    return `The curve "${CURVES[key].label}" ${now} where it should ${usual}, so it means the opposite of its name. Check the order of its points.`;
  });
}

/** The points by which a curve is set. A bell has its peak, and the point one spread to the right. */
export function handlesOf(memberships: Memberships, key: CurveKey): Point[] {
  if (key !== "moderate") return memberships[key];
  const [mean, spread] = memberships.moderate;
  return through(mean, 1, mean + spread, Math.exp(-0.5));
}

const DRAWN_STEPS = 100;

/** A panel's axis, widened to hold its curves' points and its samples. */
export function panelAxis({ axis, curves }: Panel, memberships: Memberships, ticks: number[] = []) {
  const handles = curves.flatMap((key) => handlesOf(memberships, key).map(([x]) => x));
  const shown = [...handles, ...ticks].filter((x) => Number.isFinite(x) && (!axis.log || x > 0));
  return { ...axis, min: Math.min(axis.min, ...shown), max: Math.max(axis.max, ...shown) };
}

export function membershipChart(
  panel: Panel,
  memberships: Memberships,
  ticks: number[] = [],
  axis = panelAxis(panel, memberships, ticks),
): Chart {
  const { min, max, log } = axis;
  const x = Array.from({ length: DRAWN_STEPS + 1 }, (_, i) =>
    brief(log ? min * (max / min) ** (i / DRAWN_STEPS) : min + ((max - min) * i) / DRAWN_STEPS),
  );
  const curves = panel.curves.flatMap((key): Series[] => {
    if (curveProblem(memberships, key)) return [];
    const look = { name: CURVES[key].label, colour: CURVES[key].colour };
    const handles = handlesOf(memberships, key);
    return [
      { ...look, type: "line", x, y: x.map(curveOf(memberships, key)).map(brief) },
      { ...look, type: "points", x: handles.map(([x]) => x), y: handles.map(([, mu]) => mu) },
    ];
  });
  const y = ticks.map(() => 0);
  return {
    title: `Membership: ${axis.label.toLowerCase()}`,
    caption: ticks.length > 0 ? "The ticks along the axis are the samples." : undefined,
    x: axis,
    y: { label: "Membership", min: 0, max: 1 },
    series: [...curves, { type: "points", shape: "tick", colour: "#8a949c", x: ticks, y }],
  };
}
