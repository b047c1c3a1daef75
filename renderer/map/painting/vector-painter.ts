// Paints what the engine sends of a view, in slices between which the window goes on answering.
import ImageLayer from "ol/layer/Image.js";
import type { Extent } from "../../../app/contract/data.ts";
import type { VectorStyle } from "../../../app/contract/style.ts";
import { PART, partsOf, unpackShapes } from "../../../app/common/view-shapes.ts";
import type { Part, ViewShapes } from "../../../app/common/view-shapes.ts";
import { bulk } from "../../platform/api.ts";
import { Labeller, type Box } from "../../../app/graphics/map/labels.ts";
import { fieldsOf, Marker } from "../../../app/graphics/map/marker.ts";
import { paintMark } from "../../../app/graphics/map/marks.ts";
import { paintStationTicks, TICK_GAP } from "../../../app/graphics/map/station-ticks.ts";
import type { Painter, PaintOptions } from "./painter.ts";
import { ViewImages } from "./view-images.ts";

const SLICE_MS = 10;
const SELECTED = { halo: "#1f272c", colour: "#ffe14d" };

async function forEachPart(shapes: ViewShapes, signal: AbortSignal, use: (part: Part) => unknown) {
  let [count, pause] = [0, performance.now() + SLICE_MS];
  for (const part of partsOf(shapes)) {
    if (use(part) === false) return;
    if (++count % 100 !== 0 || performance.now() < pause) continue;
    await new Promise((resume) => setTimeout(resume));
    signal.throwIfAborted();
    pause = performance.now() + SLICE_MS;
  }
}

class VectorImages extends ViewImages<VectorStyle> {
  rows?: number[];
  /** The last answer, which serves again if only the style or the selection has changed. */
  private last?: { key: string; shapes: ViewShapes };

  protected async paint(
    context: CanvasRenderingContext2D,
    view: Box,
    frame: { extent: Extent; resolution: number },
    signal: AbortSignal,
  ): Promise<void> {
    const [look, rows] = [this.look!, this.rows];
    const tickGap = look.style.stationTicks ? TICK_GAP : undefined;
    const request = { ...look.shown, ...frame, fields: fieldsOf(look.style), tickGap };
    const key = JSON.stringify([look.key, request]);
    if (this.last?.key !== key) {
      this.last = { key, shapes: unpackShapes(await bulk.map.shapes(request, signal)) };
    }
    const { shapes } = this.last;
    const marker = new Marker(look);
    await forEachPart(shapes, signal, (part) =>
      paintMark(context, marker.markOf(part, shapes), part.paths),
    );

    if (rows?.length) {
      const chosen = unpackShapes(await bulk.map.shapes({ ...request, rows }, signal));
      await forEachPart(chosen, signal, (part) => {
        const own = marker.markOf(part, chosen);
        const size = part.kind === PART.point ? own.size + 4 : Math.max(2.5, own.size);
        const mark = { ...own, hollow: part.kind !== PART.point, dashed: false, edged: false };
        paintMark(context, { ...mark, colour: SELECTED.halo, size: size + 2.5 }, part.paths);
        paintMark(context, { ...mark, colour: SELECTED.colour, size }, part.paths);
      });
    }

    const { labelField } = look.style;
    const labeller = new Labeller(context, view);
    if (labelField !== undefined) {
      await forEachPart(shapes, signal, (part) => {
        labeller.add(
          part,
          shapes.values[labelField][part.feature],
          marker.markOf(part, shapes).size,
        );
        return !labeller.isFull;
      });
    }
    paintStationTicks(context, labeller, marker, shapes);
  }
}

export function vectorPainter(options: PaintOptions): Painter<VectorStyle> {
  const source = new VectorImages(options);
  const layer = new ImageLayer<VectorImages>();
  return {
    layer,
    show(look) {
      source.look = look;
      layer.setSource(source);
      layer.setMaxResolution(look.style.maxResolution ?? Infinity);
      source.repaint();
    },
    select(rows) {
      if (source.rows === rows) return;
      source.rows = rows;
      source.repaint();
    },
    dispose() {
      source.dispose();
      layer.dispose();
    },
  };
}
