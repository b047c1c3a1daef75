// Parameters that many tools share, so that each has one name, one default and one help line.
import { TAPERS } from "../math/signal/tapers.ts";
import { p, type Param } from "./params.ts";
import type { Resampling } from "../math/grid/sampling.ts";
import { tableOptionsSpec } from "../common/table-options.ts";
import type { TableOptions } from "../contract/data.ts";
import { rasterInput } from "./inputs/raster.ts";

export const seedParam = p.integer({
  label: "Random seed",
  help: "The same seed always gives the same result.",
  default: 1,
  advanced: true,
});

export const bandParam = (of: string, label = "Band") =>
  p.band({
    label,
    help: "Its number from 1, its name, or the start of its time, such as 1999-07. By default the first.",
    of,
    optional: true,
    advanced: true,
  });

export const missingParam = p.list(p.number({ label: "Value" }), {
  label: "Also no-data",
  help: "Numbers that stand for empty cells in a raster that does not say so, such as -9999.",
  single: true,
  optional: true,
  advanced: true,
});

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
  like: rasterInput({
    needs: {},
    label: "Same grid as",
    help: "Takes the cells and coordinate system of this raster, in place of a cell size and extent.",
    optional: true,
    advanced: true,
  }),
});

export const tableOptionsParam = (of: string) =>
  tableOptionsSpec(of) as Param<TableOptions, "optional">;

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
