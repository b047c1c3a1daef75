// The features of one view as they travel to the window: flat numbers, in pixels of that view.
import type { FieldValue } from "../contract/geometry.ts";

/** A `speck` stands for a line or polygon that is too small to have a shape at this scale. */
export const PART = { point: 0, line: 1, polygon: 2, speck: 3 } as const;

/** A place at a round distance along a line. One with no label lies between two ticks. */
export interface StationTick {
  /** Its line's place in `values`. */
  feature: number;
  x: number;
  y: number;
  /** The line's direction there, in radians clockwise from the right. */
  angle: number;
  label?: string;
}

export interface ViewShapes {
  /**
   * One part after another, the lowest first. A part is its kind, its feature's place in `values`,
   * and its number of paths. Each path is its number of vertices, and then their x and y.
   */
  parts: Float32Array;
  /** By field, for each feature. */
  values: Record<string, FieldValue[]>;
  /** The number of features. */
  count: number;
  /** In a crowded view, one point or speck stands for all in a square of so many pixels. Else 0. */
  spacing: number;
  ticks?: StationTick[];
}

export function packShapes({ parts, ...rest }: ViewShapes): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(rest));
  const bytes = new Uint8Array(4 + parts.byteLength + json.length);
  new DataView(bytes.buffer).setUint32(0, parts.length);
  new Float32Array(bytes.buffer, 4, parts.length).set(parts);
  bytes.set(json, 4 + parts.byteLength);
  return bytes;
}

export function unpackShapes(buffer: ArrayBuffer): ViewShapes {
  const parts = new Float32Array(buffer, 4, new DataView(buffer).getUint32(0));
  const json = new TextDecoder().decode(new Uint8Array(buffer, 4 + parts.byteLength));
  return { parts, ...(JSON.parse(json) as Omit<ViewShapes, "parts">) };
}

export interface Part {
  kind: number;
  feature: number;
  /** Each is x, y, x, y… */
  paths: Float32Array[];
}

export function* partsOf({ parts }: ViewShapes): Generator<Part> {
  for (let at = 0; at < parts.length;) {
    const part: Part = { kind: parts[at++], feature: parts[at++], paths: [] };
    for (let left = parts[at++]; left > 0; left--) {
      const end = at + 1 + 2 * parts[at];
      part.paths.push(parts.subarray(at + 1, end));
      at = end;
    }
    yield part;
  }
}
