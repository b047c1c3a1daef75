import { kernel } from "./addon.ts";

const preferLargePages = kernel<{ bytes: Uint8Array }>("preferLargePages");

const LARGE_BYTES = 2 ** 22;

/** A new array of zeros that is quicker to fill, and to visit out of order, if it is large. */
export function largeArray<Values extends ArrayBufferView>(
  Type: new (length: number) => Values,
  length: number,
): Values {
  const values = new Type(length);
  if (values.byteLength >= LARGE_BYTES) preferLargePages({ bytes: new Uint8Array(values.buffer) });
  return values;
}

/** Gives the holes in the heap back to the system, which would otherwise count beside new arrays. */
export const releaseFreedMemory = () => kernel("releaseFreedMemory")({});
