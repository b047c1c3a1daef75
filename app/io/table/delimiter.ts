import type { TableOptions } from "../../contract/data.ts";
import { Refusal } from "../../contract/errors.ts";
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

/** Gives none for a table of one column. */
export function detectSeparator(head: Buffer, comments: boolean): string | undefined {
  const separators = Object.values(SEPARATORS);
  const scores = separators.map((separator) =>
    separator === " " || head.includes(separator) ? score(head, separator, comments) : 0,
  );
  const best = Math.max(...scores);
  return best > 0 ? separators[scores.indexOf(best)] : undefined;
}
