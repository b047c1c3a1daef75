import type { Point } from "../../app/contract/data.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";

/** The page of a picture of the 3D view. */
export interface Page {
  millimetres: Point;
  title: string;
  legend: boolean;
}

/** For a series of pages, `standIn` takes the place of the layer that is varied. */
export type PaintPage = (
  page: Page,
  dpi: number,
  standIn?: ShownLayer,
) => Promise<HTMLCanvasElement>;
