import { kernel } from "./addon.ts";

interface RecordShape {
  format: number;
  recordLength: number;
}

export interface LazDecodeArguments extends RecordShape {
  /** The chunks, one after another. */
  packed: Uint8Array;
  chunkBytes: Uint32Array;
  chunkPoints: Uint32Array;
  /** In formats 6 to 10, the layers to leave undecoded: see `Layer` in src/laz/chunk.h. */
  skippedLayers: number;
  /** The items are of version 4, which follows scanner channels as version 3 meant to. */
  plainChannels: boolean;
  /** Filled in: the records, and for each chunk its whole points and the bytes that they took. */
  records: Uint8Array;
  pointsRead: Uint32Array;
  bytesRead: Uint32Array;
}

export const decodeLazChunks = kernel<LazDecodeArguments>("lazDecode");

/** Packs records into chunks of `chunkPoints`, of which the last may have fewer. */
export const encodeLazChunks = kernel<
  RecordShape & { records: Uint8Array; chunkPoints: number },
  Buffer[]
>("lazEncode");

/** Fills in `chunkBytes`, and `chunkPoints` if the table has them. False if the stream runs out. */
export const decodeLazTable = kernel<
  { packed: Uint8Array; chunkBytes: Uint32Array; chunkPoints?: Uint32Array },
  boolean
>("lazDecodeTable");

export const encodeLazTable = kernel<{ chunkBytes: Uint32Array }, Buffer>("lazEncodeTable");
