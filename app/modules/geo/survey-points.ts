// What the tools that start from survey points have in common.
import { crsParam, VECTOR_FILLS, vectorParams } from "../../sdk/common-params.ts";
import { p } from "../../sdk/params.ts";
import type { Source } from "../../contract/data.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { VectorStyle } from "../../contract/style.ts";

export const POINTS_FIELD = {
  label: "Points",
  help: "A table with coordinate columns, or a layer of points.",
  geometry: "point",
  fills: VECTOR_FILLS,
} as const;

export const valueFieldParam = (label: string) =>
  p.field({
    label,
    help: "By default a table's height column, or the height of a layer's points.",
    of: "points",
    numeric: true,
    optional: true,
  });

/** In plain sight, since a table rarely says what its coordinates are in. */
export const pointsCrsParam = {
  ...crsParam,
  label: "Coordinate system of the points",
  help: "Needed where the file does not state it, as in most tables. Nothing is transformed.",
  advanced: false,
};

const { crs: _crs, ...readingParams } = vectorParams("points");
export { readingParams };

/** The parameters with which a next step reads the same points in the same way. */
export function samePoints({ kind: _kind, path, ...options }: Source): Params {
  return { points: path, ...(options as Params) };
}

export function inputLayer(
  label: string,
  source: Source,
  place: ContextLayer["place"],
  style: Omit<VectorStyle, "kind">,
): ContextLayer {
  return { label, source, place, style: { kind: "vector", ...style } };
}
