// Gradient, slope, aspect and hillshade by Horn (1981). Every hillshade in Thalweg is this one.

/** The rise per unit of distance towards the east (Horn's p) and the north (q). */
export interface Gradient {
  east: Float64Array;
  north: Float64Array;
}

export interface GradientRequest {
  /** Rows from the north, with a margin of one cell all round: (columns + 2) × (rows + 2). */
  heights: ArrayLike<number>;
  /** The size of the result, without the margin. */
  columns: number;
  rows: number;
  /** A cell's width and height. In a geographic CRS, give them for each row of the result. */
  cellSize: readonly [number, number] | ((row: number) => readonly [number, number]);
  /** Converts heights to the unit of `cellSize`. */
  zFactor?: number;
}

export interface Sun {
  /** Degrees clockwise from north, 315 by default. */
  azimuth?: number;
  /** Degrees above the horizon, 45 by default. */
  altitude?: number;
}

const RADIANS = Math.PI / 180;

/** A cell has no gradient if any of its nine heights is missing. */
export function hornGradient(request: GradientRequest): Gradient {
  const { heights: z, columns, rows, cellSize, zFactor = 1 } = request;
  const stride = columns + 2;
  if (z.length !== stride * (rows + 2)) throw new Error("The heights need a margin of one cell.");
  const east = new Float64Array(columns * rows);
  const north = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    const [width, height] = typeof cellSize === "function" ? cellSize(row) : cellSize;
    const [perWidth, perHeight] = [zFactor / (8 * width), zFactor / (8 * height)];
    for (let column = 0, n = row * stride + 1; column < columns; column++, n++) {
      const c = n + stride;
      const s = c + stride;
      const eastward = z[n + 1] + 2 * z[c + 1] + z[s + 1] - (z[n - 1] + 2 * z[c - 1] + z[s - 1]);
      const northward = z[n - 1] + 2 * z[n] + z[n + 1] - (z[s - 1] + 2 * z[s] + z[s + 1]);
      // Zero, or NaN if any of the nine is missing.
      const gap = 0 * (eastward + northward + z[c]);
      east[row * columns + column] = eastward * perWidth + gap;
      north[row * columns + column] = northward * perHeight + gap;
    }
  }
  return { east, north };
}

/**
 * For display: a cell at an edge or beside a gap gets its gradient from the neighbours that it has,
 * so that a hillshade covers all that the raster does.
 */
export function gradientToEdges(request: GradientRequest): Gradient {
  const { heights: z, columns, rows, cellSize, zFactor = 1 } = request;
  const { east, north } = hornGradient(request);
  const stride = columns + 2;
  const rise = (c: number, step: number) => {
    const [ahead, behind] = [z[c + step] - z[c], z[c] - z[c - step]];
    return Number.isNaN(ahead + behind) ? ahead || behind || 0 : (ahead + behind) / 2;
  };
  for (let row = 0, i = 0; row < rows; row++) {
    const [width, height] = typeof cellSize === "function" ? cellSize(row) : cellSize;
    for (let c = (row + 1) * stride + 1; i < (row + 1) * columns; i++, c++) {
      if (!Number.isNaN(east[i]) || Number.isNaN(z[c])) continue;
      east[i] = (zFactor * rise(c, 1)) / width;
      north[i] = (zFactor * rise(c, -stride)) / height;
    }
  }
  return { east, north };
}

export function slopeOf({ east, north }: Gradient, unit: "degrees" | "percent"): Float64Array {
  const slope = new Float64Array(east.length);
  const inDegrees = unit === "degrees";
  for (let i = 0; i < slope.length; i++) {
    const rise = Math.sqrt(east[i] * east[i] + north[i] * north[i]);
    slope[i] = inDegrees ? Math.atan(rise) / RADIANS : 100 * rise;
  }
  return slope;
}

/** The downhill direction in degrees clockwise from north. Level ground has none. */
export function aspectOf({ east, north }: Gradient): Float64Array {
  const aspect = new Float64Array(east.length);
  for (let i = 0; i < aspect.length; i++) {
    const degrees = Math.atan2(-east[i], -north[i]) / RADIANS;
    const level = east[i] === 0 && north[i] === 0;
    aspect[i] = level ? NaN : degrees < 0 ? degrees + 360 : Math.abs(degrees);
  }
  return aspect;
}

/** From 1 in full shade to 255 facing the sun, and 0 for no-data. */
export function hillshadeOf(
  { east, north }: Gradient,
  { azimuth = 315, altitude = 45 }: Sun = {},
): Uint8Array {
  const sunUp = Math.sin(altitude * RADIANS);
  const sunEast = Math.cos(altitude * RADIANS) * Math.sin(azimuth * RADIANS);
  const sunNorth = Math.cos(altitude * RADIANS) * Math.cos(azimuth * RADIANS);
  const shade = new Uint8Array(east.length);
  for (let i = 0; i < shade.length; i++) {
    const p = east[i];
    const q = north[i];
    if (Number.isNaN(p)) continue;
    const light = (sunUp - p * sunEast - q * sunNorth) / Math.sqrt(1 + p * p + q * q);
    // The array cuts off the fraction, so the added half rounds.
    shade[i] = light > 0 ? 1.5 + 254 * light : 1;
  }
  return shade;
}
