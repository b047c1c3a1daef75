// How rasters and surfaces are styled where nobody has chosen, and what their legends say.
import { brief, withUnit } from "../../app/contract/drawing/numbers.ts";
import { hasOwnLabels } from "../../app/contract/drawing/scales.ts";
import type { SourceInfo } from "../../app/contract/services/map.ts";
import type { RasterStyle } from "../../app/contract/style.ts";
import { PART } from "../../app/contract/view-shapes.ts";
import { contourIntervalOf } from "../map/painting/raster-colours.ts";
import { rasterPainter } from "../map/painting/raster-painter.ts";
import { bandName, unitOfBand } from "./bands.ts";
import type { Display } from "./kinds.ts";
import { defaultRamp, type LegendSection, type Look } from "./look.ts";
import RasterForm from "./style/RasterForm.vue";

/** Whole numbers with at most so many different values are taken for classes. */
const MAX_DEFAULT_CATEGORIES = 12;

/** A unit of at most so many letters follows the last number of a legend, and needs no line. */
const MAX_INLINE_UNIT = 3;

const hasBand = (info: SourceInfo, band: number) => band - 1 in info.raster!.bands;

function colourLegend({ style, scale, info, statistics }: Look<RasterStyle>): LegendSection[] {
  if (style.mode !== "colour") return [];
  if (statistics.get(style.band!)!.count === 0) {
    return [{ caption: "No cell has a value.", rows: [] }];
  }
  const name = info.raster!.bands.length > 1 ? bandName(info, style.band!) : "";
  const unit = hasOwnLabels(style.scale) ? "" : unitOfBand(info, style);
  const rows = scale.entries
    .filter(({ colour }) => !/^#.{6}00$/.test(colour))
    .map(({ colour, label }) => ({ label, mark: { kind: PART.speck, colour, size: 12 } }));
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
    { caption: "", rows: [{ label, mark: { kind: PART.line, colour: "#555555", size: 1 } }] },
  ];
}

export const rasterDisplay: Display<RasterStyle> = {
  styleOf({ style: own }, info) {
    const style: RasterStyle = own?.kind === "raster" ? own : { kind: "raster" };
    const asPicture = info.raster!.isColour && !style.scale && style.band === undefined;
    const [red, green, blue] = (style.rgbBands ?? [1, 2, 3]).map((band) =>
      hasBand(info, band) ? band : 1,
    );
    return {
      ...style,
      mode: style.mode ?? (asPicture ? "rgb" : "colour"),
      band: style.band && hasBand(info, style.band) ? style.band : 1,
      rgbBands: [red, green, blue],
    };
  },

  variablesOf: (style) => (style.mode === "rgb" ? style.rgbBands! : [style.band!]),
  colouredBy: (style) => (style.mode === "rgb" ? style.rgbBands![0] : style.band),

  defaultScale(_layer, { band }, { raster }, statistics) {
    const { palette, dataType, bands } = raster!;
    const distinct = statistics!.distinct as number[] | undefined;
    if (palette && distinct) {
      const entries = distinct.map((value) => ({ value, colour: palette[value] ?? "#00000000" }));
      return { type: "categories", entries };
    }
    if (dataType.includes("int") && distinct && distinct.length <= MAX_DEFAULT_CATEGORIES) {
      return { type: "categories" };
    }
    return /^(aspect|direction)$/i.test(bands[band! - 1])
      ? { type: "ramp", ramp: "cyclic", stretch: "full" }
      : defaultRamp(statistics!);
  },

  legendOf: (look) => [...colourLegend(look), ...contourLegend(look)],
  painter: rasterPainter,
  form: RasterForm,
};

export const surfaceDisplay: Display<RasterStyle> = {
  ...rasterDisplay,
  defaultScale: () => ({ type: "ramp", ramp: "viridis", stretch: "sigma" }),
};
