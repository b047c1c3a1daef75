// Reads windows of a file in such a way that no block is decoded over and over.
//
// GDAL decodes whole blocks, and keeps only some megabytes of them. Where a block is a long strip,
// a huge tile or a tile of many bands, each window would decode the same ones again. Once a file is
// seen to be read so, its blocks are unpacked, as they are needed, into a temporary file.
import { LRUCache } from "lru-cache";
import type { Window } from "../../math/grid/grid.ts";
import { BLOCK_CACHE_BYTES, type Gdal } from "../gdal.ts";
import { awkwardLayoutOf, FEW_BANDS, type BlockLayout } from "./block-layout.ts";
import { CELL_TYPES, cellTypeOf, type CellArray } from "./cell-types.ts";
import { NoRoom, UnpackedChunks, type ChunkPart } from "./unpacked-chunks.ts";

type Size = Pick<Window, "columns" | "rows">;

/** The rest of GDAL's cache is left to plain files, and to those that are being written. */
const CACHED_BYTES = BLOCK_CACHE_BYTES / 2;
/** Decoding so much in vain costs about as much as starting to unpack. */
const MAX_WASTED_BYTES = 2 ** 22;

/** The chunks, of all open files, that GDAL is likely to hold still. */
const cached = new LRUCache<string, true>({ maxSize: CACHED_BYTES });
let readers = 0;

/** Along one axis, the cells that GDAL takes for `count` that are spread over `length`, by chunk. */
function picksOf(first: number, length: number, count: number, chunkLength: number) {
  const places = new Int32Array(count);
  const stretches: { index: number; start: number; places: Int32Array }[] = [];
  const placeOf = (i: number) => first + Math.floor((i + 0.5) * (length / count) + 1e-10);
  for (let start = 0, end = 0; start < count; start = end) {
    const index = Math.floor(placeOf(start) / chunkLength);
    for (; end < count; end++) {
      places[end] = placeOf(end) - index * chunkLength;
      if (places[end] >= chunkLength) break;
    }
    stretches.push({ index, start, places: places.subarray(start, end) });
  }
  return stretches;
}

export class BlockReader {
  private readonly id = readers++;
  private readonly dataType: string | null;
  private readonly width: number;
  /** Absent for a file that is always left to GDAL. */
  private layout?: BlockLayout;
  private unpacked?: UnpackedChunks;
  private readonly asked = new Set<number>();
  private readonly decoded = new Set<string>();
  private lastDecoded = -1;
  private wastedBytes = 0;

  /** @param bandAt gives each of the bands, from 1: those of the dataset, or just its mask */
  constructor(
    dataset: Gdal.Dataset,
    private readonly bandAt: (number: number) => Gdal.RasterBand,
    private readonly bands: number,
  ) {
    const first = bandAt(1);
    this.dataType = first.dataType;
    this.width = first.size.x;
    this.layout = awkwardLayoutOf(dataset, first, bands);
  }

  /** Fills `into` with the stored numbers of a window, thinned to `size` if that is smaller. */
  read(number: number, window: Window, into: CellArray, size: Size = window): void {
    const band = this.bandAt(number);
    const { column, row, columns, rows } = window;
    const isFromOverview = size.columns * size.rows < columns * rows && band.overviews.count() > 0;
    const layout = band.dataType === this.dataType && !isFromOverview ? this.layout : undefined;
    const isRead = layout && this.readUnpacked(layout, number, window, into, size);
    this.asked.add(number);
    if (isRead) return;
    const buffer = { buffer_width: size.columns, buffer_height: size.rows };
    band.pixels.read(column, row, columns, rows, into, buffer);
  }

  private readUnpacked(
    layout: BlockLayout,
    band: number,
    window: Window,
    into: CellArray,
    size: Size,
  ): boolean {
    const perRow = Math.ceil(this.width / layout.chunkColumns);
    const across = picksOf(window.column, window.columns, size.columns, layout.chunkColumns);
    const parts = picksOf(window.row, window.rows, size.rows, layout.chunkRows).flatMap((y) =>
      across.map((x): ChunkPart => ({
        chunk: y.index * perRow + x.index,
        columns: x.places,
        rows: y.places,
        start: y.start * size.columns + x.start,
      })),
    );
    if (!this.unpacked && !this.isWasteful(layout, band, parts, window.columns * size.rows))
      return false;
    try {
      this.unpacked ??= new UnpackedChunks(layout, this.bandAt, this.bands, this.asked);
      for (const part of parts) this.unpacked.copy(band, part, into, size.columns);
      return true;
    } catch (error) {
      if (!(error instanceof NoRoom || (error instanceof Error && "syscall" in error))) throw error;
      // A full or read-only disk costs only time.
      this.close();
      return false;
    }
  }

  /** Keeps count of what GDAL would decode for a read that uses so many cells. */
  private isWasteful(layout: BlockLayout, band: number, parts: ChunkPart[], cells: number) {
    const { chunkColumns, chunkRows, sharedBands, isSequential } = layout;
    const cellBytes = CELL_TYPES[cellTypeOf(this.dataType)].array.BYTES_PER_ELEMENT;
    const chunkBytes = chunkColumns * chunkRows * cellBytes * sharedBands;
    const group = Math.floor((band - 1) / sharedBands);
    let [missed, repeated] = [0, 0];
    for (const { chunk } of parts) {
      const key = `${this.id} ${group} ${chunk}`;
      if (cached.get(key)) continue;
      cached.set(key, true, { size: chunkBytes });
      missed += chunkBytes;
      if (this.decoded.has(key)) repeated += chunkBytes;
      if (isSequential && chunk <= this.lastDecoded) repeated += chunk * chunkBytes;
      this.decoded.add(key);
      this.lastDecoded = chunk;
    }
    const bands = this.asked.size + Number(!this.asked.has(band));
    const used = cells * cellBytes * Math.min(sharedBands, bands);
    this.wastedBytes += Math.max(0, repeated - used);
    const cannotStay = missed > CACHED_BYTES && missed > 1.25 * cells * cellBytes;
    // GDAL keeps a block's other bands only where they are few.
    const losesBands = sharedBands > FEW_BANDS && bands > 1;
    return cannotStay || losesBands || this.wastedBytes > MAX_WASTED_BYTES;
  }

  close(): void {
    this.unpacked?.close();
    this.layout = this.unpacked = undefined;
  }
}
