// What a map needs of a raster file: every n-th cell, its own colours, and tiles as GeoTIFFs.
import { overlapOf, type Grid, type Raster, type Window } from "../../math/grid/grid.ts";
import { joinPatches, type Patch } from "../../math/grid/patches.ts";
import { gdal } from "../gdal.ts";
import { CELL_TYPES } from "./cell-types.ts";
import type { RasterFile } from "./read.ts";

const PALETTE_SIZE = 256;

/** The grid whose cells are `step` times as large. A rest of less than one cell is left off. */
export function thinnedGrid({ columns, rows, transform: t, crs }: Grid, step: number): Grid {
  const [across, down] = [Math.min(step, columns), Math.min(step, rows)];
  return {
    columns: Math.floor(columns / across),
    rows: Math.floor(rows / down),
    transform: [t[0], t[1] * across, t[2] * down, t[3], t[4] * across, t[5] * down],
    crs,
  };
}

/**
 * A window inside the thinned grid of a file that was opened with `keepLayout`. GDAL takes the
 * middle cell of each square, or else uses the file's overviews.
 */
export function readThinned(
  file: RasterFile,
  bandNumber: number,
  step: number,
  { column, row, columns, rows }: Window,
): Float64Array {
  const [across, down] = [Math.min(step, file.grid.columns), Math.min(step, file.grid.rows)];
  const area = { column: column * across, row: row * down };
  const size = { columns: columns * across, rows: rows * down };
  return readShrunk(file, bandNumber, { ...area, ...size }, columns, rows);
}

/** Each tile gives the cells whose middles lie in it. */
function* shrunkTiles(
  mosaic: NonNullable<RasterFile["mosaic"]>,
  bandNumber: number,
  area: Window,
  [across, down]: number[],
): Generator<Patch> {
  const { tiles, tileBand } = mosaic.bands[bandNumber - 1];
  const cellsBefore = (length: number, size: number) => Math.ceil(length / size - 0.5);
  for (const index of tiles) {
    const place = mosaic.places[index].window;
    const part = overlapOf(area, place);
    if (!part) continue;
    const [left, top] = [part.column - area.column, part.row - area.row];
    const [column, row] = [cellsBefore(left, across), cellsBefore(top, down)];
    const columns = cellsBefore(left + part.columns, across) - column;
    const rows = cellsBefore(top + part.rows, down) - row;
    if (columns === 0 || rows === 0) continue;
    const inTile = { ...part, column: part.column - place.column, row: part.row - place.row };
    const values = readShrunk(mosaic.tile(index), tileBand, inTile, columns, rows);
    yield { window: { column, row, columns, rows }, values };
  }
}

/** An area of a raster in so many columns and rows. */
function readShrunk(
  file: RasterFile,
  bandNumber: number,
  from: Window,
  columns: number,
  rows: number,
): Float64Array {
  if (file.mosaic) {
    const steps = [from.columns / columns, from.rows / rows];
    const patches = shrunkTiles(file.mosaic, bandNumber, from, steps);
    return joinPatches({ column: 0, row: 0, columns, rows }, patches);
  }
  return file.readInside(bandNumber, from, undefined, { columns, rows });
}

/** The columns and rows that have to be decoded together. With overviews, a coarse whole is cheap. */
export function readingUnitOf({ dataset, grid }: RasterFile): [number, number] {
  const { blockSize, overviews } = dataset.bands.get(1);
  return overviews.count() > 0 ? [grid.columns, grid.rows] : [blockSize.x, blockSize.y];
}

/** The colour of each value from 0, if the file has a table of up to 256 of them. */
export function paletteOf({ dataset }: RasterFile): string[] | undefined {
  const table = dataset.bands.get(1).colorTable;
  if (table?.interpretation !== "RGB") return undefined;
  // A TIFF of 16 bits fills its table up with black.
  for (let i = PALETTE_SIZE; i < table.count(); i++) {
    const { c1, c2, c3 } = table.get(i);
    if (c1 + c2 + c3 > 0) return undefined;
  }
  const hex = (channel: number) => channel.toString(16).padStart(2, "0");
  return Array.from({ length: Math.min(table.count(), PALETTE_SIZE) }, (_, i) => {
    const { c1, c2, c3, c4 } = table.get(i);
    return `#${[c1, c2, c3, c4].map(hex).join("")}`;
  });
}

/** A plain GeoTIFF in memory, in the narrower float type if that changes no value. */
export function encodeTile({ columns, rows, transform, values }: Raster): Uint8Array {
  const path = "/vsimem/tile.tif";
  const narrow = values.every((value) => Object.is(Math.fround(value), value));
  const type = CELL_TYPES[narrow ? "float32" : "float64"];
  const dataset = gdal()
    .drivers.get("GTiff")
    .create(path, columns, rows, 1, type.gdal, [`BLOCKYSIZE=${rows}`]);
  dataset.geoTransform = transform;
  dataset.bands.get(1).pixels.write(0, 0, columns, rows, new type.array(values));
  dataset.close();
  return gdal().vsimem.release(path);
}
