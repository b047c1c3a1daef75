// What the reader of each format gives.
import type { Crs, Extent } from "../../contract/data.ts";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feature, Field, LayerFeature } from "../../contract/geometry.ts";
import type { LayerShape } from "../../math/geometry/geometry.ts";

/** As many as a GeoPackage can hold, with its id and geometry. */
export const MAX_FIELDS = 1998;

export function requireFewFields(name: string, fields: readonly Field[]): void {
  if (fields.length <= MAX_FIELDS) return;
  throw new Refusal(
    `${name} has ${fields.length} fields, and a layer can have ${MAX_FIELDS} at most. Remove the columns that you do not need.`,
  );
}

export interface LayerReader {
  layer: string;
  layers: string[];
  crs: Crs | null;
  fields: Field[];
  /** Those of a table's fields that hold x and y. */
  coordinateFields?: string[];
  /** The field of a table that holds its heights or values, if one seems to. */
  valueField?: string;
  count: number;
  /** What the file says of its geometries, where that is known without reading them. */
  shape?: LayerShape;
  extent?: Extent;
  /** All features, or those at the given positions, which exist. */
  read(indices?: Iterable<number>): Iterable<LayerFeature>;
}

export function readerOf(
  features: readonly Feature[],
  about: Omit<LayerReader, "count" | "read">,
): LayerReader {
  return {
    ...about,
    count: features.length,
    *read(indices = features.keys()) {
      for (const index of indices) yield { index, ...features[index] };
    },
  };
}

export function damaged(path: string, cause: string): Refusal {
  return new Refusal(
    `${baseName(path)} cannot be read: ${cause}. Check that it is the right file and was copied whole, or export it again.`,
  );
}

export function noSuchLayer(path: string, layer: string, layers: string[]): Refusal {
  const list = layers.map((name) => `"${name}"`).join(", ");
  return new Refusal(`${baseName(path)} has no layer "${layer}". Choose one of: ${list}.`, "layer");
}

/** The warning for whole numbers beyond 2⁵³, which a double cannot hold. */
export function roundedCodes(path: string, field: string): string {
  return `${baseName(path)}: the field "${field}" has whole numbers of 16 digits or more, whose last digits may have been rounded. If they are codes, export the field as text.`;
}
