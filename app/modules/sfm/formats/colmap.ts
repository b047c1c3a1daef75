// COLMAP's text model: cameras.txt, images.txt and points3D.txt in one folder.
import fs from "node:fs";
import path from "node:path";
import { baseName } from "../../../common/paths.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { NO_DISTORTION, rotationOfQuaternion, type Lens } from "../methods/camera.ts";
import type { Vector3 } from "../../../math/geometry/space.ts";
import { COLMAP_CURE, readColmapPoints, readNewId } from "../../../io/cloud/sparse-points.ts";
import { Words } from "../../../io/text/words.ts";
import { compareNames } from "./image-names.ts";
import { ViewTally, type Camera, type Model } from "./model.ts";

const PARTS = ["cameras", "images", "points3D"] as const;
const NO_POINT = -1;

const LENS_PARAMETERS = new Map([
  ["SIMPLE_PINHOLE", ["fx", "cx", "cy"]],
  ["PINHOLE", ["fx", "fy", "cx", "cy"]],
  ["SIMPLE_RADIAL", ["fx", "cx", "cy", "k1"]],
  ["RADIAL", ["fx", "cx", "cy", "k1", "k2"]],
  ["OPENCV", ["fx", "fy", "cx", "cy", "k1", "k2", "p1", "p2"]],
]);
export const KNOWN_LENSES = [...LENS_PARAMETERS.keys()];

export const isColmapFile = (file: string) =>
  /^(cameras|images|points3D)\.(txt|bin)$/i.test(baseName(file));

/** The three files, in the folder itself or where COLMAP puts a project's first model. */
export function colmapFiles(folder: string): string[] {
  const holds = (inner: string, ending: string) =>
    PARTS.some((part) => fs.existsSync(path.join(inner, `${part}.${ending}`)));
  const places = ["", "sparse", "0", "sparse/0"].map((inner) => path.join(folder, inner));
  const found = places.find((inner) => holds(inner, "txt") || holds(inner, "bin")) ?? folder;
  const files = PARTS.map((part) => path.join(found, `${part}.txt`));
  const absent = files.filter((file) => !fs.existsSync(file)).map(baseName);
  if (absent.length === 0) return files;
  throw new Refusal(
    holds(found, "bin")
      ? `${baseName(folder)} holds a binary COLMAP model. Save it as text with "colmap model_converter --output_type TXT", or with "Export model as text" in COLMAP's File menu.`
      : `The folder ${baseName(folder)} has no ${absent.join(" or ")}. Choose the folder of a COLMAP text model, or a Bundler file (.out).`,
    "model",
  );
}

type Optics = Pick<Camera, "lens" | "focalPixels" | "imageSize">;

function readOptics(file: string, feedback: Feedback): Map<number, Optics> {
  using words = new Words(file, COLMAP_CURE, feedback);
  const optics = new Map<number, Optics>();
  while (words.hasWord()) {
    const [id, kind] = [readNewId(words, optics), words.word()];
    const [width, height, ...values] = [words.number(), words.number(), words.number()];
    while (words.hasWordInLine()) values.push(words.number());
    const names = LENS_PARAMETERS.get(kind);
    if (names && names.length !== values.length) {
      throw words.refusal(`a ${kind} camera has ${names.length} parameters, not ${values.length}`);
    }
    const given = names && Object.fromEntries(names.map((name, i) => [name, values[i]]));
    const lens = given && ({ ...NO_DISTORTION, fy: values[0], ...given } as Lens);
    optics.set(id, { lens, focalPixels: values[0], imageSize: [width, height] });
  }
  return optics;
}

/** Yields each image when `words` is at the start of its second line, which may be empty. */
function* imagesOf(words: Words) {
  for (; words.hasWord(); words.nextLine()) {
    const [, ...numbers] = Array.from({ length: 9 }, () => words.number());
    const name = words.restOfLine();
    if (!name) throw words.refusal("the line is truncated, and names no photo");
    const quaternion = numbers.slice(0, 4);
    if (!quaternion.some(Boolean)) throw words.refusal("the camera's rotation is all zeros");
    const translation = numbers.slice(4, 7) as Vector3;
    const pose = { rotation: rotationOfQuaternion(quaternion), translation };
    const { line } = words;
    words.nextLine();
    yield { name, pose, opticsId: numbers[7], line };
  }
}

export function readColmapNames(folder: string): string[] {
  using words = new Words(colmapFiles(folder)[1], COLMAP_CURE);
  return Array.from(imagesOf(words), ({ name }) => name);
}

export function readColmap(folder: string, feedback: Feedback): Model {
  const files = colmapFiles(folder);
  const optics = readOptics(files[0], step(feedback, 0, 0));
  const { places, points } = readColmapPoints(files[2], step(feedback, 0, 0.4));
  using words = new Words(files[1], COLMAP_CURE, step(feedback, 0.4, 1));
  const cameras: (Camera & { name: string })[] = [];
  const tally = new ViewTally();
  let lost = 0;
  for (const { name, pose, opticsId, line } of imagesOf(words)) {
    const own = optics.get(opticsId);
    if (!own) {
      throw new Refusal(
        `${words.name}, line ${line}: cameras.txt has no camera ${opticsId}. ${COLMAP_CURE}`,
      );
    }
    const camera = { name, pose, ...own, observations: 0 };
    while (words.hasWordInLine()) {
      const [u, v, id] = [words.number(), words.number(), words.number()];
      if (id === NO_POINT) continue;
      const place = places.get(id);
      if (place === undefined) lost++;
      else tally.add(camera, [points.x[place], points.y[place], points.z[place]], u, v);
    }
    cameras.push(camera);
  }
  if (lost > 0) {
    feedback.warn(
      `images.txt has ${counted(lost, "view")} of points that points3D.txt lacks. Unless points were removed on purpose, that file is truncated.`,
    );
  }
  cameras.sort((a, b) => compareNames(a.name, b.name));
  return {
    name: baseName(folder),
    files,
    kind: "colmap",
    cameras,
    points,
    reprojectionRmse: tally.rmse,
  };
}
