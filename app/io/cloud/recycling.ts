// Fresh memory costs ten times as much as decoding into it. So a pass that keeps nothing of a batch
// can have each one decoded into the memory of the one before.

const ARENA_BYTES = 2 ** 25;

let arena: ArrayBuffer | undefined;
/** The passes under way, and how much of the arena they hold. */
let passes = 0;
let used = 0;

/**
 * The same batches, but each, with its records and all columns that are decoded or gathered while
 * it is in hand, is valid only until the next. Go through them in one synchronous loop.
 */
export function* recycling<T>(batches: Iterable<T>): Generator<T> {
  const start = used;
  passes++;
  try {
    for (const batch of batches) {
      yield batch;
      used = start;
    }
  } finally {
    used = start;
    passes--;
  }
}

/** Gives where the bytes start in the arena, or -1 if they have to be fresh ones. */
function claim(bytes: number): number {
  if (passes === 0 || used + bytes > ARENA_BYTES) return -1;
  arena ??= new ArrayBuffer(ARENA_BYTES);
  const start = used;
  used += 8 * Math.ceil(bytes / 8);
  return start;
}

/** A column for the batch in hand, which holds anything until it is filled. */
export function unfilledColumn(length: number): Float64Array {
  const start = claim(8 * length);
  return start < 0 ? new Float64Array(length) : new Float64Array(arena!, start, length);
}

export function unfilledBytes(length: number): Buffer {
  const start = claim(length);
  return start < 0 ? Buffer.allocUnsafeSlow(length) : Buffer.from(arena!, start, length);
}

export function unfilledRows(length: number): Uint32Array {
  const { buffer, byteOffset } = unfilledBytes(4 * length);
  return new Uint32Array(buffer, byteOffset, length);
}
