// The charts of a storm.
import type { Chart, Series } from "../../../contract/chart.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import type { Rain } from "../event/rain.ts";
import { rounded } from "./rounding.ts";

const MAX_LINES = 6;
const MAX_POINTS = 300;

export interface SiteSeries {
  name: string;
  dischargeM3s: ArrayLike<number>;
  sedimentKg: ArrayLike<number>;
  concentrationGl: ArrayLike<number>;
}

/** A long series keeps the highest point of each stretch, so that its peak survives. */
function thinnedLine(name: string, seconds: ArrayLike<number>, values: ArrayLike<number>): Series {
  const stride = Math.ceil(values.length / MAX_POINTS);
  const kept: number[] = [];
  for (let i = 0; i < values.length; i++) {
    if (i % stride === 0) kept.push(i);
    else if (values[i] > values[kept[kept.length - 1]]) kept[kept.length - 1] = i;
  }
  const x = kept.map((i) => rounded(seconds[i] / 60));
  return { type: "line", name, x, y: kept.map((i) => rounded(values[i])) };
}

/** The rain takes the top third of the chart, and leaves the rest to the flood. */
function hangingRain(rain: Rain): Pick<Chart, "y2" | "series"> {
  const stride = Math.ceil(rain.minutes.length / MAX_POINTS);
  const edges = rain.minutes.filter((_, i, all) => i % stride === 0 || i === all.length - 1);
  const counts = edges
    .slice(1)
    .map((end, i) =>
      rounded((60 * (rain.fallenBy(end) - rain.fallenBy(edges[i]))) / (end - edges[i])),
    );
  const max = 10 * Math.ceil(0.3 * Math.max(...counts));
  return {
    y2: { label: "Rain", unit: "mm/h", reverse: true, min: 0, max },
    series: [
      { type: "histogram", name: "Rain", edges, counts, colour: "#9ecae1", secondAxis: true },
    ],
  };
}

/** A round top for the axis of discharge, which keeps the flood below the rain. */
function roomAbove(sites: SiteSeries[]): number | undefined {
  const top = 1.5 * Math.max(...sites.map(({ dischargeM3s }) => summarise(dischargeM3s).max));
  const unit = 10 ** Math.floor(Math.log10(top));
  return top > 0 ? rounded(unit * Math.ceil(top / unit)) : undefined;
}

/** The hydrograph, the sedigram and the concentration. The times are in even steps. */
export function stormCharts(seconds: ArrayLike<number>, sites: SiteSeries[], rain?: Rain): Chart[] {
  const shown = sites.slice(0, MAX_LINES);
  const common = {
    caption:
      sites.length > MAX_LINES
        ? `The first ${MAX_LINES} of ${sites.length}. The table has all.`
        : undefined,
    x: { label: "Time", unit: "min" },
  };
  const { y2, series: bars = [] } = rain ? hangingRain(rain) : {};
  const perSecond = (kg: ArrayLike<number>) =>
    Array.from(kg, (value) => value / (seconds[1] - seconds[0]));
  return [
    {
      title: "Hydrograph",
      ...common,
      y: { label: "Discharge", unit: "m³/s", min: 0, max: rain && roomAbove(shown) },
      y2,
      series: [...shown.map((site) => thinnedLine(site.name, seconds, site.dischargeM3s)), ...bars],
    },
    {
      title: "Sedigram",
      ...common,
      y: { label: "Sediment", unit: "kg/s", min: 0 },
      series: shown.map((site) => thinnedLine(site.name, seconds, perSecond(site.sedimentKg))),
    },
    {
      title: "Sediment concentration",
      ...common,
      y: { label: "Concentration", unit: "g/l", min: 0 },
      series: shown.map((site) => thinnedLine(site.name, seconds, site.concentrationGl)),
    },
  ];
}
