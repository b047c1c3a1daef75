// Dates and times as loggers and spreadsheets write them.
import type { TableOptions } from "../../contract/data.ts";
import type { Column } from "./columns.ts";
import type { TableData } from "./table.ts";

type DateOrder = NonNullable<TableOptions["dateOrder"]>;

export interface Time {
  /** Minutes from 1970 on the clock as it is written. */
  written: number;
  /** The same in UTC. A time without a zone is in UTC, whatever the computer's. */
  minute: number;
  /** False for a date alone, which stands for its midnight. */
  hasClock: boolean;
}

const MS_PER_MINUTE = 60_000;
const MONTH = /^(\d{4})[-/](\d\d)$/;
/** Cameras write the date with colons. */
const YEAR_FIRST = /^(\d{4})[-/.:](\d\d?)[-/.:](\d\d?)(?:(?:T|,? +)(.+))?$/i;
const UNSEPARATED = /^(\d{4})(\d\d)(\d\d)(?:[T ](.+))?$/i;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})(?:(?:T|,? +)(.+))?$/i;
const CLOCK =
  /^(\d(?=:)|\d\d):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))? ?(?:([ap])m)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?$/i;

export const dateAt = (minute: number) => new Date(Math.round(minute * MS_PER_MINUTE));

/** Whether it is a month with no day, such as 2019-01. */
export const isMonth = (text: string) => MONTH.test(text);

function timeOn(year: string, month: string, day: string, clock?: string): Time | undefined {
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  const match = CLOCK.exec(clock ?? "0:00");
  if (!match || date.getUTCMonth() !== Number(month) - 1) return undefined;
  const part = (i: number) => Number(match[i]?.replace(",", ".") ?? 0);
  const half = match[4]?.toLowerCase();
  const hour = half ? (part(1) % 12) + (half === "p" ? 12 : 0) : part(1);
  const ofDay = 60 * hour + part(2) + part(3) / 60;
  if (part(2) > 59 || part(3) >= 61 || ofDay > 24 * 60 || (half && part(1) > 12)) return undefined;
  const written = date.getTime() / MS_PER_MINUTE + ofDay;
  const zone = (match[5] === "-" ? -1 : 1) * (60 * part(6) + part(7));
  return { written, minute: written - zone, hasClock: clock !== undefined };
}

/** A date with the year last is read only if its `order` is given. A month stands for its first day. */
export function parseTime(text: string, order?: DateOrder): Time | undefined {
  const first = YEAR_FIRST.exec(text) ?? UNSEPARATED.exec(text) ?? MONTH.exec(text);
  if (first) return timeOn(first[1], first[2], first[3] ?? "1", first[4]);
  const last = order && YEAR_LAST.exec(text);
  if (!last) return undefined;
  const [day, month] = order === "day-first" ? [last[1], last[2]] : [last[2], last[1]];
  return timeOn(last[3], month, day, last[4]);
}

/** The order that the column's first telling date proves. Refuses a column that could be either. */
function provenOrder(data: TableData, column: Column, texts: string[]): DateOrder {
  let doubtful = -1;
  for (let i = 0; i < texts.length; i++) {
    const match = YEAR_LAST.exec(texts[i]);
    if (!match) continue;
    const [first, second] = [Number(match[1]), Number(match[2])];
    if (first > 12) return "day-first";
    if (second > 12) return "month-first";
    if (first !== second && doubtful < 0) doubtful = i;
  }
  if (doubtful < 0) return "day-first";
  throw data.refusal(
    doubtful,
    column,
    "is ambiguous: it could have the day or the month first, and no other date says which. " +
      'Under “How to read the table”, set the “Order of dates” ("dateOrder") to day-first or month-first.',
  );
}

/**
 * The times of a column that was read as texts, with all rows at once.
 * @param clock a column of the times of day, where those stand apart from the dates
 */
export function readTimes(data: TableData, column: Column, clock?: Column) {
  const dates = data.texts(column);
  const texts = clock ? data.texts(clock).map((time, i) => `${dates[i]} ${time}`) : dates;
  const order = data.table.dateOrder ?? provenOrder(data, column, texts);
  const written = new Float64Array(texts.length);
  const minutes = new Float64Array(texts.length);
  texts.forEach((text, i) => {
    const time = parseTime(text, order);
    if (!time && clock && parseTime(dates[i], order))
      throw data.refusal(i, clock, "is no time of day. Write it as 16:30.");
    if (!time) {
      const reading = YEAR_LAST.test(text) ? ` with the ${order.replace("-", " ")}` : "";
      throw data.refusal(
        i,
        column,
        `is no date or time${reading}. Write it in ISO 8601, as 2021-07-14 16:30.`,
      );
    }
    written[i] = time.written;
    minutes[i] = time.minute;
  });
  return { written, minutes };
}
