// The outputs of a model run: their labels, and how they are drawn.
import { inColour } from "../../../graphics/styles.ts";
import type { Style } from "../../../contract/style.ts";
import type { OutputSpec } from "../../../contract/tool.ts";
import {
  arrowStyle,
  ASPECT_STYLE,
  grossErosionStyle,
  loadStyle,
  netErosionStyle,
  plainStyle,
  RIVER_COLOUR,
  signedStyle,
  tonnesPerHaOfKg,
} from "./styles.ts";

const raster = (label: string, style?: Style): OutputSpec => ({
  label,
  kind: "raster",
  style,
  inspect: true,
});
const table = (label: string): OutputSpec => ({ label, kind: "table" });

const riverCircles = (label: string, sizeField: string): OutputSpec => ({
  label,
  kind: "vector",
  style: inColour(RIVER_COLOUR, { size: 14, sizeField, unit: "kg" }),
});

const FEW_VALUES: Style = { kind: "raster", scale: { type: "categories" } };

const DEAD_ENDS: Style = {
  kind: "vector",
  field: "kind",
  size: 9,
  scale: {
    type: "categories",
    entries: [
      { value: "sink", colour: "#ffb300", label: "Sink" },
      { value: "loop", colour: "#8e24aa", label: "Cut loop" },
    ],
  },
};

/** Those that are shown lie in this order, from the top. */
export const RUN_OUTPUTS = {
  deadEnds: { label: "Sinks and cut loops", kind: "vector", style: DEAD_ENDS, show: true },
  arrows: { label: "Routing arrows", kind: "vector", show: true },
  netErosion: { ...raster("Net erosion", netErosionStyle()), show: true, opacity: 0.8 },
  riverLoads: riverCircles("Sediment into the river", "sediment_kg"),
  cumulativeLoads: riverCircles("Load along the river", "cumulative_kg"),
  netErosionKg: raster("Net erosion (kg per cell)"),
  netErosionMm: raster("Net erosion (mm)", signedStyle("mm")),
  rusle: raster("Gross erosion (RUSLE, kg/m²)", grossErosionStyle(10)),
  sedimentIn: raster("Sediment in", loadStyle("kg")),
  sedimentOut: raster("Sediment out", loadStyle("kg")),
  capacity: raster("Transport capacity", loadStyle("kg")),
  sedimentExport: raster("Export to the river", loadStyle("kg")),
  cumulative: raster("Cumulative load in the river", loadStyle("kg")),
  sewerIn: raster("Sediment into sewers", loadStyle("kg")),
  tillageKg: raster("Tillage erosion (kg per cell)"),
  tillageMm: raster("Tillage erosion (mm)", signedStyle("mm")),
  tillageIn: raster("Soil in by tillage", loadStyle("kg")),
  tillageOut: raster("Soil out by tillage", loadStyle("kg")),
  rainfallExcess: raster("Rainfall excess", plainStyle("mm")),
  totalRunoff: raster("Total runoff", loadStyle("m³")),
  upstreamArea: raster("Upstream area", loadStyle("m²")),
  ls: raster("LS factor", loadStyle()),
  slope: raster("Slope", plainStyle("rad")),
  aspect: raster("Aspect", ASPECT_STYLE),
  ktc: raster("Transport coefficient ktc", { ...FEW_VALUES, unit: "m" }),
  ktil: raster("Tillage coefficient ktil", { ...FEW_VALUES, unit: "kg m⁻¹ yr⁻¹" }),
  trapping: raster("Trapping", { ...FEW_VALUES, unit: "%" }),
  outletMap: raster("Outlet", { ...FEW_VALUES, transparent: [0] }),
  outlets: table("Outlets"),
  segments: table("River segments"),
  buffers: table("Buffer basins"),
  calibration: table("Calibration"),
  hydrograph: table("Hydrographs of the outlets"),
  segmentHydrograph: table("Hydrographs of the segments"),
  routing: table("Routing"),
  order: table("Order of the cells"),
  results: { label: "Folder of all results", kind: "folder" },
  ini: { label: "Ini file that repeats this run", kind: "file" },
} satisfies Record<string, OutputSpec>;
export type RunOutput = keyof typeof RUN_OUTPUTS;

/** The styles that depend on the size of the cells. */
export function stylesFor(cellSize: number): Partial<Record<RunOutput, Style>> {
  const perCell = netErosionStyle(tonnesPerHaOfKg(cellSize));
  return { netErosionKg: perCell, tillageKg: perCell, arrows: arrowStyle(cellSize, "share") };
}
