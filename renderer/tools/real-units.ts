import type { SourceInfo } from "../../app/contract/services/map.ts";

/** A text with `map units` and `height units` as those of some data, where they are known. */
export function withRealUnits(text: string, info: SourceInfo | undefined): string {
  if (!info) return text;
  // A cloud with no CRS is taken to be in metres.
  const isLocalCloud = info.crs === null && info.heightUnit === "";
  const unit = isLocalCloud ? "m" : info.unit || "map units";
  // Heights that name no unit are taken to be in that of the map, or in metres beside degrees.
  const heightUnit = info.raster?.units[0] || info.heightUnit || (unit === "°" ? "m" : unit);
  return text.replace(/\b(map|height) units?\b/g, (words, which) => {
    const real = which === "map" ? unit : heightUnit;
    return real === "map units" ? words.replace("height", "map") : real;
  });
}
