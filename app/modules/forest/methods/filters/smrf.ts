// The simple morphological filter (Pingel, Clarke and McBride 2013).
import { EPSILON, type Raster } from "../../../../math/grid/grid.ts";
import { fillByLaplace } from "../../../../math/grid/laplace-fill.ts";
import { pointSampler } from "../../../../math/grid/sampling.ts";
import { disc, flagByOpenings, lowestInCells } from "../cells.ts";
import type { GroundFilter } from "./filter.ts";

export interface SmrfSettings {
  cellSize: number;
  maxWindow: number;
  slope: number;
  threshold: number;
  scaler: number;
}

/** In height units. It is far finer than any survey, so that pieces agree where they overlap. */
const INPAINTING_TOLERANCE = 1e-5;
/** A pit with sides steeper than this is a low outlier. */
const OUTLIER_SLOPE = 5;

function inpainted(raster: Raster, emptied?: Uint8Array): Raster {
  const values = raster.values.slice();
  emptied?.forEach((flag, cell) => flag && (values[cell] = NaN));
  fillByLaplace({ ...raster, values }, { tolerance: INPAINTING_TOLERANCE });
  return { ...raster, values };
}

/** Rise over run, by central differences, which are one-sided at the edge. */
function steepnessOf(surface: Raster, cellRun: number): Raster {
  const { columns, rows, values: z } = surface;
  const values = new Float64Array(z.length);
  for (let row = 0, cell = 0; row < rows; row++) {
    const [up, down] = [row > 0 ? 1 : 0, row < rows - 1 ? 1 : 0];
    for (let column = 0; column < columns; column++, cell++) {
      const left = column > 0 ? 1 : 0;
      const right = column < columns - 1 ? 1 : 0;
      const across = (z[cell + right] - z[cell - left]) / (left + right || 1);
      const along = (z[cell + down * columns] - z[cell - up * columns]) / (up + down || 1);
      values[cell] = Math.sqrt(across * across + along * along) / cellRun;
    }
  }
  return { ...surface, values };
}

function groundSurface(lowest: Raster, radii: number, slope: number, cellRun: number): Raster {
  const whole = inpainted(lowest);
  const outliers = flagByOpenings({ ...whole, values: whole.values.map((z) => -z) }, [
    { window: disc(1), limit: OUTLIER_SLOPE * cellRun },
  ]);
  // A disc that covers the whole grid leaves it level, so no larger one changes it.
  const length = Math.min(radii, Math.ceil(Math.hypot(lowest.columns, lowest.rows)));
  const steps = Array.from({ length }, (_, i) => ({
    window: disc(i + 1),
    limit: slope * (i + 1) * cellRun,
  }));
  return inpainted(lowest, flagByOpenings(whole, steps, outliers));
}

/** `heightPerDistance` is the height units in one map unit. */
export function smrf(settings: SmrfSettings, heightPerDistance: number): GroundFilter {
  const { cellSize, maxWindow, slope, scaler } = settings;
  const [cellRun, threshold] = [cellSize * heightPerDistance, settings.threshold + EPSILON];
  const radii = Math.ceil((maxWindow - EPSILON) / cellSize);
  return {
    cellSize,
    reach: 2 * maxWindow + 10 * cellSize,
    find({ grid, cells, x, y, z }) {
      const surface = groundSurface(lowestInCells(grid, cells, z), radii, slope, cellRun);
      const [surfaceAt, steepnessAt] = [surface, steepnessOf(surface, cellRun)].map((raster) =>
        pointSampler(raster),
      );
      const ground = new Uint8Array(z.length);
      for (let i = 0; i < z.length; i++) {
        if (cells[i] < 0) continue;
        const excess = Math.abs(z[i] - surfaceAt(x[i], y[i])) - threshold;
        if (excess <= 0 || excess <= scaler * steepnessAt(x[i], y[i])) ground[i] = 1;
      }
      return ground;
    },
  };
}
