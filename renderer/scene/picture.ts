// The 3D view on a page, with a title and legend. Lengths are in pixels of 1/96 inch.
import type { Point } from "../../app/contract/data.ts";
import { dotsOf, PIXELS_PER_INCH } from "../../app/common/figures.ts";
import { INK, layOutLegend, write } from "./picture-legend.ts";
import type { Page } from "./page.ts";
import { newCanvas } from "../map/painting/painter.ts";
import type { Contents } from "./contents.ts";
import { paintFurniture } from "./furniture.ts";
import { fittedPose, Sight } from "./sight.ts";
import type { Stage } from "./stage.ts";
import { useScene } from "./store.ts";

const MARGIN = 12;
const PAPER = "#ffffff";
const MIN_SIDE = 80;

/** The view's own camera, so far back that the page shows all that the screen does. */
function sightFor({ frame, pose, size: [width, height] }: Sight, size: Point): Sight {
  if (!useScene().pose) return new Sight(frame, fittedPose(frame, size), size);
  const narrowing = Math.max(1, width / height / (size[0] / size[1]));
  return new Sight(frame, { ...pose, distance: pose.distance * narrowing }, size);
}

export function paintPicture(stage: Stage, contents: Contents, page: Page, dpi: number) {
  const { options } = useScene();
  const pixelRatio = dpi / PIXELS_PER_INCH;
  const context = newCanvas(...(page.millimetres.map((side) => dotsOf(side, dpi)) as Point));
  context.fillStyle = PAPER;
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  context.scale(pixelRatio, pixelRatio);

  const [width, height] = page.millimetres.map((side) => dotsOf(side, PIXELS_PER_INCH));
  const top = MARGIN + (page.title ? 30 : 0);
  write(context, page.title, MARGIN, MARGIN + 10, { font: "600 19px", width: width - 2 * MARGIN });
  write(context, contents.scaleNote.value, MARGIN, height - MARGIN, { font: "9px" });
  const room = height - top - 2 * MARGIN;
  const legend = layOutLegend(page.legend ? contents.legends.value : [], room);
  legend.paint(context, width - MARGIN - legend.width, top);
  const size: Point = [width - 2 * MARGIN - (legend.width && legend.width + MARGIN), room];
  if (Math.min(...size) < MIN_SIDE) {
    throw new Error("The page leaves no room for the view. Enlarge it, or leave out the legend.");
  }

  const sight = sightFor(contents.sight.value!, size);
  const fitting = Math.min(pixelRatio, stage.longestSide / Math.max(...size));
  stage.draw(
    contents.drawings.value,
    { sight, pixelRatio: fitting, shading: options.shading },
    PAPER,
  );
  context.translate(MARGIN, top);
  context.drawImage(stage.canvas, 0, 0, ...size);
  context.beginPath();
  context.rect(0, 0, ...size);
  context.clip();
  paintFurniture(context, sight, contents.drawings.value, { text: INK, background: PAPER });
  return context.canvas;
}
