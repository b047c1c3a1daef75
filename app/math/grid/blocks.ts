// Work on rasters of any width in small pieces.
import { silent, type Feedback } from "../../common/feedback.ts";
import { overlapOf, TILE, type Window } from "./grid.ts";

/** A few megabytes of doubles, so that the many arrays of one step stay in the processor's cache. */
const BLOCK_COLUMNS = 4 * TILE;

/** The parts of a window that lie in blocks of whole tiles, row by row. It reports the progress. */
export function* blocksOf(window: Window, feedback: Feedback = silent): Generator<Window> {
  const [right, bottom] = [window.column + window.columns, window.row + window.rows];
  const left = window.column - (window.column % TILE);
  let done = 0;
  for (let row = window.row - (window.row % TILE); row < bottom; row += TILE) {
    for (let column = left; column < right; column += BLOCK_COLUMNS) {
      const block = overlapOf({ column, row, columns: BLOCK_COLUMNS, rows: TILE }, window)!;
      yield block;
      done += block.columns * block.rows;
      feedback.progress(done / (window.columns * window.rows));
    }
  }
}

/** The tiles of a raster that any of the windows meets, row by row, each with the places of those windows. */
export function tilesMeeting(whole: Window, windows: readonly Window[]): [Window, number[]][] {
  const across = Math.ceil(whole.columns / TILE);
  const met = new Map<number, number[]>();
  windows.forEach(({ column, row, columns, rows }, place) => {
    for (let down = Math.floor(row / TILE); down * TILE < row + rows; down++) {
      for (let along = Math.floor(column / TILE); along * TILE < column + columns; along++) {
        const tile = down * across + along;
        if (!met.get(tile)?.push(place)) met.set(tile, [place]);
      }
    }
  });
  return [...met]
    .sort(([a], [b]) => a - b)
    .map(([tile, places]) => {
      const [column, row] = [TILE * (tile % across), TILE * Math.floor(tile / across)];
      return [overlapOf({ column, row, columns: TILE, rows: TILE }, whole)!, places];
    });
}
