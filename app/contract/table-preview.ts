// What the first rows of a table show, for the dialogs that add or read one.
import type { Crs, TableOptions } from "./data.ts";

export interface PreviewColumn {
  /** As a `…Column` parameter names it. */
  header: string;
  unit?: string;
  /** Most of its first cells are numbers. */
  numeric: boolean;
}

export interface PreviewRow {
  /** As a spreadsheet shows it. */
  row: number;
  cells: string[];
}

export interface TablePreview {
  /** The visible worksheets. A text file has none. */
  sheets: string[];
  /** The options in effect, whether given or found. `headerRow` is 0 if there is no header. */
  detected: Pick<TableOptions, "sheet" | "encoding" | "delimiter" | "decimal" | "headerRow">;
  columns: PreviewColumn[];
  /** The first data rows, with a cell for each column. */
  rows: PreviewRow[];
  /** The columns that would be taken for positions. */
  coordinates?: {
    x: string;
    y: string;
    z?: string;
    /** Their headers say so. Otherwise they are merely the first two, and hold numbers. */
    named: boolean;
    /** Their headers say longitude and latitude. */
    geographic: boolean;
    /** That of a `.prj` file beside the table. */
    crs: Crs | null;
  };
  warnings: string[];
  /** Why the table cannot be read with these options. `rows` are then the file's first rows. */
  problem?: string;
}
