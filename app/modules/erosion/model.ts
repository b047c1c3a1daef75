// A model in memory. Maps run row by row from the top, and all but the elevation are 0 outside the
// domain. A cell is named by its index in them.
import type { Grid } from "../../math/grid/grid.ts";

/** In place of a cell, where there is none. */
export const NO_CELL = -1;

/** All that routing, upstream area and the LS factor need. */
export interface Landscape {
  grid: Grid;
  /** In metres. */
  cellSize: number;
  /** NaN where there is none, which is only outside the domain. */
  elevation: Float32Array;
  cover: Int32Array;
  /** Repeat the defects of WaTEM/SEDEM 5: see corrections.ts. */
  compatible: boolean;

  maxKernel: number;
  /** Cells that touch a river only by a corner also drain into it. */
  diagonalBanks: boolean;
  adjustedSlope: boolean;
  lModel: "Desmet1996_Vanoost2003" | "Desmet1996_McCool";
  sModel: "Nearing1997" | "McCool1987";
  lsCorrection: number;
  connectivityPercent: { cropland: number; forest: number; strips: number };
  trappingPercent: { cropland: number; forest: number; pasture: number };

  segments?: Segments;
  riverNetwork?: RiverNetwork;
  buffers?: Buffers;
  /** Direction codes. */
  ditches?: Int32Array;
  dams?: Int32Array;
  /** The fraction that each cell captures; 0 on the river. */
  sewers?: Float32Array;
  forcedLinks: CellPair[];
  /** The cell of outlet 1, 2 and so on, or `NO_CELL` for a number that is not used. */
  manualOutlets?: number[];
  furrows?: { directionDegrees: Float32Array; roughnessCm: Float32Array };
}

export interface CellPair {
  from: number;
  to: number;
}

export interface Segments {
  /** The segment's number on river cells, else 0. */
  numbers: Int32Array;
  count: number;
}

export interface RiverNetwork {
  /** Direction codes on river cells, else 0. */
  directions: Int32Array;
  maxKernel: number;
  /** The segments into which each one flows. */
  downstream: Map<number, number[]>;
  upstream: { segment: number; upstream: number; proportion: number }[];
}

export interface Buffers {
  /** The buffer's number on its land cells, outlet included, else 0. */
  numbers: Int32Array;
  /** Buffer 1, 2 and so on. One that is absent from the map has `NO_CELL` for its outlet. */
  list: { outlet: number; trappingPercent: number }[];
  reduceArea: boolean;
}

/** The factors of the RUSLE, and what else sediment routing needs. */
export interface Soil {
  /** MJ mm ha⁻¹ h⁻¹ yr⁻¹. */
  r: Float32Array | number;
  /** kg h MJ⁻¹ mm⁻¹. */
  k: Float32Array;
  c: Float32Array;
  p: Float32Array;
  /** kg m⁻³. */
  bulkDensity: number;
  capacityModel: "VanOost2000" | "Verstraeten2007";
}

/** The transport coefficient in metres: a map, or two values that a limit of C chooses between. */
export type Ktc =
  | { map: Float32Array; low: number | undefined; high?: undefined; limit?: undefined }
  | { map?: undefined; low: number; high: number; limit: number };

/** The number of the buffer whose outlet is this land cell, or 0. */
export function bufferOutletAt(buffers: Buffers | undefined, cell: number): number {
  if (buffers === undefined) return 0;
  const number = buffers.numbers[cell];
  return number > 0 && buffers.list[number - 1].outlet === cell ? number : 0;
}

/** A cell's column and row as the model's files count them: from 1, at the top left. */
export function colRowOf({ columns }: Grid, cell: number): [col: number, row: number] {
  return [(cell % columns) + 1, Math.floor(cell / columns) + 1];
}

export function describeCell(grid: Grid, cell: number): string {
  const [col, row] = colRowOf(grid, cell);
  return `column ${col}, row ${row}`;
}

/** Between the centres, in metres. */
export function distanceBetween({ grid, cellSize }: Landscape, a: number, b: number): number {
  const east = (b % grid.columns) - (a % grid.columns);
  const south = (b - a - east) / grid.columns;
  return cellSize * Math.sqrt(east * east + south * south);
}
