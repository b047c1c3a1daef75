// What a layer has at a place, in words.
import type { Hit } from "../../../app/contract/services/map.ts";
import { bandName, unitOfBand, lookWithBands } from "../../../app/graphics/map/bands.ts";
import { exactly } from "../../layers/exact-number.ts";
import type { ShownLayer } from "../../layers/shown-layer.ts";

/** A cell's value with its unit, and the name of its class if it has one. */
export function linesOf({ kind, look }: ShownLayer, hit: Hit): string[][] {
  if (look && kind.display?.describeHit) return kind.display.describeHit(look, hit);
  const { values } = hit;
  const bands = lookWithBands(look);
  return values.map(([name, value]) => {
    const text = typeof value === "number" ? exactly(value) : (value ?? "–");
    if (typeof name === "string" || !bands) return [String(name), text];
    const { style, info } = bands;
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
