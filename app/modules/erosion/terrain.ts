// Slope and aspect, from the four side neighbours (Zevenbergen & Thorne 1987).
import { COVER } from "./cover.ts";
import { distanceBetween, type Landscape } from "./model.ts";
import type { Links } from "./routing/links.ts";

export interface Terrain {
  /** The tangent of the slope. */
  gradient: Float64Array;
  /**
   * Radians clockwise from north, 0 where flat. Its rounding to 32 bits is part of the model: it
   * decides the quadrant of a slope that faces exactly east, south or west.
   */
  aspect: Float32Array;
}

/** A neighbour without elevation takes the cell's own. */
function heightOr(neighbour: number, own: number): number {
  return Number.isNaN(neighbour) ? own : neighbour;
}

export function fallEast({ elevation: z, grid, cellSize }: Landscape, cell: number): number {
  const column = cell % grid.columns;
  const west = column > 0 ? heightOr(z[cell - 1], z[cell]) : z[cell];
  const east = column < grid.columns - 1 ? heightOr(z[cell + 1], z[cell]) : z[cell];
  return (west - east) / (2 * cellSize);
}

export function fallNorth({ elevation: z, grid, cellSize }: Landscape, cell: number): number {
  const { columns } = grid;
  const north = cell >= columns ? heightOr(z[cell - columns], z[cell]) : z[cell];
  const south = cell + columns < z.length ? heightOr(z[cell + columns], z[cell]) : z[cell];
  return (south - north) / (2 * cellSize);
}

export function slopeAndAspect(landscape: Landscape): Terrain {
  const { cover } = landscape;
  const gradient = new Float64Array(cover.length);
  const aspect = new Float32Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++) {
    if (cover[cell] === COVER.outside) continue;
    const east = fallEast(landscape, cell);
    const north = fallNorth(landscape, cell);
    const angle = Math.atan2(east, north);
    gradient[cell] = Math.sqrt(east * east + north * north);
    aspect[cell] = angle < 0 ? angle + 2 * Math.PI : angle;
  }
  return { gradient, aspect };
}

/** The width of the flow in cells, |sin α| + |cos α|, in a form that needs one sine. */
export function flowWidth(aspect: number): number {
  return Math.sqrt(1 + Math.abs(Math.sin(2 * aspect)));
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
