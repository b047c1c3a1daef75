// How erosion maps are drawn. The scales are fixed where they can be, so that runs can be compared.
import { inColour } from "../../../graphics/styles.ts";
import type { ColourScale, RasterStyle, VectorStyle } from "../../../contract/style.ts";
import { COVER, describeCover } from "../cover.ts";

export const LOSS_COLOUR = "#b2182b";
export const GAIN_COLOUR = "#2166ac";
export const RIVER_COLOUR = "#00bfff";
export const SEDIMENT_COLOUR = "#a47158";

/** In t/ha. */
const LEVELS = [1, 2, 5, 10, 20, 50];
const REDS = ["#fddbc7", "#f4a582", "#e4795e", "#d6453d", LOSS_COLOUR, "#67001f"];
const BLUES = ["#d1e5f0", "#92c5de", "#62a7ce", "#3b8bc0", GAIN_COLOUR, "#053061"];
const NEUTRAL = "#f7f7f7";

const RANGES = LEVELS.map((level, i) =>
  LEVELS[i + 1] ? `${level} to ${LEVELS[i + 1]}` : `over ${level}`,
);

const raster = (scale: ColourScale, unit?: string): RasterStyle => ({
  kind: "raster",
  scale,
  unit,
});

/** Loss in red and deposition in blue, in t/ha, for a map of which one unit is `tonnesPerHa`. */
export function netErosionStyle(tonnesPerHa = 1): RasterStyle {
  const limits = LEVELS.map((level) => level / tonnesPerHa);
  return raster({
    type: "classes",
    ramp: "red-blue",
    breaks: [...limits.map((limit) => -limit).reverse(), ...limits],
    colours: [...REDS.toReversed(), NEUTRAL, ...BLUES],
    labels: [
      ...RANGES.map((range) => `Loss ${range} t/ha`).reverse(),
      "Within 1 t/ha",
      ...RANGES.map((range) => `Gain ${range} t/ha`),
    ],
  });
}

const halfScale =
  (word: string, colours: string[]) =>
  (tonnesPerHa = 1) =>
    raster({
      type: "classes",
      ramp: "red-blue",
      breaks: LEVELS.map((level) => level / tonnesPerHa),
      colours: [NEUTRAL, ...colours],
      labels: ["up to 1", ...RANGES].map((range) => `${word} ${range} t/ha`),
    });

/** The red and the blue half of that scale, for maps in which loss or gain is positive. */
export const grossErosionStyle = halfScale("Loss", REDS);
export const depositionStyle = halfScale("Gain", BLUES);

/** The t/ha of one kilogram on a cell. */
export const tonnesPerHaOfKg = (cellSize: number) => 10 / cellSize ** 2;

/** For amounts that grow downstream by orders of magnitude. */
export function loadStyle(unit?: string): RasterStyle {
  return {
    ...raster({ type: "ramp", ramp: "viridis", reverse: true, log: true }, unit),
    transparent: [0],
  };
}

export const plainStyle = (unit?: string) => raster({ type: "ramp", ramp: "viridis" }, unit);

export const signedStyle = (unit?: string) =>
  raster({ type: "ramp", ramp: "red-blue", symmetric: true }, unit);

export const RATIO_STYLE = raster({ type: "ramp", ramp: "viridis", min: 0, max: 1 });

export const ASPECT_STYLE = raster(
  { type: "ramp", ramp: "cyclic", min: 0, max: 2 * Math.PI },
  "rad",
);

export const HILLSHADE_STYLE: RasterStyle = {
  kind: "raster",
  mode: "hillshade",
  transparent: [-9999],
};

const COVER_CLASSES = (
  [
    [COVER.river, RIVER_COLOUR],
    [COVER.road, "#000000"],
    [COVER.forest, "#387b00"],
    [COVER.pasture, "#71b651"],
    [COVER.water, "#3b7db4"],
    [COVER.strip, "#64cf1b"],
  ] as const
).map(([value, colour]) => ({ value, colour, label: describeCover(value) }));

export const COVER_STYLE: RasterStyle = {
  ...raster({
    type: "categories",
    entries: COVER_CLASSES,
    others: { colours: ["#f3e5c8", "#e6d0a9", "#f7efdc", "#dcc5a4", "#eedbb4"], label: "Fields" },
  }),
  transparent: [COVER.outside, -9999],
};

/** For the land-cover map, of which it draws the rivers alone. */
export const RIVERS_STYLE = raster({ type: "categories", entries: [COVER_CLASSES[0]] });

/** Arrows appear once a cell is about this many pixels wide. */
const ARROW_PIXELS = 12;

/** For lines with a field `jump`, and the field that sets their width. */
export function arrowStyle(cellSize: number, sizeField: string): VectorStyle {
  return inColour("#000000", {
    size: 2,
    sizeField,
    dashField: "jump",
    arrows: true,
    maxResolution: cellSize / ARROW_PIXELS,
  });
}
