// Parameters that many tools share, so that each has one name, one default and one help line.
import { TAPERS } from "../math/signal/tapers.ts";
import { p, type Common } from "./params.ts";
import type { Resampling } from "../math/grid/sampling.ts";

export const seedParam = p.integer({
  label: "Random seed",
  help: "The same seed always gives the same result.",
  default: 1,
  advanced: true,
});

export const bandParam = (of: string, label = "Band") =>
  p.band({ label, help: "The band to read, counted from 1.", of, default: 1, advanced: true });

export const crsParam = p.crs({
  label: "Coordinate system of the input",
  help: "Declares what the coordinates are in, in place of the file's own. Nothing is transformed.",
  optional: true,
  advanced: true,
});

export const RESAMPLINGS = {
  nearest: "Nearest cell",
  bilinear: "Bilinear",
  cubic: "Cubic",
  average: "Average",
  mode: "Commonest value",
} as const satisfies Record<Resampling, string>;

export const resampleParam = p.choice({
  label: "Resampling",
  help: "How a raster on another grid is laid on the grid of the first.",
  options: { none: "None: the grids must line up", ...RESAMPLINGS },
  default: "none",
  advanced: true,
});

export const samplingParam = p.choice({
  label: "Sampling",
  help: "How a raster's value is taken at a point.",
  options: { bilinear: "Between the four nearest cells", nearest: "The cell that holds the point" },
  default: "bilinear",
  advanced: true,
});

/** A new grid: that of another raster, or a cell size and an optional extent. */
export const gridParams = (of: string) => ({
  cellSize: p.number({
    label: "Cell size",
    help: "The width of a cell in the new raster.",
    unit: "map units",
    above: 0,
    optional: true,
  }),
  extent: p.extent({
    label: "Extent",
    help: "The area to cover. By default it is that of the data, on multiples of the cell size.",
    of,
    optional: true,
  }),
  like: p.raster({
    label: "Same grid as",
    help: "Takes the cells and coordinate system of this raster, in place of a cell size and extent.",
    optional: true,
    advanced: true,
  }),
});

const tableOption = (label: string, help: string) =>
  ({ label, help, optional: true }) as const satisfies Common;

export const tableOptionsParam = (of: string) =>
  p.object(
    {
      sheet: p.text(tableOption("Worksheet", "By default the first that holds the columns.")),
      encoding: p.text(tableOption("Encoding", "Such as utf-8, windows-1251 or shift_jis.")),
      delimiter: p.choice({
        ...tableOption("Separator", "What stands between the cells of a row."),
        options: {
          comma: "Comma",
          semicolon: "Semicolon",
          tab: "Tab",
          pipe: "Vertical bar",
          spaces: "Spaces",
        },
      }),
      decimal: p.choice({
        ...tableOption("Decimal mark", "Needed only where a number could be read both ways."),
        options: { point: "Point (1.5)", comma: "Comma (1,5)" },
      }),
      headerRow: p.integer({
        ...tableOption("Header row", "Its number, as a spreadsheet shows it."),
        min: 0,
      }),
      columns: p.list(
        p.text({ label: "Name" }),
        tableOption("Column names", 'In order, in place of the header. "skip" drops a column.'),
      ),
      missing: p.list(
        p.either([p.number({ label: "Number" }), p.text({ label: "Text" })], { label: "Code" }),
        tableOption("Codes for no value", "Such as -9999."),
      ),
      belowDetection: p.choice({
        ...tableOption("Below the detection limit", 'What a cell such as "<0.01" becomes.'),
        options: {
          half: "Half the limit",
          limit: "The limit",
          zero: "Zero",
          missing: "No value",
          refuse: "Refuse the table",
        },
      }),
    },
    {
      label: "How to read the table",
      help: "All of this is detected. Set it only where the preview looks wrong.",
      editor: "table-options",
      of,
      optional: true,
      advanced: true,
    },
  );

export const columnParam = (of: string, label: string, help: string) =>
  p.field({ label, help, of, optional: true, advanced: true });

/** The columns of an input that may be a table of points. */
export const pointTableParams = (of: string) => ({
  xColumn: columnParam(of, "Easting column", "In a table: x, easting or longitude by default."),
  yColumn: columnParam(of, "Northing column", "In a table: y, northing or latitude by default."),
  zColumn: columnParam(
    of,
    "Height column",
    "In a table: z, elevation or the first column of numbers after the coordinates by default.",
  ),
  tableOptions: tableOptionsParam(of),
});

export const POINT_TABLE_FILLS = {
  crs: "crs",
  xColumn: "xColumn",
  yColumn: "yColumn",
  zColumn: "zColumn",
  tableOptions: "tableOptions",
} as const;

/** How to read a vector input. Give that input `fills: VECTOR_FILLS`. */
export const vectorParams = (of: string) => ({
  layer: p.text({
    label: "Layer in the file",
    help: "For a file with several layers. By default the first.",
    optional: true,
    advanced: true,
  }),
  encoding: p.text({
    label: "Text encoding",
    help: "For a shapefile whose accents come out wrong, such as windows-1251.",
    optional: true,
    advanced: true,
  }),
  crs: crsParam,
  ...pointTableParams(of),
});

export const VECTOR_FILLS = { ...POINT_TABLE_FILLS, layer: "layer", encoding: "encoding" } as const;

export const taperParam = p.choice({
  label: "Taper",
  help: "Fades the edges, so that they leak no power into short wavelengths.",
  options: TAPERS,
  default: "hann",
  advanced: true,
});
