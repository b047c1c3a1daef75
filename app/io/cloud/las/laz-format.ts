// The record that says how a LAZ file is packed (Isenburg 2013).
import { isRecord, newRecord, type LasRecord } from "./details.ts";
import { hasColour, hasInfrared, hasTime, hasWaveform, isExtended } from "./layout.ts";
import type { LasLayout } from "./layout.ts";

export const isLazRecord = isRecord("laszip encoded", 22204);

export const CHUNK_POINTS = 50_000;
/** In place of the points in a chunk: the chunk table gives each one's. */
export const VARYING_CHUNKS = 2 ** 32 - 1;
export const ITEMS_START = 34;

export type Item = [type: number, size: number, version: number];

/** The parts of a record, each of which has a coder of its own. */
export function itemsOf({ format, extra }: LasLayout): Item[] {
  const items: (Item | false)[] = isExtended(format)
    ? [
        [10, 30, 3],
        hasColour(format) && (hasInfrared(format) ? [12, 8, 3] : [11, 6, 3]),
        hasWaveform(format) && [13, 29, 3],
        extra.length > 0 && [14, extra.length, 3],
      ]
    : [
        [6, 20, 2],
        hasTime(format) && [7, 8, 2],
        hasColour(format) && [8, 6, 2],
        hasWaveform(format) && [9, 29, 1],
        extra.length > 0 && [0, extra.length, 2],
      ];
  return items.filter((item) => item !== false);
}

export const compressorOf = (format: number) => (isExtended(format) ? 3 : 2);

export function lazRecordOf(layout: LasLayout): LasRecord {
  const items = itemsOf(layout);
  const data = Buffer.alloc(ITEMS_START + 6 * items.length);
  data.writeUInt16LE(compressorOf(layout.format), 0);
  // The version of LASzip whose stream this is: 3.4.3.
  data.set([3, 4, 3], 4);
  data.writeUInt32LE(CHUNK_POINTS, 12);
  data.fill(255, 16, 32);
  [items.length, ...items.flat()].forEach((word, i) => data.writeUInt16LE(word, 32 + 2 * i));
  return newRecord("laszip encoded", 22204, "Thalweg", data);
}
