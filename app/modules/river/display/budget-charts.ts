// The charts of a sediment budget.
import { brief } from "../../../common/numbers.ts";
import type { Chart, Series } from "../../../contract/chart.ts";
import { DEPOSITION, EROSION, NET, type ChangeUnits } from "../../geo/index.ts";
import type { StableFit } from "../budget-errors.ts";
import type { ReachBalance } from "../methods/reach-balance.ts";
import { semivarianceAt } from "../methods/variogram.ts";

export interface ZoneVolumes {
  erosionVolume: number;
  depositionVolume: number;
  rawNetVolume: number;
  /** NaN if nothing is known of the errors. */
  margin: number;
}

type Units = ChangeUnits & { length: string };

const MOST_BARS = 60;
const MOST_CHARTED_REACHES = 400;
const INK = "#374151";

function netPoints(zones: readonly ZoneVolumes[], x: number[]): Series {
  const ends = (sign: number) => zones.map((zone) => brief(zone.rawNetVolume + sign * zone.margin));
  const hasMargins = zones.some(({ margin }) => margin > 0);
  return {
    type: "points",
    name: "Net, with no threshold",
    colour: INK,
    x,
    y: zones.map(({ rawNetVolume }) => brief(rawNetVolume)),
    rows: [...zones.keys()],
    ...(hasMargins && { low: ends(-1), high: ends(1) }),
  };
}

const firstOf = (shown: number, all: number) =>
  all > shown ? `The first ${shown} of ${all}.` : undefined;

export function zoneChart(all: readonly ZoneVolumes[], names: string[], units: Units): Chart {
  const zones = all.slice(0, MOST_BARS);
  const bars = (name: string, colour: string, values: number[]): Series => ({
    type: "bars",
    name,
    colour,
    values: values.map(brief),
    stacked: true,
  });
  return {
    title: "Budget by zone",
    caption: firstOf(zones.length, all.length),
    x: { label: "Zone", categories: names.slice(0, MOST_BARS) },
    y: { label: "Volume", unit: units.volume },
    series: [
      bars(
        "Erosion",
        EROSION,
        zones.map(({ erosionVolume }) => -erosionVolume),
      ),
      bars(
        "Deposition",
        DEPOSITION,
        zones.map(({ depositionVolume }) => depositionVolume),
      ),
      netPoints(zones, [...zones.keys()]),
    ],
    linkedOutput: "zones",
  };
}

export function reachCharts(
  all: readonly ZoneVolumes[],
  breaks: number[],
  balance: ReachBalance,
  track: Chart["track"],
  units: Units,
): Chart[] {
  const x = { label: "Station", unit: units.length };
  const y = { label: "Volume", unit: units.volume };
  const reaches = all.slice(0, MOST_CHARTED_REACHES);
  const edges = breaks.slice(0, reaches.length + 1);
  const bars = (name: string, colour: string, volumes: number[]): Series => ({
    type: "histogram",
    name,
    colour,
    edges,
    counts: volumes.map(brief),
  });
  const byReach: Chart = {
    title: "Budget by reach",
    caption: firstOf(reaches.length, all.length),
    x,
    y,
    series: [
      bars(
        "Erosion",
        EROSION,
        reaches.map(({ erosionVolume }) => -erosionVolume),
      ),
      bars(
        "Deposition",
        DEPOSITION,
        reaches.map(({ depositionVolume }) => depositionVolume),
      ),
      netPoints(
        reaches,
        reaches.map((_, i) => (edges[i] + edges[i + 1]) / 2),
      ),
    ],
    linkedOutput: "zones",
    track,
  };

  const stride = Math.ceil(all.length / MOST_CHARTED_REACHES);
  const thinned = <Item>(list: Item[]) =>
    list.filter((_, i) => i % stride === 0 || i === all.length);
  const stations = thinned(breaks);
  const sums = thinned([{ cumulativeVolume: 0, cumulativeMargin: 0 }, ...balance.reaches]);
  const curve = (sign: number) =>
    sums.map((sum) => brief(sum.cumulativeVolume + sign * sum.cumulativeMargin));
  const margin: Series[] = sums.some(({ cumulativeMargin }) => cumulativeMargin > 0)
    ? [{ type: "band", name: "Margin", colour: NET, x: stations, low: curve(-1), high: curve(1) }]
    : [];
  const net = sums.map(({ cumulativeVolume }) => brief(cumulativeVolume));
  const cumulative: Chart = {
    title: "Cumulative net volume",
    caption: "The curve rises where the river stored sediment, and falls where it lost some.",
    x,
    y,
    series: [...margin, { type: "line", name: "Net volume", colour: INK, x: stations, y: net }],
    rules: [{ axis: "y", value: 0 }],
    track,
  };
  return [byReach, cumulative];
}

export function variogramChart({ variogram, model, cellSize }: StableFit, units: Units): Chart {
  const lags = Array.from({ length: variogram.lags + 1 }, (_, lag) => lag);
  const x = lags.map((lag) => brief(lag * cellSize));
  const y = lags.map((lag) => brief(semivarianceAt(model, lag)));
  return {
    title: "Variogram of the stable ground",
    caption:
      "The curve starts at the square of the random error, and rises by that of the correlated error.",
    x: { label: "Distance", unit: units.length },
    y: { label: "Semivariance", unit: `${units.height}²`, min: 0 },
    series: [
      {
        type: "points",
        name: "Measured",
        colour: NET,
        x: x.slice(1),
        y: Array.from(variogram.semivariances, brief),
      },
      { type: "line", name: "Spherical model", colour: DEPOSITION, x, y },
    ],
    rules: [{ axis: "x", value: model.range * cellSize, label: "Range" }],
  };
}
