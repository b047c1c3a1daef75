// Times as seconds: given as such, or counted from 1970 for a date.
import { plainNumber } from "../../../../common/numbers.ts";
import type { Column, ColumnUse, Table, TableData } from "../../../../io/table/index.ts";
import { parseTime } from "../../../../io/table/index.ts";
import { ticksPerSecond } from "./units.ts";

/** In UTC if it names no zone. NaN if it is no time, as a date alone is not. */
export function secondsOf(text: string): number {
  const time = parseTime(text);
  // Minutes hold no exact seconds, so round to the microsecond.
  return time?.hasClock ? Math.round(time.minute * 60e6) / 1e6 : plainNumber(text);
}

/** How to read a table's column of times, and then its seconds. An empty cell is NaN. */
export function timeColumn(table: Table, column: Column) {
  const isNumeric = table.mostlyNumbers(column);
  const use: ColumnUse = isNumeric ? { numbers: [column] } : { texts: [column] };
  const perSecond = ticksPerSecond(column);
  const seconds = (data: TableData): Float64Array =>
    isNumeric
      ? data.numbers(column).map((ticks) => ticks / perSecond)
      : Float64Array.from(data.texts(column), (text, i) => {
          const time = secondsOf(text);
          if (!Number.isNaN(time) || /^(|n\/?a|nan|null|-)$/i.test(text)) return time;
          throw data.refusal(
            i,
            column,
            "is not a time. Give seconds, or a date and time such as 2024-06-23T16:31:59.",
          );
        });
  return { use, seconds };
}
