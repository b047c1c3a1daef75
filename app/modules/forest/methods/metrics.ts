// The standard area-based metrics, as in FUSION (McGaughey). Cells and plots share this code, so
// that a model fitted on plots can be applied to a grid.
import { p } from "../../../sdk/params.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { percentile, ratio } from "../../../math/statistics/statistics.ts";
import { heightParam } from "../../../sdk/clouds/index.ts";
import { valuesAtRanks } from "./ranks.ts";

const PERCENTILES = [1, 5, 10, 20, 25, 30, 40, 50, 60, 70, 75, 80, 90, 95, 99] as const;
type PercentileName = `p_${(typeof PERCENTILES)[number]}`;

export const METRICS = {
  n_all: "All returns",
  n_first: "First returns",
  n_height: "Returns in the height statistics",
  max_z: "Greatest height",
  min_z: "Least height",
  mean_z: "Mean height",
  stddev_z: "Standard deviation of height",
  var_z: "Variance of height",
  canopy_relief_ratio: "Canopy relief ratio",
  ...(Object.fromEntries(
    PERCENTILES.map((share) => [`p_${share}`, `Height percentile ${share}`]),
  ) as Record<PercentileName, string>),
  pct_first_above: "First returns above the break",
  pct_first_above_mean: "First returns above the mean",
  pct_all_above: "All returns above the break",
  pct_all_above_mean: "All returns above the mean",
  iqr_z: "Interquartile range of height",
  skew_z: "Skewness of height",
  kurt_z: "Kurtosis of height",
  mean_intensity: "Mean intensity",
};
export type Metric = keyof typeof METRICS;
export const METRIC_NAMES = Object.keys(METRICS) as Metric[];

export const isCount = (name: Metric) => name.startsWith("n_");

export function unitOfMetric(name: Metric, heightUnit: string): string | undefined {
  if (name.startsWith("pct_")) return "%";
  if (name === "var_z") return `${heightUnit}²`;
  return /^(p|max|min|stddev|iqr)_|^mean_z/.test(name) ? heightUnit : undefined;
}

export const metricParams = {
  heightBreak: heightParam(2, {
    label: "Height break",
    help: "Cover is the share of the returns above this.",
  }),
  minHeight: p.number({
    label: "Minimum height",
    help: "Only returns above this enter the height statistics. By default all do.",
    unit: "height units",
    optional: true,
  }),
};

export interface MetricSettings {
  heightBreak: number;
  minHeight?: number;
}

export interface Returns {
  heights: Float64Array;
  /** NaN where the cloud has none. */
  intensities: Float32Array;
  /** 1 for a first return. */
  firsts: Uint8Array;
}

/** The returns of one area, in parts that can be read any number of times. */
export type Sample = Iterable<Returns>;

function totalsOf(sample: Sample, floor: number) {
  let [all, first, count, sum, intensity, lit] = [0, 0, 0, 0, 0, 0];
  let [min, max] = [Infinity, -Infinity];
  for (const { heights, intensities, firsts } of sample) {
    all += heights.length;
    for (let i = 0; i < heights.length; i++) {
      const height = heights[i];
      first += firsts[i];
      if (height <= floor) continue;
      count++;
      sum += height;
      if (height < min) min = height;
      if (height > max) max = height;
      if (Number.isNaN(intensities[i])) continue;
      intensity += intensities[i];
      lit++;
    }
  }
  if (count === 0) min = max = NaN;
  return { all, first, count, min, max, mean: sum / count, intensity: intensity / lit };
}

/** The sums of the powers of the deviations from the mean. */
function centralSums(sample: Sample, floor: number, mean: number) {
  let [squares, cubes, fourths] = [0, 0, 0];
  for (const { heights } of sample) {
    for (let i = 0; i < heights.length; i++) {
      const deviation = heights[i] > floor ? heights[i] - mean : 0;
      const square = deviation * deviation;
      squares += square;
      cubes += square * deviation;
      fourths += square * square;
    }
  }
  return { squares, cubes, fourths };
}

function countsAbove(sample: Sample, limit: number) {
  if (Number.isNaN(limit)) return { all: NaN, first: NaN };
  let [all, first] = [0, 0];
  for (const { heights, firsts } of sample) {
    for (let i = 0; i < heights.length; i++) {
      const isAbove = +(heights[i] > limit + EPSILON);
      all += isAbove;
      first += isAbove & firsts[i];
    }
  }
  return { all, first };
}

/** More heights than this are quicker to rank than to sort. */
const MOST_SORTED = 500;

function percentilesOf(sample: Sample, floor: number, totals: ReturnType<typeof totalsOf>) {
  const { count, min, max } = totals;
  function* parts() {
    for (const { heights } of sample) {
      yield floor === -Infinity ? heights : heights.filter((height) => height > floor);
    }
  }
  if (count <= MOST_SORTED) {
    const all = new Float64Array(count);
    let filled = 0;
    for (const part of parts()) all.set(part, (filled += part.length) - part.length);
    all.sort();
    return PERCENTILES.map((share) => percentile(all, share));
  }
  const places = PERCENTILES.map((share) => ((count - 1) * share) / 100);
  const ranks = [...places.map(Math.floor), ...places.map(Math.ceil)];
  const values = valuesAtRanks({ parts, count, min, max }, ranks);
  return places.map(
    (place, i) => values[i] + (place % 1) * (values[i + places.length] - values[i]),
  );
}

/** In the order of `METRICS`, with NaN for one that is undefined. */
export function metricsOf(sample: Sample, { heightBreak, minHeight }: MetricSettings): number[] {
  const floor = (minHeight ?? -Infinity) + EPSILON;
  const totals = totalsOf(sample, floor);
  const { all, first, count, min, max, mean } = totals;
  const { squares, cubes, fourths } = centralSums(sample, floor, mean);
  const [aboveBreak, aboveMean] = [countsAbove(sample, heightBreak), countsAbove(sample, mean)];
  const percentiles = percentilesOf(sample, floor, totals);
  const variance = count > 1 ? squares / (count - 1) : NaN;
  const [range, spread] = max - min > EPSILON ? [max - min, squares / count] : [NaN, NaN];
  return [
    all,
    first,
    count,
    max,
    min,
    mean,
    Math.sqrt(variance),
    variance,
    (mean - min) / range,
    ...percentiles,
    ratio(100 * aboveBreak.first, first),
    ratio(100 * aboveMean.first, first),
    ratio(100 * aboveBreak.all, all),
    ratio(100 * aboveMean.all, all),
    percentiles[PERCENTILES.indexOf(75)] - percentiles[PERCENTILES.indexOf(25)],
    cubes / count / spread ** 1.5,
    fourths / count / spread ** 2,
    totals.intensity,
  ];
}
