// Canopy height models: the highest return, and the pit-free one of Khosravipour et al. (2014).
import { triangulatedAt, type Points } from "../../../math/geometry/delaunay.ts";
import { cellIndexer, EPSILON, type Grid, type Raster } from "../../../math/grid/grid.ts";
import { cellsOfPlaces, centresOf, emptyRaster, highestInCells } from "./cells.ts";
import { pointsMarked } from "../stand/ground.ts";

/** Where a point's copies lie: eight on a circle, or else itself. */
function offsetsOf(subcircle: number): number[][] {
  if (subcircle === 0) return [[0, 0]];
  return Array.from({ length: 8 }, (_, i) =>
    [Math.cos, Math.sin].map((along) => subcircle * along((i * Math.PI) / 4)),
  );
}

/** Points whose z is NaN are skipped, here and below. */
export function highestReturns({ x, y, z }: Points, grid: Grid, subcircle: number): Raster {
  if (subcircle === 0) return highestInCells(grid, cellsOfPlaces(grid, { x, y }), z);
  const raster = emptyRaster(grid);
  const [{ values }, cellAt] = [raster, cellIndexer(grid)];
  for (const [east, north] of offsetsOf(subcircle)) {
    for (let i = 0; i < z.length; i++) {
      const cell = Number.isNaN(z[i]) ? -1 : cellAt(x[i] + east, y[i] + north);
      if (cell >= 0 && !(values[cell] >= z[i])) values[cell] = z[i];
    }
  }
  return raster;
}

/** The highest point of each cell. In a tie it is the northernmost, and then the westernmost. */
function highestPoints({ x, y, z }: Points, grid: Grid, subcircle: number): Points {
  const [topX, topY, topZ] = [0, 1, 2].map(() => emptyRaster(grid).values);
  const cellAt = cellIndexer(grid);
  const taken = new Uint8Array(topZ.length);
  for (const [east, north] of offsetsOf(subcircle)) {
    for (let i = 0; i < z.length; i++) {
      const cell = Number.isNaN(z[i]) ? -1 : cellAt(x[i] + east, y[i] + north);
      if (cell < 0) continue;
      let lead = z[i] - topZ[cell];
      if (Math.abs(lead) <= EPSILON) lead = y[i] + north - topY[cell];
      if (Math.abs(lead) <= EPSILON) lead = topX[cell] - (x[i] + east);
      if (lead <= 0) continue;
      topX[cell] = x[i] + east;
      topY[cell] = y[i] + north;
      topZ[cell] = z[i];
      taken[cell] = 1;
    }
  }
  return pointsMarked({ x: topX, y: topY, z: topZ }, taken);
}

export interface PitFreeSettings {
  subcircle: number;
  thresholds: readonly number[];
  maxEdge: number;
  maxGap: number;
}

/** The greatest of several triangulations, each of the first returns above a threshold. */
export function pitFree(firstReturns: Points, grid: Grid, settings: PitFreeSettings): Raster {
  const { subcircle, thresholds, maxEdge, maxGap: maxRadius } = settings;
  const [points, centres] = [highestPoints(firstReturns, grid, subcircle), centresOf(grid)];
  const values = triangulatedAt(points, centres, { maxRadius });
  for (const threshold of thresholds.slice(1)) {
    const high = new Uint8Array(points.z.length);
    for (let i = 0; i < high.length; i++) high[i] = points.z[i] >= threshold - EPSILON ? 1 : 0;
    // Whether a sliver with a wider circle exists depends on points beyond any margin.
    const layer = triangulatedAt({ ...points, chosen: high }, centres, { maxRadius, maxEdge });
    for (let cell = 0; cell < values.length; cell++) {
      if (layer[cell] > values[cell] || Number.isNaN(values[cell])) values[cell] = layer[cell];
    }
  }
  return { ...grid, values };
}
