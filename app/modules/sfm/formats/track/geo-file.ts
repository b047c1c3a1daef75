// OpenDroneMap's geo.txt: a CRS, and then each photo's name, x, y and height.
import { plainNumber } from "../../../../common/numbers.ts";
import type { Crs } from "../../../../contract/data.ts";
import type { Feedback } from "../../../../common/feedback.ts";
import { isGeographic } from "../../../../io/crs/crs.ts";
import { Words } from "../../../../io/text/words.ts";
import { convertHeights } from "../../../../sdk/inputs/heights.ts";
import { withoutGapCodes } from "../../../../sdk/inputs/measurements.ts";
import { readCrsLine, splitAfterImage } from "../marks.ts";
import { isOnEarth, type TrackFile } from "./records.ts";

const CURE =
  'The first line must be a CRS, such as EPSG:4326, and each later one "image x y z", with longitude before latitude.';

/** A table may have a CRS for its title too, but then a header follows. */
export function isGeoFile(head: string): boolean {
  const [first = "", second = ""] = head.match(/^[ \t]*[^\s#].*/gm) ?? [];
  return /^\s*(EPSG:|\+proj=|WGS\s*84\s*UTM)/i.test(first) && /\s-?\d[\d.,]*\s+-?\d/.test(second);
}

export function readGeoFile(
  path: string,
  ownCrs: Crs | undefined,
  launchAltitude: number,
  feedback: Feedback,
): TrackFile {
  using words = new Words(path, CURE, feedback);
  const stated = readCrsLine(words);
  const crs = ownCrs ?? stated;
  const photos: { name: string; x: number; y: number; z: number }[] = [];
  while (words.hasWord()) {
    const [name, ...cells] = splitAfterImage(words.restOfLine());
    const [x, y, z] = [0, 1, 2].map((k) => plainNumber(cells[k]));
    const lacksHeight = /^(nan)?$/i.test(cells[2] ?? "");
    if (/^[\d.+-]+(\s|$)/.test(name) || Number.isNaN(x + y + (lacksHeight ? 0 : z))) {
      throw words.refusal("this is not the name of a photo and its position");
    }
    photos.push({ name, x, y, z });
  }
  const { name } = words;
  const { factor } = convertHeights({ name, crs }, crs, { heights: "metres" }, feedback);
  const heights = withoutGapCodes(
    Float64Array.from(photos, ({ z }) => z),
    name,
    feedback,
  );
  const inDegrees = isGeographic(crs);
  const records = photos.map((photo, i) => ({
    ...photo,
    time: NaN,
    z: heights[i] * factor + launchAltitude,
    usable: !Number.isNaN(heights[i]) && (!inDegrees || isOnEarth(photo.x, photo.y)),
  }));
  return { crs, records };
}
