// Composes the map on a page. Lengths are in pixels of 1/96 inch, whatever the resolution.
import type { Extent, Point } from "../../../app/contract/data.ts";
import type { Ground } from "../../../app/contract/services/map.ts";
import { crsText } from "../../layers/facts.ts";
import { AXES_MARGINS, paintAxes } from "../painting/axes.ts";
import { creditFor } from "../painting/basemap.ts";
import type { Box } from "../../../app/graphics/map/labels.ts";
import { newCanvas } from "../painting/painter.ts";
import { extentAt, placeOf, type Place } from "../view.ts";
import { INK, layOutLegend, outline, paintNorthArrow, paintScaleBar, write } from "./furniture.ts";
import { snapshot, type Scene } from "./snapshot.ts";

export interface Figure {
  /** One for each map. */
  scenes: (Scene & { name?: string })[];
  /** The least that each map has to show, in the view's coordinates. */
  extent: Extent;
  ground: Ground;
  /** A surface's unit. It then has axes, in place of a scale bar and a north arrow. */
  axesUnit?: string;
  millimetres: Point;
  title: string;
  legend: boolean;
  scaleBar: boolean;
  northArrow: boolean;
  /** Shown enlarged in a corner. */
  zoomWindow?: Extent;
}

type Context = CanvasRenderingContext2D;

const PIXELS_PER_INCH = 96;
const MM_PER_INCH = 25.4;
const GAP = 14;
/** The zoom window's largest share of the map's width and height. */
const ZOOM_SHARE = 0.4;
const MIN_MAP_SIDE = 80;

export const dotsOf = (millimetres: number, dpi: number) =>
  Math.round((millimetres / MM_PER_INCH) * dpi);

const sizeOf = ([left, top, right, bottom]: Box): Point => [right - left, bottom - top];

/** Puts the legend beside the map on a wide page and under it on a tall one, and gives the rest. */
function paintLegend(context: Context, { scenes }: Figure, [left, top, right, bottom]: Box): Box {
  const layers = [...new Set(scenes.flatMap(({ stack }) => stack))];
  if (right - left > bottom - top && scenes.length === 1) {
    const legend = layOutLegend(layers, bottom - top);
    legend.paint(context, right - legend.width, top);
    return [left, top, right - (legend.width && legend.width + GAP), bottom];
  }
  let legend = layOutLegend(layers, 60);
  for (let height = 80; legend.width > right - left && height < bottom - top; height += 20) {
    legend = layOutLegend(layers, height);
  }
  legend.paint(context, left, bottom - legend.height);
  return [left, top, right, bottom - (legend.height && legend.height + GAP)];
}

async function paintScene(context: Context, scene: Scene, place: Place, box: Box): Promise<void> {
  const picture = await snapshot(scene, place, sizeOf(box), context.getTransform().a);
  context.fillStyle = "#ffffff";
  context.fillRect(box[0], box[1], ...sizeOf(box));
  context.drawImage(picture, box[0], box[1], ...sizeOf(box));
}

/** It goes in whichever free corner is farther from the place that it enlarges. */
async function paintZoomWindow(
  context: Context,
  figure: Figure,
  scene: Scene,
  place: Place,
  box: Box,
) {
  const [west, south, east, north] = figure.zoomWindow!;
  const [mapWest, , , mapNorth] = extentAt(place, sizeOf(box));
  const x = (easting: number) => box[0] + (easting - mapWest) / place.resolution;
  const y = (northing: number) => box[1] + (mapNorth - northing) / place.resolution;
  const marked: Box = [x(west), y(north), x(east), y(south)];
  const zoomed = placeOf(figure.zoomWindow!, sizeOf(box).map((side) => side * ZOOM_SHARE) as Point);
  const [width, height] = [east - west, north - south].map((side) =>
    Math.ceil(side / zoomed.resolution),
  );
  const [boxWidth, boxHeight] = sizeOf(box);
  const isTopLeft =
    (marked[0] + marked[2] - 2 * box[0]) / boxWidth +
      (marked[1] + marked[3] - 2 * box[1]) / boxHeight >
    2;
  const [left, top] = isTopLeft
    ? [box[0] + 8, box[1] + 8]
    : [box[2] - 8 - width, box[3] - 8 - height];
  const inset: Box = [left, top, left + width, top + height];

  context.save();
  context.beginPath();
  context.rect(box[0], box[1], boxWidth, boxHeight);
  context.clip();
  outline(context, marked, 1.5);
  context.beginPath();
  for (const [across, down] of [
    [0, 3],
    [2, 1],
  ]) {
    context.moveTo(marked[across], marked[down]);
    context.lineTo(inset[across], inset[down]);
  }
  context.lineWidth = 0.75;
  context.stroke();
  context.restore();
  await paintScene(context, scene, zoomed, inset);
  outline(context, inset, 1.5);
  if (figure.scaleBar && figure.axesUnit === undefined && width > 120) {
    paintScaleBar(context, inset, figure.ground, zoomed.resolution);
  }
}

async function paintMap(
  context: Context,
  figure: Figure,
  scene: Figure["scenes"][number],
  room: Box,
) {
  const { axesUnit, ground } = figure;
  const [top, right, bottom, left] = axesUnit === undefined ? [0, 0, 0, 0] : AXES_MARGINS;
  const heading = scene.name ? 20 : 0;
  const box = [room[0] + left, room[1] + top + heading, room[2] - right, room[3] - bottom].map(
    Math.round,
  ) as Box;
  if (Math.min(...sizeOf(box)) < MIN_MAP_SIDE) {
    throw new Error(
      "The page leaves no room for the map. Choose a larger one, or leave out the legend.",
    );
  }
  if (scene.name)
    write(context, scene.name, box[0], room[1] + 8, { font: "600 12px", width: sizeOf(box)[0] });
  const place = placeOf(figure.extent, sizeOf(box));
  await paintScene(context, scene, place, box);
  if (figure.zoomWindow) await paintZoomWindow(context, figure, scene, place, box);
  if (axesUnit !== undefined) {
    const [west, south, east, north] = extentAt(place, sizeOf(box));
    return paintAxes(
      context,
      box,
      [west, south / scene.stretch, east, north / scene.stretch],
      axesUnit,
      INK,
    );
  }
  outline(context, box);
  if (figure.scaleBar) paintScaleBar(context, box, ground, place.resolution);
  if (figure.northArrow) paintNorthArrow(context, box, ground.north);
}

export async function paintFigure(figure: Figure, dpi: number): Promise<HTMLCanvasElement> {
  const { scenes, title, millimetres } = figure;
  const context = newCanvas(dotsOf(millimetres[0], dpi), dotsOf(millimetres[1], dpi));
  context.fillStyle = "#ffffff";
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  context.scale(dpi / PIXELS_PER_INCH, dpi / PIXELS_PER_INCH);

  const [width, height] = millimetres.map((side) => dotsOf(side, PIXELS_PER_INCH));
  const margin = Math.round(Math.min(38, 0.05 * Math.min(width, height)));
  let room: Box = [margin, margin, width - margin, height - margin];
  if (title) {
    write(context, title, margin, margin + 10, { font: "600 19px", width: sizeOf(room)[0] });
    room[1] += 32;
  }
  if (figure.axesUnit === undefined) {
    const [{ crs, basemap }] = scenes;
    const credits = [crsText(crs, figure.ground.name), ...(basemap ? [creditFor(basemap)] : [])];
    write(context, credits.join(" · "), margin, room[3] - 5, {
      font: "9px",
      width: sizeOf(room)[0],
    });
    room[3] -= 16;
  }
  if (figure.legend) room = paintLegend(context, figure, room);

  const each = (sizeOf(room)[0] + GAP) / scenes.length;
  for (const [i, scene] of scenes.entries()) {
    const left = room[0] + i * each;
    await paintMap(context, figure, scene, [left, room[1], left + each - GAP, room[3]]);
  }
  return context.canvas;
}
