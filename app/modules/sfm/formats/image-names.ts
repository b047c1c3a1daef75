// The names of photos, which each program and each user writes in another way.
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { quoted } from "../../../io/table/index.ts";

/** Without letter case and an image's ending, but with its folders. */
export function pathKey(name: string): string {
  return name
    .toLowerCase()
    .replaceAll("\\", "/")
    .replace(/^(\.\/)+|\.(jpe?g|png|tiff?|dng)$/g, "");
}

/** Ignores case, and compares runs of digits as numbers: P2 comes before P10. */
export function compareNames(a: string, b: string): number {
  const [first, second] = [a, b].map((name) =>
    name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(32, "0")),
  );
  return first < second ? -1 : Number(first > second);
}

export interface NameList {
  /** For messages. */
  file: string;
  /** An absent or empty one matches nothing. */
  names: readonly (string | undefined)[];
}

/**
 * For each name of `sought`, its place in `among`, or -1. Folders count only for photos that they
 * alone tell apart.
 */
export function matchNames(sought: NameList, among: NameList): number[] {
  const repeated = new Set<string>();
  for (const { file, names } of [sought, among]) {
    const [paths, bases] = [new Set<string>(), new Set<string>()];
    for (const name of names) {
      if (!name) continue;
      const key = pathKey(name);
      if (paths.has(key)) {
        throw new Refusal(
          `${file} has the photo ${quoted(name)} twice. Remove or rename one of the two.`,
        );
      }
      if (bases.has(baseName(key))) repeated.add(baseName(key));
      paths.add(key);
      bases.add(baseName(key));
    }
  }
  const keyOf = (name: string) => {
    const key = pathKey(name);
    return repeated.has(baseName(key)) ? key : baseName(key);
  };
  const places = new Map(among.names.flatMap((name, i) => (name ? [[keyOf(name), i]] : [])));
  return sought.names.map((name) => (name ? (places.get(keyOf(name)) ?? -1) : -1));
}
