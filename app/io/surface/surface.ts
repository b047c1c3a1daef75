// A height map: a regular grid with units. Only one that comes from a DEM has a place on a map.
import type { Crs } from "../../contract/data.ts";
import type { Grid } from "../../math/grid/grid.ts";
import { requireMemory } from "../system/memory.ts";

/** Sample (i, j) lies at x0 + i · dx, y0 + j · dy. Both pitches are above 0, so y points up. */
export interface Lattice {
  columns: number;
  rows: number;
  x0: number;
  y0: number;
  dx: number;
  dy: number;
}

export interface SurfaceUnits {
  xyUnit: string;
  /** Empty if unknown. */
  zUnit: string;
}

export interface Surface extends Lattice, SurfaceUnits {
  /** The file's name, for messages. */
  name: string;
  /** Its unit is `xyUnit`. A measurement from an instrument has none. */
  crs?: Crs | null;
  /** Row by row from the bottom, unlike a raster. NaN is no-data. */
  values: Float64Array;
}

/** No tool holds more copies of a surface than this. */
const COPIES = 4;

/** Allocates the samples, or refuses a surface that is too large for the tools to work on. */
export function newSamples(columns: number, rows: number, name: string): Float64Array {
  requireMemory(
    8 * COPIES * columns * rows,
    `Working on ${columns} × ${rows} samples for ${name}`,
    "Check the sizes and units, or work on a part of it or with a larger pitch.",
  );
  return new Float64Array(columns * rows);
}

export function blankInfinities(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) === Infinity) values[i] = NaN;
}

/** Also where the code was stored in 32 bits. */
export function blankCode(values: Float64Array, code?: number): void {
  if (code === undefined) return;
  const single = Math.fround(code);
  for (let i = 0; i < values.length; i++)
    if (values[i] === code || values[i] === single) values[i] = NaN;
}

export function latticeOf({ columns, rows, x0, y0, dx, dy }: Lattice): Lattice {
  return { columns, rows, x0, y0, dx, dy };
}

/** The north-up grid that has each sample at a cell's centre. */
export function gridOfLattice({ columns, rows, x0, y0, dx, dy }: Lattice): Grid {
  const top = y0 + (rows - 1) * dy + dy / 2;
  return { columns, rows, transform: [x0 - dx / 2, dx, 0, top, 0, -dy], crs: null };
}

/** Turns the order of the rows over, in place. */
export function reverseRows(values: Float64Array, columns: number): Float64Array {
  const held = new Float64Array(columns);
  for (let low = 0, high = values.length - columns; low < high; low += columns, high -= columns) {
    held.set(values.subarray(low, low + columns));
    values.copyWithin(low, high, high + columns);
    values.set(held, high);
  }
  return values;
}

/** Turns each row round, in place. */
export function reverseColumns(values: Float64Array, columns: number): Float64Array {
  for (let start = 0; start < values.length; start += columns) {
    values.subarray(start, start + columns).reverse();
  }
  return values;
}

/** The same samples with both axes rising, where a pitch is negative. They are moved in place. */
export function withRisingAxes<S extends Lattice & { values: Float64Array }>(surface: S): S {
  const { columns, rows, x0, y0, dx, dy, values } = surface;
  if (dx < 0) reverseColumns(values, columns);
  if (dy < 0) reverseRows(values, columns);
  return {
    ...surface,
    x0: dx < 0 ? x0 + (columns - 1) * dx : x0,
    y0: dy < 0 ? y0 + (rows - 1) * dy : y0,
    dx: Math.abs(dx),
    dy: Math.abs(dy),
  };
}
