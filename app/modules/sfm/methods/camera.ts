// A pinhole camera with the lens distortion of Brown (1966). It looks along its own z, with x to
// the right of the photo and y down it.
import type { Point } from "../../../contract/data.ts";
import {
  norm,
  plus,
  scaled,
  times,
  transposed,
  type Matrix3,
  type Vector3,
} from "../../../math/geometry/space.ts";

/** Focal lengths and principal point in pixels, then radial and tangential distortion. */
export type Lens = Record<"fx" | "fy" | "cx" | "cy" | "k1" | "k2" | "p1" | "p2", number>;

export const NO_DISTORTION = { k1: 0, k2: 0, p1: 0, p2: 0 };

/** A point m of the model lies at `rotation` · m + `translation` before the camera. */
export interface Pose {
  rotation: Matrix3;
  translation: Vector3;
}

export const centreOf = ({ rotation, translation }: Pose) =>
  scaled(times(transposed(rotation), translation), -1);

export const beforeCamera = ({ rotation, translation }: Pose, point: Vector3) =>
  plus(times(rotation, point), translation);

/** Of a quaternion of any length but 0, in Hamilton's convention. */
export function rotationOfQuaternion(quaternion: readonly number[]): Matrix3 {
  const length = Math.hypot(...quaternion);
  const [w, x, y, z] = quaternion.map((part) => part / length);
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
}

function distorted({ k1, k2, p1, p2 }: Lens, x: number, y: number): Point {
  const r = x * x + y * y;
  const radial = 1 + k1 * r + k2 * r * r;
  return [
    x * radial + 2 * p1 * x * y + p2 * (r + 2 * x * x),
    y * radial + 2 * p2 * x * y + p1 * (r + 2 * y * y),
  ];
}

export function pixelOf(pose: Pose, lens: Lens, point: Vector3): Point {
  const seen = beforeCamera(pose, point);
  const bent = distorted(lens, seen[0] / seen[2], seen[1] / seen[2]);
  return [lens.cx + lens.fx * bent[0], lens.cy + lens.fy * bent[1]];
}

/** By Newton's method, which also converges at the corners of a wide lens. */
function undistorted(lens: Lens, [targetX, targetY]: Point): Point {
  const nudge = 1e-7;
  let [x, y] = [targetX, targetY];
  for (let round = 0; round < 50; round++) {
    const at = distorted(lens, x, y);
    const [missX, missY] = [at[0] - targetX, at[1] - targetY];
    if (Math.hypot(missX, missY) < 1e-14) break;
    const [a, c] = distorted(lens, x + nudge, y).map((value, i) => (value - at[i]) / nudge);
    const [b, d] = distorted(lens, x, y + nudge).map((value, i) => (value - at[i]) / nudge);
    x -= (d * missX - b * missY) / (a * d - b * c);
    y -= (a * missY - c * missX) / (a * d - b * c);
  }
  return [x, y];
}

/** The unit direction, in the model, from the camera's centre through a pixel. */
export function directionOf(pose: Pose, lens: Lens, [u, v]: Point): Vector3 {
  const [x, y] = undistorted(lens, [(u - lens.cx) / lens.fx, (v - lens.cy) / lens.fy]);
  const direction = times(transposed(pose.rotation), [x, y, 1]);
  return scaled(direction, 1 / norm(direction));
}
