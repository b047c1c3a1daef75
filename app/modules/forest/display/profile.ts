// The vertical profile of a plot, which is kept in a table so that a click can show it again.
import type { Chart } from "../../../contract/chart.ts";
import { openTable } from "../../../io/table/index.ts";
import { GrowingHistogram } from "../../../math/statistics/growing-histogram.ts";
import type { Sample } from "../methods/metrics.ts";

export const PROFILE_COLUMNS = ["row", "plot", "bottom", "top", "percent"];

/** The share of the returns in each layer, from the lowest. */
export interface Profile {
  edges: number[];
  counts: number[];
}

const MOST_LAYERS = 48;

export function profileOf(sample: Sample): Profile {
  const histogram = new GrowingHistogram(MOST_LAYERS);
  for (const { heights } of sample) histogram.add(heights);
  const { edges, counts } = histogram.result();
  const total = counts.reduce((sum, count) => sum + count);
  return { edges, counts: counts.map((count) => Number(((100 * count) / total).toFixed(3))) };
}

/** The profile of the plot in a row, counted from 1, of the table of metrics. */
export function readProfile(path: string, row: number): Profile | undefined {
  const table = openTable(path, { options: { delimiter: "comma", decimal: "point" } });
  const columns = ["row", "bottom", "top", "percent"].map((name) =>
    table.column({ names: [name] }),
  );
  const data = table.read({ numbers: columns });
  const [rows, bottoms, tops, shares] = columns.map((column) => data.numbers(column));
  const [first, last] = [rows.indexOf(row), rows.lastIndexOf(row)];
  if (first < 0) return undefined;
  return {
    edges: [...bottoms.subarray(first, last + 1), tops[last]],
    counts: [...shares.subarray(first, last + 1)],
  };
}

export const MARKED_PERCENTILES = ["p_25", "p_50", "p_95"] as const;

/** `marks` are the heights of `MARKED_PERCENTILES`. */
export function profileChart(
  title: string,
  profile: Profile,
  { marks, heightBreak, unit }: { marks: number[]; heightBreak: number; unit: string },
): Chart {
  const rules = [
    ...MARKED_PERCENTILES.map((label, i) => ({ label, value: marks[i] })),
    { label: "break", value: heightBreak },
  ];
  return {
    title,
    x: { label: "Share of the returns", unit: "%" },
    y: { label: "Height", unit },
    series: [{ type: "histogram", ...profile, horizontal: true, colour: "#41ab5d" }],
    rules: rules
      .filter(({ value }) => Number.isFinite(value))
      .map((rule) => ({ ...rule, axis: "y" })),
  };
}
