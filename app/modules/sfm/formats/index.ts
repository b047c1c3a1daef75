// The files of structure-from-motion programs: Bundler and COLMAP models, and marked targets.
import fs from "node:fs";
import path from "node:path";
import { baseName } from "../../../common/paths.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { requirePath } from "../../../io/system/files.ts";
import { countBundlerCameras, readBundler, readImageList } from "./bundler.ts";
import { colmapFiles, isColmapFile, readColmap, readColmapNames } from "./colmap.ts";
import type { Model } from "./model.ts";

export { KNOWN_LENSES } from "./colmap.ts";
export * from "./image-names.ts";
export * from "./marks.ts";
export type { Camera, Model } from "./model.ts";
export * from "./web-ply.ts";

function colmapFolderOf(model: string): string | undefined {
  if (requirePath(model).isDirectory()) return model;
  return isColmapFile(model) ? path.dirname(model) : undefined;
}

/** `model` is a Bundler file, or a COLMAP folder or one of its files. */
export function readModel(model: string, imageList?: string, feedback: Feedback = silent): Model {
  const folder = colmapFolderOf(model);
  if (!folder) return readBundler(model, imageList, feedback);
  if (imageList)
    feedback.warn(`${baseName(imageList)} was not used: a COLMAP model names its own photos.`);
  return readColmap(folder, feedback);
}

/** The names of a model's photos, without reading its points. */
export function readPhotoNames(model: string, imageList?: string): string[] {
  const folder = colmapFolderOf(model);
  return folder ? readColmapNames(folder) : imageList ? readImageList(imageList) : [];
}

/** The list of photos that lies by a Bundler file, if it has a line for each camera. */
export function findImageList(model: string): string | undefined {
  if (colmapFolderOf(model)) return undefined;
  const beside = ["list.txt", "../list.txt"].map((name) => path.join(path.dirname(model), name));
  return [`${model}.list.txt`, ...beside].find(
    (file) => fs.existsSync(file) && readImageList(file).length === countBundlerCameras(model),
  );
}

/** The one file of a model that holds its points. */
export function sparseCloudFile(model: string): string {
  const folder = colmapFolderOf(model);
  return folder ? colmapFiles(folder)[2] : model;
}
