// A text file or one worksheet, as rows that can be read any number of times.
import type { TableOptions } from "../../contract/data.ts";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { readBytes } from "../system/files.ts";
import { refuseUnreadFormat } from "../unread-formats.ts";
import { declaredSeparator, detectSeparator, SEPARATORS } from "./delimiter.ts";
import { EncodedText } from "../text/encoded-text.ts";
import { holdsNumber, quoted, type Row } from "./row.ts";
import { textRows } from "./text-rows.ts";
import { Workbook, type Worksheet } from "./workbook.ts";

export interface Sheet {
  /** For messages: the file's name, with the sheet's in a workbook. */
  label: string;
  /** Of a workbook: this sheet's name, and those of all that are visible. */
  workbook?: { sheet: string; sheets: string[] };
  text?: EncodedText;
  separator?: string;
  rows(onProgress?: (fraction: number) => void): Iterable<Row>;
  /** If false, no cell has a comma. This is far quicker to find out than to read the cells. */
  mayHoldCommas(): boolean;
}

export interface SheetRequest {
  options: TableOptions;
  feedback: Feedback;
  /** Rows that start with `#` are comments anywhere. */
  comments: boolean;
  /** How well a worksheet suits, from 0 to 1. The first of the best is taken. */
  suits?(sheet: Sheet): number;
}

export function noDataRows(label: string): Refusal {
  return new Refusal(`${label} has no data rows. Check that it is the right file and was saved.`);
}

function* afterFirst(rows: Iterable<Row>): Generator<Row> {
  for (const row of rows) if (row.number > 1) yield row;
}

function openText(path: string, { options, feedback, comments }: SheetRequest): Sheet {
  const text = new EncodedText(path, options.encoding, feedback);
  const [head = Buffer.alloc(0)] = text.chunks();
  if (head.subarray(0, 1000).includes(0)) {
    throw new Refusal(
      `${text.name} is not a table: it holds binary data. Choose a CSV, text or .xlsx file.`,
    );
  }
  const declared = declaredSeparator(head);
  const separator = options.delimiter
    ? SEPARATORS[options.delimiter]
    : (declared ?? detectSeparator(head, comments));
  let commas: boolean | undefined;
  return {
    label: text.name,
    text,
    separator,
    rows(onProgress) {
      const rows = textRows(text.chunks(onProgress), { separator, comments }, text.name);
      return declared ? afterFirst(rows) : rows;
    },
    mayHoldCommas: () => (commas ??= text.includes(separator === "," ? '"' : ",")),
  };
}

function openWorksheet(path: string, { options, feedback, suits }: SheetRequest): Sheet {
  const name = baseName(path);
  const { sheets } = new Workbook(path);
  const visible = sheets.filter((sheet) => sheet.visible);
  const sheetOf = (worksheet: Worksheet): Sheet => ({
    label: `${name}, sheet ${quoted(worksheet.name)}`,
    workbook: { sheet: worksheet.name, sheets: visible.map((sheet) => sheet.name) },
    rows: () => worksheet.rows(),
    mayHoldCommas: () => true,
  });

  if (options.sheet) {
    const sought = options.sheet.trim().normalize().toLowerCase();
    const found = sheets.find((sheet) => sheet.name.toLowerCase() === sought);
    if (found) return sheetOf(found);
    const list = sheets.map((sheet) => quoted(sheet.name)).join(", ");
    throw new Refusal(`${name} has no sheet ${quoted(options.sheet)}. Choose one of: ${list}.`);
  }

  const filled = visible.filter((sheet) => sheet.rows().length > 0).map(sheetOf);
  if (filled.length === 0) throw noDataRows(name);
  if (filled.length === 1) return filled[0];
  const scores = filled.map((sheet) => suits?.(sheet) ?? 0);
  const suited = filled.filter((_, i) => scores[i] === Math.max(...scores));
  // A cover sheet with only words on it is no data.
  const best = suited.find((sheet) => [...sheet.rows()].some(holdsNumber)) ?? suited[0];
  feedback.warn(
    `${best.label} was read. Other sheets hold data too: set “Worksheet” ("sheet") to read one of them.`,
  );
  return best;
}

/** The content decides what kind of file it is, and not its ending. */
export function openSheet(path: string, request: SheetRequest): Sheet {
  refuseUnreadFormat(path);
  const signature = readBytes(path, 0, 4).toString("hex");
  return signature === "504b0304" ? openWorksheet(path, request) : openText(path, request);
}
