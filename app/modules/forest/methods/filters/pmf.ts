// The progressive morphological filter (Zhang et al. 2003).
import { EPSILON } from "../../../../math/grid/grid.ts";
import { fillFromNearest, flagByOpenings, lowestInCells, square } from "../cells.ts";
import type { GroundFilter } from "./filter.ts";

export interface PmfSettings {
  cellSize: number;
  windows: number;
  windowStep: number;
  slope: number;
  initialThreshold: number;
  maxThreshold: number;
  tolerance: number;
}

/** `heightPerDistance` is the height units in one map unit. */
export function pmf(settings: PmfSettings, heightPerDistance: number): GroundFilter {
  const { cellSize, windows, windowStep, slope, initialThreshold, maxThreshold } = settings;
  const rise = slope * 2 * windowStep * cellSize * heightPerDistance;
  const steps = Array.from({ length: windows }, (_, k) => ({
    window: square((k + 1) * windowStep),
    limit: Math.min(k === 0 ? initialThreshold : initialThreshold + rise, maxThreshold),
  }));
  return {
    cellSize,
    reach: (2 * windows * windowStep + 1 + 9) * cellSize,
    find({ grid, cells, z }) {
      const lowest = lowestInCells(grid, cells, z);
      const flagged = flagByOpenings(fillFromNearest(lowest), steps);
      const [{ values }, tolerance] = [lowest, settings.tolerance + EPSILON];
      const ground = new Uint8Array(z.length);
      for (let i = 0; i < z.length; i++) {
        const cell = cells[i];
        if (cell >= 0 && !flagged[cell] && z[i] - values[cell] <= tolerance) ground[i] = 1;
      }
      return ground;
    },
  };
}
