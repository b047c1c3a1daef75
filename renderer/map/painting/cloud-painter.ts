// A cloud from above, and the outlines of a collection's files.
import type { Extent, Point } from "../../../app/contract/data.ts";
import { pointColours } from "../../../app/graphics/cloud-colours.ts";
import { unpack } from "../../../app/common/packed.ts";
import { newId } from "../../../app/common/project-edits.ts";
import type { CloudPicture } from "../../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../../app/contract/style.ts";
import { bulk } from "../../platform/api.ts";
import { Labeller, type Box } from "../../../app/graphics/map/labels.ts";
import { LARGEST_POINT, paintFootprints } from "../../../app/graphics/map/cloud-marks.ts";
import { type Painter, type PaintOptions } from "./painter.ts";
import { ViewImages, viewImagePainter } from "./view-images.ts";

/** A figure with more dots than this gets its points on a coarser grid. */
const MAX_CELLS = 4e6;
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
    const { columns, rows, coarsening } = this.gridFor(context, MAX_CELLS);
    const perPixel = this.options.pixelRatio / coarsening;
    const request = {
      ...{ ...look.shown, asker: this.asker, attribute: look.style.attribute! },
      ...{ extent, columns, rows, largest: LARGEST_POINT * perPixel },
      size: look.style.size && look.style.size * perPixel,
    };
    const key = JSON.stringify([look.key, request]);
    if (this.last?.key !== key) {
      this.last = { key, picture: unpack(await bulk.scene.picture(request, signal)) };
    }
    const { values } = this.last.picture;
    this.paintCells(context, new ImageData(pointColours(look, values, "#00000000"), columns));

    const toPixel = ([x, y]: Point): Point => [
      (x - extent[0]) / resolution,
      (extent[3] - y) / resolution,
    ];
    paintFootprints(context, new Labeller(context, view), this.last.picture, toPixel);
  }
}

export const cloudPainter = (options: PaintOptions): Painter<CloudStyle> =>
  viewImagePainter(new CloudImages(options));
