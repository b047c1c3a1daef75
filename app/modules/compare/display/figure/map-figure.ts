// A map for a report: the whole raster, perhaps a window of it enlarged, and a legend.
import type { Extent, Point } from "../../../../contract/data.ts";
import { roundStep, scaleOf, ticksOf } from "../../../../graphics/charts/axes.ts";
import { Refusal } from "../../../../common/errors.ts";
import { isGeographic } from "../../../../io/crs/crs.ts";
import { Ruler } from "../../../../io/crs/measure.ts";
import type { Cells } from "../../../../io/raster/index.ts";
import { cornersOf, extentOf, gridOfWindow, wholeOf } from "../../../../math/grid/grid.ts";
import type { Grid, Window } from "../../../../math/grid/grid.ts";
import type { FigureScale } from "./colours.ts";
import { legendOf } from "./legend.ts";
import { pictureOf } from "./picture.ts";
import { element, INK, label, line, OUTLINE, page, POINTS_PER_MM, widthOf } from "../../../../graphics/map/svg.ts";
import type { Box } from "../../../../graphics/map/svg.ts";

export interface MapFigure {
  cells: Cells;
  scale: FigureScale;
  zoom?: Window;
  frame: boolean;
  /** Names the values, beside the legend. */
  title: string;
  /** In points. */
  fontSize: number;
  /** Width and height in millimetres. */
  size: number[];
}

/** An extent of the map, and where it lies on the page. */
interface Panel {
  extent: Extent;
  box: Box;
}

/** Width over height on the ground. A degree of longitude is shorter than one of latitude. */
function shapeOf(grid: Grid): number {
  const [west, south, east, north] = extentOf(grid);
  const shrink = isGeographic(grid.crs) ? Math.cos(((south + north) * Math.PI) / 360) : 1;
  return (Math.abs(shrink) * (east - west)) / (north - south);
}

function onPage({ extent: [west, south, east, north], box }: Panel, [x, y]: Point): Point {
  return [
    box.x + (box.width * (x - west)) / (east - west),
    box.y + (box.height * (north - y)) / (north - south),
  ];
}

/** The picture is laid by its corners, so a rotated raster is drawn rotated. */
function drawCells(panel: Panel, { cells, scale }: MapFigure, window: Window): string {
  const corners = cornersOf(gridOfWindow(cells.grid, window));
  const [[x, y], right, , below] = corners.map((corner) => onPage(panel, corner));
  const { columns, rows } = window;
  const across = [(right[0] - x) / columns, (right[1] - y) / columns];
  const down = [(below[0] - x) / rows, (below[1] - y) / rows];
  return element("image", {
    width: columns,
    height: rows,
    transform: `matrix(${[...across, ...down, x, y].map((each) => each.toPrecision(7)).join(" ")})`,
    preserveAspectRatio: "none",
    "image-rendering": "optimizeSpeed",
    style: "image-rendering:pixelated",
    "xlink:href": `data:image/png;base64,${pictureOf(cells, window, scale).toString("base64")}`,
  });
}

function drawFrame(panel: Panel, em: number): string {
  const { box, extent } = panel;
  const [west, south, east, north] = extent;
  const small = { "font-size": 0.85 * em, "text-anchor": "middle" };
  const ticksAlong = (low: number, high: number, length: number) => {
    const longest = Math.max(widthOf(String(Math.round(high)), em), 3 * em);
    const ticks = ticksOf(scaleOf({ label: "" }, [low, high], length / (longest + 0.5 * em), true));
    // A label that hung over a corner would run into those of the other side.
    const margin = ((high - low) * (longest / 2 - em)) / length;
    return ticks.filter((value) => value >= low + margin && value <= high - margin);
  };
  const foot = box.y + box.height;
  const eastings = ticksAlong(west, east, box.width).map((value) => {
    const [x] = onPage(panel, [value, south]);
    return line(x, foot, x, foot + 0.35 * em) + label(String(value), x, foot + 1.3 * em, small);
  });
  const northings = ticksAlong(south, north, box.height).map((value) => {
    const [, y] = onPage(panel, [west, value]);
    const transform = `translate(${box.x - 0.6 * em} ${y}) rotate(-90)`;
    return (
      line(box.x, y, box.x - 0.35 * em, y) + label(String(value), 0, 0, { ...small, transform })
    );
  });
  return [element("rect", { ...box, ...OUTLINE }), ...eastings, ...northings].join("");
}

function drawScaleBar({ extent, box }: Panel, ruler: Ruler, y: number, em: number): string {
  const [west, south, east, north] = extent;
  const middle = (south + north) / 2;
  // Measured over a short stretch, since a long one in degrees would leave its parallel.
  const across = 100 * ruler.distance([west, middle], [west + (east - west) / 100, middle]);
  const length = Number(roundStep(across / 6).toPrecision(1));
  const width = (box.width * length) / across;
  const inKilometres = ruler.lengthUnit === "m" && length >= 1000;
  const text = inKilometres ? `${length / 1000} km` : `${length} ${ruler.lengthUnit}`;
  return (
    element("rect", { x: box.x, y: y - 0.5 * em, width, height: 0.3 * em, fill: INK }) +
    label(text, box.x + width + 0.5 * em, y, { "font-size": 0.85 * em })
  );
}

function drawWindow(panel: Panel, grid: Grid): string {
  const points = cornersOf(grid).map((corner) => onPage(panel, corner).map((at) => at.toFixed(2)));
  const outline = { ...OUTLINE, points: points.join(" ") };
  return (
    element("polygon", { ...outline, stroke: "#ffffff", "stroke-width": 2 }) +
    element("polygon", { ...outline, "stroke-width": 1 })
  );
}

/** The largest boxes of these shapes that fit an area, side by side or one above the other. */
function arrange(shapes: number[], area: Box, [gapX, gapY]: number[]): Box[] {
  const gaps = shapes.length - 1;
  const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
  const [inRow, inColumn] = [total(shapes), total(shapes.map((shape) => 1 / shape))];
  const height = Math.min(area.height, (area.width - gaps * gapX) / inRow);
  const width = Math.min(area.width, (area.height - gaps * gapY) / inColumn);
  const beside = height * Math.abs(height) * inRow >= width * Math.abs(width) * inColumn;
  const used = beside
    ? [height * inRow + gaps * gapX, height]
    : [width, width * inColumn + gaps * gapY];
  let [x, y] = [area.x + (area.width - used[0]) / 2, area.y + (area.height - used[1]) / 2];
  return shapes.map((shape) => {
    const box = beside
      ? { x, y, width: height * shape, height }
      : { x, y, width, height: width / shape };
    if (beside) x += box.width + gapX;
    else y += box.height + gapY;
    return box;
  });
}

export function drawMapFigure(figure: MapFigure): string {
  const { cells, zoom, frame, fontSize: em } = figure;
  const [width, height] = figure.size.map((millimetres) => millimetres * POINTS_PER_MM);
  const legend = legendOf(figure.scale, figure.title, height - 2 * em, em);
  // Room for the coordinates at the left, and for them and the scale bar below.
  const [left, below] = frame ? [2.2 * em, 3.4 * em] : [em, 2 * em];
  const area = {
    x: left,
    y: em,
    width: width - left - legend.width - 2.5 * em,
    height: height - below - em,
  };
  const windows = zoom ? [wholeOf(cells.grid), zoom] : [wholeOf(cells.grid)];
  const grids = windows.map((window) => gridOfWindow(cells.grid, window));
  const boxes = arrange(grids.map(shapeOf), area, [left + em, below + em / 2]);
  if (!(Math.min(area.width, area.height) > 3 * em && boxes[0].height > 0)) {
    throw new Refusal(
      "The legend and lettering leave no room for the map. Choose a larger size or smaller lettering.",
      "size",
    );
  }

  const ruler = new Ruler(cells.grid.crs);
  const parts = boxes.flatMap((box, i) => {
    const panel = { box, extent: extentOf(grids[i]) };
    return [
      drawCells(panel, figure, windows[i]),
      frame ? drawFrame(panel, em) : "",
      drawScaleBar(panel, ruler, box.y + box.height + below - 0.6 * em, em),
      zoom && i === 0 ? drawWindow(panel, grids[1]) : "",
    ];
  });
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const top = Math.max(em, area.y + (area.height - legend.height) / 2);
  const placed = element("g", { transform: `translate(${right + 1.5 * em} ${top})` }, legend.svg);
  return page(figure.size, em, [...parts, placed]);
}
