import { listBands, selectBands, type BandSelector } from "../../../common/bands.ts";
import { Refusal } from "../../../common/errors.ts";
import { counted } from "../../../common/numbers.ts";
import type { Band } from "../../../io/raster/index.ts";
import { rasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";
import { tableInput } from "../../../sdk/inputs/table.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext, type ToolResult } from "../../../sdk/tool.ts";
import { plainStyle } from "../../erosion/index.ts";
import { gaugeParams, inMillimetres, readGauge } from "../factors/rain-gauge.ts";
import { stepOf } from "../factors/rain-step.ts";
import { fromStorms, MONTHS } from "../factors/storm-erosivity.ts";
import {
  fromAnnualRain,
  fromMonthlyRecord,
  fromMonths,
  fromRainMaps,
} from "../factors/total-erosivity.ts";
import { numberOrRaster } from "../params.ts";
import { R_UNIT } from "../units.ts";

const params = {
  rainfall: tableInput({
    fills: { tableOptions: "tableOptions" },
    label: "Rain record",
    help: "A table of times and rain, by minutes, hours, days or months.",
    optional: true,
  }),
  stepMinutes: p.number({
    label: "Length of an interval",
    help: "A divisor of 30, or 60, or 1440. By default whole hours are found from the times, and else it is 10.",
    unit: "min",
    above: 0,
    optional: true,
  }),
  monthlyRainMm: p.either(
    [
      rasterInput({ label: "A raster", needs: { bounded: true } }),
      p.list(p.number({ label: "Rain", unit: "mm", min: 0 }), {
        label: "Twelve values",
        minLength: 12,
        maxLength: 12,
      }),
    ],
    {
      label: "Or the monthly rain",
      help: "In mm, for the twelve months of a mean year. A raster gives a map of R.",
      optional: true,
    },
  ),
  annualRainMm: numberOrRaster(
    { unit: "mm", above: 0 },
    {
      label: "Or the mean annual rain",
      help: "For a rough estimate. A raster gives a map of R.",
      optional: true,
    },
  ),
  formula: p.choice({
    label: "Formula for monthly rain",
    help: "The Fournier index rises where rain is seasonal, and can be far too high.",
    options: { annual: "By the annual rain", fournier: "By the Fournier index" },
    default: "annual",
    advanced: true,
  }),
  band: p.band({
    label: "Bands of the months",
    help: "A name or a year that leaves twelve bands. By default all.",
    of: "monthlyRainMm",
    optional: true,
    advanced: true,
  }),
  hourlyFactor: p.number({
    label: "Factor for hourly rain",
    help: "Makes up for the peaks that an hour hides. The default was fitted in China.",
    above: 0,
    default: 1.73,
    advanced: true,
  }),
  peakMonth: p.integer({
    label: "Month of the most intense rain",
    help: "For daily rain. Choose 1 south of the equator.",
    min: 1,
    max: 12,
    default: 7,
    advanced: true,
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
};

export interface ErosivityValues {
  r: number;
  storms?: number;
  years?: number;
  stepMinutes?: number | null;
  annualRainMm?: number;
  fournier?: number;
}

function twelveMonths({ file }: RasterInput, band: BandSelector | undefined): Band[] {
  const chosen =
    band === undefined ? file.labels : selectBands(file.labels, band, file.name, "band");
  if (chosen.length === MONTHS.length) return chosen.map(({ number }) => file.band(number));
  throw new Refusal(
    `${file.name} gives ${counted(chosen.length, "band")}, and the months need twelve. Choose them by their name, their year or both ("band"): it has ${listBands(file.labels)}.`,
    "band",
  );
}

function findErosivity(
  given: Parsed<typeof params>,
  context: ToolContext,
): ToolResult<ErosivityValues> {
  const { rainfall, monthlyRainMm, annualRainMm, formula } = given;
  if ([rainfall, monthlyRainMm, annualRainMm].filter((one) => one !== undefined).length !== 1) {
    throw new Refusal(
      'Give either a rain record ("rainfall"), the monthly rain ("monthlyRainMm") or the mean annual rain ("annualRainMm"), and only one of them.',
      "rainfall",
    );
  }
  if (rainfall) {
    const record = readGauge(rainfall, given);
    const stepMinutes = stepOf(record, given.stepMinutes, context);
    if (stepMinutes === "month") return fromMonthlyRecord(record, formula, context);
    return fromStorms(
      inMillimetres(record, stepMinutes, context),
      { ...given, stepMinutes },
      context,
    );
  }
  if (Array.isArray(monthlyRainMm)) return fromMonths(monthlyRainMm, formula, context);
  if (monthlyRainMm) return fromRainMaps(twelveMonths(monthlyRainMm, given.band), formula, context);
  if (formula === "fournier") {
    throw new Refusal(
      'The Fournier index needs the rain of each month ("monthlyRainMm"). Give that, or choose the formula of the annual rain.',
      "formula",
    );
  }
  return typeof annualRainMm === "number"
    ? fromAnnualRain(annualRainMm, context)
    : fromRainMaps([annualRainMm!], formula, context);
}

export const erosivity = defineTool({
  id: "catchment.erosivity",
  title: "Erosivity from rain",
  summary: "Finds the rainfall erosivity R from the record of a rain gauge, or from maps of rain.",
  help: `The record is split into storms at dry gaps. A storm's erosivity is its kinetic energy times its highest intensity over 30 minutes (EI30), and R is the sum over all storms divided by the number of calendar years. A last record at 00:00 on 1 January closes the year before.

The table has a column "time", with the end of each interval such as 2021-07-14 16:30 or 14/07/2021 16:30, and a column "rain_mm". A header such as "rain (in)" has the depths converted. Dry records may be left out. A time without a zone is in UTC.

Coarser rain gives only an estimate. Hourly storms are multiplied by a factor, and each day of 9.7 mm or more gets its erosivity from its depth and season: both were fitted in China. Months, which may be written 2019-01, and years use equations from the USA. A raster of monthly or annual rain gives a map of R.

On two short records of 5 and 10 minutes, with an R of 1,982 and 10,056, hourly sums gave −15 % and −20 %, daily sums +3 % and −33 %, the annual rain +30 % and +7 %, and the Fournier index +270 % and +77 %. The factor 1.730 and the limit of 9.7 mm were checked in the papers' abstracts, and the other coefficients only against other programs.`,
  tags: ["r factor", "ei30", "rainfall", "storms", "rfactor", "rusle", "usle"],
  citations: [
    "Wischmeier & Smith (1978): predicting rainfall erosion losses.",
    "Brown & Foster (1987): storm erosivity from idealised intensity distributions.",
    "Verstraeten et al. (2006): a century of rainfall erosivity at Ukkel.",
    "Yin et al. (2007): erosivity from rain at fixed intervals of 5 to 60 minutes.",
    "Xie et al. (2016): models for daily rainfall erosivity in China.",
    "Renard & Freimund (1994): R from monthly and annual precipitation.",
  ],
  params,
  values: {
    r: { label: "Erosivity R", unit: R_UNIT, headline: true },
    storms: { label: "Erosive storms" },
    years: { label: "Years" },
    stepMinutes: { label: "Length of an interval", unit: "min" },
    annualRainMm: { label: "Annual rain", unit: "mm" },
    fournier: { label: "Modified Fournier index", unit: "mm" },
  },
  outputs: {
    raster: { label: "Erosivity R", kind: "raster", style: plainStyle(R_UNIT), show: true },
    storms: { label: "Storms", kind: "table" },
    years: { label: "Erosivity by year", kind: "table" },
    months: { label: "Erosivity by month", kind: "table" },
  },

  run(given, context) {
    const result = findErosivity(given, context);
    const map = result.outputs?.raster;
    const rFactor = typeof map === "string" ? map : Number(result.values.r.toPrecision(4));
    return {
      ...result,
      next: [
        { label: "Use it in a model", tool: "catchment.prepare", adds: true, params: { rFactor } },
      ],
    };
  },
});
