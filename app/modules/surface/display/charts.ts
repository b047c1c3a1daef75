// Charts that several tools of this module draw.
import type { Axis, Chart, Series } from "../../../contract/chart.ts";
import { shownUnit, type Surface } from "../../../io/surface/index.ts";
import { histogram, summarise, type Histogram } from "../../../math/statistics/statistics.ts";
import { Thinning } from "../../../math/signal/thinning.ts";

export const POINTS_IN_A_LINE = 500;

export const axis = (label: string, unit: string, more?: Partial<Axis>): Axis => ({
  label,
  unit: shownUnit(unit),
  ...more,
});

export function lineOf(name: string, x: Float64Array, y: Float64Array, log = false) {
  const thinning = new Thinning(x.length, POINTS_IN_A_LINE, log);
  return { type: "line", name, x: thinning.of(x), y: thinning.of(y) } satisfies Series;
}

export function bandOf(
  x: Float64Array,
  low: Float64Array,
  high: Float64Array,
  log = false,
): Series {
  const thinning = new Thinning(x.length, POINTS_IN_A_LINE, log);
  const limits = { low: thinning.of(low, "min"), high: thinning.of(high, "max") };
  return { type: "band", name: "Least to greatest", x: thinning.of(x), ...limits };
}

/** A small picture of a surface, coloured over the mean ± 3 standard deviations. */
export function pictureOf(surface: Surface, side: number, { swapped = false } = {}): Chart {
  const { columns, rows, x0, y0, dx, dy, xyUnit, zUnit, values } = surface;
  const [across, up] = [new Thinning(columns, side), new Thinning(rows, side)];
  const blocks = across.blocks(values, up);
  const [x, y] = [across.places(x0, dx), up.places(y0, dy)];
  const cells = swapped
    ? { x: y, y: x, values: x.map((_, i) => blocks.map((row) => row[i])) }
    : { x, y, values: blocks };
  const { mean, stdDev, min, max } = summarise(blocks.flat());
  return {
    title: surface.name,
    x: axis(swapped ? "y" : "x", xyUnit),
    y: axis(swapped ? "x" : "y", xyUnit),
    series: [
      {
        type: "heatmap",
        name: zUnit ? `Height (${shownUnit(zUnit)})` : "Height",
        ...cells,
        min: Math.max(min, mean - 3 * stdDev),
        max: Math.min(max, mean + 3 * stdDev),
      },
    ],
  };
}

/** Bars, with lines at the mean and one standard deviation to each side. */
export function histogramOf(
  label: string,
  { name, values, zUnit }: Surface,
  bins: Histogram = histogram(values, 60),
): Chart {
  const { mean, stdDev } = summarise(values);
  return {
    title: `Histogram of ${label.toLowerCase()}`,
    x: axis(label, zUnit),
    y: { label: "Samples" },
    series: [{ type: "histogram", name, ...bins }],
    rules: [
      { axis: "x", value: mean - stdDev, label: "−1 σ" },
      { axis: "x", value: mean, label: "mean" },
      { axis: "x", value: mean + stdDev, label: "+1 σ" },
    ],
  };
}

/** The logarithmic axes of frequency, below, and of wavelength, above. */
export function frequencyAxes(xyUnit: string, waveVector = false): Pick<Chart, "x" | "x2"> {
  const factor = waveVector ? 2 * Math.PI : 1;
  return {
    x: axis(waveVector ? "Wave vector q" : "Frequency", `1/${xyUnit}`, { log: true }),
    x2: { label: "Wavelength", unit: shownUnit(xyUnit), factor, reciprocal: true },
  };
}
