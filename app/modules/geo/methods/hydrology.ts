// Maps that follow from the way in which a DEM drains.
import { OUT, type Drainage } from "../../../math/grid/drainage.ts";
import type { Gradient } from "../../../math/grid/horn.ts";
import type { Size } from "../../../math/grid/neighbours.ts";

/** Level ground would be infinitely wet. */
const LEAST_GRADIENT = 0.001;

/** By the step to the receiver, in raster order. */
const DIRECTION_CODES = [8, 1, 2, 7, 0, 3, 6, 5, 4];

/** From 1 for north, clockwise to 8 for north-west, and 0 where a cell drains out. */
export function flowDirections({ columns }: Size, { order, receivers }: Drainage): Float32Array {
  const directions = new Float32Array(receivers.length).fill(NaN);
  for (let i = 0; i < order.length; i++) {
    const cell = order[i];
    const next = receivers[cell] === OUT ? cell : receivers[cell];
    const east = (next % columns) - (cell % columns);
    const south = (next - cell - east) / columns;
    directions[cell] = DIRECTION_CODES[3 * south + east + 4];
  }
  return directions;
}

/** ln(a / tan β), where a is the upstream area per metre of contour (Beven & Kirkby 1979). */
export function wetnessIndex(
  { upstreamCells }: Drainage,
  { east, north }: Gradient,
  cellSizeM: number,
): Float32Array {
  const wetness = new Float32Array(upstreamCells.length);
  for (let cell = 0; cell < wetness.length; cell++) {
    const gradient = Math.sqrt(east[cell] * east[cell] + north[cell] * north[cell]);
    wetness[cell] = Math.log(
      (upstreamCells[cell] * cellSizeM) / Math.max(gradient, LEAST_GRADIENT),
    );
  }
  return wetness;
}

/** Above the first river cell on each cell's path, or NaN if there is none (Rennó et al. 2008). */
export function heightAboveDrainage(drainage: Drainage, leastCells: number): Float64Array {
  const { filled, order, receivers, upstreamCells } = drainage;
  const heights = new Float64Array(filled.length).fill(NaN);
  for (let i = order.length - 1; i >= 0; i--) {
    const cell = order[i];
    const next = receivers[cell];
    if (upstreamCells[cell] >= leastCells) heights[cell] = 0;
    else if (next !== OUT) heights[cell] = heights[next] + (filled[cell] - filled[next]);
  }
  return heights;
}

/** The surface less the DEM, with the sums of what was raised and of what was lowered. */
export function surfaceChange(surface: Float64Array, heights: Float64Array) {
  const change = new Float32Array(heights.length);
  let changedCells = 0;
  let raisedM = 0;
  let loweredM = 0;
  for (let cell = 0; cell < change.length; cell++) {
    const difference = surface[cell] - heights[cell];
    change[cell] = difference;
    if (!difference) continue;
    changedCells++;
    if (difference > 0) raisedM += difference;
    else loweredM -= difference;
  }
  return { change, changedCells, raisedM, loweredM };
}
