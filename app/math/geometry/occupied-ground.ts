// The ground that points occupy, however little of their box that is.
import { boundsOf } from "../grid/grid.ts";

/** Enough that the gaps between scan lines leave no square empty. */
const POINTS_PER_SQUARE = 32;
const MOST_ROUNDS = 12;
/** The squares are fine enough once smaller ones would keep this share of the area. */
const SETTLED_SHARE = 0.8;

export interface OccupiedGround {
  area: number;
  holds(x: number, y: number): boolean;
}

/**
 * The squares that hold a point. They shrink until they suit the density within them.
 * Undefined for points that have no area, as when they are stacked in a few places.
 */
export function occupiedGround(x: Float64Array, y: Float64Array): OccupiedGround | undefined {
  const [west, south, east, north] = boundsOf(x, y);
  let area = (east - west) * (north - south);
  for (let round = 0; round < MOST_ROUNDS && area > 0; round++) {
    const side = Math.sqrt((POINTS_PER_SQUARE * area) / x.length);
    const columns = Math.floor((east - west) / side) + 1;
    const squareAt = (atX: number, atY: number) =>
      Math.floor((atY - south) / side) * columns + Math.floor((atX - west) / side);
    const squares = new Set<number>();
    for (let i = 0; i < x.length; i++) squares.add(squareAt(x[i], y[i]));
    const before = area;
    area = squares.size * side ** 2;
    if (area < SETTLED_SHARE * before) continue;
    return {
      area: Math.min(area, before),
      holds: (atX, atY) => atX >= west && atX <= east && squares.has(squareAt(atX, atY)),
    };
  }
  return undefined;
}
