// The bed along the thalweg, with its pools filled to their crests.
import type { Chart, Series } from "../../../contract/chart.ts";
import { Thinning } from "../../../math/signal/thinning.ts";
import type { LineFit } from "../../../math/statistics/line-fit.ts";
import type { Pool } from "../methods/thalweg.ts";
import { charted, WATER } from "./section-charts.ts";

const MOST_RUNS = 400;

export interface LongProfile {
  station: number[];
  z: number[];
  pools: Pool[];
  fit: LineFit;
  /** Between stations, where none was dropped. */
  spacing: number;
}

/** The lowest and highest of each run of stations, so that thinning loses no pool and no crest. */
function shownIndices(z: number[]): number[] {
  const { starts } = new Thinning(z.length, MOST_RUNS);
  const kept = starts.slice(1).flatMap((end, run) => {
    let [low, high] = [starts[run], starts[run]];
    for (let i = starts[run]; i < end; i++) {
      if (z[i] < z[low]) low = i;
      if (z[i] > z[high]) high = i;
    }
    return [low, high];
  });
  return [...new Set([0, ...kept, z.length - 1])].sort((a, b) => a - b);
}

export function longProfileChart(
  { station, z, pools, fit, spacing }: LongProfile,
  unit: string,
  track: Chart["track"],
): Chart {
  const filled = [...z];
  for (const { first, crest } of pools) filled.fill(z[crest], first, crest);
  // -1 has no value, and so breaks the line where stations were dropped.
  const shown = shownIndices(z).flatMap((i, k, all) =>
    station[i] - station[all[k - 1]] > (i - all[k - 1] + 0.5) * spacing ? [-1, i] : [i],
  );
  const pick = (values: number[], indices = shown) => indices.map((i) => charted(values[i] ?? NaN));
  const [x, bed] = [pick(station), pick(z)];
  const ends = [station[0], station.at(-1)!];
  const trend = ends.map((s) => charted(fit.intercept + fit.slope * s));
  const deepest = pools.map((pool) => pool.deepest);
  const rows = [...pools.keys()];
  const ofPools: Series[] = [
    { type: "band", name: "Pools", colour: WATER, x, low: bed, high: pick(filled) },
    {
      type: "points",
      name: "Pools",
      colour: WATER,
      x: pick(station, deepest),
      y: pick(z, deepest),
      labels: rows.map((row) => `Pool ${row + 1}`),
      rows,
    },
  ];
  return {
    title: "Long profile",
    x: { label: "Station", unit },
    y: { label: "Height", unit },
    series: [
      { type: "line", name: "Bed", colour: "#1f272c", x, y: bed },
      { type: "line", name: "Mean slope", colour: "#8a949c", dashed: true, x: ends, y: trend },
      ...(pools.length > 0 ? ofPools : []),
    ],
    linkedOutput: "pools",
    track,
  };
}
