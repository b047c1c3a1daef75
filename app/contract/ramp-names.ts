// Apart from the styles, so that a tool can offer the ramps without loading their schemas.
export const RAMP_NAMES = [
  "viridis",
  "inferno",
  "magma",
  "cividis",
  "greys",
  "blues",
  "greens",
  "browns",
  "terrain",
  "red-blue",
  "brown-teal",
  "cyclic",
] as const;
export type RampName = (typeof RAMP_NAMES)[number];
