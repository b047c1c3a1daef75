// Times as seconds: given as such, or counted from 1970 for a date.
import type { Column, ColumnUse, Table, TableData } from "../../../../io/table/index.ts";
import { plainNumber } from "../../../../io/text/words.ts";
import { ticksPerSecond } from "./units.ts";

/** ISO 8601, with or without its separators. Cameras write the date with colons. */
const DATE_AND_TIME =
  /^(\d{4})[-:]?(\d\d)[-:]?(\d\d)[T ](\d\d):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?$/i;

/** In UTC if it names no zone. NaN if it is no time. */
export function secondsOf(text: string): number {
  const parts = DATE_AND_TIME.exec(text);
  if (!parts) return plainNumber(text);
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = parts
    .slice(1)
    .map((part = "0") => Number(part.replace(",", ".")));
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || hour > 24 || minute > 59 || second >= 61) return NaN;
  const zone = (parts[7] === "-" ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return date.getTime() / 1000 + (hour * 60 + minute - zone) * 60 + second;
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
