// A figure as a project keeps it. It names layers and charts, and so follows their results.
import * as z from "zod";

const extent = z.tuple([z.number(), z.number(), z.number(), z.number()]);

/** A result is known by its `origin`, since its layer can be switched to another output. */
const figureLayerSchema = z.object({
  id: z.string(),
  /** For the message, once the layer is gone. */
  name: z.string(),
  origin: z.object({ run: z.string(), output: z.string() }).optional(),
});
export type FigureLayer = z.infer<typeof figureLayerSchema>;

const mapPanelSchema = z.object({
  kind: z.literal("map"),
  title: z.string(),
  /** The first lies on top. */
  layers: z.array(figureLayerSchema),
  crs: z.string().nullable(),
  /** The least that the panel shows, in `crs`. */
  extent,
  /** The time that its meshes show, as the project has it. By default their last. */
  time: z.string().optional(),
  /** Of a surface, which has axes in place of a scale bar: their unit, and how much y is stretched. */
  axes: z.object({ unit: z.string(), stretch: z.number().positive() }).optional(),
  /** The panels that have this take one colour scale for their topmost coloured layers. */
  sharedScale: z.boolean().optional(),
  scaleBar: z.boolean().optional(),
  northArrow: z.boolean().optional(),
  ticks: z.boolean().optional(),
  /** An inset with the whole of the layers, on which the panel's extent is marked. */
  locator: z.boolean().optional(),
  /** Shown enlarged in a corner. */
  zoomWindow: extent.optional(),
});
export type MapPanel = z.infer<typeof mapPanelSchema>;

const chartPanelSchema = z.object({
  kind: z.literal("chart"),
  /** In place of the chart's own, unless it is empty. */
  title: z.string(),
  run: z.string(),
  /** For the chart of one step of a workflow's run. */
  step: z.string().optional(),
  /** What the chart is known by after its run is recomputed. */
  chart: z.object({ index: z.number(), title: z.string(), axes: z.string() }),
});
export type ChartPanel = z.infer<typeof chartPanelSchema>;
export type Panel = MapPanel | ChartPanel;

export const pageFigureSchema = z.object({
  id: z.string(),
  name: z.string(),
  title: z.string(),
  /** In millimetres. Without a height, the page is as high as its panels need. */
  width: z.number().positive(),
  height: z.number().positive().optional(),
  /** Of a PNG file, and of the rasters in other files. */
  dpi: z.number().positive(),
  columns: z.number().int().positive(),
  legend: z.boolean(),
  /** Each map shows the extent of the first one that has its CRS. */
  sharedExtent: z.boolean().optional(),
  panels: z.array(z.discriminatedUnion("kind", [mapPanelSchema, chartPanelSchema])),
});
/** Not the `Figure` of a result, which is a number. */
export type PageFigure = z.infer<typeof pageFigureSchema>;

export const FIGURE_FORMATS = ["pdf", "svg", "png"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];
