// One window's spectrum in full, and its three charts.
import type { Chart, Series } from "../../../contract/chart.ts";
import { formatNumber } from "../../../common/numbers.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { Thinning } from "../../../math/signal/thinning.ts";
import type { Symbols } from "../params.ts";
import { CORRELATION_LIMITS, correlationDownTo, spectralAnalyser } from "../methods/spectral.ts";
import { unitFrom } from "../statistics.ts";
import { spectraOfWindows, type SpectraRequest, type Windows } from "../methods/windows.ts";

const POINTS_IN_A_LINE = 300;
const PICTURE_SIDE = 65;
/** The decades of power that the picture shows. Below them lies mostly rounding. */
const PICTURE_DECADES = 8;

/** Of the first window. */
export function spectrumInFull(windows: Windows, residuals: Float64Array, request: SpectraRequest) {
  const found = spectraOfWindows(windows, residuals, [0], { ...request, withHalfPlane: true });
  const [spectrum] = found.spectra;
  const analysis = spectralAnalyser(found.layout, request)(spectrum);
  return { ...found, ...analysis, spectrum, limit: CORRELATION_LIMITS[request.lengthscale] };
}
export type FullSpectrum = ReturnType<typeof spectrumInFull>;

export function fittedPower({ values: { intercept = NaN, slope = NaN } }: FullSpectrum, f: number) {
  return 10 ** intercept * f ** slope;
}

/** The whole plane of frequencies, with zero in the middle. */
export function planeOf({ layout, spectrum }: FullSpectrum, symbols: Symbols): Surface {
  const { columns, rows } = layout;
  const [halfX, halfY] = [Math.floor(columns / 2), Math.floor(rows / 2)];
  const values = new Float64Array(columns * rows).map((_, cell) => {
    const [kx, ky] = [(cell % columns) - halfX, Math.floor(cell / columns) - halfY];
    // A real grid has the same power at opposite frequencies.
    const row = (rows + (kx < 0 ? -ky : ky)) % rows;
    return spectrum.halfPlane![row * (halfX + 1) + Math.abs(kx)];
  });
  const [dx, dy] = [1 / (columns * layout.dx), 1 / (rows * layout.dy)];
  const units = { xyUnit: `1/${symbols.length}`, zUnit: unitFrom("Z²·L²", symbols) ?? "" };
  return {
    name: "2D spectrum",
    columns,
    rows,
    x0: -halfX * dx,
    y0: -halfY * dy,
    dx,
    dy,
    ...units,
    values,
  };
}

function ringsChart(full: FullSpectrum, symbols: Symbols): Chart {
  const { spectrum, bins, values } = full;
  const { slope, wavelengthPeak } = values;
  const thinning = new Thinning(spectrum.rings.length, POINTS_IN_A_LINE, true);
  const x = thinning.of(Float64Array.from(spectrum.rings, ({ frequency }) => frequency));
  const y = thinning.of(Float64Array.from(spectrum.rings, ({ power }) => power));
  const binned = { x: bins.map((bin) => 10 ** bin.x), y: bins.map((bin) => 10 ** bin.y) };
  const series: Series[] = [
    { type: "line", name: "Rings", x, y },
    { type: "points", name: "Bins", ...binned, size: 6 },
  ];
  if (slope !== undefined) {
    const ends = [binned.x[0], binned.x.at(-1)!];
    const name = `Fit: slope ${formatNumber(slope, 2)}`;
    series.push({
      type: "line",
      name,
      x: ends,
      y: ends.map((f) => fittedPower(full, f)),
      dashed: true,
    });
  }
  return {
    title: "Power spectrum",
    x: { label: "Frequency", unit: `1/${symbols.length}`, log: true },
    x2: { label: "Wavelength", unit: symbols.length, factor: 1, reciprocal: true },
    y: { label: "PSD", unit: unitFrom("Z²·L²", symbols), log: true },
    series,
    rules: wavelengthPeak ? [{ axis: "x", value: 1 / wavelengthPeak, label: "peak" }] : [],
  };
}

function planeChart({ columns, rows, x0, y0, dx, dy, xyUnit, values }: Surface): Chart {
  const [across, up] = [new Thinning(columns, PICTURE_SIDE), new Thinning(rows, PICTURE_SIDE)];
  const blocks = across.blocks(values, up);
  const shown = blocks.flat().filter((power) => power > 0);
  const max = Math.max(...shown);
  const min = Math.max(Math.min(...shown), max / 10 ** PICTURE_DECADES);
  const cells = { x: across.places(x0, dx), y: up.places(y0, dy), values: blocks };
  return {
    title: "2D spectrum",
    x: { label: "Frequency in x", unit: xyUnit },
    y: { label: "Frequency in y", unit: xyUnit },
    equalScales: true,
    series: [{ type: "heatmap", name: "PSD", ...cells, ramp: "inferno", log: true, min, max }],
  };
}

function correlationChart({ lags, spectrum, limit }: FullSpectrum, symbols: Symbols): Chart {
  const line = (name: string, x: ArrayLike<number>, y: ArrayLike<number>) => {
    const thinning = new Thinning(x.length, POINTS_IN_A_LINE, x.length > POINTS_IN_A_LINE);
    const [xs, ys] = [x, y].map((all) => thinning.of(Float64Array.from(all)));
    return { type: "line" as const, name, x: xs, y: ys };
  };
  const integrated = correlationDownTo(lags, spectrum.correlation!, limit);
  return {
    title: "Autocorrelation",
    x: { label: "Lag", unit: symbols.length },
    y: { label: "Correlation" },
    series: [
      line("Correlation", lags, spectrum.correlation!),
      ...(integrated ? [{ ...line("Lengthscale", integrated.x, integrated.y), filled: true }] : []),
    ],
    rules: [{ axis: "y", value: limit, label: "threshold" }],
  };
}

export function spectrumCharts(
  full: FullSpectrum,
  symbols: Symbols,
  plane = planeOf(full, symbols),
) {
  return [ringsChart(full, symbols), planeChart(plane), correlationChart(full, symbols)];
}
