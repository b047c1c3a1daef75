import { styleWithBands } from "../../common/bands.ts";
import type { SourceInfo } from "../../contract/services/map.ts";
import type { RasterStyle } from "../../contract/style.ts";
import type { Look } from "./look.ts";

/** The look, if it is one that draws bands, whatever the kind of its layer. */
export const lookWithBands = (look: Look | undefined) =>
  styleWithBands(look?.style) && (look as Look<RasterStyle>);

export function bandName(info: SourceInfo, band: number): string {
  return info.raster?.bands[band - 1] || `Band ${band}`;
}

export function bandOptions(info: SourceInfo): { value: number; label: string }[] {
  return (info.raster?.bands ?? []).map((_, i) => ({ value: i + 1, label: bandName(info, i + 1) }));
}

/** A style's own unit holds only for the band that it shows. */
export function unitOfBand(info: SourceInfo, style: RasterStyle, band = style.band ?? 1): string {
  return (band === (style.band ?? 1) && style.unit) || (info.raster?.units[band - 1] ?? "");
}

/** The change of style that shows another band, to which the old limits and unit do not apply. */
export function toBand(band: number, info?: SourceInfo): Partial<RasterStyle> {
  const isShare = info?.raster?.units[band - 1] === "%";
  const percent = { type: "ramp", ramp: "viridis", min: 0, max: 100 } as const;
  return { band, scale: isShare ? percent : undefined, unit: undefined };
}
