// The table, layers and rasters of a roughness map.
import type { Feedback } from "../../common/feedback.ts";
import type { ToolContext, ToolResult } from "../../sdk/tool.ts";
import type { OutputSpec } from "../../contract/tool.ts";
import { RasterWriter, type WriteRasterOptions } from "../../io/raster/index.ts";
import { writeCsvColumns } from "../../io/table/index.ts";
import { VectorWriter } from "../../io/vector/index.ts";
import { tilesMeeting } from "../../math/grid/blocks.ts";
import { cellCentre, TILE, wholeOf, type Grid, type Window } from "../../math/grid/grid.ts";
import type { WindowTable } from "./methods/moving-windows.ts";
import type { Symbols } from "./params.ts";
import { columnOf, SEQUENTIAL, STATISTICS, unitFrom, type StatisticName } from "./statistics.ts";

/** The item of the relief's metadata from which a click learns the grid spacing that was used. */
export const RESOLUTION_ITEM = "WINDOW_RESOLUTION";

export function rasterOutput(name: StatisticName): OutputSpec {
  const { label, scale = SEQUENTIAL } = STATISTICS[name];
  return {
    label,
    kind: "raster",
    style: { kind: "raster", scale },
    opacity: 0.5,
    inspect: true,
    family: "statistics",
  };
}

export interface MapToWrite {
  grid: Grid;
  table: WindowTable;
  symbols: Symbols;
  resolution: number;
  rasters: StatisticName[];
  ticks: boolean;
}

/** Gives a function that writes a statistic as a raster, in those of its tiles that have a window. */
function columnWriter({ grid, table }: MapToWrite) {
  const cells = Array.from(table.cells, (cell) => ({
    column: cell % grid.columns,
    row: Math.floor(cell / grid.columns),
    columns: 1,
    rows: 1,
  }));
  const tiles = tilesMeeting(wholeOf(grid), cells).map(([tile, windows]) => {
    const placeOf = ({ column, row }: Window) =>
      (row - tile.row) * tile.columns + column - tile.column;
    return { tile, windows, places: windows.map((window) => placeOf(cells[window])) };
  });
  const occupied = tiles.length * TILE ** 2;
  return (path: string, name: StatisticName, options: WriteRasterOptions) => {
    const column = table.columns.get(name)!;
    const writer = new RasterWriter(path, grid, { ...options, occupied });
    for (const { tile, windows, places } of tiles) {
      const values = new Float32Array(tile.columns * tile.rows).fill(NaN);
      for (let i = 0; i < windows.length; i++) values[places[i]] = column[windows[i]];
      writer.write(tile, values);
    }
    writer.close();
    return path;
  };
}

function centresOf({ grid: { columns, transform }, table }: MapToWrite) {
  const along = (axis: number) =>
    table.cells.map(
      (cell) => cellCentre(transform, cell % columns, Math.floor(cell / columns))[axis],
    );
  return { x: along(0), y: along(1) };
}

function writePoints(path: string, { crs }: Grid, columns: [string, Float64Array][]): string {
  const fields = columns.map(
    ([name]) => ({ name, type: name === "n" ? "integer" : "real" }) as const,
  );
  const writer = new VectorWriter(path, { name: "windows", crs, type: "Point", fields });
  const [[, x], [, y]] = columns;
  const attributes = Object.fromEntries(columns.map(([name]) => [name, 0]));
  for (let i = 0; i < x.length; i++) {
    for (const [name, values] of columns) attributes[name] = values[i];
    writer.add({ type: "Point", coordinates: [x[i], y[i]] }, attributes);
  }
  writer.close();
  return path;
}

/** A stroke across the crests of each window, as long as a cell where they are straight. */
function writeTicks(path: string, map: MapToWrite): string {
  const { crs, transform } = map.grid;
  const { x, y } = centresOf(map);
  const names = ["direction", "anisotropy"] as const;
  const [directions, anisotropies] = names.map((name) => map.table.columns.get(name)!);
  const fields = names.map((name) => ({ name, type: "real" }) as const);
  const writer = new VectorWriter(path, { name: "ticks", crs, type: "LineString", fields });
  directions.forEach((direction, i) => {
    const [half, radians] = [(anisotropies[i] * transform[1]) / 2, (direction * Math.PI) / 180];
    if (Number.isNaN(half)) return;
    const coordinates = [-half, half].map((by) => [
      x[i] + by * Math.sin(radians),
      y[i] + by * Math.cos(radians),
    ]);
    writer.add({ type: "LineString", coordinates }, { direction, anisotropy: anisotropies[i] });
  });
  writer.close();
  return path;
}

/** The files that `writeMap` writes. */
export const mapFileNames = ({ rasters, ticks }: Pick<MapToWrite, "rasters" | "ticks">) => [
  "windows.csv",
  "windows.gpkg",
  "relief.tif",
  ...(ticks ? ["ticks.gpkg"] : []),
  ...rasters.map((name) => `${columnOf(name)}.tif`),
];

export function writeMap(map: MapToWrite, context: ToolContext, feedback: Feedback) {
  const { grid, table, symbols, rasters } = map;
  const columns = Object.entries<Float64Array>(centresOf(map));
  for (const [name, values] of table.columns) columns.push([columnOf(name), values]);
  const metadata = { [RESOLUTION_ITEM]: String(map.resolution) };
  const shown =
    (["sigma", "rmsMoment"] as const).find((name) => rasters.includes(name)) ?? rasters[0];
  const field = columnOf(shown ?? "zMean");
  const writeColumn = columnWriter(map);
  const outputs: NonNullable<ToolResult["outputs"]> = {
    table: writeCsvColumns(context.output("windows.csv"), columns),
    points: {
      path: writePoints(context.output("windows.gpkg"), grid, columns),
      style: { kind: "vector", field, heightField: field, scale: SEQUENTIAL },
    },
    relief: writeColumn(context.output("relief.tif"), "zMean", {
      metadata,
      unit: symbols.height,
    }),
    ticks: map.ticks ? writeTicks(context.output("ticks.gpkg"), map) : undefined,
  };
  rasters.forEach((name, i) => {
    feedback.progress(0.5 + (0.5 * i) / rasters.length);
    const unit = unitFrom(STATISTICS[name].unit, symbols);
    const path = writeColumn(context.output(`${columnOf(name)}.tif`), name, { unit });
    outputs[name] = { path, show: name === shown };
  });
  return outputs;
}
