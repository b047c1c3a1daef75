// Slope and aspect, from the four side neighbours (Zevenbergen & Thorne 1987).
import { slopeAndAspectKernel } from "../../../../native/erosion.ts";
import { largeArray } from "../../../../native/memory.ts";
import { COVER } from "../cover.ts";
import { distanceBetween, type Landscape } from "../model.ts";
import type { Links } from "../routing/links.ts";

export interface Terrain {
  /** The tangent of the slope. */
  gradient: Float64Array;
  /**
   * Radians clockwise from north, 0 where flat. Its rounding to 32 bits is part of the model: it
   * decides the quadrant of a slope that faces exactly east, south or west.
   */
  aspect: Float32Array;
  /** In cells: |sin α| + |cos α|. */
  flowWidth: Float32Array;
}

export function slopeAndAspect({ grid, cellSize, elevation, cover }: Landscape): Terrain {
  const terrain = {
    gradient: largeArray(Float64Array, cover.length),
    aspect: largeArray(Float32Array, cover.length),
    flowWidth: largeArray(Float32Array, cover.length),
  };
  slopeAndAspectKernel({ ...grid, cellSize, elevation, cover, ...terrain });
  return terrain;
}

/** A smaller share is what the rounding of the aspect leaves on a slope along an axis. */
const ROUNDING_SHARE = 1e-7;

/** Where the flow does not split, replaces the gradient by that along the link. */
export function adjustSlope(landscape: Landscape, links: Links, { gradient }: Terrain): void {
  const { cover, elevation } = landscape;
  for (let cell = 0; cell < cover.length; cell++) {
    if (cover[cell] === COVER.outside) continue;
    const first = links.share(cell, 0) > ROUNDING_SHARE;
    const second = links.share(cell, 1) > ROUNDING_SHARE;
    if (first && second) continue;
    const target = links.target(cell, first ? 0 : 1);
    const drop = first || second ? Math.abs(elevation[cell] - elevation[target]) : NaN;
    gradient[cell] = Number.isNaN(drop) ? 0 : drop / distanceBetween(landscape, cell, target);
  }
}
