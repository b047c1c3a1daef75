// What draws one layer on one OpenLayers map, on the screen or for a figure.
import type Layer from "ol/layer/Layer.js";
import type { Style } from "../../../app/contract/style.ts";
import type { Look } from "../../../app/graphics/map/look.ts";

export interface PaintOptions {
  /** Device pixels to a pixel of the map. */
  pixelRatio: number;
  /** How many times y is drawn out against x. Only a surface's view has another than 1. */
  stretch: number;
  /** Told why the layer cannot be drawn. */
  fail(error: unknown): void;
}

export interface Painter<S extends Style = Style> {
  layer: Layer;
  /** The old picture stays until the new one is ready. */
  show(look: Look<S>): void;
  /** Makes these features stand out, and no others. */
  select?(rows: number[] | undefined): void;
  dispose(): void;
}

export function newCanvas(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return canvas.getContext("2d")!;
}
