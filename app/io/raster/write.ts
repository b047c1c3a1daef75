import zlib from "node:zlib";
import { escapeMarkup } from "../../common/markup.ts";
import { Refusal } from "../../common/errors.ts";
import { stripsOf, TILE, type Grid, type Raster, type Window } from "../../math/grid/grid.ts";
import type { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";
import { Moments } from "../../math/statistics/statistics.ts";
import { spatialReference } from "../crs/crs.ts";
import { checkWrites, closeWritten, gdal, type Gdal } from "../gdal.ts";
import { TIME_ITEM } from "./band-labels.ts";
import { CELL_TYPES, isFloat, reusedArray, type CellArray, type Storage } from "./cell-types.ts";
import { fillAbsentTiles } from "./tiff-editor.ts";

export interface WriteRasterOptions extends Partial<Storage> {
  /** How many, or their names. */
  bands?: number | readonly string[];
  /** The first three bands are red, green and blue. */
  colour?: boolean;
  /** Whether the last of four bands in colour is alpha, as by default, or data such as infrared. */
  alpha?: boolean;
  unit?: string;
  /** One for each band, where they differ. */
  units?: readonly (string | undefined)[];
  /** One for each band, as ISO text. */
  times?: readonly (string | undefined)[];
  metadata?: Record<string, string>;
  /** For values that are known not to shrink. */
  uncompressed?: boolean;
  /** How many cells will be written, if not all. See `RasterWriter.isSparse`. */
  occupied?: number;
  /** Is given the first band's values, which spares a chart from reading the file again. */
  histogram?: GrowingHistogram;
}

/** What every tool reports of a raster that it writes: of the first band's valid cells. */
export interface RasterValues {
  columns: number;
  rows: number;
  cells: number;
  min: number;
  max: number;
  mean: number;
  stdDev: number;
}

/** Fewer, over all bands, are written one by one in a few hundredths of a second. */
const LEAST_SPARSE_CELLS = 2 ** 20;
/**
 * Beyond this, the tiles that hold only no-data stay out of a sparse file, since they would take
 * megabytes. GDAL reads a file that lacks tiles, but a few other programs do not.
 */
const MOST_PADDED_CELLS = 2 ** 27;
/** It follows a corridor closely, so that few empty cells are packed. It divides `TILE`. */
const SMALL_TILE = 64;

/** gdal-async cannot set a band's description, but a copy takes it from an empty virtual raster. */
function createWithNames(
  path: string,
  { columns, rows }: Grid,
  names: readonly string[],
  type: string,
  creation: string[],
): Gdal.Dataset {
  const bands = names.map(
    (name) =>
      `<VRTRasterBand dataType="${type}"><Description>${escapeMarkup(name)}</Description></VRTRasterBand>`,
  );
  const [virtual, tiff] = ["VRT", "GTiff"].map((name) => gdal().drivers.get(name));
  const empty = virtual.open(
    `<VRTDataset rasterXSize="${columns}" rasterYSize="${rows}">${bands.join("")}</VRTDataset>`,
  );
  closeWritten(tiff.createCopy(path, empty, [...creation, "SPARSE_OK=YES"]));
  empty.close();
  return tiff.open(
    path,
    "r+",
    creation.filter((option) => option.startsWith("NUM_THREADS")),
  );
}

/**
 * Gives the index of the first value that cannot be stored, or -1. A message in this loop would have
 * V8 turn every value into text.
 *
 * @param code NaN for none
 */
function putNoData(
  values: ArrayLike<number>,
  stored: CellArray,
  code: number,
  min: number,
  max: number,
) {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value) && !Number.isNaN(code)) stored[i] = code;
    else if (!(value >= min && value <= max) || stored[i] === code) return i;
  }
  return -1;
}

/**
 * Writes a tiled, compressed GeoTIFF, best by the strips of `stripsOf`. By default it is Float32
 * with NaN as no-data, which no valid cell can hold.
 */
export class RasterWriter {
  private readonly dataset: Gdal.Dataset;
  readonly storage: Storage;
  /** It is large and mostly empty, so its tiles need not all be written. See `fillRest`. */
  readonly isSparse: boolean;
  private readonly tileCells: number;
  private readonly fills = new Map<number, Uint8Array>();
  private readonly moments = new Moments();
  private readonly histogram?: GrowingHistogram;

  constructor(
    readonly path: string,
    readonly grid: Grid,
    {
      dataType = "float32",
      noData = isFloat(dataType) ? NaN : null,
      bands = 1,
      ...options
    }: WriteRasterOptions = {},
  ) {
    this.storage = { dataType, noData };
    this.histogram = options.histogram;
    const count = typeof bands === "number" ? bands : bands.length;
    const cells = grid.columns * grid.rows * count;
    const isMostlyEmpty = (options.occupied ?? Infinity) < (grid.columns * grid.rows) / 2;
    this.isSparse = isMostlyEmpty && cells > LEAST_SPARSE_CELLS && !options.uncompressed;
    const isPadded = this.isSparse && cells <= MOST_PADDED_CELLS;
    // A tile's sides are multiples of 16. Filling out a whole one would slow a small raster.
    const [across, down] = [grid.columns, grid.rows].map((n) =>
      Math.min(isPadded ? SMALL_TILE : TILE, 16 * Math.ceil(n / 16)),
    );
    this.tileCells = across * down;
    if (isPadded) {
      const empty = this.packedTile(noData ?? 0);
      for (let band = 1; band <= count; band++) this.fills.set(band, empty);
    }
    const creation = [
      ...(this.isSparse ? ["SPARSE_OK=YES"] : []),
      ...["TILED=YES", `BLOCKXSIZE=${across}`, `BLOCKYSIZE=${down}`, "INTERLEAVE=BAND"],
      ...(options.uncompressed ? [] : ["COMPRESS=DEFLATE", "ZLEVEL=1", "NUM_THREADS=ALL_CPUS"]),
      "BIGTIFF=IF_SAFER",
      ...(options.colour ? ["PHOTOMETRIC=RGB"] : ["PHOTOMETRIC=MINISBLACK"]),
      ...(options.colour && count === 4 && options.alpha !== false ? ["ALPHA=YES"] : []),
    ];
    const type = CELL_TYPES[dataType].gdal;
    this.dataset =
      typeof bands === "number"
        ? gdal().drivers.get("GTiff").create(path, grid.columns, grid.rows, count, type, creation)
        : createWithNames(path, grid, bands, type, creation);
    this.dataset.geoTransform = grid.transform;
    if (grid.crs !== null) this.dataset.srs = spatialReference(grid.crs);
    if (options.metadata) this.dataset.setMetadata(options.metadata);
    for (let i = 0; i < count; i++) {
      const band = this.dataset.bands.get(i + 1);
      if (noData !== null) band.noDataValue = noData;
      const unit = options.units?.[i] ?? options.unit;
      if (unit) band.unitType = unit;
      if (options.times?.[i]) band.setMetadata({ [TIME_ITEM]: options.times[i] });
    }
  }

  /** NaN is written as no-data. */
  write({ column, row, columns, rows }: Window, values: ArrayLike<number>, band = 1): void {
    if (values.length !== columns * rows) throw new Error("The values do not fill the window.");
    const { dataType, noData } = this.storage;
    const stored = reusedArray(dataType, values.length);
    stored.set(values);
    if (band === 1) {
      const written = isFloat(dataType) ? stored : values;
      this.moments.add(written);
      this.histogram?.add(written);
    }
    if (!Number.isNaN(noData)) this.markGaps(values, stored);
    const target = this.dataset.bands.get(band);
    target.pixels.write(column, row, columns, rows, stored);
    const isOfWholeTiles =
      [column, column + columns].every((edge) => edge % TILE === 0 || edge === this.grid.columns) &&
      [row, row + rows].every((edge) => edge % TILE === 0 || edge === this.grid.rows);
    // They are then compressed while the next are worked out, and leave GDAL's cache to the inputs.
    if (isOfWholeTiles) checkWrites(() => target.flush());
  }

  /** In a sparse file: gives a value to the tiles that are not written, which hold `cells` cells. */
  fillRest(value: number, cells: number, band = 1): void {
    if (band === 1) {
      this.moments.addRepeated(value, cells);
      this.histogram?.addRepeated(value, cells);
    }
    this.fills.set(band, this.packedTile(value));
  }

  private packedTile(value: number): Uint8Array {
    return zlib.deflateSync(reusedArray(this.storage.dataType, this.tileCells).fill(value));
  }

  /** Puts in the no-data value, and makes sure that no valid cell is changed or taken for it. */
  private markGaps(values: ArrayLike<number>, stored: CellArray): void {
    const { dataType, noData } = this.storage;
    const { min, max } = CELL_TYPES[dataType];
    const code = dataType === "float32" && noData !== null ? Math.fround(noData) : noData;
    const misfit = putNoData(values, stored, code ?? NaN, min, max);
    if (misfit < 0) return;
    const value = values[misfit];
    if (Number.isNaN(value)) throw new Error(`${this.path} has empty cells and no no-data value.`);
    if (value < min || value > max) {
      throw new Refusal(
        `The value ${value} is out of the range of ${dataType}. Choose a wider type.`,
        "dataType",
      );
    }
    throw new Refusal(
      `A cell's value is ${value}, which is also the no-data value. Choose another noData. If such cells are gaps, list ${value} under “Also no-data” ("missing") in geo.convert.`,
      "noData",
    );
  }

  close(): RasterValues {
    closeWritten(this.dataset);
    if (this.fills.size > 0) fillAbsentTiles(this.path, this.fills);
    const { count, min, max, mean, stdDev } = this.moments.summary();
    return {
      columns: this.grid.columns,
      rows: this.grid.rows,
      cells: count,
      min,
      max,
      mean,
      stdDev,
    };
  }
}

export function writeRaster(
  path: string,
  raster: Omit<Raster, "values"> & { values: CellArray },
  options?: WriteRasterOptions,
): RasterValues {
  const writer = new RasterWriter(path, raster, options);
  for (const strip of stripsOf(raster)) {
    const start = strip.row * raster.columns;
    writer.write(strip, raster.values.subarray(start, start + strip.rows * raster.columns));
  }
  return writer.close();
}
