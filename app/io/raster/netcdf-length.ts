// The length that a classic NetCDF file's header promises. The NetCDF library does not check it,
// and reads the lost part of a file that was cut short as zeros. (NetCDF User Guide, appendix B.)
import fs from "node:fs";
import { readBytes } from "../system/files.ts";

/** By the code of each type. */
const TYPE_BYTES = [NaN, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];
const MAX_HEADER_BYTES = 16 * 2 ** 20;
/** In place of the number of records, in a file that is still being written. */
const STREAMING = 2 ** 32 - 1;

const padded = (bytes: number) => 4 * Math.ceil(bytes / 4);

/** Throws a RangeError where the header runs past the end. */
function promisedBytes(header: Buffer): number {
  const version = header[3];
  let at = 4;
  function next(bytes = version === 5 ? 8 : 4): number {
    at += bytes;
    return bytes === 4 ? header.readUInt32BE(at - 4) : Number(header.readBigUInt64BE(at - 8));
  }
  function skip(bytes: number): void {
    at += padded(bytes);
  }
  function repeat<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = next(); left > 0; left--) items.push(read());
    return items;
  }
  /** A tag, and entries that each start with a name. */
  function list<Item>(read: () => Item): Item[] {
    next(4);
    return repeat(() => {
      skip(next());
      return read();
    });
  }
  const skipAttributes = () => list(() => skip(TYPE_BYTES[next(4)] * next()));

  const records = next();
  const dimensions = list(next);
  skipAttributes();
  const variables = list(() => {
    const shape = repeat(() => dimensions[next()]);
    skipAttributes();
    const bytes = shape.reduce((product, size) => product * (size || 1), TYPE_BYTES[next(4)]);
    next();
    return { bytes, inRecords: shape[0] === 0, start: next(version === 1 ? 4 : 8) };
  });
  const sizes = variables.filter(({ inRecords }) => inRecords).map(({ bytes }) => bytes);
  const stride = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, n) => sum + padded(n), 0);
  return variables.reduce((end, { bytes, inRecords, start }) => {
    if (inRecords && (records === 0 || records === STREAMING)) return end;
    return Math.max(end, start + bytes + (inRecords ? (records - 1) * stride : 0));
  }, at);
}

export function isClassicNetCdf(path: string): boolean {
  const start = readBytes(path, 0, 4);
  return start.toString("latin1", 0, 3) === "CDF" && [1, 2, 5].includes(start[3]);
}

/** NetCDF-4 files need no such check, as their library makes it. */
export function isCutShort(path: string): boolean {
  const { size } = fs.statSync(path);
  // No header is that short, not even its signature.
  if (size < 8) return true;
  if (!isClassicNetCdf(path)) return false;
  try {
    return !(promisedBytes(readBytes(path, 0, Math.min(size, MAX_HEADER_BYTES))) <= size);
  } catch (error) {
    if (error instanceof RangeError) return true;
    throw error;
  }
}
