// A layer that is painted as one picture for each view.
import ImageLayer from "ol/layer/Image.js";
import ImageSource from "ol/source/Image.js";
import type { Extent } from "../../../app/contract/data.ts";
import type { Style } from "../../../app/contract/style.ts";
import type { Look } from "../../../app/graphics/map/look.ts";
import type { Box } from "../../../app/graphics/map/labels.ts";
import { newCanvas, type Painter, type PaintOptions } from "./painter.ts";

/** Pixels painted around the view, so that a short pan shows no bare strip. */
const MARGIN = 120;

export abstract class ViewImages<S extends Style> extends ImageSource {
  look?: Look<S>;
  private painting = new AbortController();

  constructor(protected readonly options: PaintOptions) {
    super({ loader: (extent, resolution) => this.load(extent as Extent, resolution) });
  }

  /** @param view the part of the canvas that is in sight, in pixels of the page */
  protected abstract paint(
    context: CanvasRenderingContext2D,
    view: Box,
    frame: { extent: Extent; resolution: number },
    signal: AbortSignal,
  ): Promise<void>;

  /** The grid to ask for: a cell for each dot, or coarser so as to have no more than `most`. */
  protected gridFor({ canvas: { width, height } }: CanvasRenderingContext2D, most: number) {
    const coarsening = Math.max(1, Math.sqrt((width * height) / most));
    const [columns, rows] = [width, height].map((dots) => Math.round(dots / coarsening));
    return { columns, rows, coarsening };
  }

  /** Stretches the cells over the whole canvas, with sharp edges. */
  protected paintCells(context: CanvasRenderingContext2D, image: ImageData): void {
    const { width, height } = context.canvas;
    const { pixelRatio } = this.options;
    const cells = newCanvas(image.width, image.height);
    cells.putImageData(image, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(cells.canvas, 0, 0, width / pixelRatio, height / pixelRatio);
  }

  repaint(): void {
    this.image = null as never;
    this.changed();
  }

  private async load([west, south, east, north]: Extent, resolution: number) {
    this.painting.abort();
    const { signal } = (this.painting = new AbortController());
    const { pixelRatio, fail } = this.options;
    const [width, height] = [east - west, north - south].map((length) =>
      Math.ceil((length / resolution + 2 * MARGIN) * pixelRatio),
    );
    const [left, top] = [west - MARGIN * resolution, north + MARGIN * resolution];
    const perDot = resolution / pixelRatio;
    const extent: Extent = [left, top - height * perDot, left + width * perDot, top];
    const context = newCanvas(width, height);
    context.scale(pixelRatio, pixelRatio);
    context.lineJoin = context.lineCap = "round";
    const view: Box = [MARGIN, MARGIN, width / pixelRatio - MARGIN, height / pixelRatio - MARGIN];
    try {
      await this.paint(context, view, { extent, resolution }, signal);
    } catch (error) {
      if (!signal.aborted) fail(error);
    }
    return { image: context.canvas, extent, resolution, pixelRatio };
  }

  override dispose(): void {
    this.painting.abort();
    super.dispose();
  }
}

export function viewImagePainter<S extends Style>(source: ViewImages<S>): Painter<S> {
  const layer = new ImageLayer<ViewImages<S>>();
  return {
    layer,
    show(look) {
      source.look = look;
      layer.setSource(source);
      source.repaint();
    },
    dispose() {
      source.dispose();
      layer.dispose();
    },
  };
}
