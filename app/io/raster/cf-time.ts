// Times as NetCDF files give them: a count of units since a date, in one of several calendars.
// CF Conventions 1.11, section 4.4.

const DAY = 86_400;
const UNIT_SECONDS: [RegExp, number][] = [
  [/^(nanoseconds?|ns)$/, 1e-9],
  [/^(microseconds?|us)$/, 1e-6],
  [/^(milliseconds?|msecs?|ms)$/, 1e-3],
  [/^(seconds?|secs?|s)$/, 1],
  [/^(minutes?|mins?)$/, 60],
  [/^(hours?|hrs?|h)$/, 3600],
  [/^(days?|d)$/, DAY],
  [/^weeks?$/, 7 * DAY],
];

export const secondsOfUnit = (unit: string): number | undefined =>
  UNIT_SECONDS.find(([names]) => names.test(unit.toLowerCase()))?.[1];

const UNITS =
  /^(\w+)\s+since\s+(-?\d{1,4})(?:-(\d\d?)(?:-(\d\d?))?)?(?:[t\s]+(\d\d?)(?::(\d\d?)(?::([\d.]+))?)?)?\s*(?:z|utc|gmt)?\s*(?:([+-]?)(\d\d?)(?::?(\d\d))?)?$/;

/** The number of the first day of a month, which is counted from January of the year 0. */
type Calendar = (months: number) => number;

const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

/** @param leapDays those from the year 1 to the end of a year */
const withLeapDays =
  (leapDays: (year: number) => number): Calendar =>
  (months) => {
    const year = Math.floor(months / 12);
    const month = months - 12 * year;
    return 365 * year + DAYS_BEFORE[month] + leapDays(month < 2 ? year - 1 : year);
  };

const gregorian = withLeapDays(
  (year) => Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400),
);
/** Its days have the same numbers as the Gregorian calendar's. */
const julian = withLeapDays((year) => Math.floor(year / 4) - 2);
const REFORM_MONTH = 1582 * 12 + 9;
const standard: Calendar = (months) => (months > REFORM_MONTH ? gregorian : julian)(months);
const noLeap = withLeapDays(() => 0);
const allLeap = withLeapDays((year) => year);

const CALENDARS = new Map<string, Calendar>([
  ["standard", standard],
  ["gregorian", standard],
  ["proleptic_gregorian", gregorian],
  ["julian", julian],
  ["noleap", noLeap],
  ["365_day", noLeap],
  ["all_leap", allLeap],
  ["366_day", allLeap],
  ["360_day", (months) => 30 * months],
]);

/** The standard calendar went from 4 to 15 October 1582. */
const skippedDays = (calendar: Calendar, months: number, day: number) =>
  calendar === standard && months === REFORM_MONTH && day > 4 ? 10 : 0;

function isoText(calendar: Calendar, seconds: number): string {
  const days = Math.floor(seconds / DAY);
  let months = Math.floor(days / 31) - 1;
  while (calendar(months) > days) months--;
  while (calendar(months + 1) <= days) months += Math.ceil((days + 1 - calendar(months + 1)) / 62);
  const day = days - calendar(months) + 1;
  const clock = new Date(1000 * (seconds - days * DAY)).toISOString().slice(10, 19);
  const year = Math.floor(months / 12);
  const date = [year, months - 12 * year + 1, day + skippedDays(calendar, months, day)];
  return date.map((part, i) => String(part).padStart(i === 0 ? 4 : 2, "0")).join("-") + clock;
}

/** Ten thousand years. A count beyond that is a fill value. */
const MAX_SECONDS = 3.2e11;

/** Gives a function from a count to ISO text in UTC, or undefined if the units are not of time. */
export function cfTimeReader(
  units: string,
  calendarName = "standard",
): ((count: number) => string | undefined) | undefined {
  const calendar = CALENDARS.get(calendarName.trim().toLowerCase());
  const found = UNITS.exec(units.trim().toLowerCase());
  if (!calendar || !found) return undefined;
  const unit = found[1];
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0, , zoneHours, zoneMinutes] =
    found.slice(2).map((part: string | undefined) => (part ? Number(part) : undefined));
  const zone = (found[8] === "-" ? -60 : 60) * (60 * (zoneHours ?? 0) + (zoneMinutes ?? 0));
  const first = 12 * year! + month - 1;
  const intoMonth =
    (day - 1 - skippedDays(calendar, first, day)) * DAY + 3600 * hour + 60 * minute + second - zone;
  const unitSeconds = secondsOfUnit(unit);
  const unitMonths = /^months?$/.test(unit) ? 1 : /^years?$/.test(unit) ? 12 : undefined;
  if (!unitSeconds && !unitMonths) return undefined;

  /** Those who write "months since" mean months of the calendar. */
  function startOf(count: number): number {
    if (unitSeconds) return calendar!(first) * DAY + count * unitSeconds;
    const months = first + count * unitMonths!;
    const [start, end] = [0, 1].map((next) => calendar!(Math.floor(months) + next));
    return (start + (months - Math.floor(months)) * (end - start)) * DAY;
  }
  return (count) => {
    const seconds = Math.round(startOf(count) + intoMonth);
    return Math.abs(seconds) < MAX_SECONDS ? isoText(calendar, seconds) : undefined;
  };
}
