// Rasters of any grid and CRS, brought to the cells of a model.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { statedLength } from "../../../common/length-units.ts";
import { RasterFile, shiftedCells, warp, type Band, type Cells } from "../../../io/raster/index.ts";
import { Transformer, transformerOnto } from "../../../io/crs/transform.ts";
import { isRotated, shiftBetween, toCell, toMap, type Grid } from "../../../math/grid/grid.ts";
import { resampleUpright } from "./upright.ts";

/** By what a raster holds, and by its cells beside those of the model. */
const METHODS = {
  elevation: { finer: "average", coarser: "bilinear" },
  quantity: { finer: "average", coarser: "nearest" },
  classes: { finer: "largest", coarser: "nearest" },
} as const;
export type Content = keyof typeof METHODS;

const NO_DATA_FROM = -9999;
/** The most parts, each way, into which a cell is divided to weigh classes on a slanted grid. */
const MAX_DIVISIONS = 16;

/** Many files hold −9999 in their gaps without saying so. */
export function withHiddenGaps(cells: Cells, feedback: Feedback): Cells {
  return {
    ...cells,
    read(window) {
      const values = cells.read(window);
      let found = false;
      for (let i = 0; i < values.length; i++) {
        if (!(values[i] <= NO_DATA_FROM)) continue;
        values[i] = NaN;
        found = true;
      }
      if (found) {
        feedback.warn(
          `${cells.name} holds values of -9999 or below that it does not declare as no-data. They were taken for no-data.`,
        );
      }
      return values;
    },
  };
}

/** Adds the parameter to a refusal, so that the dialog shows it beside the right field. */
export function blaming(parameter: string, error: unknown): unknown {
  return error instanceof Refusal ? new Refusal(error.message, parameter) : error;
}

/** How many of the source's cells the middle cell of the grid covers. */
function cellsCovered(source: Grid, grid: Grid, back: Transformer | undefined): number {
  const inSource = (east: number, south: number) => {
    const position = toMap(grid.transform, grid.columns / 2 + east, grid.rows / 2 + south);
    return toCell(source.transform, ...(back?.tryPoint(...position) ?? position));
  };
  const [[u, v], east, south] = [inSource(0, 0), inSource(1, 0), inSource(0, 1)];
  return Math.abs((east[0] - u) * (south[1] - v) - (east[1] - v) * (south[0] - u));
}

function divided({ columns, rows, transform: t, crs }: Grid, parts: number): Grid {
  return {
    columns: columns * parts,
    rows: rows * parts,
    transform: [t[0], t[1] / parts, 0, t[3], 0, t[5] / parts],
    crs,
  };
}

/** NaN where the source has no data. */
export function toGrid(cells: Cells, grid: Grid, content: Content, feedback: Feedback) {
  const source = withHiddenGaps(cells, feedback);
  const forward = transformerOnto(source.grid.crs, grid.crs, source.name, feedback);
  const shift = forward ? undefined : shiftBetween(grid, source.grid);
  if (shift) return shiftedCells(source, grid, shift).read();

  const back = forward && new Transformer(forward.to, forward.from, source.name);
  const covered = cellsCovered(source.grid, grid, back);
  const method = METHODS[content][covered > 1 - 1e-6 ? "finer" : "coarser"];
  const { transform } = source.grid;
  if (!forward && !isRotated(transform) && transform[1] > 0)
    return resampleUpright(source, grid, method);
  if (method !== "largest") return warp(source, grid, method).read();
  const parts = Math.min(MAX_DIVISIONS, Math.ceil(2 * Math.sqrt(covered)));
  return resampleUpright(warp(source, divided(grid, parts), "nearest"), grid, method);
}

/** A terrain model in metres. Heights are converted only where the file states their unit. */
export function heightsOn(band: Band, grid: Grid, feedback: Feedback): Float64Array {
  const heights = toGrid(band, grid, "elevation", feedback);
  const unit = statedLength(band.unit);
  if (unit?.symbol === "ft") {
    feedback.warn(`${band.name} has its heights in feet, which were converted to metres.`);
    return heights.map((feet) => feet * unit.metres);
  }
  if (!band.unit && unitOf(band.grid.crs) === "ft") {
    feedback.warn(
      `${band.name} has its coordinates in feet and names no unit for its heights, which were taken as metres. ` +
        "If they are feet, multiply them by 0.3048 first (geo.calculate).",
    );
  }
  return heights;
}

/** A parameter that is a raster, or one number for all cells. */
export function readParameter(
  given: string | number,
  parameter: string,
  { grid, content, feedback }: { grid: Grid; content: Content; feedback: Feedback },
): Float64Array {
  if (typeof given === "number") return new Float64Array(grid.columns * grid.rows).fill(given);
  try {
    using file = new RasterFile(given);
    const band = file.band();
    return content === "elevation"
      ? heightsOn(band, grid, feedback)
      : toGrid(band, grid, content, feedback);
  } catch (error) {
    throw blaming(parameter, error);
  }
}
