// The one-sided power spectrum of each line of a surface, as mirror specifications use it.
import { silent, type Feedback } from "../../../common/feedback.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { levelLine } from "./polynomial-fit.ts";
import { linePowers } from "../../../math/signal/spectra.ts";
import { lineTaper, type Taper } from "../../../math/signal/tapers.ts";
import { SLACK } from "./geometry.ts";
import { rowsOf } from "./lines.ts";

export interface LineSpectraOptions {
  degree: number;
  taper: Taper;
  correction: "variance" | "power" | "none";
  normalisation: "density" | "power" | "mean-square" | "raw";
  gaps: "skip" | "interpolate";
  /** Pairs of frequencies, where `null` is no limit. */
  bands?: (number | null)[][];
  maxRms?: number;
}

export interface LineSpectra {
  /** Term k, from 1, is at k times this. */
  frequencyStep: number;
  terms: number;
  /** Line after line. A line that was skipped is NaN, here and in its RMS. */
  spectra: Float64Array;
  rms: Float64Array;
  bandRms: Float64Array[];
  /** 1 for the lines that count in averages. */
  used: Uint8Array;
}

const LEAST_VALID_SHARE = 0.9;
const SAMPLES_AT_ONCE = 2 ** 20;

/** Fills gaps linearly and the ends by the nearest value, in place, if few enough are missing. */
function interpolateGaps(line: Float64Array): void {
  let valid = 0;
  for (let i = 0; i < line.length; i++) if (!Number.isNaN(line[i])) valid++;
  if (valid < LEAST_VALID_SHARE * line.length - 1e-9) return;
  for (let start = 0; start < line.length; start++) {
    if (!Number.isNaN(line[start])) continue;
    let end = start;
    while (Number.isNaN(line[end])) end++;
    const [before, after] = [line[start - 1] ?? line[end], line[end] ?? line[start - 1]];
    for (let i = start; i < end; i++) {
      line[i] = before + ((after - before) * (i - start + 1)) / (end - start + 1);
    }
  }
}

/** Levels and tapers a line in place. Gives the factor for the taper's loss, or NaN for a gap. */
function prepare(line: Float64Array, taper: Float64Array, options: LineSpectraOptions): number {
  if (options.gaps === "interpolate") interpolateGaps(line);
  levelLine(line, options.degree);
  let [squares, taperedSum, taperedSquares, taperSquares] = [0, 0, 0, 0];
  for (let i = 0; i < line.length; i++) {
    squares += line[i] * line[i];
    line[i] *= taper[i];
    taperedSum += line[i];
    taperedSquares += line[i] * line[i];
    taperSquares += taper[i] * taper[i];
  }
  if (Number.isNaN(squares)) {
    // Lines are transformed in pairs, so a gap would spoil the other one.
    line.fill(0);
    return NaN;
  }
  if (options.correction === "power") return line.length / taperSquares;
  const left = taperedSquares - taperedSum ** 2 / line.length;
  return options.correction === "variance" && left > 0 ? squares / left : 1;
}

/** The lines are the surface's rows. */
export function lineSpectra(
  lines: Surface,
  options: LineSpectraOptions,
  feedback: Feedback = silent,
): LineSpectra {
  const { columns: n, rows: count, dx: pitch } = lines;
  const terms = Math.floor(n / 2);
  const taper = lineTaper(options.taper, n);
  const scale = { density: pitch / n, power: 1 / n ** 2, "mean-square": 1 / n, raw: 1 }[
    options.normalisation
  ];
  const spectra = new Float64Array(count * terms);
  const linesAtOnce = Math.ceil(SAMPLES_AT_ONCE / n);
  for (let first = 0; first < count; first += linesAtOnce) {
    const values = lines.values.slice(first * n, (first + linesAtOnce) * n);
    const batch = rowsOf({ ...lines, rows: values.length / n, values });
    const corrections = batch.map((line) => prepare(line, taper, options));
    const powers = linePowers(values, n);
    corrections.forEach((correction, i) => {
      const [from, to] = [i * (terms + 1) + 1, (first + i) * terms];
      for (let k = 0; k < terms; k++) spectra[to + k] = 2 * correction * scale * powers[from + k];
      // The Nyquist term has no negative frequency to stand for.
      if (n % 2 === 0) spectra[to + terms - 1] /= 2;
    });
    feedback.progress(first / count);
  }

  const frequencyStep = 1 / (n * pitch);
  const termsBelow = (frequency: number) =>
    Math.max(0, Math.min(terms, Math.ceil(frequency / frequencyStep - SLACK) - 1));
  const rmsBetween = ([low, high]: (number | null)[]) => {
    const [start, end] = [termsBelow(low ?? 0), termsBelow(high ?? Infinity)];
    return new Float64Array(count).map((_, line) => {
      let sum = Number.isNaN(spectra[line * terms]) ? NaN : 0;
      for (let k = line * terms + start; k < line * terms + end; k++) sum += spectra[k];
      return Math.sqrt(sum / scale) / n;
    });
  };
  const rms = rmsBetween([null, null]);
  const used = Uint8Array.from(rms, (value) => Number(value <= (options.maxRms ?? Infinity)));
  return {
    frequencyStep,
    terms,
    spectra,
    rms,
    bandRms: (options.bands ?? []).map(rmsBetween),
    used,
  };
}

/** The mean, least and greatest spectrum of the lines that are used. */
export function averageSpectrum({ frequencyStep, terms, spectra, used }: LineSpectra) {
  const [mean, min, max] = [0, Infinity, 0].map((start) => new Float64Array(terms).fill(start));
  const share = 1 / sumOf(used);
  for (let line = 0; line < used.length; line++) {
    for (let k = 0; used[line] && k < terms; k++) {
      const power = spectra[line * terms + k];
      mean[k] += power * share;
      if (power < min[k]) min[k] = power;
      if (power > max[k]) max[k] = power;
    }
  }
  return { frequency: mean.map((_, k) => (k + 1) * frequencyStep), mean, min, max };
}

export function rmsOverUsed(rms: Float64Array, { used }: LineSpectra): number {
  const counted = rms.filter((_, line) => used[line]);
  return Math.sqrt(counted.reduce((sum, value) => sum + value * value, 0) / counted.length);
}
