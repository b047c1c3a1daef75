// Values in a table of measurements that cannot have been measured.
import type { Feedback } from "../../common/feedback.ts";
import { counted, listed } from "../../common/numbers.ts";
import { quoted, type Column, type TableData } from "../../io/table/index.ts";
import { GapTally, isGapCode } from "./gap-codes.ts";

const DECLARE_GAPS = 'give the code under "Codes for no value", or empty those cells';

const placeOf = ({ table }: TableData, { header }: Column) =>
  `${table.label}, column ${quoted(header)}`;

/** Such as mg/L, µg kg-1, Bq/kg or ppm. */
export function isConcentrationUnit(unit = ""): boolean {
  return /^(pp[mbt]|wt\.? ?%|[mµμunk]?(g|mol|bq)[\s/·*]+(k?g|[mdµμu]?l|[cd]?m\^?[-−⁻]?[3³]))/i.test(
    unit,
  );
}

/** Read the column with `isKnownCode: isGapCode`, or the reader warns of -9999 too. */
export function warnOfGapCodes(data: TableData, column: Column, feedback: Feedback): void {
  const tally = new GapTally();
  for (const value of data.numbers(column)) {
    if (isGapCode(value)) tally.add(value);
  }
  tally.warn(`${placeOf(data, column)},`, "cell", feedback, DECLARE_GAPS);
}

/** A copy with NaN for each gap code. */
export function withoutGapCodes(
  values: Float64Array,
  name: string,
  feedback: Feedback,
  noun = "point",
): Float64Array {
  const tally = new GapTally();
  for (const value of values) if (isGapCode(value)) tally.add(value);
  tally.warn(name, noun, feedback);
  return values.map((value) => (isGapCode(value) ? NaN : value));
}

export interface Impossible {
  test(value: number): boolean;
  /** Such as "a negative concentration". */
  what: string;
  /** A sentence. */
  cure: string;
}

export const NEGATIVE_CONCENTRATION: Impossible = {
  test: (value) => value < 0,
  what: "a negative concentration",
  cure: `If it stands for a detection limit, write it as in <0.01. If it stands for no value, ${DECLARE_GAPS}.`,
};

/** Names the rows. Gap codes are left to `warnOfGapCodes`. */
export function warnOfImpossible(
  data: TableData,
  column: Column,
  { test, what, cure }: Impossible,
  feedback: Feedback,
): void {
  const values = data.numbers(column);
  const wrong = [...values.keys()].filter((i) => test(values[i]) && !isGapCode(values[i]));
  if (wrong.length === 0) return;
  const cells = listed(wrong.map((i) => `row ${data.rows[i]} (${values[i]})`));
  feedback.warn(
    `${placeOf(data, column)}, has ${counted(wrong.length, "cell")} with ${what}, which cannot be true: ${cells}. ` +
      `The values were used as they stand. ${cure}`,
  );
}
