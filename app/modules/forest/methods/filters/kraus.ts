// Robust weighting (Kraus and Pfeifer 1998), with a weighted mean in each cell as the surface.
import { Refusal } from "../../../../common/errors.ts";
import { EPSILON } from "../../../../math/grid/grid.ts";
import { emptyRaster } from "../cells.ts";
import type { GriddedPoints, GroundFilter } from "./filter.ts";

export interface KrausSettings {
  cellSize: number;
  /** The shift and width of the weight function. */
  g: number;
  w: number;
  /** Its steepness. */
  a: number;
  b: number;
  iterations: number;
}

/** The mean of each cell, with its points weighted by their height above the last `surface`. */
function weightedMeans(
  { cells, z }: GriddedPoints,
  surface: Float64Array,
  { g, w, a, b }: KrausSettings,
): Float64Array {
  const [sums, weights] = [new Float64Array(surface.length), new Float64Array(surface.length)];
  for (let i = 0; i < z.length; i++) {
    const cell = cells[i];
    if (cell < 0) continue;
    const excess = z[i] - surface[cell] - g;
    if (excess > w + EPSILON) continue;
    const scaled = excess > 0 ? a * excess : 0;
    // A general power takes ten times as long as the usual one.
    const weight = 1 / (1 + (b === 4 ? scaled * scaled * scaled * scaled : scaled ** b));
    sums[cell] += weight * z[i];
    weights[cell] += weight;
  }
  return sums.map((sum, cell) => sum / weights[cell]);
}

export function kraus(settings: KrausSettings): GroundFilter {
  const { cellSize, g, w, iterations } = settings;
  if (g + w <= 0) {
    throw new Refusal(
      `The shift g (${g}) and the width w (${w}) must add up to more than 0, or flat ground would be rejected. Raise one of them.`,
      "w",
    );
  }
  return {
    cellSize,
    reach: cellSize,
    find(points) {
      const { grid, cells, z } = points;
      // Nothing lies above this surface, so all weights start at 1.
      let surface: Float64Array = emptyRaster(grid, Infinity).values;
      for (let round = 0; round < iterations; round++) {
        surface = weightedMeans(points, surface, settings);
      }
      const ground = new Uint8Array(z.length);
      for (let i = 0; i < z.length; i++) {
        if (cells[i] >= 0 && z[i] - surface[cells[i]] <= g + w + EPSILON) ground[i] = 1;
      }
      return ground;
    },
  };
}
