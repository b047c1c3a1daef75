// The cells that tiles work out, and the one raster that they make together.
import fs from "node:fs";
import path from "node:path";
import { silent, type Feedback } from "../../common/feedback.ts";
import { readBytes } from "../../io/system/files.ts";
import type { RasterWriter } from "../../io/raster/index.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { gridOfWindow, overlapOf, wholeOf, type Grid, type Window } from "../../math/grid/grid.ts";
import type { TileJob, TilePiece } from "./run.ts";

type Cells = Float32Array | Float64Array | Uint32Array;

/** The grid on which a tile works: its own cells and those of its margin. */
export const surroundOf = ({ grid, tile }: TileJob): Grid => gridOfWindow(grid, tile.surround);

/** Copies the cells that two windows share. */
function copyCells(from: Cells, fromWindow: Window, to: Cells, toWindow: Window): void {
  const common = overlapOf(fromWindow, toWindow)!;
  const startIn = ({ column, row, columns }: Window, line: number) =>
    (common.row + line - row) * columns + common.column - column;
  for (let line = 0; line < common.rows; line++) {
    const start = startIn(fromWindow, line);
    to.set(from.subarray(start, start + common.columns), startIn(toWindow, line));
  }
}

/** The tile's own cells among those of `surroundOf`. */
export function ownCells({ tile }: TileJob, values: Cells): Float64Array {
  const own = new Float64Array(tile.window.columns * tile.window.rows);
  copyCells(values, tile.surround, own, tile.window);
  return own;
}

/** Keeps the tile's own part of values on the grid of `surroundOf`, in single precision. */
export function keepCells(job: TileJob, name: string, values: Cells): void {
  const { window, surround } = job.tile;
  const own = new Float32Array(window.columns * window.rows);
  copyCells(values, surround, own, window);
  keepOwnCells(job, name, own);
}

export function keepOwnCells({ folder }: TileJob, name: string, own: Float32Array): void {
  fs.writeFileSync(path.join(folder, name), own);
}

export interface MosaicOptions {
  band?: number;
  /** The value where no tile has kept any. */
  empty?: number;
  /** Sees each block of cells before it is written, and may change it. */
  visit?(values: Float32Array): void;
  feedback?: Feedback;
}

/** Writes what the tiles have kept under `name` to one band, in blocks of the file's own tiles. */
export function writeMosaic(
  pieces: readonly TilePiece<unknown>[],
  name: string,
  writer: RasterWriter,
  { band = 1, empty = NaN, visit, feedback = silent }: MosaicOptions = {},
): void {
  const filled = pieces.filter(({ folder }) => fs.existsSync(path.join(folder, name)));
  const skipsBare = Number.isNaN(empty) && Number.isNaN(writer.storage.noData);
  let inStrip = filled;
  for (const block of blocksOf(wholeOf(writer.grid), feedback)) {
    if (block.column === 0) {
      const strip = { ...block, columns: writer.grid.columns };
      inStrip = filled.filter(({ tile }) => overlapOf(tile.window, strip));
    }
    // GDAL fills what is never written with no-data, and a corridor's grid is mostly that.
    const isBare = !inStrip.some(({ tile }) => overlapOf(tile.window, block));
    if (isBare && skipsBare) continue;
    const values = new Float32Array(block.columns * block.rows).fill(empty);
    for (const { tile, folder } of inStrip) {
      const common = overlapOf(tile.window, block);
      if (!common) continue;
      const rowBytes = 4 * tile.window.columns;
      const start = (common.row - tile.window.row) * rowBytes;
      const bytes = readBytes(path.join(folder, name), start, common.rows * rowBytes);
      const rows = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
      copyCells(rows, { ...tile.window, row: common.row, rows: common.rows }, values, block);
    }
    visit?.(values);
    writer.write(block, values, band);
  }
}
