// Layers as one picture of any size and resolution, painted by the same painters as the screen.
import OlMap from "ol/Map.js";
import type { Crs, Point } from "../../../app/contract/data.ts";
import type { ShownLayer } from "../../layers/shown-layer.ts";
import { basemapLayer } from "./basemap.ts";
import { newCanvas } from "./painter.ts";
import { newView, type Place } from "../view.ts";

export interface Scene {
  /** The top one first. */
  stack: ShownLayer[];
  crs: Crs | null;
  stretch: number;
  basemap?: string;
}

/** Lays the canvases of a map's layers over each other, as the page would show them. */
function flatten(map: OlMap, [width, height]: Point, pixelRatio: number): HTMLCanvasElement {
  const context = newCanvas(Math.round(width * pixelRatio), Math.round(height * pixelRatio));
  for (const canvas of map.getViewport()!.querySelectorAll<HTMLCanvasElement>(".ol-layer canvas")) {
    if (canvas.width === 0) continue;
    context.globalAlpha = Number(canvas.parentElement!.style.opacity || 1);
    context.setTransform(
      new DOMMatrix().scale(pixelRatio).multiply(new DOMMatrix(canvas.style.transform)),
    );
    context.drawImage(canvas, 0, 0);
  }
  return context.canvas;
}

/** @param size in pixels of the page, each of which is `pixelRatio` pixels of the picture */
export async function snapshot(
  { stack, crs, stretch, basemap }: Scene,
  place: Place,
  size: Point,
  pixelRatio: number,
): Promise<HTMLCanvasElement> {
  const target = document.body.appendChild(document.createElement("div"));
  target.style.cssText = `position: fixed; left: 200vw; width: ${size[0]}px; height: ${size[1]}px`;
  const view = newView(crs, place);
  const map = new OlMap({ target, view, pixelRatio, controls: [], interactions: [] });
  let failure: { error: unknown } | undefined;
  const fail = (error: unknown) => (failure ??= { error });
  if (basemap) map.addLayer(basemapLayer(basemap));
  const painters = stack.toReversed().flatMap(({ kind, look, layer }) => {
    if (!look) return [];
    const painter = kind.display!.painter({ pixelRatio, stretch, fail });
    painter.show(look);
    painter.layer.setOpacity(layer.opacity);
    map.addLayer(painter.layer);
    return [painter];
  });
  try {
    await new Promise((done) => map.once("rendercomplete", done));
    if (failure) throw failure.error;
    return flatten(map, size, pixelRatio);
  } finally {
    for (const painter of painters) painter.dispose();
    map.dispose();
    target.remove();
  }
}
