// What the raster calculator reads for a block of cells: bands, positions and areas.
import type { Feedback } from "../../common/feedback.ts";
import { cellAreasOf } from "../../io/crs/measure-cells.ts";
import { alignBands, type Cells } from "../../io/raster/index.ts";
import type { CellBlock, StackExpression } from "../../math/expression/stacks.ts";
import { gridOfWindow, shiftBetween, type Grid, type Window } from "../../math/grid/grid.ts";
import type { Resampling } from "../../math/grid/sampling.ts";
import type { RasterInput } from "../../sdk/inputs/raster.ts";

/** A resampled band may be held whole, so a longer stack is resampled block by block. */
const MAX_HELD_CELLS = 2 ** 25;

/** Gives a function from a window of `first`'s grid to its cells. */
export function formulaCells(
  expression: StackExpression,
  rasters: Record<string, RasterInput>,
  first: Pick<Cells, "name" | "grid">,
  resample: Resampling | "none",
  feedback: Feedback,
): (window: Window) => CellBlock {
  const { grid } = first;
  const t = grid.transform;
  const areas = cellAreasOf(grid);
  const aligned = new Map<string, { window?: Window; bands: Map<number, Cells> }>();

  function align(name: string, onto: Grid): Map<number, Cells> {
    const numbers = expression.bandsRead(name);
    const own = numbers.map((number) => rasters[name].file.band(number));
    const laid = alignBands({ name: first.name, grid: onto }, own, resample, feedback);
    return new Map(numbers.map((number, i) => [number, laid[i]]));
  }

  function band(name: string, number: number, window: Window): Float64Array {
    const { file } = rasters[name];
    const isLong = file.bands > 1 && file.bands * grid.columns * grid.rows > MAX_HELD_CELLS;
    if (isLong && resample !== "none" && !shiftBetween(grid, file.grid)) {
      if (aligned.get(name)?.window !== window)
        aligned.set(name, { window, bands: align(name, gridOfWindow(grid, window)) });
      return aligned.get(name)!.bands.get(number)!.read();
    }
    if (!aligned.has(name)) aligned.set(name, { bands: align(name, grid) });
    return aligned.get(name)!.bands.get(number)!.read(window);
  }

  const properties: Record<string, (column: number, row: number) => number> = {
    x: (column, row) => t[0] + (column + 0.5) * t[1] + (row + 0.5) * t[2],
    y: (column, row) => t[3] + (column + 0.5) * t[4] + (row + 0.5) * t[5],
    area: typeof areas === "number" ? () => areas : areas,
  };
  return (window) => {
    const { column, row, columns, rows } = window;
    return {
      size: columns * rows,
      band: (name, number) => band(name, number, window),
      property: (name) =>
        new Float64Array(columns * rows).map((_, i) =>
          properties[name](column + (i % columns), row + Math.floor(i / columns)),
        ),
    };
  };
}
