// A canopy height model as an input, and on the map.
import type { Feedback } from "../../common/feedback.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { RasterStyle } from "../../contract/style.ts";
import { unitsOf, type Units } from "../../io/cloud/index.ts";
import { requireProjected, warnIfMercator, warnIfNoCrs } from "../../io/crs/crs.ts";
import { RasterFile, type Band } from "../../io/raster/index.ts";

export const CANOPY_STYLE: RasterStyle = {
  kind: "raster",
  scale: { type: "ramp", ramp: "viridis", min: 0, percentiles: [0, 99] },
};

/** For a result that is shown over the model that it was found in. */
export function canopyBeneath({
  canopy,
  crs,
  band,
}: {
  canopy?: string;
  crs?: string;
  band?: number;
}): ContextLayer[] {
  if (!canopy) return [];
  const source = { kind: "raster" as const, path: canopy, crs };
  return [{ label: "Canopy height", source, style: { ...CANOPY_STYLE, band }, place: "below" }];
}

export class CanopyFile {
  readonly band: Band;
  /** Heights are in the unit that the band names, or else in that of the map. */
  readonly units: Units;
  private readonly file: RasterFile;

  constructor(path: string, { crs, band }: { crs?: string; band?: number }, feedback: Feedback) {
    this.file = new RasterFile(path, { crs, feedback });
    this.band = this.file.band(band);
    const { grid, name, unit = "" } = this.band;
    requireProjected(grid.crs, name);
    warnIfNoCrs(grid.crs, name, feedback);
    warnIfMercator(grid.crs, name, feedback);
    const foot = unitsOf(grid).horizontal === "us-foot" ? "us-foot" : "foot";
    const named = /^(m|met(re|er)s?)$/i.test(unit) ? "metre" : /f(oo|ee)?t/i.test(unit) && foot;
    this.units = unitsOf({ crs: grid.crs, vertical: named ? { unit: named } : undefined });
  }

  [Symbol.dispose](): void {
    this.file[Symbol.dispose]();
  }
}
