// Turns the cells of one column, or of a whole matrix, into numbers.
import type { TableOptions } from "../../contract/data.ts";
import { counted } from "../../common/numbers.ts";
import type { Feedback } from "../../common/feedback.ts";
import {
  cellText,
  isNumber,
  provenMark,
  readCell,
  type DecimalMark,
  type MissingCodes,
  type NumberReading,
} from "./cells.ts";
import { cellRefusal, type Row } from "./row.ts";
import type { Settled } from "./survey.ts";

const BELOW_DETECTION = {
  half: { factor: 0.5, words: "half the limit" },
  limit: { factor: 1, words: "the limit" },
  zero: { factor: 0, words: "zero" },
  missing: { factor: NaN, words: "no value" },
};

/** Usual codes for no data. */
const SUSPECTS = [-999, -9999];

export interface NumberRules {
  /** The file, for messages. */
  label: string;
  headerOf(index: number): string;
  options: TableOptions;
  missing: MissingCodes;
  /** Says which codes for no data are read as numbers, and left to the caller. */
  isKnownCode?: (value: number) => boolean;
  /** Looks through the file for the decimal mark. It is called only if a cell could mean two things. */
  settle(): Settled | undefined;
}

export class NumberReader {
  private settled?: Settled;
  /** That of `settled`, at hand for the fast path. */
  private mark?: DecimalMark;
  private readonly codes: number[];
  private values = 0;
  private percents = 0;
  private belowLimit = 0;
  private undetected = 0;
  private readonly suspects = new Set<number>();

  constructor(private readonly rules: NumberRules) {
    this.mark = rules.options.decimal;
    this.settled = this.mark && { mark: this.mark };
    this.codes = rules.missing.numbers;
  }

  /** NaN is no value. */
  read(row: Row, index: number): number {
    let value = row.plain(index);
    if (Number.isNaN(value) || (row.mark !== undefined && row.mark !== this.mark)) {
      value = this.readSlowly(row, index);
      if (Number.isNaN(value)) return NaN;
    }
    if (this.codes.length > 0 && this.codes.includes(value)) return NaN;
    if (value === SUSPECTS[0] || value === SUSPECTS[1]) this.suspects.add(value);
    this.values++;
    return value;
  }

  /** 0 until the decimal mark is settled. */
  get markByte(): number {
    return this.mark ? (this.mark === "point" ? "." : ",").charCodeAt(0) : 0;
  }

  /** The values that `read` has to see. Other plain numbers may be read elsewhere, and counted. */
  get specialValues(): number[] {
    return [...this.codes, ...SUSPECTS.filter((value) => !this.suspects.has(value))];
  }

  addPlain(values: Float64Array): void {
    this.values += values.length;
  }

  /** Every value so far had a `%`. */
  get allPercent(): boolean {
    return this.percents > 0 && this.percents >= this.values;
  }

  /** `where` names the file and the column. */
  report(where: string, feedback: Feedback): void {
    const { belowDetection = "half" } = this.rules.options;
    if (this.belowLimit > 0 && belowDetection !== "refuse") {
      feedback.warn(
        `${where}: ${counted(this.belowLimit, "cell")} below the detection limit became ` +
          `${BELOW_DETECTION[belowDetection].words}. “Below the detection limit” ("belowDetection") sets another rule.`,
      );
    }
    if (this.undetected > 0) {
      feedback.warn(
        `${where}: ${counted(this.undetected, "cell")} below a detection limit that is not given became no value.`,
      );
    }
    for (const value of this.suspects) {
      if (this.rules.isKnownCode?.(value)) continue;
      feedback.warn(
        `${where}: ${value} was read as a number, but looks like a no-data code. If it is one, list it in “Codes for no value” ("missing").`,
      );
    }
    if (this.percents > 0 && !this.allPercent) {
      feedback.warn(
        `${where}: only some cells have a % sign. Check that the others are percentages too.`,
      );
    }
  }

  private refusal(row: Row, index: number, problem: string) {
    const { label, headerOf } = this.rules;
    const place = { label, row: row.number, header: headerOf(index) };
    return cellRefusal(place, row.cell(index), problem);
  }

  private readSlowly(row: Row, index: number): number {
    const reading = readCell(row.cell(index), this.rules.missing);
    if (reading === "text") {
      throw this.refusal(row, index, "is not a number. Correct the cell, or leave it empty.");
    }
    if (reading === "date") {
      throw this.refusal(
        row,
        index,
        "is a date, where a number is needed. A spreadsheet may have turned a number such as 1.5 " +
          "into 1 May: format the cell as a number, and type it again.",
      );
    }
    if (reading === "undetected") this.undetected++;
    if (!isNumber(reading)) return NaN;

    const value =
      reading.point === reading.comma ? reading.point : this.withMark(reading, row, index);
    if (reading.percent) this.percents++;
    if (!reading.below) return value;
    const { belowDetection = "half" } = this.rules.options;
    if (belowDetection === "refuse") {
      throw this.refusal(
        row,
        index,
        'is below the detection limit. Give a number, or choose a rule with “Below the detection limit” ("belowDetection").',
      );
    }
    this.belowLimit++;
    return value * BELOW_DETECTION[belowDetection].factor;
  }

  private withMark(reading: NumberReading, row: Row, index: number): number {
    const proven = provenMark(reading);
    this.settled ??= proven ? { mark: proven, row: row.number } : this.rules.settle();
    const { settled } = this;
    if (!settled || (settled.assumed && cellText(row.cell(index)).includes(","))) {
      const [low, high] = [reading.point, reading.comma].sort((a, b) => a - b);
      throw this.refusal(
        row,
        index,
        `is ambiguous: it could be ${low} or ${high}. Set “Decimal mark” ("decimal") to point or comma.`,
      );
    }
    this.mark = settled.mark;
    if (!Number.isNaN(reading[settled.mark])) return reading[settled.mark];
    throw this.refusal(
      row,
      index,
      settled.row === undefined
        ? `is not a number with a decimal ${settled.mark}. Correct the cell, or change “Decimal mark” ("decimal").`
        : `has a decimal ${proven}, but row ${settled.row} has a decimal ${settled.mark}. ` +
            "These are mixed decimal marks: use one of them throughout.",
    );
  }
}
