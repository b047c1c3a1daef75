import { kernel } from "./addon.ts";

export interface PlainRowsRequest {
  /** For each cell of a row: the column that it goes to, or -1. */
  targets: Int32Array;
  /** For each column: the byte of its decimal mark, or 0 if that is not yet known. */
  marks: Uint8Array;
  /** A row with one of these values is not plain. */
  stops: Float64Array;
  /** The most rows to read. */
  room: number;
  /** Filled in one column after another, each `room` long. */
  values: Float64Array;
}

/** Reads `lines` up to the first that is not plain. A `separator` of 32 is any run of blanks. */
export const readPlainRows = kernel<
  PlainRowsRequest & { lines: Uint8Array; separator: number },
  { rows: number; bytes: number }
>("readPlainRows");
