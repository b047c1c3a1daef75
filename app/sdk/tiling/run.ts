// The one engine by which tools work on a cloud of any size: each tile is a piece of the run, which
// reads its points and a margin, and leaves what concerns its own part in its folder.
import { keepWithin } from "../../../native/binning.ts";
import { freeMemory } from "../../io/system/free-memory.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import type { Piece, ToolContext } from "../tool.ts";
import type { Extent } from "../../contract/data.ts";
import { flatExtent, recycling, surveyCloud, unfilledRows } from "../../io/cloud/index.ts";
import type { Batch, Cloud } from "../../io/cloud/index.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { cellIndexer, overlapOf, withMargin, type Grid } from "../../math/grid/grid.ts";
import { holds, tileReading, type Tile, type TilePlan } from "./plan.ts";

/** Marks with 1 the points of a batch that are to be left out. */
export type Exclude = (batch: Batch, block: number) => Uint8Array | undefined;

/** The points around a tile, in the cloud's order. */
export interface TilePoints<Name extends string> {
  count: number;
  columns: Record<Name | "x" | "y", Float64Array>;
  /** Where they came from: the block, and their places in its batch. */
  runs: { block: number; rows: Uint32Array }[];
}

/** What a point takes while its tile is worked on, with a triangulation or a search tree. */
const BYTES_PER_POINT = 120;

let everyRow = new Uint32Array();

/** 0, 1, 2 and so on. Callers share this array, so they must not change it. */
function allRows(count: number): Uint32Array {
  if (everyRow.length < count) everyRow = new Uint32Array(count).map((_, i) => i);
  return everyRow.subarray(0, count);
}

/** Moves the points that lie in an extent to the front, and gives the places that they had. */
function rowsWithin(x: Float64Array, y: Float64Array, extent: Extent, excluded?: Uint8Array) {
  const [west, south, east, north] = extent;
  const rows = unfilledRows(x.length);
  return rows.slice(0, keepWithin({ x, y, west, south, east, north, excluded, rows }));
}

function withRoom(column: Float64Array, used: number, more: number): Float64Array {
  if (used + more <= column.length) return column;
  const longer = new Float64Array(2 * (used + more));
  longer.set(column.subarray(0, used));
  return longer;
}

export class TileJob {
  constructor(
    readonly cloud: Cloud,
    readonly grid: Grid,
    readonly tile: Tile,
    readonly folder: string,
    readonly feedback: Feedback,
    /** The columns of the tile before. The first `load` fills them again, and leaves its own there. */
    private spare?: Float64Array[],
  ) {}

  private get isAlone(): boolean {
    const { columns, rows } = this.tile.window;
    return columns === this.grid.columns && rows === this.grid.rows;
  }

  /** The batches that reach into the tile or its margin, uncut, each with its block. */
  *batches(attributes: readonly string[], again = !this.isAlone): Iterable<[Batch, number]> {
    const { blocks } = this.tile;
    const feedback = step(this.feedback, 0, 0.4);
    let place = 0;
    for (const batch of this.cloud.batches({ blocks, attributes, again, feedback })) {
      yield [batch, blocks[place++]];
    }
  }

  /**
   * The points of the tile and its margin, which last as long as the work on the tile. `visit` sees
   * those that are taken of each batch. `readBy` names the attributes that it and `exclude` read.
   */
  load<Name extends string>(
    attributes: readonly Name[],
    exclude?: Exclude,
    readBy: readonly string[] = [],
    visit?: (taken: Batch) => void,
  ): TilePoints<Name> {
    requireMemory(
      this.tile.points * BYTES_PER_POINT,
      `One piece of ${this.cloud.name}, with its margin,`,
      "Thin the cloud, or choose a smaller buffer.",
    );
    const names = [...new Set(["x", "y", ...attributes])];
    const { extent, blocks } = this.tile;
    const spreads = surveyCloud(this.cloud).blocks;
    const largest = blocks.reduce((most, block) => Math.max(most, spreads[block].points), 0);
    const room = Math.ceil(1.25 * this.tile.points) + largest;
    const columns = this.spare ?? [];
    this.spare = undefined;
    names.forEach((_, i) => {
      if (!(columns[i]?.length >= room)) columns[i] = new Float64Array(room);
    });
    const runs: TilePoints<Name>["runs"] = [];
    let count = 0;
    for (const [batch, block] of recycling(this.batches([...names, ...readBy], true))) {
      names.forEach((_, i) => (columns[i] = withRoom(columns[i], count, batch.count)));
      const next = (i: number, length: number) => columns[i].subarray(count, count + length);
      const [x, y] = [0, 1].map((i) => batch.copyTo(next(i, batch.count), names[i]));
      const excluded = exclude?.(batch, block);
      const isWhole = !excluded && holds(extent, flatExtent(spreads[block].bounds));
      const rows = isWhole ? allRows(batch.count) : rowsWithin(x, y, extent, excluded);
      if (rows.length === 0) continue;
      for (let i = 2; i < names.length; i++) {
        batch.copyTo(next(i, rows.length), names[i], isWhole ? undefined : rows);
      }
      visit?.(batch.select(rows));
      runs.push({ block, rows });
      count += rows.length;
    }
    const entries = names.map((name, i) => [name, columns[i].subarray(0, count)]);
    return { count, runs, columns: Object.fromEntries(entries) };
  }

  /** Like `load`, with a byte for each point that `mark` works out from the attributes `markBy`. */
  loadMarked<Name extends string>(
    attributes: readonly Name[],
    mark: (batch: Batch) => Uint8Array,
    markBy: readonly string[],
  ): TilePoints<Name> & { marks: Uint8Array } {
    const parts: Uint8Array[] = [];
    const points = this.load(attributes, undefined, markBy, (taken) => parts.push(mark(taken)));
    const marks = new Uint8Array(points.count);
    let count = 0;
    for (const part of parts) {
      marks.set(part, count);
      count += part.length;
    }
    return { ...points, marks };
  }

  /** The same job, reading more or less around the tile than was planned. */
  reading(extent: Extent): TileJob {
    const tile = tileReading(this.cloud, this.tile, extent);
    return new TileJob(this.cloud, this.grid, tile, this.folder, this.feedback);
  }

  /** The same job on the same points, whose surround keeps only the cells within `reach`. */
  surroundedTo(reach: number): TileJob {
    const cells = Math.ceil(reach / this.grid.transform[1]) + 1;
    const surround = overlapOf(withMargin(this.tile.window, cells), this.tile.surround)!;
    const tile = { ...this.tile, surround };
    return new TileJob(this.cloud, this.grid, tile, this.folder, this.feedback);
  }

  /** Marks with 1 the points that belong to this tile. Each point of the grid has exactly one. */
  owns(x: Float64Array, y: Float64Array): Uint8Array {
    const { column, row, columns, rows } = this.tile.window;
    const [left, size, , top] = this.grid.transform;
    // Only a point near the tile's edge needs the rule that settles ties.
    const edge = 1e-4 * size + 1e-6;
    const [west, east] = [left + column * size + edge, left + (column + columns) * size - edge];
    const [north, south] = [top - row * size - edge, top - (row + rows) * size + edge];
    const own = new Uint8Array(x.length);
    const [cellAt, across, band] = [cellIndexer(this.grid), this.grid.columns, 2 * edge];
    for (let i = 0; i < x.length; i++) {
      if (x[i] > west && x[i] < east && y[i] > south && y[i] < north) own[i] = 1;
      else if (
        x[i] > west - band &&
        x[i] < east + band &&
        y[i] > south - band &&
        y[i] < north + band
      ) {
        const cell = cellAt(x[i], y[i]);
        const u = (cell % across) - column;
        const v = Math.floor(cell / across) - row;
        own[i] = Number(cell >= 0 && u >= 0 && u < columns && v >= 0 && v < rows);
      }
    }
    return own;
  }
}

export type TilePiece<Summary> = Piece<Summary> & { tile: Tile };

const POINTS_WORTH_FREEING = 500_000;

/** Does the work for each tile. The tool must be declared `inPieces`. */
export async function runTiles<Summary>(
  cloud: Cloud,
  { grid, tiles }: TilePlan,
  context: ToolContext,
  feedback: Feedback,
  work: (job: TileJob) => Summary,
): Promise<TilePiece<Summary>[]> {
  let lastPoints = 0;
  // Fresh columns for each tile would keep the garbage collector busy.
  const spare: Float64Array[] = [];
  const pieces = await context.pieces(
    tiles.length,
    (index, folder, own) => {
      own.progress(0, tiles.length > 1 ? `Piece ${index + 1} of ${tiles.length}` : "Working");
      if (lastPoints > POINTS_WORTH_FREEING) freeMemory();
      lastPoints = tiles[index].points;
      return work(new TileJob(cloud, grid, tiles[index], folder, own, spare));
    },
    feedback,
  );
  spare.length = 0;
  if (tiles.length > 1 && lastPoints > POINTS_WORTH_FREEING) freeMemory();
  return pieces.map((piece, index) => ({ ...piece, tile: tiles[index] }));
}
