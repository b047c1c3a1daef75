// Bundler's bundle.out (version 0.3) and its list of photos.
import { baseName } from "../../../common/paths.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { NO_DISTORTION } from "../methods/camera.ts";
import { scaled, type Vector3 } from "../../../math/geometry/space.ts";
import { readText } from "../../../io/table/index.ts";
import { Words } from "../../../io/text/words.ts";
import { storedColour, ViewTally, type Camera, type Model } from "./model.ts";

const CURE = "Choose a whole Bundler file (.out), or the folder of a COLMAP text model.";
/** A digit and a space for each of its numbers. */
const LEAST_BYTES = { camera: 30, point: 14 };

class BundlerWords extends Words {
  next(): number {
    if (this.hasWord()) return this.number();
    throw this.refusal("the file is truncated, since it ends before its last camera or point");
  }

  vector(): Vector3 {
    return [this.next(), this.next(), this.next()];
  }

  count(what: string): number {
    const count = this.next();
    if (Number.isInteger(count) && count >= 0) return count;
    throw this.refusal(`${count} cannot be a count of ${what}`);
  }
}

function readCamera(words: BundlerWords): Camera {
  const [focalPixels, k1, k2] = words.vector();
  const [right, up, back, [tx, ty, tz]] = Array.from({ length: 4 }, () => words.vector());
  if (focalPixels === 0) return { focalPixels, observations: 0 };
  return {
    // Bundler's camera looks against its z, with y upward: half a turn about x from ours.
    pose: { rotation: [right, scaled(up, -1), scaled(back, -1)], translation: [tx, -ty, -tz] },
    lens: { ...NO_DISTORTION, fx: focalPixels, fy: focalPixels, cx: 0, cy: 0, k1, k2 },
    focalPixels,
    observations: 0,
  };
}

function readPoints(words: BundlerWords, count: number, cameras: Camera[]) {
  const [x, y, z, red, green, blue, camera, u, v] = Array.from(
    { length: 9 },
    () => new Float64Array(count),
  );
  const tally = new ViewTally();
  camera.fill(-1);
  for (let i = 0; i < count; i++) {
    const point = words.vector();
    [x[i], y[i], z[i]] = point;
    red[i] = storedColour(words.next());
    green[i] = storedColour(words.next());
    blue[i] = storedColour(words.next());
    const views = words.count("views");
    for (let view = 0; view < views; view++) {
      const number = words.next();
      if (!cameras[number]) {
        throw words.refusal(`a point is seen by camera ${number}, which the file does not have`);
      }
      const [, across, upward] = words.vector();
      tally.add(cameras[number], point, across, -upward);
      if (view === 0) [camera[i], u[i], v[i]] = [number, across, upward];
    }
  }
  return {
    points: { x, y, z, red, green, blue },
    firstViews: { camera, u, v },
    reprojectionRmse: tally.rmse,
  };
}

/** A name may be followed by two numbers, the second of which is a focal length. */
export function readImageList(path: string, feedback: Feedback = silent): string[] {
  return readText(path, { feedback })
    .split("\n")
    .map((line) => line.trim().replace(/(\s+[+-]?[\d.]+(e[+-]?\d+)?){2}$/i, ""))
    .filter(Boolean);
}

export function countBundlerCameras(path: string): number {
  using words = new BundlerWords(path, CURE);
  return words.count("cameras");
}

export function readBundler(
  path: string,
  imageList: string | undefined,
  feedback: Feedback,
): Model {
  using words = new BundlerWords(path, CURE, feedback);
  const [cameraCount, pointCount] = [words.count("cameras"), words.count("points")];
  const promised = `${counted(cameraCount, "camera")} and ${counted(pointCount, "point")}`;
  if (LEAST_BYTES.camera * cameraCount + LEAST_BYTES.point * pointCount > words.size) {
    throw words.refusal(`the file is truncated, since it is too short for its ${promised}`);
  }
  const cameras = Array.from({ length: cameraCount }, () => readCamera(words));
  const points = readPoints(words, pointCount, cameras);
  if (words.hasWord()) {
    feedback.warn(
      `${words.name} goes on after its ${promised}, at line ${words.line}. The rest was ignored.`,
    );
  }
  if (imageList) {
    const names = readImageList(imageList, feedback);
    if (names.length !== cameraCount) {
      throw new Refusal(
        `${baseName(imageList)} lists ${counted(names.length, "photo")}, but ${words.name} has ` +
          `${counted(cameraCount, "camera")}. Choose the list that this model was made from.`,
        "imageList",
      );
    }
    cameras.forEach((camera, i) => (camera.name = names[i]));
  }
  return { name: words.name, files: [path], kind: "bundler", cameras, ...points };
}
