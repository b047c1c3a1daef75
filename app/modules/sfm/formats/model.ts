// A photo reconstruction, whichever program made it.
import type { Point } from "../../../contract/data.ts";
import type { SparsePoints } from "../../../io/cloud/sparse-points.ts";
import { pixelOf, type Lens, type Pose } from "../methods/camera.ts";
import type { Vector3 } from "../../../math/geometry/space.ts";

export interface Camera {
  /** Of its photo, where that is known. */
  name?: string;
  /** Absent if it is not registered: the reconstruction found no place for it. */
  pose?: Pose;
  /** Absent for a kind of lens that Thalweg cannot model. */
  lens?: Lens;
  focalPixels: number;
  /** Width and height, where the model gives them. */
  imageSize?: Point;
  /** How many points it sees. */
  observations: number;
}

export interface Model {
  /** For messages. */
  name: string;
  /** All that were read. */
  files: string[];
  kind: "bundler" | "colmap";
  /** By number. */
  cameras: Camera[];
  points: SparsePoints;
  /** In pixels. NaN if there is no view, or one through an unknown lens. */
  reprojectionRmse: number;
  /** Of Bundler: each point's first view, from the photo's centre with v upward. Camera -1 is none. */
  firstViews?: Record<"camera" | "u" | "v", Float64Array>;
}

/** Counts each camera's views as they are read, so that they need not be kept. */
export class ViewTally {
  private count = 0;
  private squares = 0;

  add(camera: Camera, point: Vector3, u: number, v: number): void {
    camera.observations++;
    if (!camera.pose) return;
    const pixel = camera.lens ? pixelOf(camera.pose, camera.lens, point) : [NaN, NaN];
    this.squares += (pixel[0] - u) ** 2 + (pixel[1] - v) ** 2;
    this.count++;
  }

  get rmse(): number {
    return Math.sqrt(this.squares / this.count);
  }
}
