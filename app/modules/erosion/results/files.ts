// The result files, by the names that WaTEM/SEDEM gives them and that users' scripts expect.
import type { IniKey } from "../ini/keys.ts";

export const RESOLVED_INI = "inifile.ini";

export interface ResultFile {
  /** A raster's has no ending: that is `.rst`, or `.sdat` for SAGA grids. */
  name: string;
  /** The key that has to be on for it to be written. */
  key?: IniKey;
  unit?: string;
}

export const RESULT_RASTERS = {
  slope: { name: "SLOPE", key: "write slope" },
  aspect: { name: "AspectMap", key: "write aspect" },
  upstreamArea: { name: "UPAREA", key: "write upstream area" },
  ls: { name: "LS", key: "write ls factor" },
  rusle: { name: "RUSLE", key: "write rusle", unit: "kg/m2" },
  sedimentIn: { name: "SediIn_kg", key: "write sediment export" },
  sedimentOut: { name: "SediOut_kg", key: "write sediment export" },
  capacity: { name: "Capacity", key: "write sediment export" },
  sedimentExport: { name: "SediExport_kg", key: "write sediment export" },
  netErosionKg: { name: "WATEREROS (kg per gridcel)", key: "write water erosion", unit: "kg" },
  netErosionMm: { name: "WATEREROS (mm per gridcel)", key: "write water erosion" },
  /** Thalweg's own, so that every run has a map to open with. */
  netErosion: { name: "Net erosion (t per ha)", unit: "t/ha" },
  sewerIn: { name: "sewer_in", key: "include sewers" },
  cumulative: { name: "cumulative", key: "river routing" },
  tillageIn: { name: "SEDTIL_IN", key: "calculate tillage erosion" },
  tillageOut: { name: "SEDTIL_OUT", key: "calculate tillage erosion" },
  tillageKg: { name: "TILEROS (kg per gridcel)", key: "calculate tillage erosion", unit: "kg" },
  tillageMm: { name: "TILEROS (mm per gridcel)", key: "calculate tillage erosion" },
  rainfallExcess: { name: "Remap", key: "write rainfall excess" },
  totalRunoff: { name: "Total runoff", key: "write total runoff" },
  ktc: { name: "ktcmap", key: "create ktc map" },
  ktil: { name: "ktilmap", key: "create ktil map" },
  trapping: { name: "PTEFmap" },
  outletMap: { name: "Outlet" },
} satisfies Record<string, ResultFile>;
export type ResultRaster = keyof typeof RESULT_RASTERS;

export const RESULT_TEXTS = {
  totals: { name: "Total sediment.txt" },
  segments: { name: "Total sediment segments.txt", key: "output per river segment" },
  cumulativeSegments: { name: "Cumulative sediment segments.txt", key: "river routing" },
  routing: { name: "routing.txt", key: "write routing table" },
  cutLinks: { name: "routing_missing.txt", key: "write routing table" },
  order: { name: "routing_rowcol.txt", key: "write routing column/row" },
  calibration: { name: "calibration.txt", key: "calibrate" },
  outletDischarge: { name: "Discharge.txt", key: "curve number" },
  outletSediment: { name: "Sediment.txt", key: "curve number" },
  outletConcentration: { name: "Sediment concentration.txt", key: "curve number" },
  segmentDischarge: { name: "Discharge_segments.txt", key: "output per river segment" },
  segmentSediment: { name: "Sediment_segments.txt", key: "output per river segment" },
  segmentConcentration: {
    name: "Sediment concentration segments.txt",
    key: "output per river segment",
  },
  totalDischarge: { name: "Total discharge.txt", key: "curve number" },
  spillover: { name: "Spillover per buffer.txt", key: "include buffers" },
  sewerWater: { name: "Sewer output water.txt", key: "curve number" },
  outletClay: { name: "Clay content sediment.txt", key: "estimate clay content" },
  segmentClay: { name: "Clay content sediment segments.txt", key: "estimate clay content" },
} satisfies Record<string, ResultFile>;
export type ResultText = keyof typeof RESULT_TEXTS;

/** The words before each figure of `Total sediment.txt`. */
export const TOTAL_LABELS = {
  erosion: "Total erosion",
  deposition: "Total deposition",
  toRiver: "Sediment leaving the catchment, via the river",
  toOutside: "Sediment leaving the catchment, not via the river",
  inBuffers: "Sediment trapped in buffers",
  inSewers: "Sediment entering sewer system",
};
export type TotalName = keyof typeof TOTAL_LABELS;

/** Gives the path at which to write a file of this name. */
export type OutputPath = (fileName: string) => string;
