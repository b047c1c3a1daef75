// What the tools that make a layer of grass strips share.
import type { Crs } from "../../contract/data.ts";
import type { FieldType, Geometry } from "../../contract/geometry.ts";
import { type ToolContext } from "../../sdk/tool.ts";
import { writeVector } from "../../io/vector/index.ts";
import { unionOf } from "../../io/vector/overlay.ts";
import { fieldsOf, STRIP_STYLE } from "./display.ts";
import { areaOf } from "./layers/shapes.ts";
import { M2_PER_HA } from "./units.ts";

export interface Strip {
  geometry: Geometry;
  attributes: Record<string, number>;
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
  crs: Crs | null,
  types: Record<string, FieldType>,
  context: ToolContext,
) {
  const schema = { crs, type: "MultiPolygon" as const, fields: fieldsOf(types) };
  const path = writeVector(context.output("grass_strips.gpkg"), schema, strips);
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
