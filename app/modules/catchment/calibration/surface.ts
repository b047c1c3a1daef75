// The fit of every pair of ktc over the gauged catchments, and the best of them.
import { Refusal } from "../../../common/errors.ts";
import { keyOf, type Gauge, type Pair } from "./gauges.ts";
import { scoreOf, type Score } from "./scores.ts";

/** The yield in tonnes, or the specific yield in tonnes per hectare. */
export type Target = "sy" | "ssy";

export interface Criteria {
  target: Target;
  errors: "squared" | "absolute";
  ratioRange?: number[];
  slopeRange?: number[];
}

export interface ScoredPair extends Pair, Record<Target, Score> {
  ratio: number;
  isEligible: boolean;
}

/** Lets a ratio such as 0.6 / 3 lie on the limit 0.2. */
const SLACK = 1e-9;

function isWithin(value: number, range: number[] | undefined): boolean {
  return !range || (value >= range[0] - SLACK && value <= range[1] + SLACK);
}

export function yieldsOf(gauges: Gauge[], pair: Pair, target: Target) {
  const scaled = (gauge: Gauge, tonnes: number) =>
    target === "sy" ? tonnes : tonnes / gauge.areaHa;
  return {
    observed: gauges.map((gauge) => scaled(gauge, gauge.observedT)),
    predicted: gauges.map((gauge) => scaled(gauge, gauge.predictions.get(keyOf(pair))!.tonnes)),
  };
}

export function scorePairs(gauges: Gauge[], pairs: Pair[], criteria: Criteria): ScoredPair[] {
  const { observed: aimed } = yieldsOf(gauges, pairs[0], criteria.target);
  if (aimed.every((value) => Math.abs(value - aimed[0]) <= SLACK * aimed[0])) {
    throw new Refusal(
      "The observed yields are all equal, so no fit can be better than their mean. Add catchments that differ.",
      "catchments",
    );
  }
  return pairs.map((pair) => {
    const [sy, ssy] = (["sy", "ssy"] as const).map((target) => {
      const { observed, predicted } = yieldsOf(gauges, pair, target);
      return scoreOf(observed, predicted, criteria.errors === "squared" ? 2 : 1);
    });
    const ratio = pair.low / pair.high;
    const { slope } = { sy, ssy }[criteria.target];
    const isEligible = isWithin(ratio, criteria.ratioRange) && isWithin(slope, criteria.slopeRange);
    return { ...pair, sy, ssy, ratio, isEligible };
  });
}

/** Of equal ones, the first. */
export function bestPair(surface: ScoredPair[], { target, ratioRange }: Criteria): ScoredPair {
  const eligible = surface.filter(({ isEligible }) => isEligible);
  if (eligible.length === 0) {
    throw new Refusal(
      "No pair of ktc lies within the ranges of ratio and slope. Widen them, or run the catchments with other ranges of ktc.",
      surface.some(({ ratio }) => isWithin(ratio, ratioRange)) ? "slopeRange" : "ratioRange",
    );
  }
  return eligible.reduce((best, pair) => (pair[target].nse > best[target].nse ? pair : best));
}

/** The distinct lows or highs, in rising order. */
export function axisOf(pairs: Pair[], side: keyof Pair): number[] {
  return [...new Set(pairs.map((pair) => pair[side]))].sort((a, b) => a - b);
}

export function isOnEdge(pair: Pair, surface: Pair[]): boolean {
  return (["low", "high"] as const).some((side) => {
    const axis = axisOf(surface, side);
    return pair[side] === axis[0] || pair[side] === axis[axis.length - 1];
  });
}
