// The cells of a grid that lie in the corridor along a line.
import type { Feedback } from "../../common/feedback.ts";
import type { Extent } from "../../contract/data.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { joined } from "../../math/arrays.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { boundsOf, cellAreaOf, cellSizeOf, EPSILON, wholeOf } from "../../math/grid/grid.ts";
import type { Grid, Window } from "../../math/grid/grid.ts";
import type { Places, RiverLine } from "./methods/river-line.ts";

/** The stations and offsets of all the blocks' cells, one block after another. */
export interface CorridorCells extends Places {
  /** `cells` are places within the window. */
  blocks: { window: Window; cells: Uint32Array }[];
  /** The first station at which the corridor overlaps itself, so that neighbouring cells lie far apart along the line. */
  foldStation?: number;
}

const BYTES_PER_CELL = 60;

/** Bounds of the corridor, which is carried on past the line's ends to the given stations. */
export function corridorExtent(line: RiverLine, width: number, [first, last]: number[]): Extent {
  const ends = [line.pointAt(Math.min(0, first)), line.pointAt(Math.max(line.length, last))];
  const [west, south, east, north] = boundsOf(
    [...line.x, ...ends.map(([x]) => x)],
    [...line.y, ...ends.map(([, y]) => y)],
  );
  return [west - width / 2, south - width / 2, east + width / 2, north + width / 2];
}

/** Those from the `first` station to the `last`. */
export function corridorCells(
  grid: Grid,
  line: RiverLine,
  width: number,
  [first, last]: number[],
  feedback: Feedback,
): CorridorCells {
  const expected = Math.min(
    grid.columns * grid.rows,
    (width * (last - first)) / cellAreaOf(grid.transform),
  );
  requireMemory(
    BYTES_PER_CELL * expected,
    `Gridding a corridor on ${grid.columns} × ${grid.rows} cells`,
    'Choose a larger “Cell size” ("cellSize"), or a smaller extent.',
  );
  const jump = Math.max(width, 20 * Math.max(...cellSizeOf(grid.transform)));
  const blocks: CorridorCells["blocks"] = [];
  const found: Places[] = [];
  let fold = Infinity;
  for (const window of blocksOf(wholeOf(grid), feedback)) {
    const { stations, offsets } = line.locateCells(grid, window, width / 2);
    const kept: number[] = [];
    for (let i = 0; i < stations.length; i++) {
      const station = stations[i];
      if (!(station >= first - EPSILON && station <= last + EPSILON)) continue;
      kept.push(i);
      const west = i % window.columns > 0 ? stations[i - 1] : NaN;
      const north = i >= window.columns ? stations[i - window.columns] : NaN;
      if (Math.abs(station - west) > jump || Math.abs(station - north) > jump)
        fold = Math.min(fold, station);
    }
    const picked = (values: Float64Array) =>
      new Float64Array(kept.length).map((_, i) => values[kept[i]]);
    blocks.push({ window, cells: new Uint32Array(kept) });
    found.push({ stations: picked(stations), offsets: picked(offsets) });
  }
  return {
    blocks,
    stations: joined(found.map(({ stations }) => stations)),
    offsets: joined(found.map(({ offsets }) => offsets)),
    foldStation: fold < Infinity ? fold : undefined,
  };
}

/** Spreads one value for each of the corridor's cells over the blocks, with NaN for the rest. */
export function* valuesByBlock({ blocks }: CorridorCells, values: Float64Array) {
  let next = 0;
  for (const { window, cells } of blocks) {
    const block = new Float64Array(window.columns * window.rows).fill(NaN);
    for (let i = 0; i < cells.length; i++) block[cells[i]] = values[next++];
    yield { window, values: block };
  }
}
