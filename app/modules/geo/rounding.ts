// The ways in which cells become whole numbers.
import { p } from "../../sdk/params.ts";
import { roundHalfAway } from "../../math/expression/index.ts";

export const roundingParam = p.choice({
  label: "Rounding",
  help: "How a value with decimals becomes a whole number.",
  options: {
    nearest: "To the nearest (halves away from zero)",
    truncate: "Towards zero",
    floor: "Down",
    ceiling: "Up",
  },
  default: "nearest",
});

const ROUNDINGS = {
  nearest: roundHalfAway,
  truncate: Math.trunc,
  floor: Math.floor,
  ceiling: Math.ceil,
};

/** Rounds in place, and gives the number of values that changed. NaN stays. */
export function roundValues(values: Float64Array, rounding: keyof typeof ROUNDINGS): number {
  const round = ROUNDINGS[rounding];
  let changed = 0;
  for (let i = 0; i < values.length; i++) {
    // Adding zero turns -0 into 0.
    const whole = round(values[i]) + 0;
    if (Math.abs(whole - values[i]) > 0) changed++;
    values[i] = whole;
  }
  return changed;
}
