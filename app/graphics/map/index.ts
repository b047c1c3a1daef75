// The map painter. The engine's `gatherMap` gives its data, and all lengths are in points.
export { paintLegend, type LegendOptions } from "./legend.ts";
export { DEFAULT_FONT_SIZE, grownToShape, shapeOf } from "./map-data.ts";
export type { MapData, MapFrame, MapLayer } from "./map-data.ts";
export { INSET_SHARE, measureMap, paintMap, panelMargins, type PanelOptions } from "./panel.ts";
export { paintPlate } from "./plate.ts";
export { withSharedScale } from "./shared-scale.ts";
export { placed, POINTS_PER_MM, svgPage, type Drawing } from "./svg.ts";
