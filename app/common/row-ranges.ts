// Lists of rows as people write them: "1-20, 35", counted from 1.
import { Refusal } from "./errors.ts";

/** @param rows positions from 0, in any order */
export function writeRowRanges(rows: readonly number[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const row of Uint32Array.from(rows).sort()) {
    const range = ranges.at(-1);
    if (range && row <= range[1]) range[1] = row + 1;
    else ranges.push([row + 1, row + 1]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(", ");
}

/** 1 for each of `count` rows that is listed. */
export function readRowRanges(text: string, count: number, parameter: string): Uint8Array {
  const isListed = new Uint8Array(count);
  for (const part of text.split(/[,;]/).filter((each) => each.trim())) {
    const [, from, to = from] = /^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/.exec(part) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (!(first >= 1 && first <= last && last <= count)) {
      throw new Refusal(
        `"${part.trim()}" is not a row or a range of rows from 1 to ${count}. List them as in: 1-20, 35.`,
        parameter,
      );
    }
    isListed.fill(1, first - 1, last);
  }
  return isListed;
}
