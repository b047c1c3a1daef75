// Moving the camera, by mouse, touch and keyboard.
import { MathUtils, PerspectiveCamera, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { onScopeDispose, watchEffect } from "vue";
import { MAX_ELEVATION, placeCamera, poseOf, type Sight } from "./sight.ts";
import type { Pose } from "./store.ts";

const KEY_DEGREES = 5;
const KEY_PIXELS = 20;
const KEY_ZOOM = 1.25;
/** Times the radius of the scene. */
const DISTANCES = { least: 1e-5, most: 1e3 };

/** Within what the controls and the depth buffer can take. */
export function limited({ frame }: Sight, pose: Pose): Pose {
  const [least, most] = [DISTANCES.least * frame.radius, DISTANCES.most * frame.radius];
  return {
    target: pose.target,
    azimuth: MathUtils.euclideanModulo(pose.azimuth, 360),
    elevation: MathUtils.clamp(pose.elevation, -MAX_ELEVATION, MAX_ELEVATION),
    distance: MathUtils.clamp(pose.distance, least, most),
  };
}

/** The change of pose that a key asks for. The arrows turn, and with Shift they pan. */
export function stepFor({ key, shiftKey }: KeyboardEvent, sight: Sight): Partial<Pose> | undefined {
  const { pose, camera, focalLength } = sight;
  const zoom = { "+": 1 / KEY_ZOOM, "=": 1 / KEY_ZOOM, "-": KEY_ZOOM }[key];
  if (zoom) return { distance: pose.distance * zoom };
  const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[
    key
  ];
  if (!arrow) return undefined;
  const [right, up] = arrow;
  if (!shiftKey) {
    const azimuth = pose.azimuth - KEY_DEGREES * right;
    return { azimuth, elevation: pose.elevation + KEY_DEGREES * up };
  }
  const shift = new Vector3(right, up, 0).applyQuaternion(camera.quaternion);
  const length = (KEY_PIXELS * pose.distance) / focalLength;
  return { target: new Vector3(...pose.target).addScaledVector(shift, length).toArray() };
}

/** The pose is the truth: the controls start from it, and only say where the user has dragged it. */
export function useOrbit(
  element: HTMLElement,
  sight: () => Sight | undefined,
  move: (pose: Pose) => void,
): void {
  const camera = new PerspectiveCamera();
  camera.up.set(0, 0, 1);
  const controls = new OrbitControls(camera, element);
  Object.assign(controls, { zoomToCursor: true, zoomSpeed: 3, rotateSpeed: 0.5 });
  watchEffect(() => {
    const now = sight();
    controls.enabled = now !== undefined;
    if (!now) return;
    placeCamera(camera, now.pose, now.size);
    camera.updateProjectionMatrix();
    controls.target.set(...now.pose.target);
  });
  controls.addEventListener(
    "change",
    () => sight() && move(poseOf(camera.position, controls.target)),
  );
  onScopeDispose(() => controls.dispose());
}
