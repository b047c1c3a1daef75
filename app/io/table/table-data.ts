// The converted columns of a table, or of one batch of its rows.
import type { Refusal } from "../../common/errors.ts";
import type { FieldValue } from "../../contract/geometry.ts";
import type { Column } from "./columns.ts";
import type { ColumnType, TypedColumn } from "./survey.ts";

export interface Converted {
  rows: Uint32Array;
  skipped: number;
  numbers: Map<Column, Float64Array>;
  texts: Map<Column, string[]>;
  /** The columns of numbers in which every value had a `%`. */
  percents: Set<Column>;
}

function asked<Values>(found: Map<Column, Values>, column: Column): Values {
  const values = found.get(column);
  if (!values) throw new Error(`The column "${column.header}" was not read in this form.`);
  return values;
}

/** What the rows ask of the table that they were read from. */
interface Origin {
  typeOf(column: Column): ColumnType;
  refusal(row: number, column: Column, problem: string): Refusal;
}

export class ConvertedRows<Table extends Origin> {
  readonly length: number;
  /** Each row's number, as a spreadsheet shows it. */
  readonly rows: Uint32Array;
  /** The rows left out for lack of a `needed` value, since the batch before. */
  readonly skipped: number;

  constructor(
    readonly table: Table,
    private readonly converted: Converted,
  ) {
    this.rows = converted.rows;
    this.length = this.rows.length;
    this.skipped = converted.skipped;
  }

  /** NaN is no value. */
  numbers(column: Column): Float64Array {
    return asked(this.converted.numbers, column);
  }

  /** As typed, but trimmed. An empty cell is "". */
  texts(column: Column): string[] {
    return asked(this.converted.texts, column);
  }

  /** For an output that passes the column on. No value is `null`. */
  copied(column: Column): TypedColumn {
    const type = this.table.typeOf(column);
    const values: FieldValue[] =
      type === "text"
        ? this.texts(column).map((text) => text || null)
        : Array.from(this.numbers(column), (value) => (Number.isNaN(value) ? null : value));
    return { type, values };
  }

  /** `%` if every value has that sign, and else the unit that the header or the units row gives. */
  unit(column: Column): string | undefined {
    return this.converted.percents.has(column) ? "%" : column.unit;
  }

  /**
   * Refuses the cell at position `i` of these rows, naming file, row, column and text.
   * @param problem goes on from the cell's text, such as "is negative. Correct the cell."
   */
  refusal(i: number, column: Column, problem: string): Refusal {
    return this.table.refusal(this.rows[i], column, problem);
  }
}
