// Windows that bring a record down to zero at its ends, so that its spectrum does not leak.

export const TAPERS = {
  hann: "Hann",
  hamming: "Hamming",
  blackman: "Blackman",
  bartlett: "Bartlett (triangle)",
  none: "None",
} as const;
export type Taper = keyof typeof TAPERS;

const { cos, PI } = Math;

/** From u = -1 at one end to 1 at the other. */
const PROFILES: Record<Taper, (u: number) => number> = {
  hann: (u) => 0.5 + 0.5 * cos(PI * u),
  hamming: (u) => 0.54 + 0.46 * cos(PI * u),
  blackman: (u) => 0.42 + 0.5 * cos(PI * u) + 0.08 * cos(2 * PI * u),
  bartlett: (u) => 1 - Math.abs(u),
  none: () => 1,
};

/** The taper of a line, which reaches its ends on the end samples. */
export function lineTaper(taper: Taper, length: number): Float64Array {
  return Float64Array.from({ length }, (_, n) => PROFILES[taper]((2 * n) / (length - 1) - 1));
}

/** The taper of a grid, which reaches its ends half a cell beyond the outermost nodes. */
export function gridTaper(
  taper: Taper,
  columns: number,
  rows: number,
  shape: "square" | "circle" = "square",
): Float64Array {
  const profile = PROFILES[taper];
  const places = (length: number) =>
    Float64Array.from({ length }, (_, i) => (2 * i + 1) / length - 1);
  const [us, vs] = [places(columns), places(rows)];
  const [across, along] = [us.map(profile), vs.map(profile)];
  const radial = (q: number) => (q <= 1 ? profile(q) : 0);
  const weights = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      weights[j * columns + i] =
        shape === "circle" ? radial(Math.hypot(us[i], vs[j])) : across[i] * along[j];
    }
  }
  return weights;
}
