// The chunks of a file that have been decoded, kept row by row in a temporary file.
import { overlapOf, type Window } from "../../math/grid/grid.ts";
import type { Gdal } from "../gdal.ts";
import { ScratchRing } from "../system/scratch-ring.ts";
import type { BlockLayout } from "./block-layout.ts";
import { CELL_TYPES, cellTypeOf, type CellArray } from "./cell-types.ts";

const PIECE_BYTES = 2 ** 22;
/** It costs less to read past so many bytes than to ask the system again. */
const MAX_SKIPPED_BYTES = 4096;

/** All files share one, so that the disk space has a bound too. */
let shared: { ring: ScratchRing; users: number } | undefined;
let piece = new Uint8Array(0);

/** The cells of a chunk that a window takes, and their place in it. */
export interface ChunkPart {
  /** Chunks are numbered row by row. */
  chunk: number;
  /** Rising, and counted from the chunk's corner. */
  columns: Int32Array;
  rows: Int32Array;
  start: number;
}

export class NoRoom extends Error {}

export class UnpackedChunks {
  private readonly ring: ScratchRing;
  private readonly whole: Window;
  private readonly array;
  /** For each band that has been unpacked, where its chunks are in the ring. */
  private readonly places: Map<number, number>[] = [];
  private readonly fitsWhole: boolean;
  private lastUnpacked = -1;

  /** @param asked the bands of the reads that have been completed */
  constructor(
    private readonly layout: BlockLayout,
    private readonly bandAt: (number: number) => Gdal.RasterBand,
    private readonly bands: number,
    private readonly asked: ReadonlySet<number>,
  ) {
    const { size, dataType } = bandAt(1);
    this.whole = { column: 0, row: 0, columns: size.x, rows: size.y };
    this.array = CELL_TYPES[cellTypeOf(dataType)].array;
    shared ??= { ring: new ScratchRing(), users: 0 };
    shared.users++;
    this.ring = shared.ring;
    const bytes = size.x * size.y * bands * this.array.BYTES_PER_ELEMENT;
    this.fitsWhole = bytes <= this.ring.capacity / 2;
  }

  private windowOf(chunk: number): Window {
    const { chunkColumns: columns, chunkRows: rows } = this.layout;
    const across = Math.ceil(this.whole.columns / columns);
    const [column, row] = [(chunk % across) * columns, Math.floor(chunk / across) * rows];
    return overlapOf({ column, row, columns, rows }, this.whole)!;
  }

  /** Room for at least one row of so many columns. */
  private pieceFor(columns: number): CellArray {
    const bytes = Math.max(PIECE_BYTES, 8 * columns);
    if (piece.length < bytes) piece = new Uint8Array(bytes);
    return new this.array(piece.buffer);
  }

  private has(band: number, chunk: number): boolean {
    const place = this.places[band]?.get(chunk);
    return place !== undefined && this.ring.holds(place);
  }

  /**
   * Those that are decoded along with a band, and are likely to be read too: all while more and
   * more are being asked for, and after that only those that were.
   */
  private companionsOf(band: number, chunk: number): number[] {
    const { sharedBands } = this.layout;
    const first = band - ((band - 1) % sharedBands);
    const group = Array.from({ length: sharedBands }, (_, i) => first + i);
    const isNew = this.asked.size > 0 && !this.asked.has(band);
    // As on a map that goes through the steps of a series, reading each whole.
    const comesBack = this.fitsWhole && group.some((other) => this.has(other, chunk));
    const takesAll = isNew || comesBack;
    return group.filter(
      (other) => other <= this.bands && (takesAll || other === band || this.asked.has(other)),
    );
  }

  private unpack(bands: number[], chunk: number): void {
    const { column, row, columns, rows } = this.windowOf(chunk);
    const rowBytes = columns * this.array.BYTES_PER_ELEMENT;
    const lacking = bands.filter((band) => !this.has(band, chunk));
    const bytes = lacking.length * rows * rowBytes;
    if (bytes > this.ring.capacity / 2) throw new NoRoom();
    const cells = this.pieceFor(columns);
    const step = Math.floor(cells.length / columns);
    const start = this.ring.reserve(bytes);
    let [place, filled] = [start, 0];
    const save = () => {
      this.ring.write(place, piece.subarray(0, filled * rowBytes));
      [place, filled] = [place + filled * rowBytes, 0];
    };
    for (const band of lacking) {
      const { pixels } = this.bandAt(band);
      for (let done = 0; done < rows; done += step) {
        const count = Math.min(step, rows - done);
        if (filled + count > step) save();
        pixels.read(column, row + done, columns, count, cells.subarray(filled * columns));
        filled += count;
      }
      // Else a huge block would stay in memory beside the next.
      if (rows > step) this.bandAt(band).flush();
    }
    save();
    lacking.forEach((band, i) =>
      (this.places[band] ??= new Map()).set(chunk, start + i * rows * rowBytes),
    );
    if (lacking.length > 0) this.lastUnpacked = chunk;
  }

  private placeOf(band: number, chunk: number): number {
    if (!this.has(band, chunk)) {
      const bands = this.companionsOf(band, chunk);
      // The rows on the way have to be decoded anyway.
      const next = chunk > this.lastUnpacked ? this.lastUnpacked + 1 : 0;
      for (let i = this.layout.isSequential ? next : chunk; i <= chunk; i++) this.unpack(bands, i);
    }
    return this.places[band].get(chunk)!;
  }

  /** @param stride the length of the rows of `into` */
  copy(band: number, { chunk, columns, rows, start }: ChunkPart, into: CellArray, stride: number) {
    const place = this.placeOf(band, chunk);
    const width = this.windowOf(chunk).columns;
    const cells = this.pieceFor(width);
    const size = this.array.BYTES_PER_ELEMENT;
    const [left, span] = [columns[0], columns.at(-1)! - columns[0] + 1];
    const hasAllRows = rows.at(-1)! - rows[0] === rows.length - 1;
    const step =
      hasAllRows && (width - span) * size <= MAX_SKIPPED_BYTES
        ? Math.floor(cells.length / width)
        : 1;
    for (let done = 0; done < rows.length; done += step) {
      const count = Math.min(step, rows.length - done);
      const length = ((count - 1) * width + span) * size;
      this.ring.read(place + (rows[done] * width + left) * size, piece, length);
      for (let j = 0, to = start + done * stride; j < count; j++, to += stride) {
        const from = j * width;
        if (span === columns.length) into.set(cells.subarray(from, from + span), to);
        else
          for (let i = 0; i < columns.length; i++) into[to + i] = cells[from + columns[i] - left];
      }
    }
  }

  close(): void {
    if (--shared!.users > 0) return;
    this.ring.close();
    shared = undefined;
  }
}
