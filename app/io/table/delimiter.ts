import type { TableOptions } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { holdsNumber, isComment } from "./row.ts";
import { textRows } from "./text-rows.ts";

export type Delimiter = NonNullable<TableOptions["delimiter"]>;

/** In the order in which ties are settled. */
export const SEPARATORS: Record<Delimiter, string> = {
  tab: "\t",
  semicolon: ";",
  pipe: "|",
  comma: ",",
  spaces: " ",
};

const SNIFFED_LINES = 200;
const QUOTE = 0x22;
const COMMA_NUMBER = /^[+-]?\d+(,\d+)?(e[+-]?\d+)?$/i;

/** The character in a first line such as `sep=;`, which Excel honours. */
export function declaredSeparator(head: Buffer): string | undefined {
  return /^"?sep=([^\r\n"])"?[,;\t ]*[\r\n]/iu.exec(head.toString("utf8", 0, 256))?.[1];
}

/** The number of lines that have the commonest count of fields, among counts of 2 or more. */
function score(head: Buffer, separator: string, comments: boolean): number {
  const linesByWidth = new Map<number, number>();
  const widthsWithNumbers = new Set<number>();
  let seen = 0;
  try {
    for (const row of textRows([head], { separator, comments }, "")) {
      if (!row.line().trim() || (comments && isComment(row))) continue;
      const { width } = row;
      if (width > 1) linesByWidth.set(width, (linesByWidth.get(width) ?? 0) + 1);
      if (separator !== " " || widthsWithNumbers.has(width) || holdsNumber(row)) {
        widthsWithNumbers.add(width);
      }
      if (++seen === SNIFFED_LINES) break;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // A quote that stays open must not hand the file to another separator, under which it would go unnoticed.
    if (head.includes(QUOTE))
      return score(Buffer.from(head.filter((byte) => byte !== QUOTE)), separator, comments);
  }
  return Math.max(0, ...[...widthsWithNumbers].map((width) => linesByWidth.get(width) ?? 0));
}

/** Whether a line is like `1,5 2,5 3`, where the commas are decimal marks. */
function hasSpacedCommaNumbers(head: Buffer): boolean {
  const lines = head.toString("latin1").split(/[\r\n]+/, SNIFFED_LINES);
  return lines.some((line) => {
    const words = line.trim().split(/\s+/);
    return line.includes(",") && words.length > 1 && words.every((word) => COMMA_NUMBER.test(word));
  });
}

/** Gives none for a table of one column. */
export function detectSeparator(head: Buffer, comments: boolean): string | undefined {
  const separators = Object.values(SEPARATORS);
  const scores = separators.map((separator) =>
    separator === " " || head.includes(separator) ? score(head, separator, comments) : 0,
  );
  const best = Math.max(...scores);
  if (best === 0) return undefined;
  const tied = separators.filter((_, i) => scores[i] === best);
  return tied[0] === "," && tied.includes(" ") && hasSpacedCommaNumbers(head) ? " " : tied[0];
}
