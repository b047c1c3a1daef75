// What the cells of a column are like: how many are numbers, and which decimal mark they prove.
import type { FieldValue } from "../../contract/geometry.ts";
import {
  isNumber,
  MissingCodes,
  provenMark,
  readCell,
  type Cell,
  type DecimalMark,
} from "./cells.ts";
import type { Row } from "./row.ts";

export type ColumnType = "integer" | "real" | "text";

/** A column's decimal mark, and how sure it is. */
export interface Settled {
  mark: DecimalMark;
  /** The first row that proves it. */
  row?: number;
  /** Nothing speaks for it but custom, which does not make `1,234` a thousand and more. */
  assumed?: boolean;
}

const MARKS = ["point", "comma"] as const;

export class ColumnSurvey {
  /** Cells below a stated detection limit are among them. */
  numbers = 0;
  /** Cells that are neither a number nor a spelling of no value. */
  texts = 0;
  filled = 0;
  /** The first row that proves each mark. */
  readonly proofs: Partial<Record<DecimalMark, number>> = {};
  /** Whether some cell such as `1,234` has a mark that could mean either. */
  private readonly unsure = { point: false, comma: false };
  private readonly fractions = { point: false, comma: false };
  /** A number would lose something: a leading zero, a `<`, or digits beyond a double's. */
  private lossy = false;
  /** A run held a number that only its text can show to be lossy, so the survey is not to be used. */
  missedLongNumber = false;
  readonly specialValues = [];

  constructor(private readonly missing = new MissingCodes()) {}

  add(row: Row, index: number): void {
    const value = row.plain(index);
    if (!(Math.abs(value) < 2 ** 53)) return this.addCell(row.cell(index), row.number);
    const { mark } = row;
    this.filled++;
    this.numbers++;
    if (mark && row.unsure) this.unsure[mark] = true;
    else if (mark) this.proofs[mark] ??= row.number;
    if (Number.isInteger(value)) return;
    this.fractions.point ||= mark !== "comma";
    this.fractions.comma ||= mark !== "point";
  }

  /** Plain numbers with a mark that is proven already can prove nothing more, so they come in runs. */
  get markByte(): number {
    const mark = this.proven?.mark;
    return mark ? (mark === "point" ? "." : ",").charCodeAt(0) : 0;
  }

  addPlain(values: Float64Array): void {
    this.filled += values.length;
    this.numbers += values.length;
    const mark = this.proven?.mark;
    let hasFraction = false;
    for (let i = 0; i < values.length; i++) {
      hasFraction ||= !Number.isInteger(values[i]);
      if (Math.abs(values[i]) >= 2 ** 53) this.missedLongNumber = true;
    }
    this.fractions.point ||= hasFraction && mark !== "comma";
    this.fractions.comma ||= hasFraction && mark !== "point";
  }

  addCell(cell: Cell, row: number): void {
    const reading = readCell(cell, this.missing);
    if (reading !== "empty") this.filled++;
    if (reading === "text" || reading === "date") this.texts++;
    if (reading === "undetected") this.lossy = true;
    if (!isNumber(reading)) return;
    this.numbers++;
    const proven = provenMark(reading);
    if (proven) this.proofs[proven] ??= row;
    else if (reading.point !== reading.comma) {
      this.unsure[String(cell).includes(",") ? "comma" : "point"] = true;
    }
    for (const mark of MARKS) this.fractions[mark] ||= Math.abs(reading[mark] % 1) > 0;
    if (typeof cell !== "string") return;
    const tooLong = /^[+-]?\d+$/.test(cell) && !Number.isSafeInteger(reading.point);
    if (reading.below || tooLong || /^[+-]?0\d/.test(cell)) this.lossy = true;
  }

  /** Spellings of no value count neither way. */
  get mostlyNumbers(): boolean {
    return this.numbers > this.texts;
  }

  /** The mark of its first proof. */
  get proven(): Settled | undefined {
    const { point = Infinity, comma = Infinity } = this.proofs;
    if (point === Infinity && comma === Infinity) return undefined;
    return point <= comma ? { mark: "point", row: point } : { mark: "comma", row: comma };
  }

  /** As a copied column. What cannot safely be made numbers stays text. */
  type(settled: Settled | undefined): ColumnType {
    const { proofs, unsure } = this;
    const mark = settled?.mark ?? "point";
    const contradicted = proofs[mark === "point" ? "comma" : "point"] !== undefined;
    const ambiguous = settled ? settled.assumed && unsure.comma : unsure.point || unsure.comma;
    if (this.numbers === 0 || this.texts > 0 || this.lossy || contradicted || ambiguous) {
      return "text";
    }
    return this.fractions[mark] ? "real" : "integer";
  }
}

/** The one mark that these columns prove, if they agree. */
export function agreedMark(surveys: readonly ColumnSurvey[]): DecimalMark | undefined {
  const marks = MARKS.filter((mark) => surveys.some(({ proofs }) => proofs[mark] !== undefined));
  return marks.length === 1 ? marks[0] : undefined;
}

/** A column's own proof, else that of the others, else a point where that is the custom. */
export function settleMark(
  own: ColumnSurvey,
  agreed: DecimalMark | undefined,
  separator?: string,
): Settled | undefined {
  if (own.proven) return own.proven;
  if (agreed) return { mark: agreed };
  return separator === ";" ? undefined : { mark: "point", assumed: true };
}

export interface TypedColumn {
  type: ColumnType;
  values: FieldValue[];
}

/**
 * Columns of text from elsewhere than a table file, typed as the copied columns of a table are.
 * They are taken together, since one may settle the decimal mark of another.
 */
export function typedColumns(
  columns: readonly (readonly (string | null | undefined)[])[],
): TypedColumn[] {
  const texts = columns.map((cells) => Array.from(cells, (cell) => cell?.trim() ?? ""));
  const surveys = texts.map((cells) => {
    const survey = new ColumnSurvey();
    cells.forEach((cell, row) => survey.addCell(cell, row));
    return survey;
  });
  const agreed = agreedMark(surveys);
  return texts.map((cells, i) => {
    const settled = settleMark(surveys[i], agreed);
    const type = surveys[i].type(settled);
    const valueOf = (cell: string) => {
      if (type === "text") return cell || null;
      const reading = readCell(cell);
      return isNumber(reading) ? reading[settled?.mark ?? "point"] : null;
    };
    return { type, values: cells.map(valueOf) };
  });
}
