import type { Chart, Series } from "../../../contract/chart.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { ternaryChart, ternaryPoints } from "../../../graphics/charts/ternary.ts";
import type { GrainStatistics } from "../methods/grain-statistics.ts";
import { pebblePercentile } from "../methods/pebbles.ts";
import type { SieveCurve } from "../methods/sieve-curve.ts";

const MAX_CURVES = 40;
const MAX_BANDS = 8;
const MAX_TRIANGLE_POINTS = 1000;
const MARKED_PERCENTS = [16, 50, 84];

/** Wentworth (1922), in mm. */
const CLASSES: [name: string, lower: number, upper: number, colour: string][] = [
  ["Mud", 0, 0.063, "#b9a89a"],
  ["Sand", 0.063, 2, "#ecd9a0"],
  ["Gravel", 2, 64, "#c3ccd2"],
  ["Cobbles", 64, 256, "#a5c3b4"],
  ["Boulders", 256, Infinity, "#a9a9c4"],
];

export interface Analysed {
  name: string;
  /** In the table of statistics. */
  row: number;
  curve: SieveCurve;
  statistics: GrainStatistics;
}

/** Curves over the bands of the size classes that they reach. */
function cumulativeChart(curves: Series[], sizes: number[], caption: string): Chart {
  const min = 10 ** Math.floor(Math.log10(sizes.reduce((a, b) => Math.min(a, b), 10)));
  const max = 10 ** Math.ceil(Math.log10(sizes.reduce((a, b) => Math.max(a, b), 2 * min)));
  const reached = CLASSES.filter(([, lower, upper]) => upper > min && lower < max);
  const bands = reached.map(([, lower, upper, colour]): Series => {
    const x = [Math.max(min, lower), Math.min(max, upper)];
    return { type: "band", colour, x, low: [0, 0], high: [100, 100] };
  });
  const names = reached.map(([name]) => name.toLowerCase()).join(", ");
  return {
    title: "Grain-size curves",
    caption: `${caption} The background shows ${names}.`,
    x: { label: "Grain size", unit: "mm", log: true, min, max },
    y: { label: "Finer", unit: "%", min: 0, max: 100 },
    series: [...bands, ...curves],
  };
}

const cutTo = (most: number, count: number) =>
  count > most ? `The first ${most} of ${formatNumber(count)} samples. ` : "";

export function sieveChart(samples: Analysed[]): Chart {
  const shown = samples.slice(0, MAX_CURVES);
  const curves = shown.flatMap(({ name, row, curve }): Series[] => [
    { type: "line", name, x: curve.sizes, y: curve.passing },
    {
      type: "points",
      name,
      x: MARKED_PERCENTS.map((percent) => curve.percentile(percent)),
      y: MARKED_PERCENTS,
      labels: MARKED_PERCENTS.map((percent) => `d${percent}`),
      rows: MARKED_PERCENTS.map(() => row),
    },
  ]);
  // Sieves beyond the first that nothing passes would only stretch the axis.
  const sizes = shown.flatMap(({ curve }) =>
    curve.sizes.filter((_, i) => curve.passing[i + 1] !== 0),
  );
  const caption = `${cutTo(MAX_CURVES, samples.length)}The marks are d16, d50 and d84.`;
  return { ...cumulativeChart(curves, sizes, caption), linkedOutput: "statistics" };
}

export function fractionsChart({ name, curve }: Analysed): Chart {
  const all = curve.classes();
  const classes = all.slice(
    all.findIndex(({ fraction }) => fraction > 0),
    all.findLastIndex(({ fraction }) => fraction > 0) + 1,
  );
  const edges = [classes[0].lower, ...classes.map(({ upper }) => upper)];
  return {
    title: `Size classes of ${name}`,
    x: { label: "Grain size", unit: "mm", log: true },
    y: { label: "Share of the mass", unit: "%" },
    series: [{ type: "histogram", edges, counts: classes.map(({ fraction }) => 100 * fraction) }],
  };
}

export function textureChart(samples: Analysed[]): Chart {
  const shown = samples
    .filter(({ statistics }) => !Number.isNaN(statistics.sand))
    .slice(0, MAX_TRIANGLE_POINTS);
  const points: Series = {
    type: "points",
    ...ternaryPoints(shown.map(({ statistics: { mud, sand, gravel } }) => [mud, sand, gravel])),
    labels: shown.map(({ name }) => name),
    rows: shown.map(({ row }) => row),
  };
  return {
    ...ternaryChart("Gravel, sand and mud", ["Mud", "Sand", "Gravel"], [points]),
    linkedOutput: "statistics",
  };
}

/** `samples` holds each one's sorted sizes. */
export function pebbleChart(
  samples: [name: string, sorted: Float64Array][],
  confidence: number,
): Chart {
  const percents = Array.from({ length: 49 }, (_, i) => 2 * (i + 1));
  const shown = samples.filter(([, sorted]) => sorted.length > 0).slice(0, MAX_BANDS);
  const curves = shown.flatMap(([name, sorted]): Series[] => {
    const estimates = percents.map((percent) => pebblePercentile(sorted, percent, confidence));
    const [low, high] = [estimates.map(({ lower }) => lower), estimates.map(({ upper }) => upper)];
    const x = [sorted[0], ...estimates.map(({ size }) => size), sorted.at(-1)!];
    return [
      { type: "line", name, x, y: [0, ...percents, 100] },
      { type: "band", name, horizontal: true, x: percents, low, high },
    ];
  });
  const sizes = shown.flatMap(([, sorted]) => [sorted[0], sorted.at(-1)!]);
  return cumulativeChart(
    curves,
    sizes,
    `${cutTo(MAX_BANDS, samples.length)}The bands are ${confidence} % confidence limits.`,
  );
}
