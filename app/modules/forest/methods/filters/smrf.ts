// The simple morphological filter (Pingel, Clarke and McBride 2013).
import { markNearSurface } from "../../../../../native/near-surface.ts";
import { EPSILON, type Raster } from "../../../../math/grid/grid.ts";
import { fillByLaplace } from "../../../../math/grid/laplace-fill.ts";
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

/** Fills the raster itself. */
function inpainted(raster: Raster): Raster {
  fillByLaplace(raster, { tolerance: INPAINTING_TOLERANCE });
  return raster;
}

function negated(raster: Raster): Raster {
  const values = raster.values.slice();
  for (let cell = 0; cell < values.length; cell++) values[cell] = -values[cell];
  return { ...raster, values };
}

/** Empties the flagged cells of the raster itself. */
function emptied(raster: Raster, flagged: Uint8Array): Raster {
  // A branch would be mispredicted at every other cell.
  const [{ values }, factors] = [raster, Float64Array.of(1, NaN)];
  for (let cell = 0; cell < values.length; cell++) values[cell] *= factors[flagged[cell]];
  return raster;
}

/** Uses up `lowest`. */
function groundSurface(lowest: Raster, radii: number, slope: number, cellRun: number): Raster {
  const whole = inpainted({ ...lowest, values: lowest.values.slice() });
  const outliers = flagByOpenings(negated(whole), [
    { window: disc(1), limit: OUTLIER_SLOPE * cellRun },
  ]);
  // A disc that covers the whole grid leaves it level, so no larger one changes it.
  const length = Math.min(radii, Math.ceil(Math.hypot(lowest.columns, lowest.rows)));
  const steps = Array.from({ length }, (_, i) => ({
    window: disc(i + 1),
    limit: slope * (i + 1) * cellRun,
  }));
  return inpainted(emptied(lowest, flagByOpenings(whole, steps, outliers)));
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
      const { values } = groundSurface(lowestInCells(grid, cells, z), radii, slope, cellRun);
      const { columns, rows, transform } = grid;
      const [left, , , top] = transform;
      const ground = new Uint8Array(z.length);
      const surface = { columns, rows, left, top, cellSize, cellRun, values };
      markNearSurface({ ...surface, x, y, z, cells, threshold, scaler, near: ground });
      return ground;
    },
  };
}
