// The one raster that the pieces of a terrain or canopy model make.
import type { Grid } from "../../../math/grid/grid.ts";
import { step } from "../../../common/feedback.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import {
  cellsOfPieces,
  heightUnitText,
  histogramOf,
  writeMosaic,
} from "../../../sdk/clouds/index.ts";
import type { TilePiece } from "../../../sdk/clouds/index.ts";
import { PIECES_DONE, type Stand } from "./stand.ts";

export const GRID_VALUES = {
  emptyCells: { label: "Empty cells" },
  columns: { label: "Columns" },
  rows: { label: "Rows" },
};

/** Writes the cells that the pieces have kept under `name`. */
export function writeModel(
  { cloud, context, units }: Stand,
  pieces: readonly TilePiece<unknown>[],
  grid: Grid,
  { name, label }: { name: string; label: string },
) {
  const unit = units.verticalSymbol;
  const writer = new RasterWriter(context.output(`${name}.tif`), grid, {
    unit: heightUnitText(cloud),
    occupied: cellsOfPieces(pieces),
  });
  const histogram = new GrowingHistogram();
  writeMosaic(pieces, name, writer, {
    histogram,
    feedback: step(context, PIECES_DONE, 1, "Writing"),
  });
  const { columns, rows, cells, min, max, mean } = writer.close();
  if (cells === 0) {
    context.warn(
      'No cell has a value: the points lie too far apart. Raise the widest gap ("maxGap"), or the cell size.',
    );
  }
  return {
    path: writer.path,
    values: { columns, rows, emptyCells: columns * rows - cells, min, max, mean },
    units: { min: unit, max: unit, mean: unit },
    charts: [histogramOf(histogram, { label, unit, of: "Cells" })],
  };
}
