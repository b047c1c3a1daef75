// What a layer has at a place, in words.
import type { Hit } from "../../../app/contract/services/map.ts";
import { pointLines } from "../../../app/graphics/cloud-attributes.ts";
import { bandName, unitOfBand } from "../../../app/graphics/map/bands.ts";
import { exactly } from "../../layers/exact-number.ts";
import type { ShownLayer } from "../../layers/shown-layer.ts";

/** A cell's value with its unit, and the name of its class if it has one. */
export function linesOf({ look }: ShownLayer, { values }: Hit): string[][] {
  if (look?.style.kind === "cloud") return pointLines(look.info, values);
  return values.map(([name, value]) => {
    const text = typeof value === "number" ? exactly(value) : (value ?? "–");
    if (typeof name === "string" || look?.style.kind !== "raster") return [String(name), text];
    const { style, info } = look;
    const entries =
      style.scale.type === "categories" && name === style.band ? style.scale.entries : [];
    const label = entries?.find((entry) => entry.value === value)?.label;
    const unit = value === null ? "" : unitOfBand(info, style, name);
    return [
      values.length > 1 ? bandName(info, name) : "Value",
      label ? `${text} (${label})` : `${text} ${unit}`,
    ];
  });
}
