import type { Crs, Extent, Source } from "../data.ts";
import type { FieldValue } from "../geometry.ts";
import type { TablePreview } from "../table-preview.ts";

export interface CrsEntry {
  crs: Crs;
  name: string;
  /** Where it is meant to be used. */
  area: string;
  geographic: boolean;
}

/** A layer that a file offers. */
export interface Offer {
  name: string;
  source: Source;
  /** Such as "12 polygons". */
  about?: string;
}

/** What can be done with a file that the user adds. */
export type Finding = { path: string } & (
  | { type: "layers"; offers: Offer[] }
  /** Results that belong to the mesh at this path, which is a layer already. */
  | { type: "results"; mesh: string }
  /** The user has to say whether it holds points. */
  | { type: "table" }
  /** A height map that has to be imported. */
  | { type: "instrument" }
  | { type: "refused"; message: string }
);

export interface RowQuery {
  source: Source;
  /** Words to find in any column, or conditions such as `depth > 2 and site = A`. */
  filter?: string;
  sort?: { column: number; descending: boolean };
  /** Only these rows. A row is a position in the file, from 0. */
  only?: number[];
}

export interface TablePage {
  columns: { name: string; numeric: boolean }[];
  rows: { row: number; cells: FieldValue[] }[];
  /** The place of the first of `rows` among those that match. */
  offset: number;
  matching: number;
  total: number;
}

export interface DataService {
  /** By name, place or code. A pasted WKT or PROJ string gives itself, if it is valid. */
  searchCrs(args: { query: string }): CrsEntry[];
  describeCrs(args: { crs: Crs }): CrsEntry;
  /** Where either CRS is missing, the extent stays as it is. */
  transformExtent(args: { extent: Extent; from: Crs | null; to: Crs | null }): Extent;

  /**
   * Files that only accompany another, such as a shapefile's `.dbf`, stand for that one. Results
   * join the first mesh that they match, among the files or else among the project's `meshes`.
   */
  examine(args: { paths: string[]; meshes?: string[] }): Finding[];
  previewTable(args: { source: Source }): TablePreview;
  /** With `reveal`, the page that holds that row, if it matches. */
  tablePage(args: RowQuery & { offset: number; limit: number; reveal?: number }): TablePage;
  /** Writes the matching rows, in their order, as CSV. */
  exportRows(args: RowQuery & { to: string }): void;
  /** The matching rows as a tool numbers them, as in "1-20, 35". */
  rowRanges(args: RowQuery): string;
  /** How many of a cloud's first points pass a filter. */
  previewFilter(args: { source: Source; filter: string }): {
    passing: number;
    tried: number;
    total: number;
  };
  /** Copies a file with those that accompany it, or a folder into the folder `to`. */
  saveCopy(args: { from: string; to: string }): void;
}
