// How a layer is drawn. Styles are saved in projects, so a new field must be optional.
import * as z from "zod";
import { RAMP_NAMES } from "./ramp-names.ts";

export type { RampName } from "./ramp-names.ts";

/** `#rrggbb`, or `#rrggbbaa` with opacity. */
const colour = z.string().regex(/^#([0-9a-f]{6}|[0-9a-f]{8})$/i);

const singleScale = z.object({ type: z.literal("single"), colour });

const rampScale = z.object({
  type: z.literal("ramp"),
  ramp: z.enum(RAMP_NAMES),
  reverse: z.boolean().optional(),
  /** Fixed ends. One that is absent comes from the data, by `stretch`. */
  min: z.number().optional(),
  max: z.number().optional(),
  /** By default `percentile`. */
  stretch: z.enum(["percentile", "full", "sigma"]).optional(),
  /** By default the 2nd and the 98th. */
  percentiles: z.tuple([z.number(), z.number()]).optional(),
  /** Standard deviations about the mean, by default 3. */
  sigmas: z.number().optional(),
  /** Makes the ends equal and opposite, so that zero is in the middle. */
  symmetric: z.boolean().optional(),
  log: z.boolean().optional(),
  /** A colour and legend entry of their own for values under the low end. */
  below: z.object({ colour, label: z.string() }).optional(),
});

const classScale = z.object({
  type: z.literal("classes"),
  ramp: z.enum(RAMP_NAMES),
  reverse: z.boolean().optional(),
  /** The inner limits; a value on one belongs to the class below. Else found by `method`. */
  breaks: z.array(z.number()).optional(),
  method: z.enum(["equal", "quantile"]).optional(),
  count: z.number().optional(),
  colours: z.array(colour).optional(),
  labels: z.array(z.string()).optional(),
});

const categoryScale = z.object({
  type: z.literal("categories"),
  /** Without entries, each distinct value gets a colour. */
  entries: z
    .array(
      z.object({
        value: z.union([z.number(), z.string()]),
        colour,
        label: z.string().optional(),
      }),
    )
    .optional(),
  /** Values with no entry take these colours in turn, under one legend entry. */
  others: z.object({ colours: z.array(colour), label: z.string() }).optional(),
});

const scaleSchema = z.discriminatedUnion("type", [
  singleScale,
  rampScale,
  classScale,
  categoryScale,
]);
export type ColourScale = z.infer<typeof scaleSchema>;

const rasterStyle = z.object({
  kind: z.literal("raster"),
  /** By default `colour`: one band through `scale`. */
  mode: z.enum(["colour", "rgb", "hillshade"]).optional(),
  band: z.number().optional(),
  rgbBands: z.tuple([z.number(), z.number(), z.number()]).optional(),
  scale: scaleSchema.optional(),
  /** Shades the colours by the band's own relief, and sets the sun of the `hillshade` mode. */
  relief: z
    .object({
      azimuth: z.number().optional(),
      altitude: z.number().optional(),
      zFactor: z.number().optional(),
    })
    .optional(),
  /** Draws lines of equal value over the cells. By default about ten lie within the usual values. */
  contours: z.object({ interval: z.number().optional() }).optional(),
  /** Draws the cells as diagonal hatching in their colour, so that the layers below show. */
  hatch: z.boolean().optional(),
  /** Values left undrawn, such as 0 in a load. */
  transparent: z.array(z.number()).optional(),
  /** The side of a median filter that is applied for display only. */
  median: z.number().optional(),
  unit: z.string().optional(),
});

const vectorStyle = z.object({
  kind: z.literal("vector"),
  /** The field that `scale` colours. */
  field: z.string().optional(),
  scale: scaleSchema.optional(),
  /** The fields among which the map's legend switches, under the same colours. Their units may differ. */
  fieldChoices: z
    .array(z.object({ field: z.string(), label: z.string(), unit: z.string().optional() }))
    .optional(),
  /** Polygons as outlines only. */
  hollow: z.boolean().optional(),
  /** A point's diameter or a line's width, in pixels; the largest, with `sizeField`. */
  size: z.number().optional(),
  sizeField: z.string().optional(),
  /** Points take a shape for each value of this field. */
  shapeField: z.string().optional(),
  /** Lines are dashed where this field is neither 0 nor empty. */
  dashField: z.string().optional(),
  arrows: z.boolean().optional(),
  /** Lines get ticks at round distances from their start, with those distances. */
  stationTicks: z.boolean().optional(),
  labelField: z.string().optional(),
  /** In the 3D view, gives the features' heights. By default they have their own, or lie on top. */
  heightField: z.string().optional(),
  /** Drawn only when a pixel is at most this many map units wide. */
  maxResolution: z.number().optional(),
  unit: z.string().optional(),
});

const cloudStyle = z.object({
  kind: z.literal("cloud"),
  /** An attribute's name, or `rgb`. By default `z`. */
  attribute: z.string().optional(),
  scale: scaleSchema.optional(),
  size: z.number().optional(),
  unit: z.string().optional(),
});

const meshStyle = z.object({
  kind: z.literal("mesh"),
  /** A name or a role. By default the depth, or else the bed. */
  dataset: z.string().optional(),
  /** In place of the value, its change since the first step. */
  change: z.boolean().optional(),
  /** By default true for the depth, the level and the velocity, but not for their change. */
  wetOnly: z.boolean().optional(),
  /** Of the velocity. By default true. */
  arrows: z.boolean().optional(),
  /** Where the faces are large enough to see. By default true. */
  edges: z.boolean().optional(),
  scale: scaleSchema.optional(),
  unit: z.string().optional(),
});

export const styleSchema = z.discriminatedUnion("kind", [
  rasterStyle,
  vectorStyle,
  cloudStyle,
  meshStyle,
]);
export type Style = z.infer<typeof styleSchema>;
export type RasterStyle = z.infer<typeof rasterStyle>;
export type VectorStyle = z.infer<typeof vectorStyle>;
export type CloudStyle = z.infer<typeof cloudStyle>;
export type MeshStyle = z.infer<typeof meshStyle>;

/** What a scale needs to know of its data. `valueStatistics` in app/math makes it from values. */
export interface ValueStatistics {
  /** How many values there are, numbers or not. Without numbers, the figures are all 0. */
  count: number;
  min: number;
  max: number;
  mean: number;
  stdDev: number;
  /** Evenly spaced from the least value to the greatest. Empty if there is no number. */
  quantiles: number[];
  /** The same of the values above zero, for logarithmic scales. */
  positiveQuantiles: number[];
  /** All the different values in order, if there are few. */
  distinct?: (number | string)[];
}

export type ScaleValue = number | string | null;
