// Charts as plain data. They are saved in projects, so keep them small (a few thousand numbers)
// and make any new field optional. NaN is stored as null, and is a gap.
import * as z from "zod";
import { RAMP_NAMES } from "./ramp-names.ts";

const numbers = z.array(z.number().nullable());

const axis = z.object({
  label: z.string(),
  unit: z.string().optional(),
  /** Names in place of numbers. Series then give positions in this list, from 0. */
  categories: z.array(z.string()).optional(),
  log: z.boolean().optional(),
  reverse: z.boolean().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  /** For x: above the plot, as in a depth profile. */
  top: z.boolean().optional(),
  /** For a diagram that draws its own frame. */
  hidden: z.boolean().optional(),
});

const common = {
  name: z.string().optional(),
  colour: z.string().optional(),
  /** Drawn against `y2`. */
  secondAxis: z.boolean().optional(),
};

const series = z.discriminatedUnion("type", [
  z.object({
    ...common,
    type: z.literal("line"),
    x: numbers,
    y: numbers,
    dashed: z.boolean().optional(),
    markers: z.boolean().optional(),
    filled: z.boolean().optional(),
    steps: z.boolean().optional(),
    /** Drawn over points, and not under them. */
    onTop: z.boolean().optional(),
  }),
  z.object({
    ...common,
    type: z.literal("points"),
    x: numbers,
    y: numbers,
    size: z.number().optional(),
    shape: z.enum(["circle", "square", "diamond", "triangle", "tick"]).optional(),
    /** Names for tooltips; written beside the points with `showLabels`. */
    labels: z.array(z.string()).optional(),
    showLabels: z.boolean().optional(),
    /** The ends of error bars along y. */
    low: numbers.optional(),
    high: numbers.optional(),
    /** Each point's row, from 0, in the chart's `linkedOutput`. */
    rows: z.array(z.number()).optional(),
  }),
  /** One bar for each category of whichever axis has categories. */
  z.object({
    ...common,
    type: z.literal("bars"),
    values: numbers,
    /** Where each bar starts, for waterfalls. */
    base: numbers.optional(),
    colours: z.array(z.string()).optional(),
    stacked: z.boolean().optional(),
    low: numbers.optional(),
    high: numbers.optional(),
  }),
  /** Bars between `edges`, which lie along x, or along y if `horizontal`. */
  z.object({
    ...common,
    type: z.literal("histogram"),
    edges: numbers,
    counts: numbers,
    colours: z.array(z.string()).optional(),
    horizontal: z.boolean().optional(),
  }),
  /** If `horizontal`, it spans from `low` to `high` along x, and `x` holds its places along y. */
  z.object({
    ...common,
    type: z.literal("band"),
    x: numbers,
    low: numbers,
    high: numbers,
    horizontal: z.boolean().optional(),
  }),
  /** For each category of x: low whisker, lower quartile, median, upper quartile, high whisker. */
  z.object({ ...common, type: z.literal("boxes"), boxes: z.array(numbers) }),
  /** `values[j][i]` is the cell centred on `x[i]`, `y[j]`. */
  z.object({
    ...common,
    type: z.literal("heatmap"),
    x: numbers,
    y: numbers,
    values: z.array(numbers),
    ramp: z.enum(RAMP_NAMES).optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    log: z.boolean().optional(),
    showValues: z.boolean().optional(),
  }),
]);

const axisEdits = axis.pick({ label: true, min: true, max: true }).partial();

/** What the user has changed. The tool's own words and ranges stay beside it. */
const editsSchema = z.object({
  title: z.string().optional(),
  x: axisEdits.optional(),
  y: axisEdits.optional(),
  y2: axisEdits.optional(),
  /** The names of the series that are switched off in the legend. */
  hidden: z.array(z.string()).optional(),
});
export type ChartEdits = z.infer<typeof editsSchema>;

export const chartSchema = z.object({
  title: z.string(),
  caption: z.string().optional(),
  x: axis,
  y: axis,
  y2: axis.optional(),
  /** A top axis that shows x times `factor`, or `factor` over x if `reciprocal`. */
  x2: z
    .object({
      label: z.string(),
      unit: z.string().optional(),
      factor: z.number(),
      reciprocal: z.boolean().optional(),
    })
    .optional(),
  series: z.array(series),
  /** Dashed lines across the chart. */
  rules: z
    .array(z.object({ axis: z.enum(["x", "y"]), value: z.number(), label: z.string().optional() }))
    .optional(),
  /** One unit is as long on x as on y. */
  equalScales: z.boolean().optional(),
  /** The output in which a click on the chart selects a row, or asks the tool to `inspect`. */
  linkedOutput: z.string().optional(),
  /** For a chart against distance along a line: where its x lies, so that the map shares its cursor. */
  track: z
    .object({
      crs: z.string().nullable(),
      stations: z.array(z.number()),
      x: z.array(z.number()),
      y: z.array(z.number()),
    })
    .optional(),
  /** Never set by a tool. `editedChart` applies them. */
  edits: editsSchema.optional(),
});
export type Chart = z.infer<typeof chartSchema>;
export type Axis = z.infer<typeof axis>;
export type Series = z.infer<typeof series>;
