// The words by which a layer's name is matched with an input's id and label.
import type { Role } from "../../app/contract/param-spec.ts";

/** Words that join others, or say no more than the kind of the data. */
const EMPTY_WORDS = new Set(
  `a an and as by for from in of on or the to with made up data file folder input output layer map
  raster vector table cloud surface point line polygon shape`.split(/\s+/),
);

/** The first word of a row stands for the others. */
const SYNONYMS = [
  "terrain dem dtm dgm bare bathymetry",
  "canopy chm",
  "before earlier pre",
  "after later post resurvey align aligned move",
  "centreline centerline",
  "survey surveyed observed observation measured sounding",
  "model modelled simulated simulation predicted",
  "outline boundary watershed",
  "river stream",
].map((row) => row.split(" "));

/** In lower case and the singular, with `landUse` as two words. */
export function wordsOf(...texts: string[]): string[] {
  const words = texts
    .join(" ")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .match(/\p{L}{2,}/gu);
  return (words ?? [])
    .map((word) => word.replace(/(?<=\p{L}{2}[^s])s$/u, ""))
    .filter((word) => !EMPTY_WORDS.has(word))
    .map((word) => SYNONYMS.find((row) => row.includes(word))?.[0] ?? word);
}

export function roleInWords(words: string[]): Role | undefined {
  return (["canopy", "terrain"] as const).find((role) => words.includes(role));
}

/** Below 0 if `name` comes first, as bed-1 does before bed-2. 0 unless one small number is all that differs. */
export function orderInSeries(name: string, other: string): number {
  const [own, others] = [name, other].map((text) => text.split(/(\d+)/));
  const differing = [...own.keys()].filter((i) => own[i] !== others[i]);
  if (own.length !== others.length || differing.length !== 1) return 0;
  // A longer one may be a date that begins with its day.
  const pair = [own, others].map((parts) => parts[differing[0]]);
  return pair.every((part) => /^\d{1,2}$/.test(part)) ? Number(pair[0]) - Number(pair[1]) : 0;
}

export function yearIn(name: string): number | undefined {
  return Number(/(?<!\d)(19|20)\d\d(?!\d)/.exec(name)?.[0]) || undefined;
}
