// Power spectra of lines and grids of any size, normalised as in Jacobs, Junge and Pastewka (2017)
// so that a spectrum sums to the variance. Frequencies are cycles per unit of length.
import { GRID_SUMMARY, gridSpectraKernel, linePowersKernel } from "../../../native/spectra.ts";
import { RING_SUMS } from "../../../native/spectra.ts";

/** |DFT|² of lines that follow one another, for the terms 0 to floor(length / 2) of each. */
export function linePowers(lines: Float64Array, length: number): Float64Array {
  const powers = new Float64Array((lines.length / length) * (Math.floor(length / 2) + 1));
  linePowersKernel({ lines, length, powers });
  return powers;
}

export interface GridSpectraRequest {
  /** One grid after another, each by rows from the south. NaN is an empty node, of weight 0. */
  grids: Float64Array;
  columns: number;
  rows: number;
  dx: number;
  dy: number;
  /** The weights of `gridTaper`. */
  taper: Float64Array;
  /** The least share of the taper's weight that must lie on nodes with a value. */
  minCoverage?: number;
  withCorrelation?: boolean;
  withHalfPlane?: boolean;
}

/** The cells whose radial frequency is nearest to so many cycles over the grid's shorter side. */
export interface Ring {
  cells: number;
  /** Means over its cells. */
  frequency: number;
  power: number;
  variance: number;
  /** The sum of frequency × power, on the scale of `variance`. */
  firstMoment: number;
}

/**
 * `m0` to `m4` are the moments in radial frequency, and `mxx`, `myy` and `mxy` in its components.
 * `mean` was taken from the grid before tapering. With too little coverage `m0` is NaN.
 */
export interface GridSpectrum extends Record<(typeof GRID_SUMMARY)[number], number> {
  /** From ring 1 to the last that lies wholly inside the plane. */
  rings: Ring[];
  /** Ring 0, and the ring after the last, which the plane's edges cut. */
  endRings: [Ring, Ring];
  /** By ring of lags from 0, with the taper's own correlation divided out. */
  correlation?: Float64Array;
  /** The density for fx from 0, by rows of fy in the transform's order. */
  halfPlane?: Float64Array;
}

function ringCount(grid: Pick<GridSpectraRequest, "columns" | "rows" | "dx" | "dy">) {
  const { columns, rows, dx, dy } = grid;
  return Math.floor(Math.min(columns * dx, rows * dy) / (2 * Math.max(dx, dy)) + 1e-6);
}

export function gridSpectra(request: GridSpectraRequest): GridSpectrum[] {
  const { grids, columns, rows, dx, dy, taper, minCoverage = 0 } = request;
  const count = grids.length / (columns * rows);
  const lastRing = ringCount(request);
  const room = (each: number) => new Float64Array(count * each);
  const summaries = room(GRID_SUMMARY.length);
  const rings = room((lastRing + 2) * RING_SUMS.length);
  const correlations = request.withCorrelation ? room(lastRing + 1) : undefined;
  const powers = request.withHalfPlane ? room((Math.floor(columns / 2) + 1) * rows) : undefined;
  gridSpectraKernel({
    ...{ grids, columns, rows, dx, dy, taper, minCoverage, lastRing },
    ...{ summaries, rings, correlations, powers },
  });

  const cellArea = 1 / (columns * dx * rows * dy);
  return Array.from({ length: count }, (_, index) => {
    const own = (all: Float64Array) =>
      all.subarray((index * all.length) / count, ((index + 1) * all.length) / count);
    const [coverage, mean, m0, m1, m2, m3, m4, mxx, myy, mxy] = own(summaries);
    const sums = own(rings);
    const found: Ring[] = [];
    for (let at = 0; at < sums.length; at += RING_SUMS.length) {
      const cells = sums[at];
      found.push({
        cells,
        frequency: sums[at + 1] / cells,
        power: sums[at + 2] / cells,
        variance: sums[at + 2] * cellArea,
        firstMoment: sums[at + 3] * cellArea,
      });
    }
    const endRings: [Ring, Ring] = [found.shift()!, found.pop()!];
    const asked = {
      correlation: correlations && own(correlations),
      halfPlane: powers && own(powers),
    };
    return { coverage, mean, m0, m1, m2, m3, m4, mxx, myy, mxy, rings: found, endRings, ...asked };
  });
}

/** The mean length, in cells, of the lags in each ring from 0 to `lastRing`. */
export function ringLags(lastRing: number): Float64Array {
  const [sums, cells] = [new Float64Array(lastRing + 1), new Float64Array(lastRing + 1)];
  for (let j = 0; j <= lastRing; j++) {
    // One quadrant without one of its edges has each length as often as any other does.
    for (let i = 1; i <= lastRing; i++) {
      const lag = Math.sqrt(i * i + j * j);
      const ring = Math.round(lag);
      if (ring > lastRing) break;
      sums[ring] += lag;
      cells[ring]++;
    }
  }
  return sums.map((sum, ring) => sum / (cells[ring] || 1));
}

/** The numbers of the first and last ring whose nominal wavelength, side / j, is in a range. */
export function ringsBetween(side: number, rings: number, shortest = 0, longest = side / 3) {
  const first = Math.max(1, Math.ceil(side / (longest * (1 + 1e-9))));
  return { first, last: Math.min(rings, Math.floor(side / (shortest * (1 - 1e-9)))) };
}

/** What the slope of a self-affine surface's 2D spectrum, on logarithmic axes, says about it. */
export function selfAffinity(slope: number): { hurst: number; fractalDimension: number } {
  return { hurst: -slope / 2 - 1, fractalDimension: 4 + slope / 2 };
}

/** log10 of each ring's power, with a floor for rings that hold only rounding. */
export function logPowers(rings: Ring[]): number[] {
  const floor = 1e-20 * rings.reduce((most, { power }) => Math.max(most, power), 0);
  return rings.map(({ power }) => Math.log10(Math.max(power, floor)));
}
