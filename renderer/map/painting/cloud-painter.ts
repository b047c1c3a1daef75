// A cloud from above, and the outlines of a collection's files.
import ImageLayer from "ol/layer/Image.js";
import type { Extent } from "../../../app/contract/data.ts";
import { stem } from "../../../app/common/paths.ts";
import { pointColours } from "../../../app/graphics/cloud-colours.ts";
import { unpack } from "../../../app/common/packed.ts";
import { newId } from "../../../app/common/project-edits.ts";
import type { CloudPicture } from "../../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../../app/contract/style.ts";
import { PART } from "../../../app/common/view-shapes.ts";
import { bulk } from "../../platform/api.ts";
import { Labeller, type Box } from "../../../app/graphics/map/labels.ts";
import { paintMark, type Mark } from "../../../app/graphics/map/marks.ts";
import { newCanvas, type Painter, type PaintOptions } from "./painter.ts";
import { ViewImages } from "./view-images.ts";

/** A figure with more dots than this gets its points on a coarser grid. */
const MAX_CELLS = 4e6;
/** In pixels: the size at which points stop growing as the map is zoomed in. */
const LARGEST_POINT = 5;
/** A smaller footprint has no room for its name. */
const MIN_NAMED_PIXELS = 90;

export const FOOTPRINT: Mark = { kind: PART.polygon, colour: "#d55e00", size: 1.25, hollow: true };

class CloudImages extends ViewImages<CloudStyle> {
  private readonly asker = newId();
  /** The last answer, which serves again if only the colours have changed. */
  private last?: { key: string; picture: CloudPicture };

  protected async paint(
    context: CanvasRenderingContext2D,
    view: Box,
    { extent, resolution }: { extent: Extent; resolution: number },
    signal: AbortSignal,
  ): Promise<void> {
    const look = this.look!;
    const { width, height } = context.canvas;
    const { pixelRatio } = this.options;
    const coarsening = Math.max(1, Math.sqrt((width * height) / MAX_CELLS));
    const [columns, rows] = [width, height].map((dots) => Math.round(dots / coarsening));
    const perPixel = pixelRatio / coarsening;
    const request = {
      ...{ ...look.shown, asker: this.asker, attribute: look.style.attribute! },
      ...{ extent, columns, rows, largest: LARGEST_POINT * perPixel },
      size: look.style.size && look.style.size * perPixel,
    };
    const key = JSON.stringify([look.key, request]);
    if (this.last?.key !== key) {
      this.last = { key, picture: unpack(await bulk.scene.picture(request, signal)) };
    }
    const { values, footprints, crowded } = this.last.picture;
    const points = newCanvas(columns, rows);
    points.putImageData(new ImageData(pointColours(look, values, "#00000000"), columns), 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(points.canvas, 0, 0, width / pixelRatio, height / pixelRatio);

    const outlines = footprints.map(({ name, ring }) => {
      const pixels = [...ring, ring[0]].flatMap(([x, y]) => [x - extent[0], extent[3] - y]);
      return { name, paths: [Float32Array.from(pixels, (length) => length / resolution)] };
    });
    for (const { paths } of outlines) {
      if (crowded) paintMark(context, { ...FOOTPRINT, colour: "#d55e0026", hollow: false }, paths);
      paintMark(context, FOOTPRINT, paths);
    }
    const labeller = new Labeller(context, view);
    for (const { name, paths } of outlines) {
      if (Math.abs(paths[0][2] - paths[0][0]) < MIN_NAMED_PIXELS) continue;
      labeller.add({ kind: PART.polygon, feature: 0, paths }, stem(name), FOOTPRINT.size);
    }
  }
}

export function cloudPainter(options: PaintOptions): Painter<CloudStyle> {
  const source = new CloudImages(options);
  const layer = new ImageLayer<CloudImages>();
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
