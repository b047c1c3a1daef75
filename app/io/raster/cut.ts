// A copy of part of a raster, with all its bands and in its own type.
import { silent, type Feedback } from "../../common/feedback.ts";
import type { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { gridOfWindow, wholeOf, type Window } from "../../math/grid/grid.ts";
import { gdal } from "../gdal.ts";
import { CELL_TYPES, storageWithGaps, type Storage } from "./cell-types.ts";
import { type Band } from "./cells.ts";
import { RasterFile } from "./read.ts";
import { summariseCells } from "./summary.ts";
import { RasterWriter, type RasterValues, type WriteRasterOptions } from "./write.ts";

export interface Cut {
  /** Inside the grid. */
  window: Window;
  /** 1 for each cell to keep in a block of the source, and 0 for those to empty. */
  keep?(block: Window): Uint8Array;
  /** The file's bands on another grid, to be written in place of its own. */
  resampled?: Band[];
  /** For the bands that state none. */
  unit?: string;
  histogram?: GrowingHistogram;
}

/** GDAL's flags miss NaN where no no-data value is declared, and the no-data value of signed bytes. */
export function mayHaveGaps({ isAllValid }: RasterFile, { storage }: Band): boolean {
  const holdsGaps = storageWithGaps(storage).dataType === storage.dataType;
  return holdsGaps || !isAllValid;
}

/** Whether it is red, green, blue and perhaps alpha, with no other band such as infrared. */
function isOnlyColour({ isColour, bands, dataset }: RasterFile): boolean {
  const hasAlpha = bands === 4 && dataset.bands.get(4).colorInterpretation === "Alpha";
  return isColour && (bands === 3 || hasAlpha);
}

/** Whether it is only colour and of a type that has its gaps in an alpha band. */
export function isPicture(file: RasterFile, { storage }: Band): boolean {
  return isOnlyColour(file) && ["uint8", "uint16"].includes(storage.dataType);
}

/** Moves the gaps of a picture's bands into an alpha band. */
export function withAlpha(
  [red, green, blue, own]: Float64Array[],
  { storage }: Band,
): Float64Array[] {
  const opaque = CELL_TYPES[storage.dataType].max;
  const alpha = red.map((_, i) =>
    Number.isNaN(red[i]) && Number.isNaN(green[i]) && Number.isNaN(blue[i])
      ? 0
      : (own?.[i] ?? opaque) || 0,
  );
  // A colour may hold the no-data value in one of its bands.
  const filled = (band: Float64Array) =>
    band.map((value) => (Number.isNaN(value) ? storage.noData || 0 : value));
  return [filled(red), filled(green), filled(blue), alpha];
}

/** The names, times, units and colours of the bands, for a copy that has `count` of them. */
export function labelsOf(file: RasterFile, count = file.bands): WriteRasterOptions {
  const bands = Array.from({ length: file.bands }, (_, i) => file.band(i + 1));
  const names = Array.from({ length: count }, (_, i) => bands.at(i)?.description ?? "");
  return {
    bands: names.some(Boolean) ? names : count,
    units: bands.map(({ unit }) => unit),
    times: bands.map(({ time }) => time),
    colour: file.isColour,
    alpha: isOnlyColour(file),
  };
}

/** Gives a copy of a raster the original's palette, where its type can have one. */
export function copyPalette(file: RasterFile, path: string): void {
  const palette = file.dataset.bands.get(1).colorTable;
  if (!palette || file.bands > 1) return;
  const copy = gdal().drivers.get("GTiff").open(path, "r+");
  const band = copy.bands.get(1);
  if (band.dataType === "Byte" || band.dataType === "UInt16") band.colorTable = palette;
  copy.close();
}

/**
 * The storage for a window of a band that gains gaps. Only uint8 and uint16 can have a palette, so
 * there the highest value that no cell holds becomes no-data. Joined tiles keep their type so too.
 */
function storageOfCut(file: RasterFile, band: Band, window: Window): Storage {
  const { dataType } = band.storage;
  const usual = storageWithGaps(band.storage);
  const keepsType = file.bands === 1 && (file.mosaic ?? file.gdalBand(1).colorTable);
  if (!keepsType || usual.dataType === dataType) return usual;
  if (dataType !== "uint8" && dataType !== "uint16") return usual;
  const held = new Uint8Array(CELL_TYPES[dataType].max + 1);
  for (const block of blocksOf(window, silent))
    for (const value of band.read(block)) if (value >= 0) held[value] = 1;
  const noData = held.lastIndexOf(0);
  if (noData >= 0) return { dataType, noData };
  return dataType === "uint8" ? { dataType: "uint16", noData: CELL_TYPES.uint16.max } : usual;
}

export function cutRaster(
  file: RasterFile,
  path: string,
  { window, keep, resampled, unit, histogram }: Cut,
  feedback: Feedback = silent,
): RasterValues {
  const bands = resampled ?? Array.from({ length: file.bands }, (_, i) => file.band(i + 1));
  const [{ storage }] = bands;
  const hasGaps = Boolean(keep ?? resampled) || mayHaveGaps(file, bands[0]);
  const alpha = hasGaps && isPicture(file, bands[0]);
  // Scaling, or the variables of a NetCDF file, can give the bands different types.
  const mixed = bands.some(
    ({ storage: own }) =>
      own.dataType !== storage.dataType || !Object.is(own.noData, storage.noData),
  );
  const grid = gridOfWindow(bands[0].grid, window);
  const writer = new RasterWriter(path, grid, {
    ...(alpha
      ? { ...storage, noData: null }
      : hasGaps
        ? storageOfCut(file, bands[0], window)
        : storage),
    ...(mixed && !alpha && { dataType: "float64", noData: NaN }),
    ...labelsOf(file, alpha ? 4 : bands.length),
    unit,
    histogram: alpha ? undefined : histogram,
  });

  // Fresh memory is slow, so one array serves for all blocks and bands.
  let spare = new Float64Array(0);
  for (const block of blocksOf(wholeOf(grid), feedback)) {
    const size = block.columns * block.rows;
    if (spare.length < size) spare = new Float64Array(size);
    const source = { ...block, column: block.column + window.column, row: block.row + window.row };
    const kept = keep?.(source);
    const isBare = kept?.includes(1) === false;
    const read = (band: Band) => {
      const into = alpha ? new Float64Array(size) : spare.subarray(0, size);
      if (isBare) return into.fill(NaN);
      const values = band.readInto(source, into);
      if (kept) for (let i = 0; i < values.length; i++) if (kept[i] === 0) values[i] = NaN;
      return values;
    };
    // Only a picture's bands are held together, since a series may have thousands.
    const layers = alpha ? withAlpha(bands.map(read), bands[0]) : undefined;
    for (let i = 0; i < (layers ?? bands).length; i++)
      writer.write(block, layers?.[i] ?? read(bands[i]), i + 1);
  }
  const written = writer.close();
  copyPalette(file, path);
  return alpha ? summariseFile(path) : written;
}

/** The writer takes transparent cells for black ones, and the reader does not. */
function summariseFile(path: string): RasterValues {
  using file = new RasterFile(path);
  return summariseCells(file.band());
}
