// What the raster calculator reads for a block of cells: bands, positions and areas.
import type { Feedback } from "../../common/feedback.ts";
import { cellAreasOf } from "../../io/crs/measure-cells.ts";
import { alignTo, type Cells } from "../../io/raster/index.ts";
import type { CellBlock } from "../../math/expression/stacks.ts";
import { gridOfWindow, shiftBetween, type Window } from "../../math/grid/grid.ts";
import type { Resampling } from "../../math/grid/sampling.ts";
import type { RasterInput } from "../../sdk/inputs/raster.ts";

/** A resampled band may be held whole, so a longer stack is resampled block by block. */
const MAX_HELD_CELLS = 2 ** 25;

/** Gives a function from a window of `first`'s grid to its cells. */
export function formulaCells(
  rasters: Record<string, RasterInput>,
  first: Pick<Cells, "name" | "grid">,
  resample: Resampling | "none",
  feedback: Feedback,
): (window: Window) => CellBlock {
  const { grid } = first;
  const t = grid.transform;
  const areas = cellAreasOf(grid);
  const aligned = new Map<string, Cells>();

  function band(name: string, number: number, window: Window): Float64Array {
    const { file } = rasters[name];
    const isLong = file.bands > 1 && file.bands * grid.columns * grid.rows > MAX_HELD_CELLS;
    if (isLong && resample !== "none" && !shiftBetween(grid, file.grid)) {
      const part = { name: first.name, grid: gridOfWindow(grid, window) };
      return alignTo(part, file.band(number), resample, feedback).read();
    }
    const key = `${number} ${name}`;
    if (!aligned.has(key)) aligned.set(key, alignTo(first, file.band(number), resample, feedback));
    return aligned.get(key)!.read(window);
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
