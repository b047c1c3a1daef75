// R from monthly or annual totals of rain, as one figure or as a map.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { histogramChart, RasterWriter, type Band } from "../../../io/raster/index.ts";
import { dateAt } from "../../../io/table/index.ts";
import { stripsOf } from "../../../math/grid/grid.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import { Moments, sumOf } from "../../../math/statistics/statistics.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { GAIN_COLOUR } from "../../erosion/index.ts";
import { R_UNIT } from "../units.ts";
import { erosivityOfAnnualRain, erosivityOfFournier, fournierIndex } from "./erosivity.ts";
import type { GaugeRecord } from "./rain-gauge.ts";
import { millimetresPer } from "./rain-units.ts";
import { MONTHS, warnOfFewYears } from "./storm-erosivity.ts";

export type Formula = "annual" | "fournier";

/** Less in a year is a desert, or else a file that holds the mean rain of a day. */
const LEAST_LIKELY_MM = 100;

function warnOfEstimate(formula: Formula, feedback: Feedback): void {
  const basis = formula === "annual" ? "the annual rain" : "the Fournier index";
  feedback.warn(
    `R from ${basis} is a rough estimate, fitted in the United States (USA). Use a gauge's record or a regional map if you can.`,
  );
}

const erosivityBy = (formula: Formula, rainMm: number, fournier: number) =>
  formula === "annual" ? erosivityOfAnnualRain(rainMm) : erosivityOfFournier(fournier);

export function fromAnnualRain(annualRainMm: number, feedback: Feedback) {
  warnOfEstimate("annual", feedback);
  return { values: { r: erosivityOfAnnualRain(annualRainMm), annualRainMm } };
}

export function fromMonths(monthsMm: number[], formula: Formula, feedback: Feedback) {
  warnOfEstimate(formula, feedback);
  const annualRainMm = sumOf(monthsMm);
  const fournier = fournierIndex(annualRainMm, sumOf(monthsMm.map((mm) => mm * mm)));
  return {
    values: { r: erosivityBy(formula, annualRainMm, fournier), annualRainMm, fournier },
    charts: [
      {
        title: "Mean rain by month",
        x: { label: "Month", categories: MONTHS },
        y: { label: "Rain", unit: "mm" },
        series: [{ type: "bars" as const, name: "Rain", values: monthsMm, colour: GAIN_COLOUR }],
      },
    ],
  };
}

/** Each calendar month is averaged over the years that have a value for it. */
export function fromMonthlyRecord(record: GaugeRecord, formula: Formula, feedback: Feedback) {
  const factor = millimetresPer(record, undefined, feedback);
  const byMonth = MONTHS.map(() => new Map<number, number>());
  record.depths.forEach((depth, row) => {
    if (Number.isNaN(depth)) return;
    const date = dateAt(record.written[row]);
    const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
    if (byMonth[month].has(year)) {
      throw new Refusal(
        `${record.name} has two records in the month ${MONTHS[month]} ${year}. Write each month once, as 2019-01.`,
        "rainfall",
      );
    }
    byMonth[month].set(year, depth * factor);
  });
  const absent = MONTHS.filter((_, month) => byMonth[month].size === 0);
  if (absent.length > 0) {
    throw new Refusal(
      `${record.name} was read as monthly totals, and has no value for the month ${absent.join(", ")}. ` +
        'Add each, with 0 if it was dry. If the records are not months, give the length of an interval ("stepMinutes").',
      "rainfall",
    );
  }
  const means = byMonth.map((totals) => sumOf([...totals.values()]) / totals.size);
  const result = fromMonths(means, formula, feedback);
  const years = new Set(byMonth.flatMap((totals) => [...totals.keys()])).size;
  warnOfFewYears(years, feedback);
  return { ...result, values: { ...result.values, years, stepMinutes: null } };
}

/** @param bands the twelve months, or the year. A cell that is empty in one of them stays empty. */
export function fromRainMaps(bands: Band[], formula: Formula, context: ToolContext) {
  const [{ name, grid }] = bands;
  const parameter = bands.length === 1 ? "annualRainMm" : "monthlyRainMm";
  const factors = bands.map((band) => millimetresPer(band, undefined, context));
  warnOfEstimate(formula, context);
  const histogram = new GrowingHistogram();
  const writer = new RasterWriter(context.output("erosivity.tif"), grid, {
    unit: R_UNIT,
    histogram,
  });
  const [rain, index] = [new Moments(), new Moments()];
  for (const strip of stripsOf(grid)) {
    context.progress(strip.row / grid.rows);
    const sums = new Float64Array(strip.columns * strip.rows);
    const squares = new Float64Array(sums.length);
    bands.forEach((band, month) =>
      band.read(strip).forEach((depth, i) => {
        if (depth < 0) {
          throw new Refusal(
            `${name} holds a negative rain of ${depth}. If that marks a gap, declare it as no-data.`,
            parameter,
          );
        }
        sums[i] += depth * factors[month];
        squares[i] += (depth * factors[month]) ** 2;
      }),
    );
    const fournier = sums.map((sum, i) => fournierIndex(sum, squares[i]));
    writer.write(
      strip,
      sums.map((sum, i) => erosivityBy(formula, sum, fournier[i])),
    );
    rain.add(sums);
    index.add(fournier);
  }
  const written = writer.close();
  if (written.cells === 0)
    throw new Refusal(`No cell of ${name} has rain for the whole year. Check the file.`, parameter);
  const annualRainMm = rain.summary().mean;
  if (annualRainMm < LEAST_LIKELY_MM) {
    context.warn(
      `${name} gives only ${formatNumber(annualRainMm)} mm of rain a year. Check that it holds totals in mm, and not the mean of a day.`,
    );
  }
  return {
    values: {
      r: written.mean,
      annualRainMm,
      fournier: bands.length > 1 ? index.summary().mean : undefined,
    },
    outputs: { raster: writer.path },
    notes: ["The figures are means over the map's cells."],
    charts: [
      histogramChart(writer.path, written, { label: "Erosivity R", unit: R_UNIT, histogram }),
    ],
  };
}
