// The charts of the spectra of lines: their average, and three panels on one axis of position.
import type { Chart, Series } from "../../../contract/chart.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { shownUnit, type Surface } from "../../../io/surface/index.ts";
import { Thinning } from "../../../math/signal/thinning.ts";
import { axis, bandOf, frequencyAxes, lineOf, pictureOf, POINTS_IN_A_LINE } from "./charts.ts";
import {
  averageSpectrum,
  type LineSpectra,
  type LineSpectraOptions,
} from "../methods/line-spectra.ts";
import { across, type Along } from "../methods/lines.ts";

const PICTURE_SIDE = 48;

export interface PsdDisplay extends Pick<LineSpectraOptions, "bands" | "maxRms"> {
  along: Along;
  psdUnit: string;
  surface: Surface;
  /** With a column for each line and a row for each frequency. */
  map: Surface;
  spectra: LineSpectra;
}

export function bandName([low, high]: (number | null)[], xyUnit: string): string {
  const [from, to] = [formatNumber(low ?? 0), high === null ? "the highest" : formatNumber(high)];
  return `${from} to ${to} per ${shownUnit(xyUnit)}`;
}

function bandRules(bands: PsdDisplay["bands"] = [], on: "x" | "y"): Chart["rules"] {
  return [...new Set(bands.flat())].flatMap((value) => (value ? [{ axis: on, value }] : []));
}

function positionAxis({ along, map: { columns, x0, dx, xyUnit } }: PsdDisplay) {
  return axis(across(along), xyUnit, { min: x0 - dx / 2, max: x0 + (columns - 0.5) * dx });
}

function mapChart(display: PsdDisplay): Chart {
  const { map, psdUnit, bands } = display;
  const lines = new Thinning(map.columns, PICTURE_SIDE);
  const terms = new Thinning(map.rows, PICTURE_SIDE, true);
  const places = { x: lines.places(map.x0, map.dx), y: terms.places(map.y0, map.dy) };
  const [name, values] = [`PSD (${shownUnit(psdUnit)})`, lines.blocks(map.values, terms)];
  return {
    title: "Spectrum of each line",
    x: positionAxis(display),
    y: frequencyAxes(map.xyUnit).x,
    series: [{ type: "heatmap", name, ...places, values, ramp: "inferno", log: true }],
    rules: bandRules(bands, "y"),
  };
}

function rmsChart(display: PsdDisplay): Chart {
  const { surface, map, spectra, bands = [], maxRms } = display;
  const position = spectra.rms.map((_, line) => map.x0 + line * map.dx);
  const series: Series[] = [
    lineOf("All frequencies", position, spectra.rms),
    ...bands.map((band, i) => lineOf(bandName(band, surface.xyUnit), position, spectra.bandRms[i])),
  ];
  const rows = [...spectra.used.keys()].filter((line) => !spectra.used[line]);
  if (rows.length > 0) {
    const shown = rows.filter((_, i) => i % Math.ceil(rows.length / POINTS_IN_A_LINE) === 0);
    const [x, y] = [shown.map((i) => position[i]), shown.map((i) => spectra.rms[i] || 0)];
    series.push({
      type: "points",
      name: "Not used",
      x,
      y,
      rows: shown,
      colour: "#d7301f",
      size: 5,
    });
  }
  return {
    title: "RMS of each line",
    x: positionAxis(display),
    y: axis("RMS", surface.zUnit, { min: 0 }),
    series,
    rules: maxRms === undefined ? [] : [{ axis: "y", value: maxRms, label: "limit" }],
    linkedOutput: "lines",
  };
}

export function psdCharts(
  display: PsdDisplay,
  others: { name: string; spectra: LineSpectra }[],
): Chart[] {
  const { surface, spectra, along, psdUnit, bands } = display;
  const { frequency, mean, min, max } = averageSpectrum(spectra);
  const average: Chart = {
    title: "Average spectrum",
    ...frequencyAxes(surface.xyUnit),
    y: axis("PSD", psdUnit, { log: true }),
    series: [
      bandOf(frequency, min, max, true),
      lineOf(others.length > 0 ? surface.name : "Mean", frequency, mean, true),
      ...others.map(({ name, spectra }) => {
        const other = averageSpectrum(spectra);
        return lineOf(name, other.frequency, other.mean, true);
      }),
    ],
    rules: bandRules(bands, "x"),
  };
  const picture = pictureOf(surface, PICTURE_SIDE, { swapped: along === "x" });
  return [
    average,
    { ...picture, title: "Heights", x: positionAxis(display) },
    mapChart(display),
    rmsChart(display),
  ];
}
