// Bundler's bundle.out (version 0.3) and its list of photos.
import { baseName } from "../../../common/paths.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { NO_DISTORTION } from "../methods/camera.ts";
import { scaled, type Vector3 } from "../../../math/geometry/space.ts";
import { readText } from "../../../io/table/index.ts";
import { BundlerFile } from "../../../io/cloud/sparse-points.ts";
import { ViewTally, type Camera, type Model } from "./model.ts";

function toCamera([[focalPixels, k1, k2], right, up, back, [tx, ty, tz]]: Vector3[]): Camera {
  if (focalPixels === 0) return { focalPixels, observations: 0 };
  return {
    // Bundler's camera looks against its z, with y upward: half a turn about x from ours.
    pose: { rotation: [right, scaled(up, -1), scaled(back, -1)], translation: [tx, -ty, -tz] },
    lens: { ...NO_DISTORTION, fx: focalPixels, fy: focalPixels, cx: 0, cy: 0, k1, k2 },
    focalPixels,
    observations: 0,
  };
}

function readPoints(file: BundlerFile, cameras: Camera[]) {
  const [camera, u, v] = Array.from({ length: 3 }, () => new Float64Array(file.pointCount));
  const tally = new ViewTally();
  camera.fill(-1);
  const points = file.readPoints((i, point, number, across, upward) => {
    tally.add(cameras[number], point, across, -upward);
    if (camera[i] < 0) [camera[i], u[i], v[i]] = [number, across, upward];
  });
  return { points, firstViews: { camera, u, v }, reprojectionRmse: tally.rmse };
}

/** A name may be followed by two numbers, the second of which is a focal length. */
export function readImageList(path: string, feedback: Feedback = silent): string[] {
  return readText(path, { feedback })
    .split("\n")
    .map((line) => line.trim().replace(/(\s+[+-]?[\d.]+(e[+-]?\d+)?){2}$/i, ""))
    .filter(Boolean);
}

export function countBundlerCameras(path: string): number {
  using file = new BundlerFile(path, silent);
  return file.count("cameras");
}

export function readBundler(
  path: string,
  imageList: string | undefined,
  feedback: Feedback,
): Model {
  using file = new BundlerFile(path, feedback);
  const cameras = file.readCameras().map(toCamera);
  const points = readPoints(file, cameras);
  if (imageList) {
    const names = readImageList(imageList, feedback);
    if (names.length !== cameras.length) {
      throw new Refusal(
        `${baseName(imageList)} lists ${counted(names.length, "photo")}, but ${file.name} has ` +
          `${counted(cameras.length, "camera")}. Choose the list that this model was made from.`,
        "imageList",
      );
    }
    cameras.forEach((camera, i) => (camera.name = names[i]));
  }
  return { name: file.name, files: [path], kind: "bundler", cameras, ...points };
}
