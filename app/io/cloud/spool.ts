// Keeps the points of a file that can only be read from its start, so that any block can be had.
import fs from "node:fs";
import { Batch, BLOCK_POINTS } from "./batch.ts";
import type { CloudFile } from "./cloud.ts";
import { openWorkingFile } from "../system/working-file.ts";

/** Beyond this, columns go to a working file. */
const MEMORY_BYTES = 2 ** 28;

export class Spool {
  private readonly blockPoints: number[] = [];
  private readonly blocks: (() => Float64Array)[][] = [];
  private bytes = 0;
  private file?: number;

  /** Adds a block. Its columns are in the same order every time, and are not copied. */
  add(columns: readonly Float64Array[]): void {
    if (columns[0].length === 0) return;
    this.blockPoints.push(columns[0].length);
    this.blocks.push(columns.map((column) => this.keep(column)));
  }

  private keep(column: Float64Array): () => Float64Array {
    if (this.bytes < MEMORY_BYTES) {
      this.bytes += column.byteLength;
      return () => column;
    }
    this.file ??= openWorkingFile(this);
    const position = fs.fstatSync(this.file).size;
    fs.writeFileSync(this.file, column);
    return this.loader(position, column.length);
  }

  private loader(position: number, length: number): () => Float64Array {
    return () => {
      const column = new Float64Array(length);
      fs.readSync(this.file!, column, 0, column.byteLength, position);
      return column;
    };
  }

  /** `names` says what each column is. */
  points(names: readonly string[]): Pick<CloudFile, "blockPoints" | "read"> {
    const batchOf = (block: number) =>
      new Batch(this.blockPoints[block], (name) => this.blocks[block][names.indexOf(name)]?.());
    return {
      blockPoints: this.blockPoints,
      *read(blocks) {
        for (const block of blocks) yield batchOf(block);
      },
    };
  }
}

/** Gathers points one at a time into the blocks of a spool. */
export class RowSpool extends Spool {
  private columns: Float64Array[] = [];
  private count = 0;

  addRow(values: ArrayLike<number>): void {
    if (this.count === 0) this.columns = Array.from(values, () => new Float64Array(BLOCK_POINTS));
    for (let i = 0; i < values.length; i++) this.columns[i][this.count] = values[i];
    if (++this.count === BLOCK_POINTS) this.flush();
  }

  private flush(): void {
    if (this.count > 0) this.add(this.columns.map((column) => column.subarray(0, this.count)));
    this.count = 0;
  }

  override points(names: readonly string[]) {
    this.flush();
    return super.points(names);
  }
}
