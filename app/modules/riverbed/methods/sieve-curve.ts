// A cumulative grain-size curve. Sizes are in mm.
import { countBelow } from "../../../math/search.ts";

export type SieveAmounts = "passing" | "retained";
export type SizeScale = "log" | "linear";

/** A size of 0 is the pan. */
export type Sieved = [size: number, amount: number];

export interface SizeClass {
  lower: number;
  upper: number;
  /** Of the mass, from 0 to 1. */
  fraction: number;
}

/** In percent: what the rounding of a lab's sheet may add to or take from a passing value. */
export const PASSING_TOLERANCE = 1e-6;
/** In percent: keeps a sum of masses that should hit a percentile exactly from missing it. */
const ROUNDING = 1e-10;

export class SieveCurve {
  /** Both from fine to coarse. */
  constructor(
    readonly sizes: number[],
    readonly passing: number[],
    private readonly scale: SizeScale,
  ) {}

  /** The size than which this percent of the mass is finer. NaN outside the sieved range. */
  percentile(percent: number): number {
    const { sizes, passing } = this;
    const i = passing.findIndex((value) => value >= percent - ROUNDING);
    if (i >= 0 && passing[i] <= percent + ROUNDING) return sizes[i];
    if (i <= 0) return NaN;
    const share = (percent - passing[i - 1]) / (passing[i] - passing[i - 1]);
    const [lower, upper] = [sizes[i - 1], sizes[i]];
    return this.scale === "log"
      ? lower * (upper / lower) ** share
      : lower + share * (upper - lower);
  }

  /** The percent of the mass that is finer. Beyond the sieves it is known only if nothing lies there. */
  passingAt(size: number): number {
    const { sizes, passing } = this;
    const i = countBelow(sizes, size);
    if (sizes[i] === size) return passing[i];
    if (i === 0) return passing[0] <= PASSING_TOLERANCE ? 0 : NaN;
    if (i === sizes.length) return passing[i - 1] >= 100 - PASSING_TOLERANCE ? 100 : NaN;
    const [lower, upper] = [sizes[i - 1], sizes[i]];
    const share =
      this.scale === "log"
        ? Math.log(size / lower) / Math.log(upper / lower)
        : (size - lower) / (upper - lower);
    return passing[i - 1] + share * (passing[i] - passing[i - 1]);
  }

  /** What passes the finest sieve reaches down to half its size, and what the coarsest holds up to twice its size. */
  classes(): SizeClass[] {
    const bounds = [this.sizes[0] / 2, ...this.sizes, 2 * this.sizes.at(-1)!];
    const passing = [0, ...this.passing, 100];
    return bounds.slice(1).map((upper, i) => ({
      lower: bounds[i],
      upper,
      fraction: (passing[i + 1] - passing[i]) / 100,
    }));
  }
}

/** The curve of one sample, or the reason why it has none. */
export function sieveCurve(
  sieved: Sieved[],
  amounts: SieveAmounts,
  scale: SizeScale,
): SieveCurve | string {
  const sorted = sieved.toSorted(([a], [b]) => a - b);
  const sieves = sorted.filter(([size]) => size > 0);
  if (sieves.length < 2) return "fewer than two sieves";
  if ((amounts === "passing" ? sieves : sorted).every(([, amount]) => amount === 0))
    return "no mass";
  const sizes = sieves.map(([size]) => size);
  if (amounts === "passing") {
    const passing = sieves.map(([, amount]) => amount);
    const falls = passing.some((value, i) => value < passing[i - 1] - PASSING_TOLERANCE);
    return falls
      ? "a passing curve that falls as the size grows"
      : new SieveCurve(sizes, passing, scale);
  }
  let total = 0;
  const finer = sorted.map(([, mass]) => {
    const before = total;
    total += mass;
    return before;
  });
  const passing = finer.slice(-sieves.length).map((mass) => (100 * mass) / total);
  return new SieveCurve(sizes, passing, scale);
}
