// The cells that tiles work out, and the one raster that they make together.
import fs from "node:fs";
import path from "node:path";
import { silent, type Feedback } from "../../common/feedback.ts";
import { readBytes } from "../../io/system/files.ts";
import type { RasterWriter } from "../../io/raster/index.ts";
import { blocksOf, tilesMeeting } from "../../math/grid/blocks.ts";
import { gridOfWindow, overlapOf, wholeOf, type Grid, type Window } from "../../math/grid/grid.ts";
import type { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";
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
  /** May change each block of cells before it is written. It must make no-data of a bare block. */
  visit?(values: Float32Array): void;
  /** Is given the band's values. */
  histogram?: GrowingHistogram;
  feedback?: Feedback;
}

type Pieces = readonly TilePiece<unknown>[];

const cellsIn = (windows: Window[]) =>
  windows.reduce((sum, { columns, rows }) => sum + columns * rows, 0);

/** For a writer's option `occupied`. */
export const cellsOfPieces = (pieces: Pieces) => cellsIn(pieces.map(({ tile }) => tile.window));

/** The blocks to write, each with the pieces that may reach it. */
function* blocksToWrite(
  pieces: Pieces,
  { grid, isSparse }: RasterWriter,
  feedback: Feedback,
): Generator<[Window, Pieces]> {
  if (isSparse) {
    const tiles = tilesMeeting(
      wholeOf(grid),
      pieces.map(({ tile }) => tile.window),
    );
    for (const [done, [tile, places]] of tiles.entries()) {
      feedback.progress(done / tiles.length);
      yield [tile, places.map((place) => pieces[place])];
    }
    return;
  }
  let inStrip = pieces;
  for (const block of blocksOf(wholeOf(grid), feedback)) {
    if (block.column === 0) {
      const strip = { ...block, columns: grid.columns };
      inStrip = pieces.filter(({ tile }) => overlapOf(tile.window, strip));
    }
    yield [block, inStrip];
  }
}

/** Writes what the tiles have kept under `name` to one band, in blocks of the file's own tiles. */
export function writeMosaic(
  pieces: Pieces,
  name: string,
  writer: RasterWriter,
  { band = 1, empty = NaN, visit, histogram, feedback = silent }: MosaicOptions = {},
): void {
  const filled = pieces.filter(({ folder }) => fs.existsSync(path.join(folder, name)));
  let unwritten = cellsIn([wholeOf(writer.grid)]);
  for (const [block, near] of blocksToWrite(filled, writer, feedback)) {
    const values = new Float32Array(block.columns * block.rows).fill(empty);
    for (const { tile, folder } of near) {
      const common = overlapOf(tile.window, block);
      if (!common) continue;
      const rowBytes = 4 * tile.window.columns;
      const start = (common.row - tile.window.row) * rowBytes;
      const bytes = readBytes(path.join(folder, name), start, common.rows * rowBytes);
      const rows = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
      copyCells(rows, { ...tile.window, row: common.row, rows: common.rows }, values, block);
    }
    visit?.(values);
    histogram?.add(values);
    writer.write(block, values, band);
    unwritten -= values.length;
  }
  if (unwritten === 0 || Number.isNaN(empty)) return;
  writer.fillRest(empty, unwritten, band);
  histogram?.addRepeated(empty, unwritten);
}
