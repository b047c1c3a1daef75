// Resampling onto another grid with GDAL's warper, which transforms each centre exactly. It works
// in memory, on the windows that are asked for, so a raster of any size needs no working file.
import type { Resampling } from "../../math/grid/sampling.ts";
import type { Extent, Point } from "../../contract/data.ts";
import {
  boundsOf,
  extentOf,
  gridOfWindow,
  overlapOf,
  toCell,
  toMap,
} from "../../math/grid/grid.ts";
import { wholeOf, withMargin, type Grid, type Window } from "../../math/grid/grid.ts";
import { isGeographic } from "../crs/crs.ts";
import { Transformer } from "../crs/transform.ts";
import type { Cells } from "./cells.ts";
import { KERNEL_REACH, warpLayers } from "./warp-layers.ts";

/** The most cells, of all bands, that one call of the warper gives. It is given up to twice as many. */
const MAX_PIECE_CELLS = 2 ** 22;
/** GDAL divides a call in which the source fills less of what the new grid spans. */
const LEAST_FILL = 0.5;
/** A window's place in the source is found from a lattice with so many steps each way. */
const LATTICE_STEPS = 20;
/** Along the edge of a projection's domain, windows are halved down to so many cells. */
const EDGE_PIECE_CELLS = 64 * 64;

const sizeOf = ({ columns, rows }: { columns: number; rows: number }) => columns * rows;

function halves(window: Window): Window[] {
  const [start, length] =
    window.columns > window.rows ? (["column", "columns"] as const) : (["row", "rows"] as const);
  const half = window[length] >> 1;
  return [
    { ...window, [length]: half },
    { ...window, [start]: window[start] + half, [length]: window[length] - half },
  ];
}

export class Warper {
  private readonly back?: Transformer;
  private readonly from: Grid;
  private readonly to: Grid;
  /** The source's columns and rows that one new cell spans. */
  private readonly span: Point;
  /** The middle longitude of a source that reaches beyond ±180°, such as one from 0° to 360°. */
  private readonly meridian?: number;

  constructor(
    source: Pick<Cells, "name" | "grid">,
    grid: Grid,
    private readonly resampling: Resampling,
    private readonly bands: number,
    private readonly read: (window: Window) => Float64Array[],
  ) {
    // Where only one side has a CRS, the coordinates are taken as they stand.
    const plain = source.grid.crs === null || grid.crs === null;
    [this.from, this.to] = [source.grid, grid].map((one) => (plain ? { ...one, crs: null } : one));
    if (!plain) this.back = new Transformer(grid.crs!, source.grid.crs!, source.name);
    const [west, , eastmost] = extentOf(this.from);
    if (isGeographic(this.from.crs) && (west < -180 || eastmost > 180))
      this.meridian = (west + eastmost) / 2;
    const [column, row] = [grid.columns / 2, grid.rows / 2];
    // Longitudes are counted from the first one's, so that no step leaps across the source's seam.
    const near = isGeographic(this.from.crs) ? this.positionOf(column, row)[0] : undefined;
    const [at, east, south] = [
      [0, 0],
      [1, 0],
      [0, 1],
    ].map(([i, j]) => this.inSource(column + i, row + j, near));
    const along = (i: number) => Math.abs(east[i] - at[i]) + Math.abs(south[i] - at[i]) || 1;
    this.span = [along(0), along(1)];
  }

  /** In the source's CRS. */
  private positionOf(column: number, row: number): Point {
    const position = toMap(this.to.transform, column, row);
    return this.back?.tryPoint(...position) ?? position;
  }

  /** With a `meridian`, the longitude is taken within 180° of it. */
  private inSource(column: number, row: number, meridian = this.meridian): Point {
    const [x, y] = this.positionOf(column, row);
    const turns = meridian === undefined ? 0 : Math.round((x - meridian) / 360);
    return toCell(this.from.transform, x - 360 * turns, y);
  }

  /** The source's cells that can bear on a window, and whether all of it has a place there. */
  private sourceOf(window: Window): { needed?: Window; sure: boolean; bounds: Extent } {
    const [columns, rows]: number[][] = [[], []];
    for (let i = 0; i <= LATTICE_STEPS; i++) {
      for (let j = 0; j <= LATTICE_STEPS; j++) {
        const [column, row] = this.inSource(
          window.column + (window.columns * i) / LATTICE_STEPS,
          window.row + (window.rows * j) / LATTICE_STEPS,
        );
        columns.push(column);
        rows.push(row);
      }
    }
    const bounds = boundsOf(columns, rows);
    const [left, top, right, bottom] = bounds.map(Math.floor);
    if (left > right) return { sure: true, bounds };
    const reach = KERNEL_REACH[this.resampling];
    const margin =
      Math.ceil(reach * Math.max(...this.span) + 0.01 * (right - left + bottom - top)) + 16;
    const hit = { column: left, row: top, columns: right - left + 1, rows: bottom - top + 1 };
    return {
      needed: overlapOf(withMargin(hit, margin), wholeOf(this.from)),
      sure: !columns.some(Number.isNaN),
      bounds,
    };
  }

  /** The part of the source that one call for the whole grid needs, and how many bands it can take. */
  private planWhole(): { source?: Window; bands: number } {
    if (sizeOf(this.to) > MAX_PIECE_CELLS) return { bands: 0 };
    const { needed, sure } = this.sourceOf(wholeOf(this.to));
    const source = sure ? needed : wholeOf(this.from);
    const cells = source ? Math.max(sizeOf(this.to), sizeOf(source) / 2) : Infinity;
    return { source, bands: Math.floor(MAX_PIECE_CELLS / cells) };
  }

  get bandsInWhole(): number {
    return this.planWhole().bands;
  }

  /** Small rasters are warped in one call, exactly as `gdalwarp` would. */
  whole(): Float64Array[] | undefined {
    const { source, bands } = this.planWhole();
    return source && bands >= this.bands ? this.call(source, wholeOf(this.to)) : undefined;
  }

  /**
   * The scales that GDAL works out in a call for the whole grid, so that pieces can give the same
   * values. Undefined where it would not use one pair throughout.
   */
  scalesOfWhole(): Point | undefined {
    const { needed, sure, bounds } = this.sourceOf(wholeOf(this.to));
    if (!needed || !sure) return undefined;
    const reach = KERNEL_REACH[this.resampling];
    if (reach === 0) return [1, 1];
    let fill = 1;
    const [across, down] = [
      [this.to.columns, bounds[0] - needed.column, bounds[2] - needed.column, needed.columns],
      [this.to.rows, bounds[1] - needed.row, bounds[3] - needed.row, needed.rows],
    ].map(([cells, low, high, length]) => {
      const rim = 2 * Math.ceil(reach * Math.max(1, (high - low) / cells));
      fill *= (Math.min(length, high) - Math.max(0, low)) / (high - low + rim);
      const span = Math.min(length - Math.floor(Math.max(0, low)), high - low) / cells;
      return 1 / Math.max(1, Math.abs(span - Math.round(span)) < 0.05 ? Math.round(span) : span);
    });
    // Scales that far apart mean a seam in the source, around which GDAL measures them anew.
    return fill >= LEAST_FILL && down / across <= 10 ? [across, down] : undefined;
  }

  /** Left to itself, the warper widens its kernel by each piece's own shape, which shows as seams. */
  piece(window: Window, scales: Point = [1 / this.span[0], 1 / this.span[1]]): Float64Array[] {
    const { needed, sure } = this.sourceOf(window);
    const arrays = () => Array.from({ length: this.bands }, () => new Float64Array(sizeOf(window)));
    const empty = () => arrays().map((values) => values.fill(NaN));
    const tooLarge =
      Math.max(sizeOf(needed ?? window) / 2, sizeOf(window)) * this.bands > MAX_PIECE_CELLS;
    if (sure && !needed) return empty();
    if (!(tooLarge && sizeOf(window) > 1) && (sure || sizeOf(window) <= EDGE_PIECE_CELLS)) {
      return needed ? this.call(needed, window, scales) : empty();
    }
    const joined = arrays();
    for (const half of halves(window)) {
      this.piece(half, scales).forEach((values, band) => {
        for (let row = 0; row < half.rows; row++) {
          const start =
            (half.row - window.row + row) * window.columns + half.column - window.column;
          joined[band].set(values.subarray(row * half.columns, (row + 1) * half.columns), start);
        }
      });
    }
    return joined;
  }

  private call(source: Window, window: Window, scales?: Point): Float64Array[] {
    const [from, to] = [gridOfWindow(this.from, source), gridOfWindow(this.to, window)];
    return warpLayers(this.read(source), from, to, this.resampling, scales);
  }
}
