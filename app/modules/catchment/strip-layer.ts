// What the tools that make a layer of grass strips share.
import type { Crs } from "../../contract/data.ts";
import type { Attributes, Field, FieldType, Geometry } from "../../contract/geometry.ts";
import { type ToolContext } from "../../sdk/tool.ts";
import { carriedFields, writeVector } from "../../io/vector/index.ts";
import { unionOf } from "../../io/vector/overlay.ts";
import { fieldsOf, STRIP_STYLE } from "./display.ts";
import { areaOf } from "./layers/shapes.ts";
import { M2_PER_HA } from "./units.ts";

export interface Strip {
  geometry: Geometry;
  attributes: Record<string, number>;
  /** The columns of the feature that it was made from. */
  kept?: Attributes;
}

export const STRIP_RESULT = {
  values: {
    strips: { label: "Strips", headline: true },
    areaHa: { label: "Area", unit: "ha", headline: true },
  },
  outputs: { strips: { label: "Grass strips", kind: "vector", style: STRIP_STYLE, show: true } },
} as const;

export function stripResult(
  strips: Strip[],
  { crs, keptFields }: { crs: Crs | null; keptFields: Field[] },
  types: Record<string, FieldType>,
  context: ToolContext,
) {
  const carried = carriedFields(keptFields, Object.keys(types));
  const fields = [...fieldsOf(types), ...carried.fields];
  const path = writeVector(
    context.output("grass_strips.gpkg"),
    { crs, type: "MultiPolygon", fields },
    strips.map(({ geometry, attributes, kept }) => ({
      geometry,
      attributes: { ...attributes, ...carried.valuesOf(kept) },
    })),
  );
  const areaHa = areaOf(unionOf(strips.map(({ geometry }) => geometry))) / M2_PER_HA;
  return {
    values: { strips: strips.length, areaHa },
    outputs: { strips: path },
    next: [
      {
        label: "Try them on a model",
        tool: "catchment.scenario",
        adds: true,
        params: { grassStrips: path },
      },
      {
        label: "Use them in a new model",
        tool: "catchment.prepare",
        adds: true,
        params: { grassStrips: path },
      },
    ],
  };
}
