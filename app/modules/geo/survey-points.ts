// What the tools that start from survey points have in common.
import { crsParam, VECTOR_FILLS, vectorParams } from "../../sdk/common-params.ts";
import type { Json } from "../../contract/data.ts";
import { p } from "../../sdk/params.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { VectorStyle } from "../../contract/style.ts";
import type { VectorOptions } from "../../io/vector/index.ts";

export const pointsParam = p.vector({
  label: "Points",
  help: "A table with coordinate columns, or a layer of points.",
  geometry: "point",
  fills: VECTOR_FILLS,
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

/** Those of a tool's parameters that say how a vector input is read. */
export function readingOptions(params: VectorOptions): VectorOptions & Record<string, Json> {
  const names = Object.keys(VECTOR_FILLS) as (keyof VectorOptions)[];
  const given = names.filter((name) => params[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, params[name] as Json]));
}

export function inputLayer(
  label: string,
  path: string,
  params: VectorOptions,
  place: ContextLayer["place"],
  style: Omit<VectorStyle, "kind">,
): ContextLayer {
  const source = { kind: "vector" as const, path, ...readingOptions(params) };
  return { label, source, place, style: { kind: "vector", ...style } };
}
