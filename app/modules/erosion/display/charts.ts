// The charts of a model run.
import type { Chart, Series } from "../../../contract/chart.ts";
import type { StormRun } from "../event/index.ts";
import { imbalanceOf, type Budget } from "../methods/sediment.ts";
import type { Simulation } from "../simulate.ts";
import { rounded, tonnes } from "./rounding.ts";
import { stormCharts } from "./storm-charts.ts";
import { GAIN_COLOUR, LOSS_COLOUR, RIVER_COLOUR, SEDIMENT_COLOUR } from "./styles.ts";

const MAX_BARS = 30;
const MAX_HEAT_MAP_SIDE = 51;

/** A waterfall from what is eroded, through all that is lost on the way, to what reaches the river. */
export function budgetChart(budget: Budget): Chart {
  const eroded = -budget.erosion;
  const gap = -imbalanceOf(budget);
  const losses = Object.entries({
    Deposition: budget.deposition,
    Buffers: budget.inBuffers,
    Sewers: budget.inSewers,
    Sinks: budget.inSinks,
    Outside: budget.toOutside,
    Unaccounted: Math.abs(gap) > 1e-6 * eroded ? gap : 0,
  }).filter(([, kg]) => kg !== 0);
  let left = eroded;
  const bars: Series = {
    type: "bars",
    name: "Sediment",
    values: [eroded, ...losses.map(([, kg]) => kg), budget.toRiver].map(tonnes),
    base: [0, ...losses.map(([, kg]) => tonnes((left -= kg))), 0],
    colours: [LOSS_COLOUR, ...losses.map(() => GAIN_COLOUR), RIVER_COLOUR],
  };
  return {
    title: "Sediment budget",
    x: { label: "", categories: ["Erosion", ...losses.map(([name]) => name), "River"] },
    y: { label: "Sediment", unit: "t" },
    series: [bars],
  };
}

/** The `most` largest loads as bars, by the numbers of what they belong to. */
export function rankedLoads(
  title: string,
  label: string,
  loads: [number: number, kg: number][],
  most: number,
): Chart {
  const inTonnes = loads.map(([number, kg]): [number, number] => [number, kg / 1000]);
  return topBars(title, [label, { label: "Sediment to the river", unit: "t" }], inTonnes, most);
}

function segmentChart(loadsKg: number[]): Chart {
  const loads = loadsKg.map((kg, i): [number, number] => [i + 1, kg]);
  return rankedLoads("Sediment into each river segment", "Segment", loads, MAX_BARS);
}

function calibrationChart({ lows, highs, runs }: NonNullable<Simulation["calibration"]>): Chart {
  const loads = new Map(runs.map(({ low, high, budget }) => [`${low} ${high}`, budget.toRiver]));
  const [y, x] = [lows, highs].map((values) =>
    [...new Set(values)].filter((_, i) => i % Math.ceil(values.length / MAX_HEAT_MAP_SIDE) === 0),
  );
  const values = y.map((low) => x.map((high) => tonnes(loads.get(`${low} ${high}`) ?? NaN)));
  return {
    title: "Sediment to the river for each pair of ktc",
    x: { label: "High ktc", unit: "m" },
    y: { label: "Low ktc", unit: "m" },
    series: [
      {
        type: "heatmap",
        name: "To the river (t)",
        x: x.map(rounded),
        y: y.map(rounded),
        values,
        ramp: "viridis",
      },
    ],
  };
}

function eventCharts({ storm, outlets }: StormRun): Chart[] {
  const seconds = outlets[0].dischargeM3s.map((_, step) => step * storm.outputSeconds);
  const sites = outlets.map((outlet, i) => ({ ...outlet, name: `Outlet ${i + 1}` }));
  return stormCharts(seconds, sites, storm.rain);
}

export function runCharts({ sediment, loads, calibration, event }: Simulation): Chart[] {
  return [
    ...(event ? eventCharts(event) : []),
    ...(sediment ? [budgetChart(sediment.budget)] : []),
    ...(loads?.segmentsKg?.length ? [segmentChart(loads.segmentsKg)] : []),
    ...(calibration ? [calibrationChart(calibration)] : []),
  ];
}

/** The largest values as bars. */
export function topBars(
  title: string,
  [x, y]: [string, Chart["y"]],
  entries: [name: number | string, value: number][],
  most = 20,
): Chart {
  const top = entries.toSorted((a, b) => b[1] - a[1]).slice(0, most);
  return {
    title,
    caption: entries.length > most ? `The ${most} largest of ${entries.length}.` : undefined,
    x: { label: x, categories: top.map(([name]) => String(name)) },
    y,
    series: [
      { type: "bars", values: top.map(([, value]) => rounded(value)), colour: SEDIMENT_COLOUR },
    ],
  };
}
