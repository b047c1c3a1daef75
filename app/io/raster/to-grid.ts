// Rasters of any grid and CRS, brought to the cells of a model.
import type { Feedback } from "../../common/feedback.ts";
import { shiftedCells, type Cells } from "./cells.ts";
import { warp } from "./warp.ts";
import { reportWarp, Transformer, transformerOnto } from "../crs/transform.ts";
import { isRotated, shiftBetween, toCell, toMap, type Grid } from "../../math/grid/grid.ts";
import { resampleUpright } from "./upright.ts";

/** By what a raster holds, and by its cells beside those of the model. */
const METHODS = {
  elevation: { finer: "average", coarser: "bilinear" },
  quantity: { finer: "average", coarser: "nearest" },
  classes: { finer: "largest", coarser: "nearest" },
} as const;
export type Content = keyof typeof METHODS;

/** The most parts, each way, into which a cell is divided to weigh classes on a slanted grid. */
const MAX_DIVISIONS = 16;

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
export function toGrid(source: Cells, grid: Grid, content: Content, feedback: Feedback) {
  const forward = transformerOnto(source.grid.crs, grid.crs, source.name, feedback);
  const shift = forward ? undefined : shiftBetween(grid, source.grid);
  if (shift) return shiftedCells(source, grid, shift).read();

  if (forward) reportWarp(source.grid, forward.to, feedback);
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
