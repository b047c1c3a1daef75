// A table with named columns. Opening one reads only its first rows.
import { largeArray } from "../../../native/memory.ts";
import type { TableOptions } from "../../contract/data.ts";
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { dataRows, hasNumericHeader } from "./body.ts";
import { cellText, MissingCodes } from "./cells.ts";
import {
  columnOf,
  findColumn,
  matchingColumns,
  noSuchColumn,
  type Column,
  type ColumnQuery,
} from "./columns.ts";
import { bestFit, findLayout, type Layout, type LayoutRules } from "./layout.ts";
import { NumberReader } from "./number-reader.ts";
import { PlainRuns, type PlainReader } from "./plain-runs.ts";
import { cellRefusal, quoted, type Row } from "./row.ts";
import { noDataRows, openSheet, type Sheet } from "./sheet.ts";
import { agreedMark, ColumnSurvey, settleMark, type ColumnType, type Settled } from "./survey.ts";
import { ConvertedRows } from "./table-data.ts";

export type TableData = ConvertedRows<Table>;

const SAMPLED_ROWS = 200;
const BATCH_ROWS = 2 ** 16;
const FIRST_CAPACITY = 2 ** 10;
/** A smaller file is not worth loading the kernel for. */
const PLAIN_RUN_BYTES = 2 ** 16;
/** In a larger file, an unnamed column that starts empty is not searched for a late cell. */
const MAX_SEARCHED_BYTES = 2 ** 26;

export interface TableRequest {
  /** A tool's `tableOptions`. */
  options?: TableOptions;
  /** The columns that must exist. They also tell the header from titles, and pick the worksheet. */
  required?: readonly ColumnQuery[];
  /** For a dialog's proposals: the required columns are sought, but may be absent. */
  lenient?: boolean;
  /** A file of numbers alone is accepted, and its columns are `column_1`, `column_2`, … */
  headerOptional?: boolean;
  /** The tool's own code for no value. */
  noData?: number;
  feedback?: Feedback;
}

/** An absent optional column may be listed, and is passed over. */
type Columns = readonly (Column | undefined)[];

/** The columns to convert. The cells of all others may hold anything. */
export interface ColumnUse {
  numbers?: Columns;
  texts?: Columns;
  /** Those that an output passes on, as numbers or text as `typeOf` says. */
  copied?: Columns;
  /** Numbers without which a row is left out, with one warning. */
  needed?: Columns;
  /** The rows to read, as a spreadsheet numbers them. The cells of others are not judged. */
  onlyRows?: ReadonlySet<number>;
  /** Says which codes for no data the caller deals with, so that they are not warned of twice. */
  isKnownCode?: (value: number, column: Column) => boolean;
}

const distinct = (...lists: (Columns | undefined)[]) => [
  ...new Set(lists.flat().filter((column) => column !== undefined)),
];

function resized<Values extends Float64Array | Uint32Array>(values: Values, length: number) {
  if (length <= values.length && length >= 0.75 * values.length)
    return values.subarray(0, length) as Values;
  const copy = largeArray(values.constructor as new (length: number) => Values, length);
  copy.set(values.subarray(0, length));
  return copy;
}

export class Table {
  /** For messages: the file's name, with the sheet's in a workbook. */
  readonly label: string;
  readonly columns: Column[];
  readonly layout: Layout;
  /** By place in the file: of the first rows, and of all of them. */
  private readonly sample: ColumnSurvey[];
  private whole?: ColumnSurvey[];

  constructor(
    readonly sheet: Sheet,
    private readonly rules: LayoutRules,
  ) {
    this.label = sheet.label;
    this.layout = findLayout(sheet, rules);
    this.sample = this.survey(SAMPLED_ROWS);
    this.columns = this.nameColumns();
  }

  /** An optional column. Refuses two that match, and one that the user chose but is absent. */
  find(query: ColumnQuery): Column | undefined {
    return findColumn(this.label, this.columns, query);
  }

  /** A column that must exist. */
  column(query: ColumnQuery): Column {
    const column = this.find(query);
    if (column) return column;
    const namesDown = this.firstCells().map(columnOf);
    if (matchingColumns(namesDown, query).length > 0) throw this.turnedRefusal();
    throw noSuchColumn(this.label, this.columns, query);
  }

  /** The first column's first cells, which are the headers if the table lies on its side. */
  firstCells(): string[] {
    const cells: string[] = [];
    for (const row of this.rows()) {
      if (cells.push(cellText(row.cell(this.columns[0]?.index ?? 0))) === SAMPLED_ROWS) break;
    }
    return cells;
  }

  turnedRefusal(): Refusal {
    return new Refusal(
      `${this.label} seems to have its rows and columns exchanged: the headers stand in its first column. ` +
        "Copy it in a spreadsheet, and paste it transposed.",
    );
  }

  /** Whether its first cells that hold anything are mostly numbers. Spellings of no value count neither way. */
  mostlyNumbers({ index }: Column): boolean {
    const { numbers, texts } = this.sample[index];
    return (numbers + texts > 0 ? this.sample : this.surveyAll())[index].mostlyNumbers;
  }

  /** How many of all its cells are not empty, and how many of those are numbers. */
  census({ index }: Column): { filled: number; numbers: number } {
    const { filled, numbers } = this.surveyAll()[index];
    return { filled, numbers };
  }

  /** The type that it has when copied. The first call takes a pass over the file. */
  typeOf({ index }: Column): ColumnType {
    const { decimal } = this.rules.options;
    const survey = this.surveyAll()[index];
    return survey.type(decimal ? { mark: decimal } : this.settle(index));
  }

  /** The decimal mark that the first rows prove, if they agree. */
  get decimal() {
    return this.rules.options.decimal ?? agreedMark(this.sample);
  }

  /** As the user gave it. `readTimes` otherwise finds it from the dates. */
  get dateOrder() {
    return this.rules.options.dateOrder;
  }

  /** All rows at once. */
  read(use: ColumnUse): TableData {
    const [data] = this.batches(use, Infinity);
    return data;
  }

  /** The rows in batches, for a file of any length. The last batch may be empty. */
  *batches(use: ColumnUse, size = BATCH_ROWS, feedback = this.rules.feedback) {
    const needed = distinct(use.needed);
    const copied = distinct(use.copied);
    const copiedNumbers = copied.filter((column) => this.typeOf(column) !== "text");
    const copiedTexts = copied.filter((column) => !copiedNumbers.includes(column));
    const numberColumns = distinct(needed, use.numbers, copiedNumbers);
    const textColumns = distinct(use.texts, copiedTexts);
    const readers = numberColumns.map((column) => this.readerOf(column, use));
    const places = numberColumns.map(({ index }) => index);

    const onlyNumbers = places.length > 0 && textColumns.length === 0 && !use.onlyRows;
    const runs = onlyNumbers ? this.plainRuns(readers, places) : undefined;

    const capacity = size === Infinity ? FIRST_CAPACITY : size;
    let rows = new Uint32Array(capacity);
    let numbers = places.map(() => new Float64Array(capacity));
    let texts = textColumns.map((): string[] => []);
    let [length, skipped, skippedBefore] = [0, 0, 0];
    const batch = () =>
      new ConvertedRows(this, {
        rows: resized(rows, length),
        skipped: skipped - skippedBefore,
        numbers: new Map(numberColumns.map((column, k) => [column, resized(numbers[k], length)])),
        texts: new Map(textColumns.map((column, k) => [column, texts[k]])),
        percents: new Set(numberColumns.filter((_, k) => readers[k].allPercent)),
      });

    for (const row of this.rows(feedback)) {
      if (use.onlyRows?.has(row.number) === false) continue;
      if (length === size) {
        yield batch();
        rows = new Uint32Array(capacity);
        numbers = places.map(() => new Float64Array(capacity));
        texts = textColumns.map(() => []);
        [length, skippedBefore] = [0, skipped];
      } else if (length === rows.length) {
        rows = resized(rows, Math.max(2 * length, length === capacity ? this.roughRows() : 0));
        numbers = numbers.map((values) => resized(values, rows.length));
      }
      let complete = true;
      for (let k = 0; k < places.length; k++) {
        const value = readers[k].read(row, places[k]);
        numbers[k][length] = value;
        if (k < needed.length && Number.isNaN(value)) complete = false;
      }
      if (!complete) {
        skipped++;
        continue;
      }
      for (let k = 0; k < texts.length; k++)
        texts[k].push(cellText(row.cell(textColumns[k].index)));
      rows[length++] = row.number;
      const run = runs?.take(row, numbers, length) ?? 0;
      for (let back = run - 1; back >= 0; back--) rows[length++] = row.number - back;
    }

    readers.forEach((reader, k) =>
      reader.report(`${this.label}, column ${quoted(numberColumns[k].header)}`, feedback),
    );
    if (skipped > 0) {
      const headers = needed.map(({ header }) => quoted(header)).join(" or ");
      feedback.warn(
        `${this.label}: ${counted(skipped, "row")} skipped, with no value in ${headers}.`,
      );
    }
    yield batch();
  }

  /** Refuses the cell in a row as a spreadsheet numbers it. See `TableData.refusal`. */
  refusal(row: number, column: Column, problem: string): Refusal {
    const place = { label: this.label, row, header: column.header };
    for (const found of this.sheet.rows()) {
      if (found.number === row) return cellRefusal(place, found.cell(column.index), problem);
    }
    return cellRefusal(place, "", problem);
  }

  /** The data rows, unconverted. Each is valid only until the next. */
  rows(feedback: Feedback = silent): Iterable<Row> {
    return dataRows(this.sheet, this.layout, { comments: this.rules.comments, feedback });
  }

  private plainRuns(readers: PlainReader[], places: number[]): PlainRuns | undefined {
    const { layout, sheet } = this;
    if ((sheet.text?.size ?? 0) < PLAIN_RUN_BYTES || hasNumericHeader(layout)) return undefined;
    return new PlainRuns(readers, places, layout.width);
  }

  /** A little more than it seems to have, and no more than would fit into the file. */
  private roughRows(): number {
    const { roughLines = 0, size = 0 } = this.sheet.text ?? {};
    return Math.ceil(Math.min(1.15 * roughLines, size / this.layout.width));
  }

  private survey(maxRows: number, inRuns = maxRows === Infinity): ColumnSurvey[] {
    const surveys = this.layout.columns.map(() => new ColumnSurvey(this.rules.missing));
    const own = surveys.slice(0, this.layout.width);
    const runs = inRuns ? this.plainRuns(own, [...own.keys()]) : undefined;
    let count = 0;
    for (const row of this.rows()) {
      if (count++ === maxRows) return surveys;
      const width = Math.min(row.width, surveys.length);
      for (let index = 0; index < width; index++) surveys[index].add(row, index);
      runs?.take(row);
    }
    if (own.some((survey) => survey.missedLongNumber)) return this.survey(maxRows, false);
    if (count === 0) throw noDataRows(this.label);
    return (this.whole = surveys);
  }

  private surveyAll(): ColumnSurvey[] {
    return this.whole ?? this.survey(Infinity);
  }

  private nameColumns(): Column[] {
    const searchable = (this.sheet.text?.size ?? 0) <= MAX_SEARCHED_BYTES;
    const isFilled = (index: number) =>
      this.sample[index].filled > 0 || (searchable && this.surveyAll()[index].filled > 0);
    const columns = this.layout.columns
      .filter(({ header, index }) => header || isFilled(index))
      .map((column) => {
        const name = `column_${column.index + 1}`;
        return column.header ? column : { ...column, header: name, name };
      });

    const { columns: names = [] } = this.rules.options;
    if (names.length > columns.length) {
      throw new Refusal(
        `${this.label} has ${counted(columns.length, "column")}, but “Column names” ("columns") names ${names.length}. Remove the names that are too many.`,
      );
    }
    return columns.flatMap((column, i) => {
      if (names[i]?.toLowerCase() === "skip") return [];
      return names[i] ? columnOf(names[i], column.index) : column;
    });
  }

  private readerOf(column: Column, { isKnownCode }: ColumnUse): NumberReader {
    const { header, index } = column;
    const { options, missing } = this.rules;
    const settle = () => this.settle(index);
    return new NumberReader({
      label: this.label,
      headerOf: () => header,
      options,
      missing,
      settle,
      isKnownCode: (value) => isKnownCode?.(value, column) ?? false,
    });
  }

  /** Looks ahead as far as it must, so that no batch has to be taken back. */
  private settle(index: number): Settled | undefined {
    const { sheet, sample } = this;
    if (sample[index].proven) return sample[index].proven;
    const pointUnlessDisproved = sheet.separator !== ";" || agreedMark(sample) === "point";
    if (!this.whole && pointUnlessDisproved && !sheet.mayHoldCommas()) return { mark: "point" };
    const surveys = this.surveyAll();
    return settleMark(surveys[index], agreedMark(surveys), sheet.separator);
  }
}

export function layoutRules(request: TableRequest): LayoutRules {
  const { options = {}, required = [], headerOptional = false, feedback = silent } = request;
  const codes = [...(options.missing ?? []), request.noData ?? []].flat();
  const fit = (columns: Column[]) =>
    required.filter((query) => matchingColumns(columns, query).length > 0).length / required.length;
  return {
    options,
    missing: new MissingCodes(codes),
    feedback,
    comments: false,
    headerOptional,
    fit: required.length > 0 ? fit : undefined,
  };
}

export function sheetFor(path: string, rules: LayoutRules): Sheet {
  return openSheet(path, { ...rules, suits: (sheet) => bestFit(sheet, rules) });
}

/** Nothing stays open, so there is nothing to close. */
export function openTable(path: string, request: TableRequest = {}): Table {
  const rules = layoutRules(request);
  const table = new Table(sheetFor(path, rules), rules);
  if (!request.lenient) for (const query of request.required ?? []) table.column(query);
  return table;
}
