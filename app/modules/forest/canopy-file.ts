// A canopy height model as an input, and on the map.
import type { Feedback } from "../../common/feedback.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { RasterStyle } from "../../contract/style.ts";
import { unitsOf, type Units } from "../../io/cloud/index.ts";
import { cellSizeOf } from "../../math/grid/grid.ts";
import { describeHoles, type Holes } from "../../sdk/clouds/index.ts";
import type { HeightsInput } from "../../sdk/inputs/raster.ts";

export const CANOPY_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "ramp", ramp: "viridis", min: 0, percentiles: [0, 99] },
};

export const CANOPY_INPUT = {
  label: "Canopy height model",
  band: "band",
  needs: { map: "projected", heights: "own" },
} as const;

/** For a result that is shown over the model that it was found in. */
export function canopyBeneath(given: { canopy?: HeightsInput }): ContextLayer[] {
  if (!given.canopy) return [];
  const style = { ...CANOPY_STYLE, band: given.canopy.band };
  return [{ label: "Canopy height", source: given.canopy.source, style, place: "below" }];
}

export function canopyUnits({ crs, heights: { unit } }: HeightsInput): Units {
  const units = unitsOf({ crs });
  return unit ? { ...units, verticalMetres: unit.metres, verticalSymbol: unit.symbol } : units;
}

/** @param effect what the empty cells do to the tool's result */
export function warnOfHoles(
  canopy: HeightsInput,
  holes: readonly Holes[],
  effect: string,
  feedback: Feedback,
): void {
  const found = describeHoles(holes, {
    name: canopy.name,
    cellSize: Math.max(...cellSizeOf(canopy.grid.transform)),
    unit: canopyUnits(canopy).horizontalSymbol,
  });
  if (!found) return;
  feedback.warn(
    `${found.finding} ${effect} Make the canopy height model again by the pit-free method, with "Fill empty cells", or with a cell size of ${found.suits}.`,
  );
}
