// Where tiles lie on one grid, and whether they belong together.
import type { BandLabel } from "../../common/bands.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { counted } from "../../common/numbers.ts";
import { gridOfWindow, MAX_CELLS, overlapOf, shiftBetween } from "../../math/grid/grid.ts";
import { wholeOf, type Grid, type Window } from "../../math/grid/grid.ts";
import { crsLabel, sameCrs } from "../crs/crs.ts";
import { sameMap, verticalSystem } from "../crs/vertical.ts";
import type { Storage } from "./cell-types.ts";
import { notPlainMosaic, type Vrt } from "./vrt.ts";

/** What is kept of a tile while its file is closed. */
export interface TileHeader {
  name: string;
  grid: Grid;
  bands: (BandLabel & { storage: Storage; unit?: string; scale: number; offset: number })[];
  isAllValid: boolean;
  /** Where a VRT puts it. */
  window?: Window;
}

/** Gives the cells of `first` that a tile on another grid reaches. */
export type Reach = (tile: Pick<TileHeader, "name" | "grid">, first: Grid) => Window;

export interface Layout {
  grid: Grid;
  places: { window: Window; linesUp: boolean }[];
}

const windowAt = ([column, row]: number[], { columns, rows }: Grid) => ({
  column,
  row,
  columns,
  rows,
});

/** On the grid of the first, extended to cover all. Without `reach`, they must line up. */
export function layOut(tiles: TileHeader[], feedback: Feedback, reach?: Reach): Layout {
  const [first] = tiles;
  const known = tiles.find(({ grid }) => grid.crs !== null) ?? first;
  const base = { ...first.grid, crs: known.grid.crs };
  const unplaced = tiles.find(({ grid }) => grid.crs === null);
  if (unplaced && base.crs !== null)
    feedback.warn(`${unplaced.name} has no CRS, and is taken to be in that of ${known.name}.`);

  const places = tiles.map((tile) => {
    const crsDiffers = tile.grid.crs !== null && !sameMap(base.crs, tile.grid.crs);
    const shift = crsDiffers ? undefined : shiftBetween(base, tile.grid);
    if (shift) return { window: windowAt(shift, tile.grid), linesUp: true };
    if (reach) return { window: reach(tile, base), linesUp: false };
    const cause = crsDiffers
      ? `is in another CRS (${crsLabel(tile.grid.crs)}) than ${known.name} (${crsLabel(base.crs)})`
      : `is on another grid than ${first.name}: their cells differ in size or do not line up`;
    throw new Refusal(
      `${tile.name} ${cause}. Join them with geo.merge, and choose a resampling method ("resample") there.`,
    );
  });

  const least = (side: (window: Window) => number) =>
    places.reduce((low, { window }) => Math.min(low, side(window)), Infinity);
  const [column, row] = [least((each) => each.column), least((each) => each.row)];
  const columns = -least((each) => -each.column - each.columns) - column;
  const rows = -least((each) => -each.row - each.rows) - row;
  return {
    grid: gridOfWindow(base, { column, row, columns, rows }),
    places: places.map(({ window, linesUp }) => ({
      window: { ...window, column: window.column - column, row: window.row - row },
      linesUp,
    })),
  };
}

/** On the grid of a VRT, which must leave each tile whole and where it is. */
export function layOutInVrt(tiles: TileHeader[], { name, grid, bands }: Vrt): Layout {
  const places = tiles.map((tile) => {
    const refuse = (change: string) => notPlainMosaic(name, `it ${change} "${tile.name}"`);
    if (tile.bands.length !== bands.length) throw refuse("takes only some bands of");
    const isScaled = bands.some(({ scale, offset }, i) => {
      const own = tile.bands[i];
      const differs = (given: number, kept: number) =>
        Math.abs(given - kept) > 1e-9 * Math.abs(kept);
      return differs(scale ?? own.scale, own.scale) || differs(offset ?? own.offset, own.offset);
    });
    if (isScaled) throw refuse("scales the values of");
    const shift = shiftBetween(grid, tile.grid);
    const window = shift && windowAt(shift, tile.grid);
    const matches = (other: Window | undefined) =>
      (["column", "row", "columns", "rows"] as const).every(
        (side) => other && Math.abs(other[side] - window![side]) < 2e-3,
      );
    const isInPlace =
      window &&
      matches(tile.window ?? wholeOf(tile.grid)) &&
      matches(overlapOf(window, wholeOf(grid)));
    if (!isInPlace) throw refuse("crops, resizes or moves");
    return { window, linesUp: true };
  });
  return { grid: { ...grid, crs: grid.crs ?? tiles[0].grid.crs }, places };
}

export function requireSizeWithinLimit(name: string, { columns, rows }: Grid): void {
  if (columns * rows <= MAX_CELLS) return;
  throw new Refusal(
    `${name} spans ${columns} × ${rows} cells, more than the ${MAX_CELLS} that a raster may have. ` +
      "Choose only the tiles of the study area, and check that none lies far from the rest.",
  );
}

/** For tiles whose cells are joined into the same bands. */
export function requireAlike(tiles: TileHeader[], feedback: Feedback): void {
  const [first] = tiles;
  const other = tiles.find(({ bands }) => bands.length !== first.bands.length);
  if (other) {
    throw new Refusal(
      `${other.name} has ${counted(other.bands.length, "band")} and ${first.name} has ${first.bands.length}. Tiles must have the same number of bands.`,
    );
  }
  const withUnit = tiles.filter(({ bands }) => bands[0].unit);
  const unitOf = ({ bands }: TileHeader) => bands[0].unit!.replace(/^met(re|er)s?$/i, "m");
  const odd = withUnit.find((tile) => unitOf(tile) !== unitOf(withUnit[0]));
  if (odd) {
    throw new Refusal(
      `The values of ${odd.name} are in ${unitOf(odd)}, and those of ${withUnit[0].name} in ${unitOf(withUnit[0])}. Convert one of them with the raster calculator first.`,
    );
  }
  const withDatum = tiles.filter(({ grid }) => verticalSystem(grid.crs));
  const apart = withDatum.find(({ grid }) => {
    const [own, usual] = [grid.crs, withDatum[0].grid.crs];
    return !sameCrs(own, usual) && verticalSystem(own)!.wkt !== verticalSystem(usual)!.wkt;
  });
  if (apart) {
    feedback.warn(
      `The heights of ${apart.name} are in another vertical system than those of ${withDatum[0].name}, and were not converted. There may be a step where they meet.`,
    );
  }
}

/** Whether the windows leave no cell of the grid out. */
export function coversAll(windows: Window[], { columns, rows }: Grid): boolean {
  const westToEast = windows.toSorted((a, b) => a.column - b.column);
  const edges = new Set([0, ...windows.map((window) => window.row + window.rows)]);
  edges.delete(rows);
  return [...edges].every((row) => {
    let reached = 0;
    for (const window of westToEast) {
      const isMet = window.row <= row && row < window.row + window.rows && window.column <= reached;
      if (isMet) reached = Math.max(reached, window.column + window.columns);
    }
    return reached >= columns;
  });
}
