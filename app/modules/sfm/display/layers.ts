// Writes the layers of cameras, fixes and control points.
import type { Crs } from "../../../contract/data.ts";
import type { Attributes, Field } from "../../../contract/geometry.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { norm, type Vector3 } from "../../../math/geometry/space.ts";

export const TRACK_GREY = "#8a949c";

export const fieldsOf = (type: Field["type"], ...names: string[]): Field[] =>
  names.map((name) => ({ name, type }));

/** Such as `ref_x`, `ref_y` and `ref_z`. All are empty with no vector. */
export const axesOf = (prefix: string, vector?: Vector3) => ({
  [`${prefix}x`]: vector?.[0] ?? null,
  [`${prefix}y`]: vector?.[1] ?? null,
  [`${prefix}z`]: vector?.[2] ?? null,
});

export const residualAttributes = (residual?: Vector3) => ({
  ...axesOf("d", residual),
  error: residual ? norm(residual) : null,
});

export interface Shape {
  /** One for a point, and more for a line. */
  positions: Vector3[];
  attributes: Partial<Attributes>;
}

/** A layer of points or of lines, with their heights. */
export function writeShapes(
  path: string,
  crs: Crs | null,
  fields: Field[],
  shapes: readonly Shape[],
) {
  const type = shapes[0].positions.length > 1 ? "LineString" : "Point";
  const writer = new VectorWriter(path, { crs, fields, type, hasZ: true });
  for (const { positions, attributes } of shapes) {
    writer.add(
      type === "Point" ? { type, coordinates: positions[0] } : { type, coordinates: positions },
      attributes,
    );
  }
  writer.close();
  return path;
}
