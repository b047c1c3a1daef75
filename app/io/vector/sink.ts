// What the writer of each format is given, and gives.
import type { Crs } from "../../contract/data.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { Field, FieldValue, Geometry } from "../../contract/geometry.ts";
import type { LayerShape } from "../../math/geometry/geometry.ts";

export interface LayerSchema extends LayerShape {
  /** What the features come from, for messages. */
  name?: string;
  crs: Crs | null;
  fields: readonly Field[];
  /** For a GeoPackage that holds a plain table. */
  withoutGeometry?: boolean;
}

export interface Sink {
  /** The values are in the order of the fields. */
  add(geometry: Geometry | null, values: FieldValue[]): void;
  close(): void;
}

export type OpenSink = (path: string, schema: LayerSchema, feedback: Feedback) => Sink;
