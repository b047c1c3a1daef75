// How well modelled values fit measured ones.
import { Correlation, ratio, summarise } from "../../../math/statistics/statistics.ts";

export interface Scores {
  pairs: number;
  /** The mean of modelled less observed. */
  bias: number;
  mae: number;
  rmse: number;
  correlation: number;
  /** The efficiency of Nash and Sutcliffe (1970). */
  nse: number;
  /** The efficiency of Gupta et al. (2009). */
  kge: number;
}

export const SCORE_NAMES = ["pairs", "bias", "mae", "rmse", "correlation", "nse", "kge"] as const;

export interface Pair {
  value: number;
  observed: number;
}

export const isPair = ({ value, observed }: Pair) => !Number.isNaN(value - observed);

/** Of the rows that have both values. A score that they do not define is NaN. */
export function scoresOf(rows: readonly Pair[]): Scores {
  const pairs = rows.filter(isPair);
  const modelled = pairs.map(({ value }) => value);
  const observed = pairs.map((pair) => pair.observed);
  const errors = modelled.map((value, i) => value - observed[i]);
  const [s, o] = [summarise(modelled), summarise(observed)];
  // Rounding gives equal values a spread, by which nothing may be divided.
  const spread = o.min === o.max ? 0 : o.stdDev;
  const meanSquare = summarise(errors.map((error) => error * error)).mean;
  const correlation = new Correlation().add(modelled, observed).value();
  const terms = [correlation, ratio(s.stdDev, spread), ratio(s.mean, o.mean)];
  return {
    pairs: pairs.length,
    bias: summarise(errors).mean,
    mae: summarise(errors.map(Math.abs)).mean,
    rmse: Math.sqrt(meanSquare),
    correlation,
    nse: 1 - ratio(meanSquare, spread ** 2),
    kge: 1 - Math.hypot(...terms.map((term) => term - 1)),
  };
}
