// Reads the points of a LAZ file, a chunk on each core.
import os from "node:os";
import { isStandard } from "../attributes.ts";
import { Batch } from "../batch.ts";
import { damaged, readBytes } from "../bytes.ts";
import { isExtended } from "./layout.ts";
import { decodeChunks, findChunks, readPacking, type Chunk } from "./laz-chunks.ts";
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

/** Chunks are decoded together up to this size, or else alone. */
const GROUP_BYTES = 2 ** 27;
/** A sound chunk is read to its end. Other writers may leave a little over. */
const SPARE_BYTES = 8;

export function openLazPoints(source: LasSource): LasPoints {
  const { path, layout } = source;
  const packing = readPacking(source);
  const chunks = findChunks(source, packing);

  function* decode(group: Chunk[], skipped: number): Iterable<Batch> {
    const packed = Buffer.concat(
      group.map((chunk) => readBytes(path, chunk.position, chunk.bytes)),
    );
    const { records, pointsRead, bytesRead } = decodeChunks(
      source,
      packing,
      group,
      packed,
      skipped,
    );
    let at = 0;
    for (const [i, chunk] of group.entries()) {
      if (
        pointsRead[i] < chunk.points ||
        (!chunk.cut && bytesRead[i] + SPARE_BYTES < chunk.bytes)
      ) {
        throw damaged(
          path,
          `the chunk of points at byte ${chunk.position} is truncated or garbled`,
        );
      }
      const bytes = records.subarray(at, (at += chunk.points * layout.recordLength));
      yield Batch.ofRecords(bytes, layout);
    }
  }

  return {
    blockPoints: chunks.map((chunk) => chunk.points),
    *read(blocks, attributes) {
      const skipped = attributes && isExtended(layout.format) ? layersWithout(attributes) : 0;
      const atOnce = 4 * os.availableParallelism();
      let [group, bytes]: [Chunk[], number] = [[], 0];
      for (const chunk of blocks.map((block) => chunks[block])) {
        const unpacked = chunk.points * layout.recordLength;
        if (group.length === atOnce || (group.length > 0 && bytes + unpacked > GROUP_BYTES)) {
          yield* decode(group, skipped);
          [group, bytes] = [[], 0];
        }
        group.push(chunk);
        bytes += unpacked;
      }
      if (group.length > 0) yield* decode(group, skipped);
    },
  };
}
