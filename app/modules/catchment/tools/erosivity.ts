import type { Chart } from "../../../contract/chart.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool, type ToolContext, type ToolResult } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { GAIN_COLOUR } from "../../erosion/index.ts";
import { tableInput } from "../../../sdk/inputs/table.ts";
import { erosivityOfAnnualRain, stormsOf, type StormRules } from "../factors/erosivity.ts";
import {
  dateAt,
  gaugeParams,
  readGauge,
  smallestGap,
  type GaugeRecord,
} from "../factors/rain-gauge.ts";
import { R_UNIT } from "../units.ts";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const RELIABLE_YEARS = 10;
const INSTANT_MINUTES = 1 / 60;

type Erosivity = ToolResult<{ r: number; storms?: number; years?: number }>;

function checkStep(record: GaugeRecord, stepMinutes: number, feedback: Feedback): void {
  if (!Number.isInteger(30 / stepMinutes)) {
    throw new Refusal(
      `The stepMinutes of ${stepMinutes} must divide 30, for the rain of half an hour to be known. ` +
        "With coarser records, give the mean annual rain instead.",
      "stepMinutes",
    );
  }
  const gap = smallestGap(record);
  if (gap === stepMinutes || gap === Infinity) return;
  feedback.warn(
    `The closest records of ${record.name} are ${gap} minutes apart, but each was taken to cover ${stepMinutes}. ` +
      "Check the length of an interval (stepMinutes), on which the intensities depend.",
  );
}

function bars(title: string, label: string, categories: string[], values: number[]): Chart {
  return {
    title,
    x: { label, categories },
    y: { label: "Erosivity", unit: "MJ mm ha⁻¹ h⁻¹" },
    series: [{ type: "bars", name: "Erosivity", values, colour: GAIN_COLOUR }],
  };
}

function fromRecord(record: GaugeRecord, rules: StormRules, context: ToolContext): Erosivity {
  checkStep(record, rules.stepMinutes, context);
  // A time ends its interval, so a last record at 00:00 on 1 January is still of the old year.
  const end = Math.max(record.minutes[0], record.minutes.at(-1)! - INSTANT_MINUTES);
  const [first, last] = [record.minutes[0], end].map((minute) => dateAt(minute).getUTCFullYear());
  const storms = stormsOf(record, rules).map((storm) => {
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
  if (years.length < RELIABLE_YEARS) {
    context.warn(
      `The record spans ${counted(years.length, "calendar year")}. Erosivity varies so much that a mean needs ${RELIABLE_YEARS} years or more.`,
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
    values: { r, storms: storms.length, years: years.length },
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
      { ...byYear, rules: [{ axis: "y", value: r, label: `mean ${formatNumber(r)}` }] },
      bars("Mean erosivity by month", "Month", MONTHS, months),
    ],
  };
}

function fromAnnualRain(rainMm: number, feedback: Feedback): Erosivity {
  feedback.warn(
    "R from the annual rain is a rough estimate, fitted in the United States. Use a gauge's record or a regional map if you can.",
  );
  return { values: { r: erosivityOfAnnualRain(rainMm) } };
}

export const erosivity = defineTool({
  id: "catchment.erosivity",
  title: "Erosivity from rain",
  summary: "Finds the rainfall erosivity R from the record of a rain gauge.",
  help: `The record is split into storms at dry gaps. A storm's erosivity is its kinetic energy times its highest intensity over 30 minutes (EI30), and R is the sum over all storms divided by the number of calendar years. A last record at 00:00 on 1 January closes the year before.

The table has a column "time", with the end of each interval such as 2021-07-14 16:30, and a column "rain_mm". Dry records may be left out. A time without a zone is in UTC.

Without such a record, the mean annual rain gives a rough estimate.`,
  tags: ["r factor", "rusle", "usle", "ei30", "rainfall", "storms", "rfactor"],
  citations: [
    "Wischmeier & Smith (1978): predicting rainfall erosion losses.",
    "Brown & Foster (1987): storm erosivity from idealised intensity distributions.",
    "Verstraeten et al. (2006): a century of rainfall erosivity at Ukkel.",
    "Renard & Freimund (1994): R from monthly and annual precipitation.",
  ],
  params: {
    rainfall: tableInput({
      fills: { tableOptions: "tableOptions" },
      label: "Rain record",
      help: "A table with the columns time and rain_mm.",
      optional: true,
    }),
    stepMinutes: p.number({
      label: "Length of an interval",
      help: "The time that each record covers. It must divide 30.",
      unit: "min",
      above: 0,
      default: 10,
    }),
    annualRainMm: p.number({
      label: "Or the mean annual rain",
      help: "For a rough estimate where there is no record.",
      unit: "mm",
      above: 0,
      optional: true,
    }),
    gapHours: p.number({
      label: "Dry gap between storms",
      help: "Rain after a gap of this length starts a new storm.",
      unit: "h",
      above: 0,
      default: 6,
      advanced: true,
    }),
    minDepthMm: p.number({
      label: "Storms count above",
      help: "The RUSLE uses 12.7 mm, and Flanders 1.27 mm.",
      unit: "mm",
      min: 0,
      default: 12.7,
      advanced: true,
    }),
    energy: p.choice({
      label: "Energy of the rain",
      help: "The formula for kinetic energy from intensity.",
      options: {
        "brown-foster": "Brown & Foster (RUSLE)",
        rusle2: "RUSLE2",
        verstraeten: "Verstraeten (Belgium)",
      },
      default: "brown-foster",
      advanced: true,
    }),
    ...gaugeParams,
  },
  values: {
    r: { label: "Erosivity R", unit: R_UNIT, headline: true },
    storms: { label: "Erosive storms" },
    years: { label: "Years" },
  },
  outputs: {
    storms: { label: "Storms", kind: "table" },
    years: { label: "Erosivity by year", kind: "table" },
    months: { label: "Erosivity by month", kind: "table" },
  },

  run(params, context) {
    const { rainfall, annualRainMm } = params;
    if ((rainfall === undefined) === (annualRainMm === undefined)) {
      throw new Refusal(
        'Give either a rain record ("rainfall") or the mean annual rain ("annualRainMm"), and not both.',
        "rainfall",
      );
    }
    const result = rainfall
      ? fromRecord(readGauge(rainfall, params, context), params, context)
      : fromAnnualRain(annualRainMm!, context);
    const rFactor = Number(result.values.r.toPrecision(4));
    return {
      ...result,
      next: [
        { label: "Use it in a model", tool: "catchment.prepare", adds: true, params: { rFactor } },
      ],
    };
  },
});
