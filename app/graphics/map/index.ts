// The map painter. The engine's `gatherMap` gives its data, and all lengths are in points.
export { paintLegend } from "./legend.ts";
export { grownToShape } from "./map-data.ts";
export type { MapData } from "./map-data.ts";
export { INSET_SHARE, measureMap, paintMap, panelMargins, type PanelOptions } from "./panel.ts";
export { paintPlate } from "./plate.ts";
export { withSharedScale } from "./shared-scale.ts";
export { placed, POINTS_PER_MM, svgPage } from "./svg.ts";
