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

export function covariance({ model, nugget, sill, range }: VariogramModel, h: number): number {
  return h === 0 ? nugget + sill : sill * (1 - sillShare(model, h / range));
}

/** Measures an offset, stretched across the direction of the longest range. */
export function anisotropicDistance({
  angle = 0,
  ratio = 1,
}: Pick<VariogramModel, "angle" | "ratio">): (dx: number, dy: number) => number {
  const sine = Math.sin((angle * Math.PI) / 180);
  const cosine = Math.cos((angle * Math.PI) / 180);
  const stretch = 1 / ratio;
  return (dx, dy) => {
    const along = dx * sine + dy * cosine;
    const across = (dx * cosine - dy * sine) * stretch;
    return Math.sqrt(along * along + across * across);
  };
}
