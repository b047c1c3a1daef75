// Cuts a square of the map out of a raster. Each pixel is one cell's value: nothing is blended.
import type { Extent, Point } from "../../../contract/data.ts";
import { MAP_TILE, type TileRequest } from "../../../contract/services/map.ts";
import { cellSizesOf } from "../../../io/crs/measure-cells.ts";
import { thinnedGrid } from "../../../io/raster/display.ts";
import { cellsOf } from "../../../io/raster/index.ts";
import { boundsOf, cellSizeOf, overlapOf, toCell, toMap } from "../../../math/grid/grid.ts";
import { gridOfWindow, wholeOf, withMargin } from "../../../math/grid/grid.ts";
import type { Grid, Raster, Transform, Window } from "../../../math/grid/grid.ts";
import { gradientToEdges, hillshadeOf } from "../../../math/grid/horn.ts";
import { medianFiltered } from "../../../math/grid/median-filter.ts";
import { contourInk } from "./contour-ink.ts";
import { transformerBetween } from "../../../io/crs/places.ts";
import type { RasterSource } from "./raster-source.ts";

/** PROJ places the corners of squares of so many pixels, and the rest is interpolated. */
const MESH = 16;
const NODES = MAP_TILE / MESH + 1;
const MAX_CELLS_READ = 2 ** 20;
const MAX_MEDIAN_REACH = 4;

/** The fractional column and row, in the raster, of each node of the tile's mesh. */
function meshOf(grid: Grid, tile: Transform, crs: TileRequest["crs"]) {
  const transformer = transformerBetween(crs, grid.crs);
  const nodes = Array.from({ length: NODES * NODES }, (_, i) => {
    const onMap = toMap(tile, (i % NODES) * MESH, Math.floor(i / NODES) * MESH);
    return toCell(grid.transform, ...(transformer?.tryPoint(...onMap) ?? onMap));
  });
  return { columns: nodes.map(([column]) => column), rows: nodes.map(([, row]) => row) };
}

/** The coarsest thinning that still has about a cell for each pixel, and the part of it to read. */
function planReading(grid: Grid, [left, top, right, bottom]: Extent) {
  const cellsPerPixel = Math.min(right - left, bottom - top) / MAP_TILE;
  for (let step = 2 ** Math.max(0, Math.floor(Math.log2(cellsPerPixel) + 1e-6)); ; step *= 2) {
    const coarse = thinnedGrid(grid, step);
    const [across, down] = [Math.min(step, grid.columns), Math.min(step, grid.rows)];
    const [column, row] = [Math.floor(left / across), Math.floor(top / down)];
    const columns = Math.ceil(right / across) - column;
    const rows = Math.ceil(bottom / down) - row;
    const window = overlapOf(withMargin({ column, row, columns, rows }, 1), wholeOf(coarse));
    if (!window) return undefined;
    if (window.columns * window.rows <= MAX_CELLS_READ) return { step, across, down, window };
  }
}

/** The hillshade of cells with a margin of one, which may be turned, mirrored or in degrees. */
function shaded({ values, ...grid }: Raster, relief: NonNullable<TileRequest["relief"]>) {
  const t = grid.transform;
  const [width, height] = cellSizeOf(t);
  const sizeInRow = cellSizesOf(grid);
  const { east, north } = gradientToEdges({
    heights: values,
    columns: grid.columns - 2,
    rows: grid.rows - 2,
    cellSize: (row) => sizeInRow(row + 1),
    zFactor: relief.zFactor,
  });
  for (let i = 0; i < east.length; i++) {
    const [along, up] = [east[i] / width, north[i] / height];
    east[i] = along * t[1] - up * t[2];
    north[i] = along * t[4] - up * t[5];
  }
  return Float64Array.from(hillshadeOf({ east, north }, relief), (shade) => shade || NaN);
}

async function cellsToShow(
  source: RasterSource,
  { band, median = 1, relief }: TileRequest,
  step: number,
  window: Window,
): Promise<Float64Array> {
  const reach = Math.min(MAX_MEDIAN_REACH, Math.max(0, Math.floor(median / 2)));
  let cells = await source.read(band, step, withMargin(window, reach + (relief ? 1 : 0)));
  if (reach > 0) {
    const inner = withMargin(wholeOf(cells), -reach);
    const values = cellsOf(medianFiltered(cells, 2 * reach + 1), "").read(inner);
    cells = { ...gridOfWindow(cells, inner), values };
  }
  return relief ? shaded(cells, relief) : cells.values;
}

export async function cutTile(source: RasterSource, request: TileRequest): Promise<Raster> {
  const { grid } = source;
  const [west, south, east, north] = request.extent;
  const transform: Transform = [
    west,
    (east - west) / MAP_TILE,
    0,
    north,
    0,
    (south - north) / MAP_TILE,
  ];
  const values = new Float64Array(MAP_TILE * MAP_TILE).fill(NaN);
  const tile = { columns: MAP_TILE, rows: MAP_TILE, transform, crs: request.crs, values };

  const mesh = meshOf(grid, transform, request.crs);
  const bounds = boundsOf(mesh.columns, mesh.rows);
  const plan = bounds.every(Number.isFinite) && planReading(grid, bounds);
  if (!plan) return tile;
  const { step, across, down, window } = plan;
  const cells = await cellsToShow(source, request, step, window);
  const { contourInterval: interval, contourWidth } = request;
  const ink = interval && contourInk(cells, window.columns, interval, contourWidth);

  for (let y = 0, k = 0; y < MAP_TILE; y++) {
    const v = ((y % MESH) + 0.5) / MESH;
    for (let node = Math.floor(y / MESH) * NODES; k < (y + 1) * MAP_TILE; node++) {
      const between = (at: number[], i: number) => at[i] + v * (at[i + NODES] - at[i]);
      const [column0, column1] = [between(mesh.columns, node), between(mesh.columns, node + 1)];
      const [row0, row1] = [between(mesh.rows, node), between(mesh.rows, node + 1)];
      const inCells = (columns: number, rows: number): Point => [
        columns / across / MESH,
        rows / down / MESH,
      ];
      const below = (at: number[]) => at[node + NODES] - at[node];
      const toRight = inCells(column1 - column0, row1 - row0);
      const toBelow = inCells(below(mesh.columns), below(mesh.rows));
      for (let x = 0.5; x < MESH; x++, k++) {
        const column = column0 + (x / MESH) * (column1 - column0);
        const row = row0 + (x / MESH) * (row1 - row0);
        if (!(column >= 0 && column < grid.columns && row >= 0 && row < grid.rows)) continue;
        if (ink) {
          values[k] = ink(
            column / across - window.column,
            row / down - window.row,
            toRight,
            toBelow,
          );
          continue;
        }
        // The rest that thinning leaves off takes the last cell's value.
        const i = Math.min(Math.floor(column / across) - window.column, window.columns - 1);
        const j = Math.min(Math.floor(row / down) - window.row, window.rows - 1);
        values[k] = cells[j * window.columns + i];
      }
    }
  }
  return tile;
}
