// OpenDroneMap's gcp_list.txt: surveyed targets, and the pixels at which photos show them.
import type { Crs, Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import type { Vector3 } from "../../../math/geometry/space.ts";
import { parseCrs, utmZoneCrs } from "../../../io/crs/crs.ts";
import { listNames, quoted } from "../../../io/table/index.ts";
import { Words } from "../../../io/text/words.ts";

export interface Target {
  name: string;
  surveyed: Vector3;
  /** Pixels count from the top left corner. */
  marks: { image: string; pixel: Point }[];
}

const CURE =
  'The first line must be a CRS, such as EPSG:32611 or WGS84 UTM 11N, and each later one "x y z u v image name".';

/** The first line of this file and of geo.txt. */
export function readCrsLine(words: Words): Crs {
  const text = words.hasWord() ? words.restOfLine() : "";
  const [, zone, half] = /^WGS\s*84\s*UTM\s*(\d+)\s*([NS])$/i.exec(text) ?? [];
  if (Number(zone) >= 1 && Number(zone) <= 60) return utmZoneCrs(Number(zone), /s/i.test(half));
  try {
    return parseCrs(text);
  } catch (error) {
    throw error instanceof Refusal ? words.refusal(`${quoted(text)} is not a known CRS`) : error;
  }
}

/** A photo's name may hold spaces if it has an image's ending, or if tabs part the fields. */
export function splitAfterImage(text: string): string[] {
  if (text.includes("\t")) return text.split(/\s*\t\s*/);
  const image = /^.+?\.(?:jpe?g|png|tiff?|dng)(?= |$)/i.exec(text)?.[0] ?? text.split(" ")[0];
  return [image, ...(text.slice(image.length).match(/\S+/g) ?? [])];
}

/** OpenDroneMap's editors write NaN for a height that was not surveyed. */
function readHeight(words: Words): number {
  if (!["NaN", "nan", "NAN"].some((spelling) => words.startsWith(spelling))) return words.number();
  words.word();
  return NaN;
}

export function readMarks(path: string, feedback: Feedback): { crs: Crs; targets: Target[] } {
  using words = new Words(path, CURE, feedback);
  const crs = readCrsLine(words);
  const targets = new Map<string, Target>();
  while (words.hasWord()) {
    const surveyed: Vector3 = [words.number(), words.number(), readHeight(words)];
    const pixel: Point = [words.number(), words.number()];
    const [image, name = String(targets.size + 1)] = splitAfterImage(words.restOfLine());
    if (!image) throw words.refusal("the line is truncated, and names no photo");
    const target = targets.get(surveyed.join()) ?? { name, surveyed, marks: [] };
    target.marks.push({ image, pixel });
    targets.set(surveyed.join(), target);
  }
  if (targets.size === 0) throw words.refusal("the file has no marks");
  const all = [...targets.values()];
  const heightless = all.filter(({ surveyed }) => Number.isNaN(surveyed[2]));
  if (heightless.length > 0) {
    const names = listNames(heightless.map(({ name }) => name));
    feedback.warn(`${words.name}: these targets have no height, and were left out: ${names}.`);
  }
  return { crs, targets: all.filter((target) => !heightless.includes(target)) };
}
