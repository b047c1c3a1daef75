// How much of a file GDAL has to decode in order to give any one cell.
import { baseName } from "../../common/paths.ts";
import { TILE } from "../../math/grid/grid.ts";
import { gdal, withSettings, type Gdal } from "../gdal.ts";
import { requireMemory } from "../system/memory.ts";
import { CELL_TYPES, cellTypeOf } from "./cell-types.ts";

/** GDAL's cache copes with a file that is no larger, however it is laid out. */
const SMALL_FILE_BYTES = 2 ** 22;
/** And with blocks that are no larger, with no more bands than a picture has. */
const PLAIN_BLOCK_COLUMNS = 4 * TILE;
const PLAIN_BLOCK_BYTES = 2 ** 22;
export const FEW_BANDS = 4;
/** Smaller blocks are taken several at a time, which spares calls. */
const CHUNK_BYTES = 2 ** 18;
/** The blocks of a chunk must stay in the caches of GDAL and HDF5 from one band to the next. */
const MAX_SHARED_CHUNK_BYTES = 2 ** 23;
/** GDAL gives a single strip of bytes row by row if it has more rows than this. */
const MAX_UNSPLIT_ROWS = 2000;

/** A chunk is a rectangle of whole blocks. */
export interface BlockLayout {
  chunkColumns: number;
  chunkRows: number;
  /** The bands are decoded in groups of so many. */
  sharedBands: number;
  /** A row can be reached only by decoding all those above it. */
  isSequential: boolean;
}

function isSplitStrip(dataset: Gdal.Dataset, { blockSize, size, dataType }: Gdal.RasterBand) {
  if (blockSize.y > 1 || size.y <= MAX_UNSPLIT_ROWS || dataType !== "Byte") return false;
  let unsplit: Gdal.Dataset | undefined;
  try {
    unsplit = withSettings({ GDAL_ENABLE_TIFF_SPLIT: "NO" }, () =>
      gdal().drivers.get("GTiff").open(dataset.description, "r"),
    );
    return unsplit.bands.get(1).blockSize.y > 1;
  } catch {
    // As one block it is too large for GDAL.
    return true;
  } finally {
    unsplit?.close();
  }
}

/** GDAL tells how many steps a NetCDF chunk has only as the block height of a section through time. */
function stepsPerChunk(dataset: Gdal.Dataset, band: Gdal.RasterBand): number {
  const { NETCDF_VARNAME: name } = band.getMetadata() as { NETCDF_VARNAME: string };
  let file: Gdal.Dataset | undefined;
  try {
    // The prefix leaves the file to the NetCDF driver.
    file = gdal().open(`NETCDF:"${dataset.getFileList()[0]}"`, "mr");
    const variable = file.root.arrays.get(name);
    const inner = variable.dimensions.map(({ size }) => size).slice(1, -2);
    const section = variable.getView(`[:,${"0,".repeat(inner.length + 1)}:]`).asDataset(1, 0);
    return inner.reduce((bands, size) => bands * size, section.bands.get(1).blockSize.y);
  } catch {
    // Such as a variable in a group. Only time is lost.
    return 1;
  } finally {
    file?.close();
  }
}

function sharedBandsOf(dataset: Gdal.Dataset, band: Gdal.RasterBand, bands: number): number {
  if (bands === 1) return 1;
  if (dataset.driver?.description === "netCDF") return stepsPerChunk(dataset, band);
  const { INTERLEAVE } = dataset.getMetadata("IMAGE_STRUCTURE") as { INTERLEAVE?: string };
  return INTERLEAVE === "PIXEL" ? bands : 1;
}

/** Of a dataset's bands, or of its mask. Undefined for small files and tiles, which need no care. */
export function awkwardLayoutOf(
  dataset: Gdal.Dataset,
  first: Gdal.RasterBand,
  bands: number,
): BlockLayout | undefined {
  const { blockSize: block, size } = first;
  const cellBytes = CELL_TYPES[cellTypeOf(first.dataType)].array.BYTES_PER_ELEMENT;
  if (size.x * size.y * cellBytes * bands <= SMALL_FILE_BYTES) return undefined;
  const driver = dataset.driver?.description;
  const isSequential =
    driver === "PNG" || driver === "JPEG" || (driver === "GTiff" && isSplitStrip(dataset, first));
  const sharedBands = sharedBandsOf(dataset, first, bands);
  const blockBytes = block.x * block.y * cellBytes;
  if (driver === "GTiff") {
    requireMemory(
      // It is held both packed and unpacked.
      2 * blockBytes * sharedBands,
      `One strip or tile of ${baseName(dataset.description)}`,
      "Export the file again with tiles of the usual size.",
    );
  }
  const isSmall = block.x <= PLAIN_BLOCK_COLUMNS && blockBytes * sharedBands <= PLAIN_BLOCK_BYTES;
  if (isSmall && sharedBands <= FEW_BANDS && !isSequential) return undefined;

  const wanted = Math.min(CHUNK_BYTES, MAX_SHARED_CHUNK_BYTES / sharedBands);
  const blocks = Math.max(1, Math.floor(wanted / blockBytes));
  const across = Math.min(blocks, Math.ceil(Math.min(size.x, TILE) / block.x));
  return {
    chunkColumns: Math.min(size.x, across * block.x),
    chunkRows: Math.min(size.y, Math.floor(blocks / across) * block.y),
    sharedBands,
    isSequential,
  };
}
