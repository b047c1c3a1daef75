// Naming and choosing the bands of a raster.
import type { Source } from "../contract/data.ts";
import type { RasterStyle, Style } from "../contract/style.ts";
import { Refusal } from "./errors.ts";
import { listed } from "./numbers.ts";

export interface BandLabel {
  /** Counted from 1 in its file. */
  number: number;
  /** Empty where it has none. */
  name: string;
  /** ISO text. */
  time?: string;
}

/** A number from 1, or text: a name, the start of a time, or both with a space between. */
export type BandSelector = number | string;

/** The band that a source names. A number is one band already, and so needs no time. */
export function selectorOf({ band, time }: Source): BandSelector | undefined {
  return typeof band === "number" ? band : bandTitle({ name: band ?? "", time }) || undefined;
}

/** The style, if it is one that draws bands, whatever the kind of its layer. */
export const styleWithBands = (style: Style | undefined): RasterStyle | undefined =>
  style?.kind === "raster" ? style : undefined;

/** Its name and time, or empty. */
export const bandTitle = ({ name, time }: Omit<BandLabel, "number">) =>
  [name, time].filter(Boolean).join(" ");

/** For a message: `1 (n), 2 (p_95)`, or `1 to 12 (pr 1999-01-31 to 1999-12-31)`. */
export function listBands(bands: readonly BandLabel[]): string {
  const runs: BandLabel[][] = [];
  for (const band of bands) {
    const last = runs.at(-1)?.at(-1);
    if (last?.name === band.name && last.number + 1 === band.number) runs.at(-1)!.push(band);
    else runs.push([band]);
  }
  const texts = runs.map((run) => {
    const [first, last] = [run[0], run.at(-1)!];
    const numbers = first === last ? `${first.number}` : `${first.number} to ${last.number}`;
    const title = bandTitle(first) + (last.time === first.time ? "" : ` to ${last.time}`);
    return title ? `${numbers} (${title})` : numbers;
  });
  return listed(texts, 40);
}

/** `1999-1` is not the start of October. */
function startsTime(time: string | undefined, text: string): boolean {
  const start = text.toUpperCase().replace(" ", "T");
  const whole = time?.length === 10 ? `${time}T00:00:00` : time;
  return Boolean(whole?.startsWith(start)) && !/\d/.test(whole![start.length] ?? "");
}

/** A variable's name also stands for its levels, such as `salinity depth=5`. */
function hasName({ name }: BandLabel, text: string): boolean {
  const [own, wanted] = [name.toLowerCase(), text.toLowerCase()];
  return own === wanted || (own.startsWith(`${wanted} `) && own.includes("=", wanted.length));
}

function matching(bands: readonly BandLabel[], selector: BandSelector): BandLabel[] {
  if (typeof selector === "number" && selector - 1 in bands) return [bands[selector - 1]];
  // A larger number may be a year, which the command line cannot tell from a band's number.
  const text = String(selector).trim();
  const [, name, time] = /^(.+?)\s+(\d{4}(?:-.*)?)$/.exec(text) ?? [];
  const tests: ((band: BandLabel) => boolean)[] = [
    (band) => band.name === text,
    (band) => hasName(band, text),
    (band) => startsTime(band.time, text),
    (band) => name !== undefined && hasName(band, name) && startsTime(band.time, time),
  ];
  const test = text === "" ? undefined : tests.find((each) => bands.some(each));
  return test ? bands.filter(test) : [];
}

const quoted = (selector: BandSelector) => JSON.stringify(selector);

/**
 * The bands that a selector matches, at least one. A number counts within `bands`.
 *
 * @param owner the file's name, for messages
 */
export function selectBands(
  bands: readonly BandLabel[],
  selector: BandSelector,
  owner: string,
  parameter?: string,
): BandLabel[] {
  const found = matching(bands, selector);
  if (found.length > 0) return found;
  const existing = `${bands.length === 1 ? "only band" : "bands"} ${listBands(bands)}`;
  throw new Refusal(`${owner} has no band ${quoted(selector)}: it has ${existing}.`, parameter);
}

/** The same for a selector that must leave one band. */
export function selectBand(...[bands, selector, owner, parameter]: Parameters<typeof selectBands>) {
  const found = selectBands(bands, selector, owner, parameter);
  if (found.length === 1) return found[0];
  const example = found[0].time ? `, or by name and time, as in "${bandTitle(found[0])}"` : "";
  throw new Refusal(
    `${quoted(selector)} matches ${found.length} bands of ${owner}: ${listBands(found)}. Choose one band by its number${example}.`,
    parameter,
  );
}

/** Includes both ends. Each must exist, so that a period is never shorter than was asked for. */
export function selectBandRange(
  bands: readonly BandLabel[],
  [from, to]: readonly [BandSelector, BandSelector],
  owner: string,
  parameter?: string,
): BandLabel[] {
  const [starts, ends] = [from, to].map((end) => selectBands(bands, end, owner, parameter));
  const isTime = (end: BandSelector, [{ time }]: BandLabel[]) => startsTime(time, String(end));
  const timesOf = (some: BandLabel[]) => some.map(({ time }) => time!).sort();
  const [earliest, latest] = [timesOf(starts)[0], timesOf(ends).at(-1)!];
  const found =
    isTime(from, starts) && isTime(to, ends)
      ? bands.filter(({ time }) => time !== undefined && time >= earliest && time <= latest)
      : bands.slice(bands.indexOf(starts[0]), bands.indexOf(ends.at(-1)!) + 1);
  if (found.length > 0) return found;
  throw new Refusal(
    `In ${owner}, band ${quoted(from)} comes after band ${quoted(to)}. Put the earlier one first.`,
    parameter,
  );
}
