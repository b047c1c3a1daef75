// Variogram models, with the parameters of gstat (Pebesma 2004).

export const VARIOGRAM_SHAPES = ["spherical", "exponential", "matern", "gaussian"] as const;
export type VariogramShape = (typeof VARIOGRAM_SHAPES)[number];

export interface VariogramModel {
  model: VariogramShape;
  nugget: number;
  /** The partial sill, which excludes the nugget. */
  sill: number;
  range: number;
  /** The direction of the longest range, in degrees clockwise from north. 0 by default. */
  angle?: number;
  /** The shortest range over the longest. 1 by default. */
  ratio?: number;
}

/** The share of the sill that is reached at `u` times the range. */
export function sillShare(shape: VariogramShape, u: number): number {
  switch (shape) {
    case "spherical":
      return u < 1 ? u * (1.5 - 0.5 * u * u) : 1;
    case "exponential":
      return 1 - Math.exp(-u);
    case "matern":
      return 1 - (1 + u) * Math.exp(-u);
    case "gaussian":
      return 1 - Math.exp(-u * u);
  }
}

export function semivariance({ model, nugget, sill, range }: VariogramModel, h: number): number {
  return h === 0 ? 0 : nugget + sill * sillShare(model, h / range);
}

/** Coordinates from `origin`, in which plain distance is the model's anisotropic one. */
export function stretched(
  { x, y }: Record<"x" | "y", ArrayLike<number>>,
  [east, north]: readonly [number, number],
  { angle = 0, ratio = 1 }: Pick<VariogramModel, "angle" | "ratio">,
): Record<"x" | "y", Float64Array> {
  const sine = Math.sin((angle * Math.PI) / 180);
  const cosine = Math.cos((angle * Math.PI) / 180);
  const [across, along] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let i = 0; i < x.length; i++) {
    across[i] = ((x[i] - east) * cosine - (y[i] - north) * sine) / ratio;
    along[i] = (x[i] - east) * sine + (y[i] - north) * cosine;
  }
  return { x: across, y: along };
}
