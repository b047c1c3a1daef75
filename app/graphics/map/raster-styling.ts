// How rasters and surfaces are styled where nobody has chosen, and what their legends say.
import { defaultRasterScale, rasterStyleOf, SURFACE_SCALE } from "../default-styles.ts";
import { brief, withUnit } from "../../common/numbers.ts";
import { hasOwnLabels } from "../scales.ts";
import type { RasterStyle } from "../../contract/style.ts";
import { PART } from "../../common/view-shapes.ts";
import { contourIntervalOf, isHatched } from "./raster-colours.ts";
import { bandName, unitOfBand } from "./bands.ts";
import { entryKey, type LegendSection, type Look, type Styling } from "./look.ts";

/** A unit of at most so many letters follows the last number of a legend, and needs no line. */
const MAX_INLINE_UNIT = 3;

function colourLegend({ style, scale, info, statistics }: Look<RasterStyle>): LegendSection[] {
  if (style.mode !== "colour") return [];
  if (statistics.get(style.band!)!.count === 0) {
    return [{ caption: "No cell has a value.", rows: [] }];
  }
  const name = info.raster!.bands.length > 1 ? bandName(info, style.band!) : "";
  const unit = hasOwnLabels(style.scale) ? "" : unitOfBand(info, style);
  const rows = scale.entries
    .filter(({ colour }) => !/^#.{6}00$/.test(colour))
    .map((entry) => ({
      label: entry.label,
      key: entryKey(scale, entry),
      mark: { kind: PART.speck, colour: entry.colour, size: 12, hatched: isHatched(style) },
    }));
  if (name || !scale.bar || unit.length > MAX_INLINE_UNIT) {
    return [{ caption: name ? withUnit(name, unit) : unit, bar: scale.bar, rows }];
  }
  const ticks = scale.bar.ticks.map((tick) =>
    tick.position === 1 ? { ...tick, label: `${tick.label} ${unit}`.trim() } : tick,
  );
  return [{ caption: "", bar: { ...scale.bar, ticks }, rows }];
}

function contourLegend(look: Look<RasterStyle>): LegendSection[] {
  const interval = contourIntervalOf(look);
  if (!interval) return [];
  const label = `Contours every ${brief(interval)} ${unitOfBand(look.info, look.style)}`.trim();
  return [
    {
      caption: "",
      rows: [{ label, key: "contours", mark: { kind: PART.line, colour: "#555555", size: 1 } }],
    },
  ];
}

export const rasterStyling: Styling<RasterStyle> = {
  styleOf: rasterStyleOf,
  variablesOf: (style) => (style.mode === "rgb" ? style.rgbBands! : [style.band!]),
  colouredBy: (style) => (style.mode === "rgb" ? style.rgbBands![0] : style.band),
  defaultScale: (_layer, style, info, statistics) => defaultRasterScale(style, info, statistics!),
  legendOf: (look) => [...colourLegend(look), ...contourLegend(look)],
};

export const surfaceStyling: Styling<RasterStyle> = {
  ...rasterStyling,
  defaultScale: () => SURFACE_SCALE,
};
