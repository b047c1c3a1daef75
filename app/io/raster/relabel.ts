// A GeoTIFF copy of a raster in which only its place, CRS or no-data value is different.
import fs from "node:fs";
import type { Crs } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { TILE, wholeOf, type Transform } from "../../math/grid/grid.ts";
import { spatialReference } from "../crs/crs.ts";
import { gdal, withSettings } from "../gdal.ts";
import { CELL_TYPES, isFloat, storageWithGaps, type Storage } from "./cell-types.ts";
import { copyPalette, cutRaster, labelsOf, mayHaveGaps } from "./cut.ts";
import { RasterFile, storedTypeOf } from "./read.ts";
import { summariseCells } from "./summary.ts";
import { RasterWriter, type RasterValues } from "./write.ts";

const CREATION = [
  ...["TILED=YES", `BLOCKXSIZE=${TILE}`, `BLOCKYSIZE=${TILE}`],
  ...["COMPRESS=DEFLATE", "ZLEVEL=1", "NUM_THREADS=ALL_CPUS", "BIGTIFF=IF_SAFER"],
];

/** A band's type and no-data value in the file, before any scale and offset. */
export function storedAs(file: RasterFile, number = 1): Storage {
  if (file.mosaic) return file.mosaic.storage;
  const band = file.gdalBand(number);
  return { dataType: storedTypeOf(band), noData: band.noDataValue };
}

function requireStorable({ dataType, noData }: Storage): void {
  const { min, max } = CELL_TYPES[dataType];
  if (noData === null || (isFloat(dataType) && !Number.isFinite(noData))) return;
  if (noData >= min && noData <= max && (isFloat(dataType) || Number.isInteger(noData))) return;
  throw new Refusal(
    `Cells of the type ${dataType} cannot hold the no-data value ${noData}. Choose a noData from ${min} to ${max}.`,
    "noData",
  );
}

/** Keeps the stored cells, with their scale, mask, palette and metadata. Open `file` with `keepLayout`. */
export function relabelRaster(
  file: RasterFile,
  path: string,
  {
    transform = file.grid.transform,
    crs = file.grid.crs,
    noData,
  }: { transform?: Transform; crs?: Crs | null; noData?: number } = {},
): RasterValues {
  if (!file.isPlainDataset) {
    const isSame = transform === file.grid.transform && crs === file.grid.crs;
    const joined = isSame && noData === undefined ? path : `${path}.joined.tif`;
    const written = cutRaster(file, joined, { window: wholeOf(file.grid) });
    if (joined === path) return written;
    try {
      using copy = new RasterFile(joined, { keepLayout: true });
      return relabelRaster(copy, path, { transform, crs, noData });
    } finally {
      fs.rmSync(joined);
    }
  }
  // This reads every cell, so that a damaged file is refused in words before GDAL copies it.
  const values = summariseCells(file.band());
  if (noData !== undefined) requireStorable({ ...storedAs(file), noData });
  // A view of the source takes the changes, since the source itself is never written to.
  const view = gdal().translate("", file.dataset, ["-of", "VRT", "-nogcp"]);
  view.geoTransform = transform;
  view.srs = crs === null ? null : spatialReference(crs);
  if (noData !== undefined) view.bands.forEach((band) => void (band.noDataValue = noData));
  withSettings({ GDAL_TIFF_INTERNAL_MASK: "YES" }, () =>
    gdal().drivers.get("GTiff").createCopy(path, view, CREATION).close(),
  );
  view.close();
  if (noData === undefined) return values;
  using copy = new RasterFile(path);
  return summariseCells(copy.band());
}

/** A copy with its cells in another type, or its empty cells under another no-data value. */
export function retypeRaster(
  file: RasterFile,
  path: string,
  wanted: Partial<Storage>,
  feedback: Feedback = silent,
): RasterValues {
  const bands = Array.from({ length: file.bands }, (_, i) => file.band(i + 1));
  const [{ storage, name }] = bands;
  const dataType = wanted.dataType ?? storage.dataType;
  const { min, max } = CELL_TYPES[dataType];
  const hasGaps = mayHaveGaps(file, bands[0]);
  const kept = storageWithGaps({ dataType, noData: storage.noData });
  const fits = kept.dataType === dataType && !(Math.abs(kept.noData!) > max);
  const spare = isFloat(dataType) ? NaN : min < 0 ? min : max;
  const needsOne = () =>
    bands.some((band) => summariseCells(band).cells < file.grid.columns * file.grid.rows);
  const noData =
    wanted.noData ?? (!hasGaps ? null : fits ? kept.noData : needsOne() ? spare : null);
  requireStorable({ dataType, noData });

  const writer = new RasterWriter(path, file.grid, { dataType, noData, ...labelsOf(file) });
  let rounded = false;
  function round(value: number): number {
    const whole = Math.sign(value) * Math.round(Math.abs(value));
    rounded ||= Math.abs(whole - value) > 0;
    return whole;
  }
  for (const block of blocksOf(wholeOf(file.grid), feedback)) {
    bands.forEach((band, i) => {
      const values = band.read(block);
      writer.write(block, isFloat(dataType) ? values : values.map(round), i + 1);
    });
  }
  if (rounded)
    feedback.warn(
      `The values of ${name} were rounded to whole numbers, to be stored as ${dataType}.`,
    );
  const written = writer.close();
  copyPalette(file, path);
  return written;
}
