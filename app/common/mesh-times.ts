// The one time that all meshes on a map show. As text, it is an ISO date or a number of seconds.
import type { MeshInfo } from "../contract/services/mesh.ts";
import { formatNumber } from "./numbers.ts";

const isSeconds = (time: string) => Number.isFinite(Number(time));

/** A date is in UTC unless it states otherwise. */
const parseDate = (date: string) => Date.parse(/T[\d:.]+$/.test(date) ? `${date}Z` : date);

/** Puts times of one form in order. */
export const timeValue = (time: string) => (isSeconds(time) ? Number(time) : parseDate(time));

/** The time of a run that is nearest to `time`. Without one, it is the last. */
export function secondsWithin(times: number[], mesh: MeshInfo, time: string | undefined): number {
  const [first, last] = [times[0] ?? 0, times.at(-1) ?? 0];
  if (time === undefined) return last;
  const seconds = isSeconds(time)
    ? Number(time)
    : (parseDate(time) - (mesh.referenceTime ?? NaN)) / 1000;
  if (Number.isNaN(seconds)) return last;
  // A date is only as fine as a millisecond.
  const step = isSeconds(time) ? undefined : times.find((each) => Math.abs(each - seconds) < 1e-3);
  return step ?? Math.min(last, Math.max(first, seconds));
}

/** Those of all datasets that change, in order. */
export function stepsOf({ datasets }: MeshInfo): number[] {
  const all = datasets.flatMap(({ times }) => (times.length > 1 ? times : []));
  return [...new Set(all)].sort((a, b) => a - b);
}

/** The steps of several meshes. They are dates if all have dates, and else times since each start. */
export function sharedSteps(meshes: MeshInfo[]): string[] {
  const changing = meshes.filter((mesh) => stepsOf(mesh).length > 0);
  const areDated = changing.every(({ referenceTime }) => referenceTime !== undefined);
  const all = changing.flatMap((mesh) =>
    stepsOf(mesh).map((seconds) =>
      areDated ? Math.round(mesh.referenceTime! + 1000 * seconds) : seconds,
    ),
  );
  const steps = [...new Set(all)].sort((a, b) => a - b);
  return steps.map((step) => (areDated ? new Date(step).toISOString() : String(step)));
}

export function dateText(milliseconds: number): string {
  const text = new Date(Math.round(milliseconds / 10) * 10).toISOString();
  return text.replace("T", " ").replace(/(\.000|0)Z$/, "");
}

/** Such as "12.5 s", "1 h 30 min" or "2 d 6 h". */
export function elapsedText(seconds: number): string {
  if (seconds < 0) return `−${elapsedText(-seconds)}`;
  if (seconds < 120) return `${formatNumber(seconds)} s`;
  const tenths = Math.round(10 * seconds);
  const parts = [
    [Math.floor(tenths / 864_000), "d"],
    [Math.floor(tenths / 36_000) % 24, "h"],
    [Math.floor(tenths / 600) % 60, "min"],
    [(tenths % 600) / 10, "s"],
  ];
  return parts.flatMap((part) => (part[0] ? part : [])).join(" ");
}

export const timeText = (time: string) =>
  isSeconds(time) ? elapsedText(Number(time)) : dateText(parseDate(time));

export const meshTimeText = ({ referenceTime }: MeshInfo, seconds: number) =>
  referenceTime === undefined ? elapsedText(seconds) : dateText(referenceTime + 1000 * seconds);
