// The cells of a layer, wherever they come from, at full or reduced resolution.
import { bandTitle, selectBand, selectorOf } from "../../../common/bands.ts";
import type { Source } from "../../../contract/data.ts";
import type { SourceInfo } from "../../../contract/services/map.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { paletteOf, readingUnitOf, readThinned } from "../../../io/raster/display.ts";
import { RasterFile, readAll } from "../../../io/raster/index.ts";
import type { SurfaceUnits } from "../../../io/surface/index.ts";
import type { Grid, Window } from "../../../math/grid/grid.ts";

export interface RasterCells {
  name: string;
  grid: Grid;
  /** The symbol of the unit of x and y. */
  unit: string;
  about: Omit<NonNullable<SourceInfo["raster"]>, "columns" | "rows" | "cellSize">;
  /** The columns and rows that are decoded together. */
  readingUnit: [number, number];
  /** A window inside `thinnedGrid(grid, step)`. */
  read(band: number, step: number, window: Window): Float64Array;
  close(): void;
}

/** Windows lets nobody replace or delete a file that is open. */
const CLOSE_WHEN_IDLE_MS = 5000;

export function fileCells(source: Source): RasterCells {
  const { path, crs } = source;
  const selector = selectorOf(source);
  let file: RasterFile | undefined;
  const close = () => {
    file?.[Symbol.dispose]();
    file = undefined;
  };
  const idle = setTimeout(close, CLOSE_WHEN_IDLE_MS).unref();
  const open = () => {
    idle.refresh();
    return (file ??= new RasterFile(path, { crs, keepLayout: true }));
  };

  const first = open();
  const bands = Array.from({ length: first.bands }, (_, i) => first.band(i + 1));
  const { dataType, noData } = bands[0].storage;
  return {
    name: first.name,
    grid: first.grid,
    unit: unitOf(first.grid.crs),
    about: {
      bands: first.labels.map(bandTitle),
      band:
        selector === undefined ? undefined : selectBand(first.labels, selector, first.name).number,
      units: bands.map(({ unit }) => unit ?? ""),
      dataType,
      noData: Number.isFinite(noData) ? noData! : undefined,
      isColour: first.isColour,
      palette: paletteOf(first),
    },
    readingUnit: readingUnitOf(first),
    read: (band, step, window) => readThinned(open(), band, step, window),
    close,
  };
}

/** A surface has units of its own and no CRS. An instrument's file is read whole. */
export async function surfaceCells(source: Source): Promise<RasterCells> {
  const io = await import("../../../io/surface/index.ts");
  const withUnits = (cells: Omit<RasterCells, "unit">, { xyUnit, zUnit }: SurfaceUnits) => ({
    ...cells,
    grid: { ...cells.grid, crs: null },
    unit: io.shownUnit(xyUnit) ?? "",
    about: { ...cells.about, units: cells.about.bands.map(() => io.shownUnit(zUnit) ?? "") },
  });
  if (io.sniffSurface(source.path) === "raster") {
    using file = new RasterFile(source.path);
    return withUnits(fileCells(source), io.unitsOfRaster(file));
  }
  const surface = await io.readSurface(source.path);
  const cells = io.cellsOfSurface(surface);
  const raster = readAll(cells);
  const inMemory: Omit<RasterCells, "unit"> = {
    ...cells,
    about: { bands: [""], units: [], dataType: "float64", isColour: false },
    readingUnit: [raster.columns, raster.rows],
    read: (_band, step, window) => thinned(raster, step, window),
    close() {},
  };
  return withUnits(inMemory, surface);
}

/** Every `step`-th of some values in memory, as `readThinned` takes them from a file. */
export function thinned(
  source: { columns: number; rows: number; values: Float64Array },
  step: number,
  { column, row, columns, rows }: Window,
): Float64Array {
  const values = new Float64Array(columns * rows);
  const middle = (index: number, size: number) => Math.min(index * step + (step >> 1), size - 1);
  for (let j = 0, k = 0; j < rows; j++) {
    const start = middle(row + j, source.rows) * source.columns;
    for (let i = 0; i < columns; i++) {
      values[k++] = source.values[start + middle(column + i, source.columns)];
    }
  }
  return values;
}
