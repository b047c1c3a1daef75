// A map for a report: the whole raster, perhaps a window of it enlarged, and a legend.
import { Refusal } from "../../../../common/errors.ts";
import type { LayerStatistics } from "../../../../contract/services/map.ts";
import type { RasterStyle } from "../../../../contract/style.ts";
import { paintPlate, placed, POINTS_PER_MM, svgPage } from "../../../../graphics/map/index.ts";
import type { Look } from "../../../../graphics/map/look.ts";
import { fitted, shapeOf, trueStretch, type MapData } from "../../../../graphics/map/map-data.ts";
import { rangeStatistics, type ResolvedScale } from "../../../../graphics/scales.ts";
import { groundAt } from "../../../../io/crs/places.ts";
import type { Cells } from "../../../../io/raster/index.ts";
import { middleOf } from "../../../../math/geometry/geometry.ts";
import { cellSizeOf, cornersOf, extentOf, gridOfWindow } from "../../../../math/grid/grid.ts";
import { toCell, wholeOf, type Window } from "../../../../math/grid/grid.ts";
import { MAX_LEGEND_ENTRIES } from "./colours.ts";

export interface MapFigure {
  cells: Cells;
  scale: ResolvedScale;
  zoom?: Window;
  frame: boolean;
  /** Names the values, above the legend. */
  title: string;
  /** In points. */
  fontSize: number;
  /** Width and height in millimetres. */
  size: number[];
}

const DOTS_PER_POINT = 300 / 72;
const MAX_DOTS_ACROSS = 3000;

/** Each pixel takes the value of the cell under its centre. A row of cells is read at most once. */
function valuesIn(
  { extent, columns, rows }: Omit<MapData, "layers">,
  cells: Cells,
  window: Window,
) {
  const { transform } = gridOfWindow(cells.grid, window);
  const [west, south, east, north] = extent;
  const [column0, row0] = toCell(transform, west, north);
  const [right, below] = [toCell(transform, east, north), toCell(transform, west, south)];
  const values = new Float64Array(columns * rows).fill(NaN);
  // The pixels of each row of cells are chained, each to the one before it.
  const [last, before] = [new Int32Array(window.rows).fill(-1), new Int32Array(values.length)];
  for (let pixel = 0; pixel < values.length; pixel++) {
    const u = ((pixel % columns) + 0.5) / columns;
    const v = (Math.floor(pixel / columns) + 0.5) / rows;
    const column = Math.floor(column0 + u * (right[0] - column0) + v * (below[0] - column0));
    const row = Math.floor(row0 + u * (right[1] - row0) + v * (below[1] - row0));
    if (column < 0 || column >= window.columns || row < 0 || row >= window.rows) continue;
    values[pixel] = column;
    before[pixel] = last[row];
    last[row] = pixel;
  }
  last.forEach((first, row) => {
    if (first < 0) return;
    const read = cells.read({ ...window, row: window.row + row, rows: 1 });
    for (let pixel = first; pixel >= 0; pixel = before[pixel]) values[pixel] = read[values[pixel]];
  });
  return values;
}

/** The scale is settled already, so the style and statistics only have to say "one band, in colour". */
function lookOf({ cells: { grid, name }, scale }: MapFigure): Look<RasterStyle> {
  const { crs, columns, rows, transform } = grid;
  const band = { bands: [""], units: [""], dataType: "float64", isColour: false };
  const raster = { columns, rows, cellSize: cellSizeOf(transform), ...band };
  return {
    key: name,
    shown: { source: { kind: "raster", path: name }, crs },
    info: { crs, unit: "", extent: extentOf(grid), raster },
    extent: extentOf(grid),
    statistics: new Map([[1, rangeStatistics(0, 1) as LayerStatistics]]),
    style: { kind: "raster", mode: "colour", band: 1, scale: { type: "categories" } },
    scale,
  };
}

function mapOf(figure: MapFigure, window: Window, width: number, height: number): MapData {
  const { cells, title: name } = figure;
  const { crs } = cells.grid;
  const extent = extentOf(gridOfWindow(cells.grid, window));
  const ground = groundAt(crs, middleOf(extent));
  const stretch = trueStretch(extent, ground);
  const size = fitted(shapeOf({ extent, stretch }), width, height);
  const perPoint = Math.min(DOTS_PER_POINT, MAX_DOTS_ACROSS / Math.max(...size));
  const [columns, rows] = size.map((side) => Math.max(1, Math.round(side * perPoint)));
  const frame = { crs, extent, ground, stretch, columns, rows };
  const content = { look: lookOf(figure), cells: { values: valuesIn(frame, cells, window) } };
  return { ...frame, layers: [{ kind: "raster", dots: 1, id: "", name, opacity: 1, ...content }] };
}

export function drawMapFigure(figure: MapFigure): string {
  const { cells, zoom, frame, fontSize } = figure;
  const [width, height] = figure.size.map((millimetres) => millimetres * POINTS_PER_MM);
  const room = { width: width - fontSize, height: height - fontSize };
  const panel = (window: Window, outlined?: Window) => ({
    map: mapOf(figure, window, width, height),
    options: {
      frame,
      ticks: frame,
      outlines: outlined && [cornersOf(gridOfWindow(cells.grid, outlined))],
    },
  });
  const panels = [panel(wholeOf(cells.grid), zoom), ...(zoom ? [panel(zoom)] : [])];
  const plate = paintPlate({ ...room, panels, fontSize, mostRows: MAX_LEGEND_ENTRIES });
  if (!plate) {
    throw new Refusal(
      "The legend and lettering leave no room for the map. Choose a larger size or smaller lettering.",
      "size",
    );
  }
  const svg = placed(plate.svg, (width - plate.width) / 2, (height - plate.height) / 2);
  return svgPage({ svg, width, height });
}
