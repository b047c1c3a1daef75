// The Brier skill score (Sutherland et al. 2004): 1 − Σ(m − o)² / Σ(o − i)², with the modelled,
// observed and initial values m, o and i.
import { ratio } from "../../../math/statistics/statistics.ts";

/** Gathers the score over the places at which all three values are valid. */
export class BrierSkill {
  /** The places that have m and o, and lack i. */
  withoutInitial = 0;
  private errors = 0;
  private changes = 0;

  add(modelled: Float64Array, observed: Float64Array, initial: Float64Array | number): this {
    let { errors, changes } = this;
    for (let k = 0; k < observed.length; k++) {
      const error = modelled[k] - observed[k];
      if (Number.isNaN(error)) continue;
      const change = observed[k] - (typeof initial === "number" ? initial : initial[k]);
      if (Number.isNaN(change)) {
        this.withoutInitial++;
      } else {
        errors += error * error;
        changes += change * change;
      }
    }
    this.errors = errors;
    this.changes = changes;
    return this;
  }

  /** NaN if nothing was observed to change. */
  value(): number {
    return 1 - ratio(this.errors, this.changes);
  }
}
