import type { Resampling } from "../../math/grid/sampling.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { cellSizeOf, shiftBetween, type Grid } from "../../math/grid/grid.ts";
import { crsLabel, sameCrs } from "../crs/crs.ts";
import { reportWarp } from "../crs/transform.ts";
import { horizontalCrs } from "../crs/vertical.ts";
import { shiftedCells, type Cells } from "./cells.ts";
import { warpSeries } from "./warp.ts";

function describeCells({ transform }: Grid): string {
  const [width, height] = cellSizeOf(transform).map((size) => Number(size.toPrecision(8)));
  return `cells of ${width} × ${height} from ${transform[0]}, ${transform[3]}`;
}

/** Lays `other` on the grid of `first`: by position if they line up, else by `resample`. */
export function alignTo(
  first: Pick<Cells, "name" | "grid">,
  other: Cells,
  resample: Resampling | "none",
  feedback: Feedback,
): Cells {
  return alignBands(first, [other], resample, feedback)[0];
}

/** As `alignTo` for bands of one raster, which are best all read for one window before the next. */
export function alignBands(
  first: Pick<Cells, "name" | "grid">,
  bands: Cells[],
  resample: Resampling | "none",
  feedback: Feedback,
): Cells[] {
  const [other] = bands;
  const [ours, theirs] = [first, other].map(({ grid }) => horizontalCrs(grid.crs));
  if ((ours === null) !== (theirs === null)) {
    const [without, known] = ours === null ? [first, other] : [other, first];
    feedback.warn(`${without.name} has no CRS, and is taken to be in that of ${known.name}.`);
  }
  const crsDiffers = ours !== null && theirs !== null && !sameCrs(ours, theirs);
  const shift = crsDiffers ? undefined : shiftBetween(first.grid, other.grid);
  if (shift) return bands.map((band) => shiftedCells(band, first.grid, shift));

  if (resample === "none") {
    const cause = crsDiffers
      ? `is in another CRS (${crsLabel(theirs)}) than ${first.name} (${crsLabel(ours)})`
      : `is on another grid (${describeCells(other.grid)}) than ${first.name} (${describeCells(first.grid)})`;
    throw new Refusal(
      `${other.name} ${cause}. Choose a resampling method ("resample"), or make both with the same extent and cell size.`,
      "resample",
    );
  }
  feedback.warn(`${other.name} was resampled (${resample}) onto the grid of ${first.name}.`);
  if (crsDiffers) reportWarp(other.grid, ours, feedback);
  return warpSeries(bands, first.grid, resample);
}
