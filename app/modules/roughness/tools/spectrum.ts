import type { Point } from "../../../contract/data.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { warnOfHurst } from "../../../sdk/plausibility.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { reverseRows, writeSurface } from "../../../io/surface/index.ts";
import { writeCsv, writeCsvColumns } from "../../../io/table/index.ts";
import type { Transform } from "../../../math/grid/grid.ts";
import { amplitudesOf, spectralParams, suggestDetrend } from "../params.ts";
import { detrendPatch, patchParams } from "../patch.ts";
import {
  fittedPower,
  planeOf,
  spectrumCharts,
  spectrumInFull,
} from "../display/spectrum-charts.ts";
import type { FullSpectrum } from "../display/spectrum-charts.ts";
import { SIGNED, SPATIAL_NAMES, SPECTRAL_NAMES, unitsOfStatistics } from "../statistics.ts";
import { valueSpecs } from "../statistics.ts";
import { isRough, LEAST_NODES_ACROSS, requireRoomForGrid } from "../methods/windows.ts";

function writeTables(full: FullSpectrum, context: ToolContext) {
  const { spectrum, logPower, bins, lags } = full;
  return {
    spectrum: writeCsv(
      context.output("spectrum.csv"),
      ["ring", "frequency", "wavelength", "cells", "psd", "psd_smoothed", "psd_fit", "variance"],
      spectrum.rings.map(({ frequency, cells, power, variance }, j) => [
        ...[j + 1, frequency, 1 / frequency, cells, power],
        ...[10 ** logPower[j], fittedPower(full, frequency), variance],
      ]),
    ),
    bins: writeCsv(
      context.output("bins.csv"),
      ["frequency", "psd", "rings"],
      bins.map(({ x, y, rings }) => [10 ** x, 10 ** y, rings.length]),
    ),
    autocorrelation: writeCsvColumns(context.output("autocorrelation.csv"), [
      ["lag", lags],
      ["correlation", spectrum.correlation!],
    ]),
  };
}

/** What was transformed, in its place on the map. */
function taperedGrid({ layout, grids, taper, spectrum }: FullSpectrum, [x, y]: Point) {
  const { columns, rows, dx } = layout;
  const values = grids.map((r, i) => (Number.isNaN(r) ? 0 : taper[i] * (r - spectrum.mean)));
  const transform: Transform = [x - (columns * dx) / 2, dx, 0, y + (rows * dx) / 2, 0, -dx];
  return { columns, rows, transform, values: reverseRows(values, columns) };
}

export const spectrum = defineTool({
  id: "roughness.spectrum",
  title: "Spectrum of a patch",
  summary: "Gives one patch's spectrum, fitted slope, autocorrelation and every statistic.",
  help: `The patch loses its trend, is gridded and tapered, and its 2D spectrum is averaged in rings of equal frequency. Frequencies are cycles per map unit. A line through logarithmic bins of the rings gives the slope, which is -2(H + 1) on a self-affine bed.

As a guide: ripples of amplitude a and wavelength W have an RMS of a / √2, 2 / W zero crossings, and a lengthscale of 0.199 W, 0.215 W or 0.234 W by the three thresholds. Crossings are counted across straight crests; on a bed with no grain, a transect meets 1 / √2 as many.`,
  tags: ["psd", "fft", "wavelength", "autocorrelation", "hurst", "fractal", "bedform"],
  citations: [
    "Perron, Kirchner and Dietrich (2008): spectral signatures of spatial scales in landscapes.",
    "Longuet-Higgins (1957): the statistical analysis of a random, moving surface.",
  ],
  params: { ...patchParams, ...spectralParams },
  values: {
    ...valueSpecs(
      ["sigma", "wavelengthDominant", "slope"],
      ["hurst", "direction", "anisotropy", "n", "zMean", ...SPATIAL_NAMES, ...SPECTRAL_NAMES],
    ),
    resolution: { label: "Grid spacing" },
  },
  outputs: {
    grid: {
      label: "Tapered residuals",
      kind: "raster",
      style: { kind: "raster", scale: SIGNED },
      show: true,
    },
    spectrum: { label: "Spectrum by rings", kind: "table" },
    bins: { label: "Bins of the fit", kind: "table" },
    autocorrelation: { label: "Autocorrelation", kind: "table" },
    spectrum2d: {
      label: "2D spectrum",
      kind: "surface",
      style: { kind: "raster", scale: { type: "ramp", ramp: "inferno", log: true } },
    },
  },

  run(params, context) {
    const { cloud, symbols } = amplitudesOf(params, context);
    const { frame, windows, residuals, spatial } = detrendPatch(cloud, params, context);
    const { centre, columns, rows, resolution } = frame;
    if (Math.min(columns, rows) < LEAST_NODES_ACROSS) {
      throw new Refusal(
        `At a grid spacing ("resolution") of ${formatNumber(resolution)} the patch is ${columns} × ${rows} cells, and ` +
          `a spectrum needs ${LEAST_NODES_ACROSS} each way. Take a larger patch or a finer spacing.`,
        "resolution",
      );
    }
    requireRoomForGrid(columns, rows);
    context.progress(0.5, "Transforming");
    const full = isRough(spatial) ? spectrumInFull(windows, residuals, params) : undefined;
    if (!full || full.spectrum.m0 === 0) {
      throw new Refusal(
        `${cloud.name} is flat once its trend is gone, so it has no spectrum. Choose another patch.`,
      );
    }
    if (full.values.m0 === undefined) {
      throw new Refusal(
        `The coverage of the patch by ${cloud.name} is ${formatNumber(full.spectrum.coverage, 2)}, under the ` +
          `Least coverage ("minCoverage") of ${params.minCoverage}. Draw the patch inside the points, or raise the Largest gap ("maxGap").`,
        "extent",
      );
    }

    if (full.values.slope === undefined) {
      context.warn(
        "Fewer than three bins lie in the range of the fit, so there is no slope. " +
          "Take a larger patch, or a wider range of wavelengths.",
      );
    }

    warnOfHurst(full.values.hurst ?? NaN, cloud.name, context);

    const [grid, spectrum2d] = [context.output("grid.tif"), context.output("spectrum2d.tif")];
    const plane = planeOf(full, symbols);
    writeRaster(grid, { ...taperedGrid(full, centre), crs: cloud.crs }, { unit: symbols.height });
    writeSurface(spectrum2d, plane);
    const spectral = Object.fromEntries(
      SPECTRAL_NAMES.map((name) => [name, full.values[name] ?? NaN]),
    );
    return {
      values: {
        resolution,
        columns,
        rows,
        ...spatial,
        ...(spectral as Required<typeof full.values>),
      },
      units: { ...unitsOfStatistics(symbols), resolution: symbols.length },
      outputs: { ...writeTables(full, context), grid, spectrum2d },
      charts: spectrumCharts(full, symbols, plane),
    };
  },

  suggest: suggestDetrend,
});
