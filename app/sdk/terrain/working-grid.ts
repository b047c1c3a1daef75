// The grids on which a terrain model is worked.
import type { Crs, Extent, Point } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { metresPerUnit, utmCrsAt, WGS84 } from "../../io/crs/crs.ts";
import { suggestGrid, type Cells } from "../../io/raster/index.ts";
import { Transformer } from "../../io/crs/transform.ts";
import { cellSizeOf, extentOf, newGrid, toMap, type Grid } from "../../math/grid/grid.ts";
import { sameMap } from "../../io/crs/vertical.ts";

/** In cells: bounds that are meant to lie on the lattice miss it by less. */
const SLACK = 1e-6;
const REPROJECTED_CELL_SIZE = 30;

/** The raster's own CRS if that is in metres, and else the UTM zone of its middle. */
export function metricCrsFor({ crs, transform, columns, rows }: Grid): Crs | undefined {
  if (crs === null || metresPerUnit(crs) === 1) return crs ?? undefined;
  const middle = toMap(transform, columns / 2, rows / 2);
  return utmCrsAt(...new Transformer(crs, WGS84).point(...middle));
}

const isReprojected = (dem: Grid, crs: Crs | null) => dem.crs !== null && !sameMap(dem.crs, crs);

/** The cells that hold an extent, on the lattice through the DEM's lower left corner if it has the same CRS. */
export function gridAround(bounds: Extent, dem: Grid, cellSize: number, crs: Crs | null): Grid {
  const [west, south] = extentOf(dem);
  const origin: Point = isReprojected(dem, crs) ? [0, 0] : [west, south];
  const extent = bounds.map((side, i) => {
    const cells = (side - origin[i % 2]) / cellSize;
    return (
      origin[i % 2] + cellSize * (i < 2 ? Math.floor(cells + SLACK) : Math.ceil(cells - SLACK))
    );
  }) as Extent;
  return newGrid({ cellSize, crs, bounds, over: "shapes", extent });
}

/** The whole cells that fit in the DEM, or all that hold it where it is reprojected. */
export function gridWithin(dem: Cells, crs: Crs | null, chosenSize?: number): Grid {
  if (isReprojected(dem.grid, crs)) {
    const bounds = extentOf(suggestGrid(dem, crs!));
    return gridAround(bounds, dem.grid, chosenSize ?? REPROJECTED_CELL_SIZE, crs);
  }
  const cellSize = chosenSize ?? Math.max(...cellSizeOf(dem.grid.transform));
  const [west, south, east, north] = extentOf(dem.grid);
  const [columns, rows] = [east - west, north - south].map((side) =>
    Math.floor(side / cellSize + SLACK),
  );
  if (Math.min(columns, rows) < 3) {
    throw new Refusal(
      `${dem.name} holds only ${columns} × ${rows} cells of ${cellSize} m. Choose a smaller cell size ("cellSize"), or a larger DEM.`,
      "cellSize",
    );
  }
  const extent: Extent = [west, south, west + columns * cellSize, south + rows * cellSize];
  return newGrid({ cellSize, crs, bounds: extent, over: "shapes", extent });
}
