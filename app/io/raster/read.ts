import { isFloats, widenCells } from "../../../native/cell-passes.ts";
import { baseName } from "../../common/paths.ts";
import { messageOf, Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { isRotated, overlapOf, wholeOf } from "../../math/grid/grid.ts";
import type { Grid, Raster, Transform, Window } from "../../math/grid/grid.ts";
import { crsOf, declaredCrs } from "../crs/crs.ts";
import { readBytes } from "../system/files.ts";
import { openDataset, type Gdal } from "../gdal.ts";
import { requireMemory } from "../system/memory.ts";
import { isAsciiGrid, openAsciiGrid } from "./ascii-grid.ts";
import { CELL_TYPES, cellTypeOf, isExtremeFloat, reusedArray, type Storage } from "./cell-types.ts";

const DRIVERS = [
  "GTiff",
  "RST",
  "SAGA",
  "HFA",
  "PNG",
  "JPEG",
  "GSAG",
  "GSBG",
  "GS7BG",
  "EHdr",
  "GPKG",
];

/** GDAL's flags for a mask that is neither "all valid" nor just the no-data value. */
export const MASK_PER_DATASET = 0x02;

/** One band, read window by window. */
export interface Cells {
  /** The file's name, for messages. */
  name: string;
  grid: Grid;
  /** Values with NaN for no-data. The window may reach past the edges, where all is no-data. */
  read(window?: Window): Float64Array;
}

export interface Band extends Cells {
  storage: Storage;
  description: string;
  unit: string | undefined;
  /** As `read` for a window within the grid, using an array of its size again where it can. */
  readInto(window: Window, values: Float64Array): Float64Array;
}

export interface OpenRasterOptions {
  /** Declares the CRS, in place of the file's. */
  crs?: string;
  /** Leaves a south-up raster as it is in the file. */
  keepLayout?: boolean;
  feedback?: Feedback;
}

/** An open raster file. Close it with `using`, or leave that to the end of the job's process. */
export class RasterFile {
  readonly name: string;
  readonly grid: Grid;
  readonly bands: number;
  /** For `app/io` alone. */
  readonly dataset: Gdal.Dataset;
  /** The file's rows run from the south, and are turned over on reading. */
  readonly flipped: boolean;
  private open = true;

  constructor(
    readonly path: string,
    { crs, keepLayout, feedback = silent }: OpenRasterOptions = {},
  ) {
    this.name = baseName(path);
    this.dataset = isAsciiGrid(path)
      ? openAsciiGrid(path)
      : openDataset(path, DRIVERS, "a raster (GeoTIFF, ASCII grid, Idrisi or SAGA)");
    this.bands = this.dataset.bands.count();
    if (this.bands === 0)
      throw new Refusal(`${this.name} holds no raster cells. Choose a raster file.`);
    const { x: columns, y: rows } = this.dataset.rasterSize;
    // A picture with no position stands upright, with its lower left corner at the origin.
    const t = (this.dataset.geoTransform ?? [0, 1, 0, rows, 0, -1]) as Transform;
    if (!t.every(Number.isFinite) || t[1] * t[5] === t[2] * t[4]) {
      throw new Refusal(`${this.name} gives its cells no size. Export it again with its position.`);
    }
    this.flipped = !keepLayout && t[5] > 0 && !isRotated(t);
    this.grid = {
      columns,
      rows,
      transform: this.flipped ? [t[0], t[1], 0, t[3] + rows * t[5], 0, -t[5]] : t,
      crs: declaredCrs(crsOf(this.dataset.srs), crs, this.name, feedback),
    };
  }

  /** Whether its first three bands are red, green and blue. */
  get isColour(): boolean {
    return this.bands >= 3 && this.dataset.bands.get(1).colorInterpretation === "Red";
  }

  get metadata(): Record<string, string> {
    return this.dataset.getMetadata() as Record<string, string>;
  }

  band(number = 1): Band {
    if (number > this.bands) {
      const existing = this.bands === 1 ? "only band 1" : `bands 1 to ${this.bands}`;
      throw new Refusal(`${this.name} has no band ${number}: it has ${existing}.`);
    }
    const band = this.dataset.bands.get(number);
    const scaled = (band.scale ?? 1) !== 1 || (band.offset ?? 0) !== 0;
    return {
      name: this.name,
      grid: this.grid,
      description: band.description,
      // Idrisi's headers have a word for no unit.
      unit: band.unitType === "unspecified" ? undefined : band.unitType || undefined,
      storage: scaled
        ? { dataType: "float64", noData: NaN }
        : {
            dataType: storedTypeOf(band),
            noData: band.noDataValue,
          },
      read: (window = wholeOf(this.grid)) =>
        readPadded(this.grid, window, (inside) => this.readInside(band, inside)),
      readInto: (window, values) => this.readInside(band, window, values),
    };
  }

  /** An Idrisi file is its cells and nothing else. GDAL takes five times as long to read them. */
  private get isPlainRows(): boolean {
    return this.bands === 1 && this.dataset.driver?.description === "RST";
  }

  private readInside(band: Gdal.RasterBand, window: Window, into?: Float64Array): Float64Array {
    const { column, columns, rows } = window;
    const row = this.flipped ? this.grid.rows - window.row - rows : window.row;
    const values = into ?? new Float64Array(columns * rows);
    try {
      // GDAL widens cells several times slower than this does.
      const direct =
        band.dataType !== CELL_TYPES[cellTypeOf(band.dataType)].gdal || band.dataType === "Float64";
      const stored = direct ? values : reusedArray(cellTypeOf(band.dataType), values.length);
      if (this.isPlainRows && columns === this.grid.columns)
        readPlainRows(this.path, row * columns, stored);
      else band.pixels.read(column, row, columns, rows, stored);
      toPhysicalValues(band, values, stored);
      if (band.getMaskFlags() & MASK_PER_DATASET) {
        const mask = band.getMaskBand()!.pixels.read(column, row, columns, rows);
        for (let i = 0; i < values.length; i++) if (mask[i] === 0) values[i] = NaN;
      }
    } catch (error) {
      throw new Refusal(
        `${this.name} cannot be read between rows ${row} and ${row + rows - 1} ` +
          `(${messageOf(error).replaceAll(this.path, this.name)}). ` +
          "It is damaged or cut short: copy or export it again.",
      );
    }
    return this.flipped ? flipRows(values, columns) : values;
  }

  [Symbol.dispose](): void {
    if (this.open) this.dataset.close();
    this.open = false;
  }
}

function readPlainRows(path: string, firstCell: number, cells: NodeJS.TypedArray): void {
  const into = Buffer.from(cells.buffer, cells.byteOffset, cells.byteLength);
  const read = readBytes(path, firstCell * cells.BYTES_PER_ELEMENT, into.length, into);
  if (read.length < into.length) throw new Error("the file ends early");
}

/** Before 3.7, GDAL gives signed bytes as unsigned ones, with a note. */
function isSignedByte(band: Gdal.RasterBand): boolean {
  if (band.dataType !== "Byte") return false;
  return (band.getMetadata("IMAGE_STRUCTURE") as { PIXELTYPE?: string }).PIXELTYPE === "SIGNEDBYTE";
}

export const storedTypeOf = (band: Gdal.RasterBand) =>
  cellTypeOf(isSignedByte(band) ? "Int8" : band.dataType);

/** Turns stored values into measured ones, by default in place: NaN for no-data, then scale and offset. */
export function toPhysicalValues(
  band: Gdal.RasterBand,
  values: Float64Array,
  stored: ArrayLike<number> = values,
): void {
  const declared = band.noDataValue ?? NaN;
  const noData = band.dataType === "Float32" ? Math.fround(declared) : declared;
  if (!isFloats(stored)) values.set(stored);
  if (isSignedByte(band)) values.forEach((value, i) => value > 127 && (values[i] -= 256));
  widenCells({ values: isFloats(stored) ? stored : values, noData, cells: values });
  if (isExtremeFloat(declared)) {
    const limit = 0.998 * Math.abs(declared);
    const sign = Math.sign(declared);
    for (let i = 0; i < values.length; i++) if (sign * values[i] > limit) values[i] = NaN;
  }
  const [scale, offset] = [band.scale ?? 1, band.offset ?? 0];
  if (scale === 1 && offset === 0) return;
  for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
}

function flipRows(values: Float64Array, columns: number): Float64Array {
  const flipped = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += columns) {
    flipped.set(values.subarray(start, start + columns), values.length - start - columns);
  }
  return flipped;
}

/** Reads a window that may reach past the grid, given a reader for windows inside it. */
export function readPadded(
  grid: Grid,
  window: Window,
  read: (inside: Window) => Float64Array,
): Float64Array {
  const inside = overlapOf(window, wholeOf(grid));
  if (inside?.columns === window.columns && inside.rows === window.rows) return read(inside);
  const values = new Float64Array(window.columns * window.rows).fill(NaN);
  if (!inside) return values;
  const part = read(inside);
  for (let row = 0; row < inside.rows; row++) {
    const target = (inside.row - window.row + row) * window.columns + inside.column - window.column;
    values.set(part.subarray(row * inside.columns, (row + 1) * inside.columns), target);
  }
  return values;
}

/** The cells of `source` on another grid, from which it lies so many whole cells east and south. */
export function shiftedCells(source: Cells, grid: Grid, [east, south]: [number, number]): Cells {
  return {
    name: source.name,
    grid,
    read: (window = wholeOf(grid)) =>
      readPadded(grid, window, (inside) =>
        source.read({ ...inside, column: inside.column - east, row: inside.row - south }),
      ),
  };
}

/** A raster in memory, for code that reads by windows. */
export function cellsOf({ values, ...grid }: Raster, name: string): Cells {
  const readInside = ({ column, row, columns, rows }: Window) => {
    const part = new Float64Array(columns * rows);
    for (let i = 0; i < rows; i++) {
      const start = (row + i) * grid.columns + column;
      part.set(values.subarray(start, start + columns), i * columns);
    }
    return part;
  };
  return { name, grid, read: (window = wholeOf(grid)) => readPadded(grid, window, readInside) };
}

/** All cells at once. `copies` is how many arrays of that size the method will hold. */
export function readAll(cells: Cells, copies = 2): Raster {
  const { columns, rows } = cells.grid;
  requireMemory(
    8 * columns * rows * copies,
    `Working on the ${columns} × ${rows} cells of ${cells.name}`,
    "Clip it to the area of interest, or reproject it to larger cells.",
  );
  return { ...cells.grid, values: cells.read() };
}

export function readRaster(
  path: string,
  options: OpenRasterOptions & { band?: number } = {},
): Raster {
  using file = new RasterFile(path, options);
  return readAll(file.band(options.band));
}
