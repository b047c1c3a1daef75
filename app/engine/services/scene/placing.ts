// Many positions from a layer's CRS into the map's. PROJ takes microseconds for each, so it places
// only nine of a box, and the rest is interpolated: to well under a millimetre over a kilometre.
import type { Crs, Extent } from "../../../contract/data.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import { transformerBetween } from "../../../io/crs/places.ts";

export interface Placing {
  /** The box, on the map. It is empty if it has no place there. */
  extent: Extent;
  place(x: Float64Array, y: Float64Array): [x: Float64Array, y: Float64Array];
}

/** The parabola through values at -1, 0 and 1. */
const parabola = (low: number, middle: number, high: number, at: number) =>
  middle + 0.5 * at * (high - low + at * (high + low - 2 * middle));

export function placingOf(extent: Extent, from: Crs | null, to: Crs | null): Placing {
  const transformer = transformerBetween(from, to);
  if (!transformer || !extent.every(Number.isFinite)) return { extent, place: (x, y) => [x, y] };
  const [west, south, east, north] = extent;
  const [middleX, middleY] = [(west + east) / 2, (south + north) / 2];
  const [reachX, reachY] = [(east - west) / 2, (north - south) / 2];
  const nodesX = new Float64Array(9).map((_, i) => middleX + ((i % 3) - 1) * reachX);
  const nodesY = new Float64Array(9).map((_, i) => middleY + (Math.floor(i / 3) - 1) * reachY);
  transformer.coordinates(nodesX, nodesY, { lenient: true });

  function between(nodes: Float64Array, x: Float64Array, y: Float64Array): Float64Array {
    const placed = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) {
      const u = (x[i] - middleX) / (reachX || 1);
      placed[i] = parabola(
        parabola(nodes[0], nodes[1], nodes[2], u),
        parabola(nodes[3], nodes[4], nodes[5], u),
        parabola(nodes[6], nodes[7], nodes[8], u),
        (y[i] - middleY) / (reachY || 1),
      );
    }
    return placed;
  }
  return {
    extent: boundsOf(nodesX, nodesY),
    place: (x, y) => [between(nodesX, x, y), between(nodesY, x, y)],
  };
}
