// The data rows of a table, without the blank rows, repeated headers, notes and summaries among them.
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { cellText } from "./cells.ts";
import type { Layout } from "./layout.ts";
import {
  cellsOf,
  filledCells,
  holdsNumber,
  isBlank,
  isComment,
  quoted,
  StoredRow,
  type Row,
} from "./row.ts";
import type { Sheet } from "./sheet.ts";

const SUMMARY = /^(total|sum|mean|average|median|sd|min|max)\s*:?$/i;
const LISTED_ROWS = 8;

export function unevenRow(label: string, row: Row, width: number): Refusal {
  return new Refusal(
    `${label}: row ${row.number} has ${counted(row.width, "cell")}, but the first row has ${width}. ` +
      "Complete or remove that row.",
  );
}

function checkWidth(row: Row, sheet: Sheet, { header, width }: Layout): void {
  if (row.width === width || sheet.workbook) return;
  if (!header) throw unevenRow(sheet.label, row, width);
  for (let index = width; index < row.width; index++) {
    if (row.cell(index) === "") continue;
    throw new Refusal(
      `${sheet.label}: row ${row.number} has more cells than the header. A decimal comma or a text ` +
        'with the separator in it may lack its quotes: correct the row, or set “Separator” ("delimiter").',
    );
  }
}

function repeats(row: Row, original: Row | undefined): boolean {
  if (!original) return false;
  for (let index = 0; index < Math.max(row.width, original.width); index++) {
    // A file that was pasted on may have brought its byte-order mark, which trimming has removed.
    if (row.cell(index) !== original.cell(index)) return false;
  }
  return true;
}

function firstText(row: Row): string {
  return cellText(cellsOf(row).find((cell) => cell !== "") ?? "");
}

const isSummary = (row: Row) => SUMMARY.test(firstText(row));

function reportTrailer(label: string, rows: Row[], feedback: Feedback): void {
  const groups = {
    "a summary": rows.filter(isSummary),
    notes: rows.filter((row) => !isSummary(row)),
  };
  for (const [kind, found] of Object.entries(groups)) {
    if (found.length === 0) continue;
    const cells = found.slice(0, LISTED_ROWS).map((row) => quoted(firstText(row)));
    feedback.warn(
      `${label}: skipped ${counted(found.length, "row")} at the end as ${kind}: ${cells.join(", ")}.`,
    );
  }
}

/** Then a row that starts with a number may be the header again. */
export const hasNumericHeader = ({ columns }: Layout) => /^-?\d/.test(columns[0].header);

export interface BodyRules {
  /** Rows that start with `#` are comments. */
  comments: boolean;
  feedback: Feedback;
}

export function* dataRows(sheet: Sheet, layout: Layout, { comments, feedback }: BodyRules) {
  const { header, units, firstDataRow, width } = layout;
  const firstPlace = Math.max(
    0,
    layout.columns.findIndex((column) => column.header),
  );
  const numericHeader = hasNumericHeader(layout);
  const isNote = (row: Row) =>
    filledCells(row) === 1 &&
    (row.cell(0) !== "" || row.cell(firstPlace) !== "") &&
    !(width === firstPlace + 1 && holdsNumber(row));

  /** Rows that are notes or a summary if nothing else follows them. */
  let held: StoredRow[] = [];
  let summaryAmongData: StoredRow | undefined;
  let previous = 0;
  let afterBlank = false;
  let commentedOut = 0;
  let [shortRow, hasFullRow] = [0, false];
  for (const row of sheet.rows((fraction) => feedback.progress(fraction))) {
    if (row.number < firstDataRow) continue;
    const ordinary = row.startsWithNumber() && !numericHeader;
    if (!ordinary && isBlank(row)) continue;
    if (previous > 0 && row.number > previous + 1) afterBlank = true;
    previous = row.number;
    if (!ordinary) {
      if (repeats(row, header) || repeats(row, units)) continue;
      if (comments && isComment(row)) {
        if (header && row.width === width && holdsNumber(row)) commentedOut++;
        continue;
      }
    }
    const mayBeSummary = !ordinary && SUMMARY.test(cellText(row.cell(firstPlace) || row.cell(0)));
    if (mayBeSummary || (afterBlank && isNote(row))) {
      held.push(StoredRow.of(row));
      continue;
    }
    if (held.length > 0) {
      for (const data of held) checkWidth(data, sheet, layout);
      summaryAmongData ??= held.find(isSummary);
      yield* held;
      held = [];
    }
    afterBlank = false;
    checkWidth(row, sheet, layout);
    if (row.width < width) shortRow ||= row.number;
    else hasFullRow = true;
    yield row;
    // Its reader may have moved it on, over a run of plain rows.
    previous = row.number;
  }
  reportTrailer(sheet.label, held, feedback);
  if (summaryAmongData) {
    feedback.warn(
      `${sheet.label}: row ${summaryAmongData.number} starts with ${quoted(firstText(summaryAmongData))}, but was read as data, since other rows follow it. Remove any rows that only sum up others.`,
    );
  }
  // Where all rows are short, the header is at fault, and the layout has said so.
  if (sheet.separator === " " && shortRow > 0 && hasFullRow) {
    feedback.warn(
      `${sheet.label}: row ${shortRow} has fewer cells than the header, and the last were taken to be empty. Spaces cannot mark a gap: write NA in each.`,
    );
  }
  if (commentedOut > 0) {
    feedback.warn(
      `${sheet.label}: left out ${counted(commentedOut, "row")} with # at the start, which marks a comment.`,
    );
  }
}
