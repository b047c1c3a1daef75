// One look at the scene: a camera at a pose, for a picture of some size.
import { MathUtils, Matrix4, PerspectiveCamera, Vector3, Vector4 } from "three";
import type { Point } from "../../app/contract/data.ts";
import type { Eye } from "../../app/contract/services/scene.ts";
import type { Frame } from "./frame.ts";
import type { Pose } from "./store.ts";

/** From top to bottom, in degrees. */
const FIELD_OF_VIEW = 30;
/** Straight up or down, the camera would have no azimuth. */
export const MAX_ELEVATION = 89.99;
/** The share of the picture's width and height that the body may take, which leaves room for axes. */
const FILL = [0.8, 0.84];

/** From the target to the camera. */
function backwardsOf({ azimuth, elevation }: Pose): Vector3 {
  const [turn, tilt] = [azimuth, elevation].map(MathUtils.degToRad);
  const flat = Math.cos(tilt);
  return new Vector3(-Math.sin(turn) * flat, -Math.cos(turn) * flat, Math.sin(tilt));
}

export function poseOf(position: Vector3, target: Vector3): Pose {
  const { x, y, z } = position.clone().sub(target);
  return {
    target: target.toArray(),
    azimuth: (MathUtils.radToDeg(Math.atan2(-x, -y)) + 360) % 360,
    elevation: MathUtils.radToDeg(Math.atan2(z, Math.hypot(x, y))),
    distance: Math.hypot(x, y, z),
  };
}

/** The same picture, with the target moved along the line of sight to this depth. */
export function focusedAt(pose: Pose, depth: number): Pose {
  const target = new Vector3(...pose.target).addScaledVector(
    backwardsOf(pose),
    pose.distance - depth,
  );
  return { ...pose, target: target.toArray(), distance: depth };
}

export function placeCamera(camera: PerspectiveCamera, pose: Pose, [width, height]: Point): void {
  const target = new Vector3(...pose.target);
  Object.assign(camera, { fov: FIELD_OF_VIEW, aspect: width / height });
  camera.up.set(0, 0, 1);
  camera.position.copy(target).addScaledVector(backwardsOf(pose), pose.distance);
  camera.lookAt(target);
  camera.updateMatrixWorld();
}

export class Sight {
  readonly camera = new PerspectiveCamera();
  /** From the scene to clip space. */
  readonly matrix: Matrix4;
  /** The pixels that a length of 1 takes at a depth of 1. */
  readonly focalLength: number;

  /** @param size in pixels of the page */
  constructor(
    readonly frame: Frame,
    readonly pose: Pose,
    readonly size: Point,
  ) {
    const { camera } = this;
    placeCamera(camera, pose, size);
    camera.near = pose.distance / 100;
    camera.far = 100 * (camera.position.length() + frame.radius);
    camera.updateProjectionMatrix();
    this.matrix = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse);
    this.focalLength = (camera.projectionMatrix.elements[5] * size[1]) / 2;
  }

  /** Undefined behind the camera. */
  pixelOf({ x, y, z }: Vector3): Point | undefined {
    const clip = new Vector4(x, y, z, 1).applyMatrix4(this.matrix);
    if (clip.w < this.camera.near) return undefined;
    return [((1 + clip.x / clip.w) * this.size[0]) / 2, ((1 - clip.y / clip.w) * this.size[1]) / 2];
  }

  /** For a layer whose heights are in a unit of this length. */
  eye(heightLength?: number): Eye {
    const origin = this.frame.toMap(new Vector3(...this.pose.target), heightLength);
    const matrix = this.matrix.clone().multiply(this.frame.matrix(origin, heightLength));
    return { origin, matrix: matrix.toArray(), near: this.pose.distance / 4 };
  }

  /** Whether so much of the body is out of sight that the rest is worth seeing in more detail. */
  get isClose(): boolean {
    return this.pose.distance < 0.7 * fittedPose(this.frame, this.size, this.pose).distance;
  }
}

/** The closest pose in this direction from which all of the body is seen. */
export function fittedPose(
  frame: Frame,
  size: Point,
  { azimuth = 25, elevation = 32 }: Partial<Pose> = {},
): Pose {
  const pose: Pose = { target: [0, 0, 0], azimuth, elevation, distance: 1 };
  const camera = new PerspectiveCamera();
  placeCamera(camera, pose, size);
  const slope = Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
  const [across, up] = [FILL[0] * slope * camera.aspect, FILL[1] * slope];
  const turn = camera.quaternion.clone().invert();
  const corners = frame.outline.map((corner) => corner.applyQuaternion(turn));
  // Each side of the view touches a corner. Where the two sides of a pair meet, the camera is.
  const fit = (axis: "x" | "y", spread: number) => {
    const [high, low] = [1, -1].map((side) =>
      Math.max(...corners.map((corner) => side * corner[axis] + spread * corner.z)),
    );
    return { shift: (high - low) / 2, distance: (high + low) / 2 / spread };
  };
  const [x, y] = [fit("x", across), fit("y", up)];
  const target = new Vector3(x.shift, y.shift, 0).applyQuaternion(camera.quaternion);
  const distance = Math.max(x.distance, y.distance) || 4 * frame.radius;
  return { ...pose, target: target.toArray(), distance };
}
