// A mesh as one picture for each view and time, with its edges and arrows.
import { unpack } from "../../../app/common/packed.ts";
import type { Extent } from "../../../app/contract/data.ts";
import type { MeshPicture } from "../../../app/contract/services/mesh.ts";
import type { MeshStyle } from "../../../app/contract/style.ts";
import type { Box } from "../../../app/graphics/map/labels.ts";
import { paintMeshMarks } from "../../../app/graphics/map/mesh-marks.ts";
import { meshShown } from "../../../app/graphics/map/mesh-styling.ts";
import { colourValues } from "../../../app/graphics/map/raster-colours.ts";
import { bulk } from "../../platform/api.ts";
import { type Painter, type PaintOptions } from "./painter.ts";
import { ViewImages, viewImagePainter } from "./view-images.ts";

/** A view with more dots than this is sampled on a coarser grid, so that playing stays quick. */
const MAX_CELLS = 1.5e6;

class MeshImages extends ViewImages<MeshStyle> {
  /** The last answer, which serves again if only the colours have changed. */
  private last?: { key: string; picture: MeshPicture };

  protected async paint(
    context: CanvasRenderingContext2D,
    _view: Box,
    { extent }: { extent: Extent },
    signal: AbortSignal,
  ): Promise<void> {
    const look = this.look!;
    const { columns, rows } = this.gridFor(context, MAX_CELLS);
    const dots = (this.options.pixelRatio * columns) / context.canvas.width;
    const { question, time, arrows, edges } = meshShown(look);
    const request = { ...question, time, arrows, edges, extent, columns, rows, dots };
    const key = JSON.stringify([look.key, request]);
    if (this.last?.key !== key) {
      this.last = { key, picture: unpack(await bulk.map.meshPicture(request, signal)) };
    }
    const image = new ImageData(columns, rows);
    colourValues(look.scale, this.last.picture.values, image.data);
    this.paintCells(context, image);
    paintMeshMarks(context, look, this.last.picture, 1 / dots);
  }
}

export const meshPainter = (options: PaintOptions): Painter<MeshStyle> =>
  viewImagePainter(new MeshImages(options));
