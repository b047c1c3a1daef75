import { kernel } from "./addon.ts";

interface RecordShape {
  format: number;
  recordLength: number;
}

/** Stands for a chunk that other cores work on, until it is finished or abandoned. */
export type Ticket = number;

export interface LazDecodeArguments extends RecordShape {
  packed: Uint8Array;
  points: number;
  /** In formats 6 to 10, the layers to leave undecoded: see `Layer` in src/laz/chunk.h. */
  skippedLayers: number;
  /** The items are of version 4, which follows scanner channels as version 3 meant to. */
  plainChannels: boolean;
}

export const startDecodingChunk = kernel<LazDecodeArguments, Ticket>("lazStartDecoding");

/** Fills in `records`, and gives the whole points that were read and the bytes that they took. */
export const finishDecodingChunk = kernel<
  { ticket: Ticket; records: Uint8Array },
  { points: number; bytes: number }
>("lazDecode");

export const startEncodingChunk = kernel<RecordShape & { records: Uint8Array }, Ticket>(
  "lazStartEncoding",
);

export const finishEncodingChunk = kernel<{ ticket: Ticket }, Buffer>("lazEncode");

export const abandonChunk = kernel<{ ticket: Ticket }>("lazAbandon");

/** Fills in `chunkBytes`, and `chunkPoints` if the table has them. False if the stream runs out. */
export const decodeLazTable = kernel<
  { packed: Uint8Array; chunkBytes: Uint32Array; chunkPoints?: Uint32Array },
  boolean
>("lazDecodeTable");

export const encodeLazTable = kernel<{ chunkBytes: Uint32Array }, Buffer>("lazEncodeTable");
