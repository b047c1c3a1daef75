// The one engine by which tools work on a cloud of any size: each tile is a piece of the run, which
// reads its points and a margin, and leaves what concerns its own part in its folder.
import v8 from "node:v8";
import vm from "node:vm";
import { step, type Feedback } from "../../../contract/feedback.ts";
import type { Piece, ToolContext } from "../../../contract/tool.ts";
import type { Extent } from "../../../contract/data.ts";
import type { Batch, Cloud } from "../../../io/cloud/index.ts";
import { requireMemory } from "../../../io/memory.ts";
import { cellIndexer, type Grid } from "../../../math/grid.ts";
import { tileReading, type Tile, type TilePlan } from "./plan.ts";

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

function rowsWithin(batch: Batch, [west, south, east, north]: Extent, excluded?: Uint8Array) {
  const [x, y] = [batch.column("x"), batch.column("y")];
  const rows = new Uint32Array(batch.count);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const inside = x[i] >= west && x[i] <= east && y[i] >= south && y[i] <= north;
    if (inside && !(excluded && excluded[i])) rows[count++] = i;
  }
  return rows.subarray(0, count);
}

function append(column: Float64Array, start: number, values: Float64Array, rows: Uint32Array) {
  let target = column;
  if (start + rows.length > column.length) {
    target = new Float64Array(2 * (start + rows.length));
    target.set(column.subarray(0, start));
  }
  if (rows.length === values.length) target.set(values, start);
  else for (let i = 0; i < rows.length; i++) target[start + i] = values[rows[i]];
  return target;
}

export class TileJob {
  constructor(
    readonly cloud: Cloud,
    readonly grid: Grid,
    readonly tile: Tile,
    readonly folder: string,
    readonly feedback: Feedback,
  ) {}

  /** The batches that reach into the tile or its margin, uncut, each with its block. */
  *batches(attributes: readonly string[]): Iterable<[Batch, number]> {
    const { blocks } = this.tile;
    const feedback = step(this.feedback, 0, 0.4);
    let place = 0;
    for (const batch of this.cloud.batches({ blocks, attributes, feedback })) {
      yield [batch, blocks[place++]];
    }
  }

  /** The points of the tile and its margin. `excludeBy` names the attributes that `exclude` reads. */
  load<Name extends string>(
    attributes: readonly Name[],
    exclude?: Exclude,
    excludeBy: readonly string[] = [],
  ): TilePoints<Name> {
    requireMemory(
      this.tile.points * BYTES_PER_POINT,
      `One piece of ${this.cloud.name}, with its margin,`,
      "Thin the cloud, or choose a smaller buffer.",
    );
    const names = [...new Set(["x", "y", ...attributes])];
    const columns: Float64Array[] = names.map(
      () => new Float64Array(Math.ceil(1.25 * this.tile.points)),
    );
    const runs: TilePoints<Name>["runs"] = [];
    let count = 0;
    for (const [batch, block] of this.batches([...names, ...excludeBy])) {
      const rows = rowsWithin(batch, this.tile.extent, exclude?.(batch, block));
      if (rows.length === 0) continue;
      names.forEach(
        (name, i) => (columns[i] = append(columns[i], count, batch.column(name), rows)),
      );
      runs.push({ block, rows: rows.length < batch.count / 2 ? rows.slice() : rows });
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
    const byBlock = new Map<number, Uint8Array>();
    const note: Exclude = (batch, block) => void byBlock.set(block, mark(batch));
    const points = this.load(attributes, note, markBy);
    const marks = new Uint8Array(points.count);
    let count = 0;
    for (const { block, rows } of points.runs) {
      const all = byBlock.get(block)!;
      if (rows.length === all.length) marks.set(all, count);
      else for (let i = 0; i < rows.length; i++) marks[count + i] = all[rows[i]];
      count += rows.length;
    }
    return { ...points, marks };
  }

  /** The same job, reading more or less around the tile than was planned. */
  reading(extent: Extent): TileJob {
    const tile = tileReading(this.cloud, this.tile, extent);
    return new TileJob(this.cloud, this.grid, tile, this.folder, this.feedback);
  }

  /** Marks with 1 the points that belong to this tile. Each point of the grid has exactly one. */
  owns(x: Float64Array, y: Float64Array): Uint8Array {
    const { column, row, columns, rows } = this.tile.window;
    const [left, size, , top] = this.grid.transform;
    // Only a point near the tile's edge needs the rule that settles ties.
    const edge = 1e-4 * size + 1e-6;
    const [west, east] = [left + column * size, left + (column + columns) * size];
    const [north, south] = [top - row * size, top - (row + rows) * size];
    const [cellAt, across] = [cellIndexer(this.grid), this.grid.columns];
    const own = new Uint8Array(x.length);
    for (let i = 0; i < x.length; i++) {
      const depth = Math.min(x[i] - west, east - x[i], y[i] - south, north - y[i]);
      if (depth > edge) own[i] = 1;
      else if (depth >= -edge) {
        const cell = cellAt(x[i], y[i]);
        const [u, v] = [(cell % across) - column, Math.floor(cell / across) - row];
        own[i] = Number(cell >= 0 && u >= 0 && u < columns && v >= 0 && v < rows);
      }
    }
    return own;
  }
}

export type TilePiece<Summary> = Piece<Summary> & { tile: Tile };

let collectGarbage: (() => void) | undefined;

/** Left to itself, the runtime lets the arrays of several tiles pile up before it frees them. */
function freeLastTile(): void {
  if (!collectGarbage) {
    v8.setFlagsFromString("--expose-gc");
    collectGarbage = vm.runInNewContext("gc") as () => void;
  }
  collectGarbage();
}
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
  const pieces = await context.pieces(
    tiles.length,
    (index, folder, own) => {
      own.progress(0, tiles.length > 1 ? `Piece ${index + 1} of ${tiles.length}` : "Working");
      if (lastPoints > POINTS_WORTH_FREEING) freeLastTile();
      lastPoints = tiles[index].points;
      return work(new TileJob(cloud, grid, tiles[index], folder, own));
    },
    feedback,
  );
  return pieces.map((piece, index) => ({ ...piece, tile: tiles[index] }));
}
