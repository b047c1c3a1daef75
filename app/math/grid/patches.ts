// Joins rectangles of cells that may overlap.
import { overlapOf, type Window } from "./grid.ts";

/** Which of the valid values a cell takes where several patches have one. */
export type Overlap = "last" | "first" | "mean" | "min" | "max";

export interface Patch {
  window: Window;
  values: Float64Array;
}

/**
 * The patches must lie inside the window. Their values may be changed, and returned.
 *
 * @param into an array of the window's size, to use if one is needed
 */
export function joinPatches(
  window: Window,
  patches: Iterable<Patch>,
  overlap: Overlap = "last",
  into?: Float64Array,
): Float64Array {
  const size = window.columns * window.rows;
  const counts = overlap === "mean" ? new Uint32Array(size) : undefined;
  const empty = () => (into ?? new Float64Array(size)).fill(NaN);
  let joined: Float64Array | undefined;
  const earlier: Window[] = [];
  for (const { window: part, values } of patches) {
    const isAlone = !counts && !earlier.some((other) => overlapOf(part, other));
    earlier.push(part);
    if (!joined && !counts && values.length === size) {
      joined = values;
      continue;
    }
    joined ??= empty();
    for (let row = 0, i = 0; row < part.rows; row++) {
      let cell = (part.row - window.row + row) * window.columns + part.column - window.column;
      if (isAlone) {
        joined.set(values.subarray(i, (i += part.columns)), cell);
        continue;
      }
      for (const end = i + part.columns; i < end; i++, cell++) {
        const value = values[i];
        if (Number.isNaN(value)) continue;
        const held = joined[cell];
        if (counts) counts[cell]++;
        if (Number.isNaN(held) || overlap === "last") joined[cell] = value;
        else if (counts) joined[cell] += (value - held) / counts[cell];
        else if (overlap === "min") joined[cell] = Math.min(held, value);
        else if (overlap === "max") joined[cell] = Math.max(held, value);
      }
    }
  }
  return joined ?? empty();
}
