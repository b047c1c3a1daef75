// Reads the points of a LAZ file, with the next chunks under way on the other cores.
import os from "node:os";
import { abandonChunk, finishDecodingChunk, type Ticket } from "../../../../native/laz.ts";
import { isStandard } from "../attributes.ts";
import { Batch } from "../batch.ts";
import { damaged } from "../bytes.ts";
import { unfilledBytes } from "../recycling.ts";
import { isExtended } from "./layout.ts";
import { findChunks, readPacking, startDecoding, type Chunk } from "./laz-chunks.ts";
import type { LasPoints, LasSource } from "./source.ts";

/** The layers of formats 6 to 10 after the first, as `Layer` in native/src/laz/chunk.h has them. */
const LAYERS = [
  /^z$/,
  /^classification$/,
  /^(synthetic|key_point|withheld|overlap|scan_direction|edge_of_flight_line)$/,
  /^intensity$/,
  /^scan_angle$/,
  /^user_data$/,
  /^point_source_id$/,
  /^gps_time$/,
  /^(red|green|blue)$/,
  /^nir$/,
  /^wave_/,
  { test: (name: string) => !isStandard(name) },
];

function layersWithout(attributes: readonly string[]): number {
  const unused = (layer: (typeof LAYERS)[number]) => !attributes.some((name) => layer.test(name));
  return LAYERS.reduce((mask, layer, i) => (unused(layer) ? mask | (2 << i) : mask), 0);
}

/** These cost little to decode, and a pass that follows one over the coordinates mostly needs them. */
const CHEAP_ATTRIBUTES = ["z", "classification", "withheld"];
/** Chunks are decoded ahead up to this size. */
const AHEAD_BYTES = 2 ** 27;
/** A sound chunk is read to its end. Other writers may leave a little over. */
const SPARE_BYTES = 8;

export function openLazPoints(source: LasSource): LasPoints {
  const { path, layout, unpacked } = source;
  const packing = readPacking(source);
  const chunks = findChunks(source, packing);
  const sizeOf = (chunk: Chunk) => chunk.points * layout.recordLength;
  const largest = chunks.reduce((most, chunk) => Math.max(most, sizeOf(chunk)), 1);
  const skippedFor = (attributes?: readonly string[]) =>
    attributes && isExtended(layout.format) ? layersWithout(attributes) : 0;

  function finish(chunk: Chunk, ticket: Ticket, records: Uint8Array): void {
    const read = finishDecodingChunk({ ticket, records });
    if (read.points < chunk.points || (!chunk.cut && read.bytes + SPARE_BYTES < chunk.bytes)) {
      throw damaged(path, `the chunk of points at byte ${chunk.position} is truncated or garbled`);
    }
  }

  return {
    blockPoints: chunks.map((chunk) => chunk.points),
    *read(blocks, attributes, again) {
      const keeps = again && unpacked !== undefined;
      const unneeded = skippedFor(attributes);
      const skipped = keeps ? unneeded & skippedFor(attributes && CHEAP_ATTRIBUTES) : unneeded;
      const atOnce = Math.min(3 * os.availableParallelism(), AHEAD_BYTES / largest);
      const start = (chunk: Chunk) => startDecoding(source, packing, chunk, skipped);
      const wanted = blocks.map((block) => chunks[block]);
      const underWay = new Map<number, Ticket>();
      let next = 0;
      try {
        for (const [place, chunk] of wanted.entries()) {
          const records = unfilledBytes(sizeOf(chunk));
          for (; next < wanted.length && underWay.size < atOnce; next++) {
            if (!unpacked?.has(wanted[next], unneeded)) underWay.set(next, start(wanted[next]));
          }
          if (underWay.has(place) || !unpacked?.read(chunk, unneeded, records)) {
            finish(chunk, underWay.get(place) ?? start(chunk), records);
            underWay.delete(place);
            if (keeps) unpacked.keep(chunk, skipped, records);
          }
          yield Batch.ofRecords(records, layout);
        }
      } finally {
        for (const ticket of underWay.values()) abandonChunk({ ticket });
      }
    },
  };
}
