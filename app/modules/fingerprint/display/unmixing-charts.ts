import type { Chart, Series } from "../../../contract/chart.ts";
import { brief } from "../../../common/numbers.ts";
import { addToHistogram, emptyHistogram, summarise } from "../../../math/statistics/statistics.ts";
import { equalityLine, shareAxis, sourceColour } from "./chart-parts.ts";
import { valuesOf, type Catchment } from "../formats/data.ts";

const MAX_TARGETS = 100;
const MAX_POINTS = 1000;
const VIOLIN_BINS = 40;

export interface ShareEstimate {
  share: number;
  lower: number;
  upper: number;
}

/** `estimates` is by target, and then by source. */
export function shareBars(
  sources: string[],
  targets: string[],
  estimates: ShareEstimate[][],
  confidence: number,
): Chart[] {
  const shown = estimates.slice(0, MAX_TARGETS);
  const frame = {
    caption: targets.length > MAX_TARGETS ? `The first ${MAX_TARGETS} targets.` : undefined,
    x: { label: "", categories: targets.slice(0, MAX_TARGETS) },
    y: { label: "Share", min: 0, max: 1 },
  };
  const of = (j: number, part: keyof ShareEstimate) => shown.map((row) => brief(row[j][part]));
  const looks = sources.map((name, j) => ({ name, colour: sourceColour(j) }));
  const beside = (j: number) =>
    shown.map((_, k) => brief(k + 0.6 * ((j + 0.5) / sources.length - 0.5)));
  return [
    {
      ...frame,
      title: "Shares by target",
      series: looks.map((look, j) => ({
        ...look,
        type: "bars",
        stacked: true,
        values: of(j, "share"),
      })),
    },
    {
      ...frame,
      title: `Shares with their ${confidence} % intervals`,
      series: looks.map((look, j) => ({
        ...look,
        type: "points",
        x: beside(j),
        y: of(j, "share"),
        low: of(j, "lower"),
        high: of(j, "upper"),
      })),
    },
  ];
}

/** `draws` is by target, and then by source. */
export function violinChart(sources: string[], draws: Float64Array[][]): Chart {
  const series = sources.flatMap((_, j): Series[] => {
    const bins = emptyHistogram(VIOLIN_BINS, [0, 1]);
    for (const bySource of draws) addToHistogram(bins, bySource[j]);
    const { counts, edges } = bins;
    const centres = counts.map((_, i) => brief((edges[i] + edges[i + 1]) / 2));
    const halves = counts.map((count) =>
      count ? brief((0.42 * count) / Math.max(...counts)) : NaN,
    );
    // The ends are repeated at 0 and 1, where bounded shares pile up.
    const [y, widths] = [
      [0, ...centres, 1],
      [halves[0], ...halves, halves.at(-1)!],
    ];
    const [low, high] = [-1, 1].map((side) => widths.map((width) => j + side * width));
    const colour = sourceColour(j);
    return [
      { type: "band", horizontal: true, colour, x: y, low, high },
      {
        type: "line",
        colour,
        x: [...low, ...high.toReversed(), low[0]],
        y: [...y, ...y.toReversed(), 0],
      },
    ];
  });
  return {
    title: "Spread of the shares",
    caption:
      "The shares that single source samples give, for all targets together. Each source is scaled to the same width.",
    x: { label: "", categories: sources },
    y: { label: "Share", min: 0, max: 1 },
    series,
  };
}

/** Each tracer is scaled to the sources' range, so that all fit on one chart. */
export function fitChart(catchment: Catchment, modelled: number[][]): Chart {
  const { tracers, sources, targets } = catchment;
  const shown = targets.samples.slice(0, Math.ceil(MAX_POINTS / tracers.length));
  const series = tracers.map(({ name }, i) => {
    const { min, max } = summarise(sources.flatMap((source) => valuesOf(source, i)));
    const scaled = (value: number) => brief((value - min) / (max - min));
    const [x, y] = [
      shown.map(({ values }) => scaled(values[i])),
      shown.map((_, k) => scaled(modelled[k][i])),
    ];
    return { type: "points", name, x, y, labels: shown.map(({ name }) => name), size: 6 } as const;
  });
  return {
    title: "Modelled against measured tracers",
    caption: "0 and 1 are a tracer's least and greatest values among the source samples.",
    x: { label: "Measured" },
    y: { label: "Modelled" },
    series: [equalityLine(0, 1), ...series],
  };
}

export function recoveryChart(
  source: string,
  index: number,
  truths: number[],
  estimates: number[],
  caption: string,
): Chart {
  return {
    title: `Recovery of ${source}`,
    caption,
    x: { ...shareAxis(source), label: "True share" },
    y: { ...shareAxis(source), label: "Estimated share" },
    equalScales: true,
    series: [
      equalityLine(0, 1),
      {
        type: "points",
        colour: sourceColour(index),
        x: truths.map(brief),
        y: estimates.map(brief),
      },
    ],
  };
}
