import { isFloats, widenCells } from "../../../native/cell-passes.ts";
import { selectBand, selectBands, type BandLabel, type BandSelector } from "../../common/bands.ts";
import { baseName } from "../../common/paths.ts";
import { messageOf, Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { flipRows, isRotated, wholeOf } from "../../math/grid/grid.ts";
import type { Grid, Raster, Transform, Window } from "../../math/grid/grid.ts";
import { crsOf, declaredCrs } from "../crs/crs.ts";
import { readBytes } from "../system/files.ts";
import { MissingCodec, openDataset, type Gdal } from "../gdal.ts";
import { isZip, unzipRaster } from "../zipped-layers.ts";
import { isAsciiGrid, openAsciiGrid } from "./ascii-grid.ts";
import { bandLabelsOf } from "./band-labels.ts";
import { BlockReader } from "./block-reader.ts";
import {
  CELL_TYPES,
  cellTypeOf,
  halfFloatsAround,
  isExtremeFloat,
  reusedArray,
  type CellArray,
} from "./cell-types.ts";
import { readAll, readPadded, type Band } from "./cells.ts";
import { Mosaic, type Joining } from "./mosaic.ts";
import { isNetCdf, missingValuesOf, openNetCdf } from "./netcdf.ts";
import { readableCopy } from "./tiff-copy.ts";
import { tileListOf, type TileSource } from "./tile-list.ts";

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
const MASK_PER_DATASET = 0x02;
const ALL_VALID = 0x01;
const ALPHA = 0x04;

export interface OpenRasterOptions extends Joining {
  /** Declares the CRS, in place of the file's. */
  crs?: string;
  /** Leaves a south-up raster as it is in the file. */
  keepLayout?: boolean;
  /** Numbers that also mean no-data, compared in the type of the cells. */
  missing?: readonly number[];
  feedback?: Feedback;
  /** Opens each tile, for a caller that checks their cells before they are blended. */
  openTile?(path: string, options: OpenRasterOptions): RasterFile;
}

function openRaster(path: string): Gdal.Dataset {
  if (isZip(path)) return openRaster(unzipRaster(path));
  if (isAsciiGrid(path)) return openAsciiGrid(path);
  const noun = "a raster (GeoTIFF, ASCII grid, Idrisi or SAGA)";
  try {
    return openDataset(path, DRIVERS, noun);
  } catch (error) {
    if (!(error instanceof MissingCodec)) throw error;
    return openDataset(readableCopy(path, error.codec), ["GTiff"], noun);
  }
}

function gridOf(dataset: Gdal.Dataset, name: string): Omit<Grid, "crs"> {
  if (dataset.bands.count() === 0)
    throw new Refusal(`${name} holds no raster cells. Choose a raster file.`);
  const { x: columns, y: rows } = dataset.rasterSize;
  // A picture with no position stands upright, with its lower left corner at the origin.
  const t = (dataset.geoTransform ?? [0, 1, 0, rows, 0, -1]) as Transform;
  if (!t.every(Number.isFinite) || t[1] * t[5] === t[2] * t[4]) {
    throw new Refusal(`${name} gives its cells no size. Export it again with its position.`);
  }
  return { columns, rows, transform: t };
}

/**
 * An open raster: a file, or tiles that are given as a list, a folder or a VRT. Close it with
 * `using`, or leave that to the end of the job's process.
 */
export class RasterFile {
  /** Of a list, the first. */
  readonly path: string;
  readonly name: string;
  readonly grid: Grid;
  readonly bands: number;
  /** For `app/io` alone: one for each variable of a NetCDF file, and none for tiles. */
  readonly datasets: Gdal.Dataset[] = [];
  /** For `app/io` alone. */
  readonly mosaic?: Mosaic<RasterFile>;
  /** The file's rows run from the south, and are turned over on reading. */
  readonly flipped: boolean = false;
  private readonly missing: readonly number[];
  private readonly isNetCdf: boolean = false;
  private knownLabels?: BandLabel[];
  /** By dataset, and by mask. */
  private readonly readers = new Map<object, BlockReader>();
  private open = true;

  constructor(
    given: string | readonly TileSource[],
    {
      crs,
      keepLayout,
      missing = [],
      feedback = silent,
      openTile = (path, options) => new RasterFile(path, options),
      ...joining
    }: OpenRasterOptions = {},
  ) {
    this.path = typeof given === "string" ? given : given[0].path;
    this.missing = missing;
    const list = tileListOf(given);
    this.name = list?.name ?? baseName(this.path);
    if (list) {
      const open = (tile: TileSource) =>
        openTile(tile.path, {
          crs: tile.crs ?? crs,
          missing: [...missing, ...(tile.missing ?? [])],
          feedback: tile === list.tiles[0] ? feedback : silent,
        });
      this.mosaic = new Mosaic(list, open, joining, feedback);
      const { grid, bands } = this.mosaic;
      this.grid = { ...grid, crs: declaredCrs(grid.crs, crs, this.name, feedback) };
      this.bands = bands.length;
      return;
    }
    this.isNetCdf = isNetCdf(this.path);
    const netCdf = this.isNetCdf ? openNetCdf(this.path, crs !== undefined, feedback) : undefined;
    this.datasets = netCdf?.datasets ?? [openRaster(this.path)];
    this.bands = this.datasets.reduce((sum, { bands }) => sum + bands.count(), 0);
    const { columns, rows, transform: t } = gridOf(this.dataset, this.name);
    this.flipped = !keepLayout && t[5] > 0 && !isRotated(t);
    this.grid = {
      columns,
      rows,
      transform: this.flipped ? [t[0], t[1], 0, t[3] + rows * t[5], 0, -t[5]] : t,
      crs: declaredCrs(netCdf ? netCdf.crs : crsOf(this.dataset.srs), crs, this.name, feedback),
    };
  }

  /** For `app/io` alone: the first variable or tile. */
  get dataset(): Gdal.Dataset {
    return this.mosaic?.first.dataset ?? this.datasets[0];
  }

  /** For `app/io` alone. Of tiles, that of the first which has it. */
  gdalBand(number: number): Gdal.RasterBand {
    if (this.mosaic) {
      const { tiles, tileBand } = this.mosaic.bands[number - 1];
      return this.mosaic.tile(tiles[0]).gdalBand(tileBand);
    }
    const [dataset, own] = this.datasetOf(number);
    return dataset.bands.get(own);
  }

  /** The dataset that has a band, and the band's number in it. */
  private datasetOf(number: number): [Gdal.Dataset, number] {
    let [index, rest] = [0, number];
    while (rest > this.datasets[index].bands.count()) rest -= this.datasets[index++].bands.count();
    return [this.datasets[index], rest];
  }

  /** Whether GDAL's own copy of `dataset` would be a true one. */
  get isPlainDataset(): boolean {
    return !this.mosaic && !this.isNetCdf && this.missing.length === 0;
  }

  /** The band that says how opaque the others are, if there is one. */
  get alphaBand(): number | undefined {
    return this.gdalBand(1).getMaskFlags() & ALPHA ? this.bands : undefined;
  }

  /** Whether another program that opens `path` with GDAL finds the same cells in the same place. */
  get readsAlikeInGdal(): boolean {
    if (!this.isPlainDataset || this.dataset.description !== this.path) return false;
    const band = this.gdalBand(1);
    const isMasked = band.getMaskFlags() & MASK_PER_DATASET && !this.alphaBand;
    const hasOddType = isSignedByte(band) || band.dataType === "Int8" || isHalfFloat(band);
    return (
      Boolean(this.dataset.geoTransform) && !isAsciiGrid(this.path) && !isMasked && !hasOddType
    );
  }

  /** Whether no cell is declared empty or masked. Floats may still hold NaN. */
  get isAllValid(): boolean {
    if (this.mosaic) return this.mosaic.isAllValid;
    return this.isPlainDataset && this.gdalBand(1).getMaskFlags() === ALL_VALID;
  }

  /** None for a single file. */
  get tilePaths(): string[] {
    return this.mosaic?.paths ?? [];
  }

  /** Whether its first three bands are red, green and blue. */
  get isColour(): boolean {
    if (this.mosaic) return this.mosaic.isColour;
    return this.bands >= 3 && this.gdalBand(1).colorInterpretation === "Red";
  }

  get metadata(): Record<string, string> {
    return this.dataset.getMetadata() as Record<string, string>;
  }

  get labels(): BandLabel[] {
    return (this.knownLabels ??= this.mosaic?.bands ?? bandLabelsOf(this.datasets));
  }

  /** The numbers of the bands that a selector matches, at least one. By default all. */
  select(selector?: BandSelector, parameter?: string): number[] {
    const { labels, name } = this;
    const found = selector === undefined ? labels : selectBands(labels, selector, name, parameter);
    return found.map(({ number }) => number);
  }

  band(selector: BandSelector = 1): Band {
    const { number, name, time } = selectBand(this.labels, selector, this.name);
    const { mosaic, grid } = this;
    const about = { name: this.name, grid, description: name, time };
    if (mosaic) {
      const read = (window: Window, into?: Float64Array) => mosaic.read(number, window, into);
      return {
        ...about,
        unit: mosaic.bands[number - 1].unit,
        storage: mosaic.storage,
        read: (window = wholeOf(grid)) => readPadded(grid, window, read),
        readInto: read,
      };
    }
    const band = this.gdalBand(number);
    const scaled = (band.scale ?? 1) !== 1 || (band.offset ?? 0) !== 0;
    const dataType = storedTypeOf(band);
    const { min, max } = CELL_TYPES[dataType];
    const spare = this.missing.find((code) => Number.isInteger(code) && code >= min && code <= max);
    return {
      ...about,
      // Idrisi's headers have a word for no unit.
      unit: band.unitType === "unspecified" ? undefined : band.unitType || undefined,
      storage: scaled
        ? { dataType: "float64", noData: NaN }
        : { dataType, noData: band.noDataValue ?? spare ?? null },
      read: (window = wholeOf(grid)) =>
        readPadded(grid, window, (inside) => this.readInside(number, inside)),
      readInto: (window, values) => this.readInside(number, window, values),
    };
  }

  /** The stored numbers that mean no-data besides a band's declared one. */
  private missingIn(band: Gdal.RasterBand): readonly number[] {
    return this.isNetCdf ? [...this.missing, ...missingValuesOf(band)] : this.missing;
  }

  /** An Idrisi file is its cells and nothing else. GDAL takes five times as long to read them. */
  private get isPlainRows(): boolean {
    return this.bands === 1 && this.dataset.driver?.description === "RST";
  }

  private readerOf(dataset: Gdal.Dataset, mask?: Gdal.RasterBand): BlockReader {
    const key = mask ?? dataset;
    if (!this.readers.has(key)) {
      const bandAt = (number: number) => mask ?? dataset.bands.get(number);
      this.readers.set(key, new BlockReader(dataset, bandAt, mask ? 1 : dataset.bands.count()));
    }
    return this.readers.get(key)!;
  }

  /** For `app/io` alone: a window inside the grid of one file, thinned to `size` if that is smaller. */
  readInside(
    number: number,
    window: Window,
    into?: Float64Array,
    size: Pick<Window, "columns" | "rows"> = window,
  ): Float64Array {
    const [dataset, own] = this.datasetOf(number);
    const band = dataset.bands.get(own);
    const { columns, rows } = window;
    const row = this.flipped ? this.grid.rows - window.row - rows : window.row;
    const inFile = { ...window, row };
    const values = into ?? new Float64Array(size.columns * size.rows);
    try {
      // GDAL widens cells several times slower than this does.
      const direct =
        band.dataType !== CELL_TYPES[cellTypeOf(band.dataType)].gdal || band.dataType === "Float64";
      const stored = direct ? values : reusedArray(cellTypeOf(band.dataType), values.length);
      if (this.isPlainRows && values.length === this.grid.columns * rows)
        readPlainRows(dataset.description, row * columns, stored);
      else this.readerOf(dataset).read(own, inFile, stored, size);
      toPhysicalValues(band, values, stored, this.missingIn(band));
      const flags = band.getMaskFlags();
      if (flags & MASK_PER_DATASET) {
        const mask = reusedArray("uint8", values.length);
        // An alpha band of bytes is itself the mask, and is decoded with the colours.
        if (flags & ALPHA && band.dataType === "Byte")
          this.readerOf(dataset).read(dataset.bands.count(), inFile, mask, size);
        else this.readerOf(dataset, band.getMaskBand()!).read(1, inFile, mask, size);
        for (let i = 0; i < values.length; i++) if (mask[i] === 0) values[i] = NaN;
      }
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal(
        `${this.name} cannot be read between rows ${row} and ${row + rows - 1} ` +
          `(${messageOf(error).replaceAll(this.path, this.name)}). ` +
          "It is damaged or cut short: copy or export it again.",
      );
    }
    return this.flipped ? flipRows(values, size.columns) : values;
  }

  [Symbol.dispose](): void {
    if (!this.open) return;
    this.open = false;
    this.mosaic?.close();
    for (const reader of this.readers.values()) reader.close();
    for (const dataset of this.datasets) dataset.close();
  }
}

function readPlainRows(path: string, firstCell: number, cells: CellArray): void {
  const into = Buffer.from(cells.buffer, cells.byteOffset, cells.byteLength);
  const read = readBytes(path, firstCell * cells.BYTES_PER_ELEMENT, into.length, into);
  if (read.length < into.length) throw new Error("the file ends early");
}

/** Before 3.7, GDAL gives signed bytes as unsigned ones, with a note. */
function isSignedByte(band: Gdal.RasterBand): boolean {
  if (band.dataType !== "Byte") return false;
  return (band.getMetadata("IMAGE_STRUCTURE") as { PIXELTYPE?: string }).PIXELTYPE === "SIGNEDBYTE";
}

/** Before 3.11, GDAL gives 16-bit floats as 32-bit ones, with a note. */
function isHalfFloat(band: Gdal.RasterBand): boolean {
  if (band.dataType !== "Float32") return band.dataType === "Float16";
  return (band.getMetadata("IMAGE_STRUCTURE") as { NBITS?: string }).NBITS === "16";
}

export const storedTypeOf = (band: Gdal.RasterBand) =>
  cellTypeOf(isSignedByte(band) ? "Int8" : band.dataType);

/** Turns stored values into measured ones: NaN for no-data, then scale and offset. */
function toPhysicalValues(
  band: Gdal.RasterBand,
  values: Float64Array,
  stored: ArrayLike<number>,
  missing: readonly number[],
): void {
  const declared = band.noDataValue ?? NaN;
  const noData = band.dataType === "Float32" ? Math.fround(declared) : declared;
  if (!isFloats(stored)) values.set(stored);
  if (isSignedByte(band)) values.forEach((value, i) => value > 127 && (values[i] -= 256));
  widenCells({ values: isFloats(stored) ? stored : values, noData, cells: values });
  if (!Number.isNaN(declared) && isHalfFloat(band)) {
    const [low, high] = halfFloatsAround(declared);
    for (let i = 0; i < values.length; i++)
      if (values[i] >= low && values[i] <= high) values[i] = NaN;
  } else if (isExtremeFloat(declared)) {
    const limit = 0.998 * Math.abs(declared);
    const sign = Math.sign(declared);
    for (let i = 0; i < values.length; i++) if (sign * values[i] > limit) values[i] = NaN;
  }
  for (const given of missing) {
    const code = band.dataType === "Float32" ? Math.fround(given) : given;
    for (let i = 0; i < values.length; i++) if (values[i] === code) values[i] = NaN;
  }
  const [scale, offset] = [band.scale ?? 1, band.offset ?? 0];
  if (scale === 1 && offset === 0) return;
  for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
}

export function readRaster(
  path: string,
  options: OpenRasterOptions & { band?: BandSelector } = {},
): Raster {
  using file = new RasterFile(path, options);
  return readAll(file.band(options.band));
}
