import fs from "node:fs";
import path from "node:path";
import { openCloud, readColumns } from "../../../app/io/cloud/index.ts";
import { openVector } from "../../../app/io/vector/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { fly, writeBundler, writeLog } from "../../../resources/samples/drone/flight.ts";
import { scratchFolder } from "../../support/files.ts";

export const PLAN = {
  lines: 4,
  lineMetres: 120,
  spacingMetres: 25,
  launchAltitude: 100,
  heightMetres: 60,
  photos: 48,
};

export const randomPoints = (count, random, side = 10) =>
  Array.from({ length: count }, () => [0, 0, 0].map(() => side * random.uniform()));

/** Level ground at 100 m under the flight, with the last point far above it. */
const groundPoints = (random) =>
  Array.from({ length: 200 }, (_, i) => ({
    position: [
      120 * random.uniform(),
      75 * random.uniform(),
      i < 199 ? 100 + random.uniform() : 140,
    ],
    colour: [10, 200, i],
  }));

/** `arrange` turns the cameras in the order of the flight into those of the file. */
export function surveyFiles({ arrange = (cameras) => cameras, errorMetres = 0, ...plan } = {}) {
  const [folder, random] = [scratchFolder(), new Random(1)];
  const flight = fly({ ...PLAN, ...plan });
  const cameras = arrange(flight.photos.map(({ position }) => position));
  const model = writeBundler(path.join(folder, "bundle.out"), cameras, groundPoints(random));
  const track = writeLog(path.join(folder, "flight.log"), flight, errorMetres, random);
  const imageList = path.join(folder, "list.txt");
  fs.writeFileSync(imageList, cameras.map((_, i) => `./images/P${i}.JPG 0 2800\n`).join(""));
  return {
    flight,
    cameras,
    imageList,
    params: { model, track, launchAltitude: PLAN.launchAltitude },
  };
}

export function colmapFolder(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

export const rowsIn = async (file) =>
  Array.from((await openVector(file)).features(), ({ attributes }) => attributes);

export async function pointsIn(file, names = ["x", "y", "z"]) {
  const columns = readColumns(await openCloud(file), names);
  return Array.from(columns[names[0]], (_, i) => names.map((name) => columns[name][i]));
}

export function warningsOf() {
  const warnings = [];
  return { warnings, progress() {}, warn: (text) => warnings.push(text) };
}
