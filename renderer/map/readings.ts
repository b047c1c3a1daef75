// Positions, lengths and areas as the map states them.
import type { Point } from "../../app/contract/data.ts";
import { formatNumber } from "../../app/common/numbers.ts";
import { quantity } from "../layers/facts.ts";

/** With the decimals that one pixel can tell. */
export function positionText(point: Point, resolution: number, unit: string): string {
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(resolution))));
  const [x, y] = point.map((value) => value.toFixed(decimals));
  return unit === "°" ? `${x}°, ${y}°` : `${x}, ${y} ${unit === "map units" ? "" : unit}`.trim();
}

export function lengthText(length: number, unit: string): string {
  return unit === "m" && length >= 10_000 ? quantity(length / 1000, "km") : quantity(length, unit);
}

export function areaText(area: number, unit: string): string {
  if (unit !== "m" || area < 10_000) return `${formatNumber(area)} ${unit}²`;
  return area < 1e7 ? quantity(area / 1e4, "ha") : quantity(area / 1e6, "km²");
}
