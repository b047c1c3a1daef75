// R from the storms of a gauge's record, with its tables and charts.
import type { Chart } from "../../../contract/chart.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { dateAt, writeCsv } from "../../../io/table/index.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { GAIN_COLOUR } from "../../erosion/index.ts";
import { erosiveDays, stormsOf, type StormRules } from "./erosivity.ts";
import { MINUTES_PER_DAY, MINUTES_PER_HOUR, type RainRecord } from "./rain-gauge.ts";

export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const RELIABLE_YEARS = 10;
const INSTANT_MINUTES = 1 / 60;

export function warnOfFewYears(years: number, feedback: Feedback): void {
  if (years >= RELIABLE_YEARS) return;
  feedback.warn(
    `The record spans ${counted(years, "calendar year")}. Erosivity varies so much that a mean needs ${RELIABLE_YEARS} years or more.`,
  );
}

function warnOfEstimate({ stepMinutes, hourlyFactor, peakMonth }: StormRules, feedback: Feedback) {
  if (stepMinutes === MINUTES_PER_HOUR) {
    feedback.warn(
      `R from hourly rain is an estimate: each storm's erosivity was multiplied by ${hourlyFactor} ("hourlyFactor"). The default factor was fitted in China.`,
    );
  } else if (stepMinutes === MINUTES_PER_DAY) {
    feedback.warn(
      `R from daily rain is an estimate, fitted in China. It takes rain to be most intense in month ${peakMonth} ("peakMonth"): that is 7 north of the equator, and 1 south of it.`,
    );
  }
}

function bars(title: string, label: string, categories: string[], values: number[]): Chart {
  return {
    title,
    x: { label, categories },
    y: { label: "Erosivity", unit: "MJ mm ha⁻¹ h⁻¹" },
    series: [{ type: "bars", name: "Erosivity", values, colour: GAIN_COLOUR }],
  };
}

export function fromStorms(record: RainRecord, rules: StormRules, context: ToolContext) {
  const { stepMinutes } = rules;
  const isDaily = stepMinutes === MINUTES_PER_DAY;
  const times = isDaily ? record.written : record.minutes;
  // A time ends its interval, so a last record at 00:00 on 1 January is still of the old year.
  // A day's date is the day itself.
  const end = Math.max(times[0], times.at(-1)! - (isDaily ? 0 : INSTANT_MINUTES));
  const [first, last] = [times[0], end].map((minute) => dateAt(minute).getUTCFullYear());
  const found = isDaily ? erosiveDays(record, rules.peakMonth) : stormsOf(record, rules);
  const storms = found.map((storm) => {
    const date = dateAt(storm.minute);
    const start = date.toISOString().replace(".000", "");
    const counts = date.getUTCFullYear() > last ? dateAt(end) : date;
    return { ...storm, start, year: counts.getUTCFullYear(), month: counts.getUTCMonth() + 1 };
  });
  const erosivityOf = (some: typeof storms) => sumOf(some.map(({ ei30 }) => ei30));
  const years = Array.from({ length: last - first + 1 }, (_, i) => {
    const own = storms.filter(({ year }) => year === first + i);
    return { year: first + i, storms: own.length, r: erosivityOf(own) };
  });
  const months = MONTHS.map(
    (_, i) => erosivityOf(storms.filter(({ month }) => month === i + 1)) / years.length,
  );
  const r = erosivityOf(storms) / years.length;
  warnOfEstimate(rules, context);
  warnOfFewYears(years.length, context);
  if (storms.length === 0) {
    context.warn(
      `${record.name} has no storm that is deep enough to erode, so R is 0. Check that its rain is in mm, or name the unit in the header, as in "rain (in)".`,
    );
  }

  const yearNames = years.map(({ year }) => String(year));
  const byYear = bars(
    "Erosivity by year",
    "Year",
    yearNames,
    years.map((year) => year.r),
  );
  return {
    values: { r, storms: storms.length, years: years.length, stepMinutes },
    outputs: {
      storms: writeCsv(
        context.output("storms.csv"),
        ["start", "year", "month", "rain_mm", "i30_mm_h", "energy_mj_ha", "ei30"],
        storms.map((s) => [s.start, s.year, s.month, s.rainMm, s.i30MmH, s.energyMjHa, s.ei30]),
      ),
      years: writeCsv(
        context.output("years.csv"),
        ["year", "storms", "r"],
        years.map(Object.values),
      ),
      months: writeCsv(
        context.output("months.csv"),
        ["month", "r"],
        months.map((mean, i) => [i + 1, mean]),
      ),
    },
    notes: [
      `Each year from ${first} to ${last} counts as whole, so gaps in the record make R too low.`,
    ],
    charts: [
      { ...byYear, rules: [{ axis: "y" as const, value: r, label: `mean ${formatNumber(r)}` }] },
      bars("Mean erosivity by month", "Month", MONTHS, months),
    ],
  };
}
