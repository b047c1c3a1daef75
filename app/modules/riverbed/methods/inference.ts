// The fuzzy degree of clogging (Schwindt et al. 2023): Mamdani inference with a centroid.
import { Refusal } from "../../../common/errors.ts";
import {
  curveOf,
  curveProblem,
  CURVES,
  INPUTS,
  type CurveKey,
  type Input,
  type Memberships,
} from "../shared/memberships.ts";

/** Fines in %, kf in m/s, porosity as a fraction, oxygen in mg/L. NaN is a missing value. */
export type Inputs = Record<Input, Float64Array>;
export type Compatibility = "none" | "flusstools";

export const GRADES = ["none", "moderate", "strong"] as const;
export type Grade = (typeof GRADES)[number];
export type Strengths = Record<Grade, number>;

type InputCurve = `${Input}${"Low" | "High"}`;

export interface Assessment {
  memberships: Record<InputCurve, Float64Array>;
  /** These are NaN in a row with no result. */
  strengths: Record<Grade, Float64Array>;
  centroid: Float64Array;
  degree: Float64Array;
}

const NODES_PER_UNIT = 100;

/** The step and the last node of the tables in which flusstools looks its curves up. */
const FLUSSTOOLS_TABLES: Record<Input, [step: number, last: number]> = {
  fines: [0.1, 25.9],
  kf: [1e-4, 0.0999],
  porosity: [0.1, 30.9],
  oxygen: [0.1, 15.9],
  ratio: [0.1, 55.9],
};

function tabulated(curve: (x: number) => number, [step, last]: [number, number]) {
  return (x: number) => {
    if (x > last) return 0;
    const below = Math.floor(x / step);
    const share = x / step - below;
    return (1 - share) * curve(below * step) + share * curve((below + 1) * step);
  };
}

type Operator = (a: number, b: number) => number;

const ignoringMissing =
  (operator: Operator): Operator =>
  (a, b) =>
    Number.isNaN(a) ? b : Number.isNaN(b) ? a : operator(a, b);

export class CloggingModel {
  /** Where the output curves are evaluated. */
  readonly nodes: Float64Array;
  readonly outputCurves: Record<Grade, Float64Array>;
  /** The centroids of a fully open and a fully clogged bed. */
  readonly centroidNone: number;
  readonly centroidStrong: number;
  private readonly published: boolean;

  constructor(
    readonly memberships: Memberships,
    compatibility: Compatibility = "none",
  ) {
    for (const key of Object.keys(CURVES) as CurveKey[]) {
      const problem = curveProblem(memberships, key);
      if (problem)
        throw new Refusal(`The curve ${key} ${problem}. Correct or reset it.`, "memberships");
    }
    this.published = compatibility === "flusstools";
    const length = this.published ? 110 : NODES_PER_UNIT + 1;
    this.nodes = Float64Array.from({ length }, (_, i) => i / NODES_PER_UNIT);
    const [none, moderate, strong] = GRADES.map((key) => this.nodes.map(curveOf(memberships, key)));
    this.outputCurves = { none, moderate, strong };
    this.centroidNone = this.centroid(0.99, 0.01, 0.01);
    this.centroidStrong = this.centroid(0.01, 0.01, 0.99);
    if (!(this.centroidStrong > this.centroidNone)) {
      throw new Refusal(
        "The output curves do not put strong clogging above none. Let the curve none fall, and the curve strong rise.",
        "memberships",
      );
    }
  }

  /** The centre of area of the clipped output curves, joined by straight lines between the nodes. */
  centroid(none: number, moderate: number, strong: number): number {
    const { nodes } = this;
    const curves = this.outputCurves;
    let area = 0;
    let moment = 0;
    let y0 = 0;
    for (let i = 0; i < nodes.length; i++) {
      const y1 = Math.max(
        Math.min(none, curves.none[i]),
        Math.min(moderate, curves.moderate[i]),
        Math.min(strong, curves.strong[i]),
      );
      if (i > 0) {
        area += y0 + y1;
        moment += nodes[i - 1] * (2 * y0 + y1) + nodes[i] * (y0 + 2 * y1);
      }
      y0 = y1;
    }
    return moment / (3 * area);
  }

  degree(centroid: number): number {
    const degree = (centroid - this.centroidNone) / (this.centroidStrong - this.centroidNone);
    return this.published ? degree : Math.min(1, Math.max(0, degree));
  }

  /** Each output curve clipped at its strength, and the largest of the three, at the nodes. */
  aggregation(strengths: Strengths): Record<Grade | "aggregate", Float64Array> {
    const [none, moderate, strong] = GRADES.map((grade) =>
      this.outputCurves[grade].map((mu) => Math.min(mu, strengths[grade])),
    );
    const aggregate = none.map((mu, i) => Math.max(mu, moderate[i], strong[i]));
    return { none, moderate, strong, aggregate };
  }

  assess(inputs: Inputs): Assessment {
    const memberships = this.fuzzify(inputs);
    const { finesLow, finesHigh, kfLow, kfHigh, porosityLow, oxygenHigh } = memberships;
    const { ratioLow, ratioHigh } = memberships;
    const and = this.published ? ignoringMissing(Math.min) : Math.min;
    const or = this.published ? ignoringMissing(Math.max) : Math.max;
    const empty = () => new Float64Array(kfLow.length).fill(NaN);
    const strengths = { none: empty(), moderate: empty(), strong: empty() };
    const centroid = empty();

    for (let i = 0; i < centroid.length; i++) {
      const strong = or(
        or(and(kfLow[i], finesHigh[i]), and(porosityLow[i], finesHigh[i])),
        and(kfLow[i], ratioLow[i]),
      );
      const moderate = or(and(kfLow[i], oxygenHigh[i]), and(finesHigh[i], 1 - kfLow[i]));
      const none = or(
        or(and(oxygenHigh[i], kfHigh[i]), and(kfHigh[i], finesLow[i])),
        and(ratioHigh[i], kfHigh[i]),
      );
      centroid[i] = this.centroid(none, moderate, strong);
      if (Number.isNaN(centroid[i])) continue;
      strengths.none[i] = none;
      strengths.moderate[i] = moderate;
      strengths.strong[i] = strong;
    }
    return {
      memberships,
      strengths,
      centroid,
      degree: centroid.map((value) => this.degree(value)),
    };
  }

  private fuzzify(inputs: Inputs): Assessment["memberships"] {
    const entries = INPUTS.flatMap((input) =>
      (["Low", "High"] as const).map((side) => {
        const exact = curveOf(this.memberships, `${input}${side}`);
        const curve = this.published ? tabulated(exact, FLUSSTOOLS_TABLES[input]) : exact;
        // The porosity curves are in percent, but flusstools gives them fractions.
        const factor = input === "porosity" && !this.published ? 100 : 1;
        return [`${input}${side}`, inputs[input].map((value) => curve(factor * value))];
      }),
    );
    return Object.fromEntries(entries) as Assessment["memberships"];
  }
}
