// Rows are held whole, so their size is judged before they are read or made.
import v8 from "node:v8";
import { requireMemory } from "../../io/system/memory.ts";

export interface RowCounts {
  /** Cells of numbers, and of text, in all columns together. */
  numbers?: number;
  texts?: number;
  geometries?: number;
  vertices?: number;
}

/** With room for a result's copy, and for a geometry's place in an index. */
const BYTES = { number: 24, text: 56, geometry: 400, vertex: 100 };

/** @param what such as "Reading parcels.gpkg" */
export function requireRowMemory(
  { numbers = 0, texts = 0, geometries = 0, vertices = 0 }: RowCounts,
  what: string,
  cure = "Split it into parts, and work on one at a time.",
): void {
  const objects = texts * BYTES.text + geometries * BYTES.geometry + vertices * BYTES.vertex;
  requireMemory(objects + numbers * BYTES.number, what, cure);
  // All but numbers lie on JavaScript's heap, which may be far smaller than the machine's memory.
  requireMemory(objects, what, cure, v8.getHeapStatistics().heap_size_limit);
}
