import type { Point } from "../../../app/contract/data.ts";

/** What every exported figure has, of the map or of the 3D view. */
export interface Page {
  millimetres: Point;
  title: string;
  legend: boolean;
}
