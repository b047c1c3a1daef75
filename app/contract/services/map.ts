import type { Crs, Extent, Source } from "../data.ts";

/** What layer lists and dialogs need to know of a layer's data. It is quick to find. */
export interface SourceInfo {
  crs: Crs | null;
  /** The symbol of the CRS's unit, or a surface's own. */
  unit: string;
  /** In its own CRS. `null` for a plain table or an empty layer. */
  extent: Extent | null;
  /** Of a raster or a surface. */
  raster?: {
    columns: number;
    rows: number;
    cellSize: [width: number, height: number];
    /** Their names, empty where a band has none. */
    bands: string[];
  };
  /** Of a vector layer. */
  geometry?: "point" | "line" | "polygon" | "mixed" | "none";
  /** Features, rows or points. */
  count?: number;
  /** A layer's fields, a table's columns or a cloud's attributes. */
  fields?: { name: string; numeric: boolean }[];
}

export interface MapService {
  describe(args: { source: Source }): SourceInfo;
}
