import type { Series } from "../../../contract/chart.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { powerUnit, unitProduct, type Surface } from "../../../io/surface/index.ts";
import { writeCsvRecords } from "../../../io/table/index.ts";
import { fitLine } from "../../../math/statistics/line-fit.ts";
import {
  gridSpectra,
  logPowers,
  ringsBetween,
  selfAffinity,
} from "../../../math/signal/spectra.ts";
import { gridTaper } from "../../../math/signal/tapers.ts";
import { taperParam } from "../../../sdk/common-params.ts";
import { warnOfHurst } from "../../../sdk/plausibility.ts";
import { axis, frequencyAxes, lineOf } from "../display/charts.ts";
import { inUnits } from "../methods/geometry.ts";
import { withoutForm } from "../methods/levelling.ts";
import {
  compareWithParam,
  degreeParam,
  withDistinctNames,
  requireRising,
  measuredSurfaceParam,
} from "../params.ts";
import { withUnit } from "../results.ts";

const params = {
  surface: measuredSurfaceParam,
  degree: degreeParam("Form to remove", 1),
  minWavelength: p.number({
    label: "Shortest wavelength of the fit",
    help: "Raise it to leave out the instrument's noise and blur.",
    unit: "map units",
    min: 0,
    default: 0,
  }),
  maxWavelength: p.number({
    label: "Longest wavelength of the fit",
    help: "By default a third of the shorter side.",
    unit: "map units",
    above: 0,
    optional: true,
  }),
  taper: taperParam,
  waveVector: p.boolean({
    label: "Draw against the wave vector",
    help: "The chart shows q = 2πf, as contact mechanics does. The table does not change.",
    default: false,
    advanced: true,
  }),
  compareWith: compareWithParam("projected"),
};

function radialSpectrum(input: Surface, given: Parsed<typeof params>) {
  const { columns, rows, dx, dy, values: grids, name } = withoutForm(input, given.degree);
  const taper = gridTaper(given.taper, columns, rows);
  const [{ rings, m0 }] = gridSpectra({ grids, columns, rows, dx, dy, taper });
  if (rings.length === 0) {
    throw new Refusal(`${name} is too narrow for a 2D spectrum. Use the power spectrum of lines.`);
  }
  const side = Math.min(columns * dx, rows * dy);
  const { first, last } = ringsBetween(
    side,
    rings.length,
    given.minWavelength,
    given.maxWavelength,
  );
  const fitted = rings.slice(first - 1, last);
  const x = fitted.map(({ frequency }) => Math.log10(frequency));
  // These weights count each decade of frequency alike.
  const line = fitLine(x, logPowers(rings).slice(first - 1, last), (i) => 1 / (first + i));
  const [slope, intercept] = fitted.length >= 3 ? [line.slope, line.intercept] : [NaN, NaN];
  return {
    name,
    rings,
    fitted,
    values: { rms: Math.sqrt(m0), slope, intercept, ...selfAffinity(slope) },
  };
}

function seriesOf(found: ReturnType<typeof radialSpectrum>, factor: number): Series[] {
  const { name, rings, fitted, values } = found;
  const x = Float64Array.from(rings, ({ frequency }) => factor * frequency);
  const spectrum = lineOf(
    name,
    x,
    Float64Array.from(rings, ({ power }) => power),
    true,
  );
  if (Number.isNaN(values.slope)) return [spectrum];
  const ends = [fitted[0].frequency, fitted.at(-1)!.frequency];
  const y = ends.map((f) => 10 ** values.intercept * f ** values.slope);
  const label = `Fit: slope ${formatNumber(values.slope, 2)}`;
  return [spectrum, { type: "line", name: label, x: ends.map((f) => factor * f), y, dashed: true }];
}

export const radialPsd = defineTool({
  id: "surface.radial-psd",
  title: "Radial power spectrum",
  summary: "Averages the 2D spectrum over all directions, and fits a Hurst exponent.",
  help: `The 2D spectrum of the tapered residuals is averaged in rings of equal frequency. No-data has no weight, but scattered holes add a floor of noise: fill them first.

A self-affine surface has a straight spectrum on logarithmic axes, of slope -2(H + 1). A Hurst exponent outside 0 to 1 means that the surface is not self-affine over the fitted range.`,
  tags: ["psd", "fractal", "hurst", "isotropic", "self-affine", "contact mechanics"],
  citations: ["Jacobs, Junge and Pastewka (2017): spectral analysis of surface topography."],
  params,
  values: {
    hurst: { label: "Hurst exponent", headline: true, decimals: 3 },
    rms: { label: "RMS height", headline: true },
    fractalDimension: { label: "Fractal dimension", decimals: 3 },
    slope: { label: "Slope of the fit", decimals: 3 },
    intercept: { label: "Intercept (log₁₀ of the fit at frequency 1)", decimals: 3 },
  },
  outputs: { spectrum: { label: "Radial spectrum", kind: "table" } },

  run(given, context) {
    const { compareWith = [], waveVector } = given;
    requireRising(
      [given.minWavelength, given.maxWavelength ?? null],
      "the wavelengths of the fit",
      "minWavelength",
    );
    const [surface, ...compared] = withDistinctNames([given.surface, ...compareWith]);
    const { xyUnit, zUnit } = surface;
    const found = radialSpectrum(surface, given);
    warnOfHurst(found.values.hurst, surface.name, context);
    if (Number.isNaN(found.values.slope)) {
      context.warn(
        "Fewer than three rings lie in the range of the fit, so there is no slope. Widen the range of wavelengths.",
      );
    }
    const others = compared.map((other) => radialSpectrum(inUnits(other, surface), given));
    const spectrum = writeCsvRecords(
      context.output("spectrum.csv"),
      ["ring", "frequency", "wavelength", "cells", "psd", "variance"],
      found.rings.map((ring, i) => ({
        ...ring,
        ring: i + 1,
        wavelength: 1 / ring.frequency,
        psd: ring.power,
      })),
    );
    return {
      values: found.values,
      units: withUnit(zUnit, "rms"),
      outputs: { spectrum },
      charts: [
        {
          title: "Radial power spectrum",
          ...frequencyAxes(xyUnit, waveVector),
          y: axis("PSD", powerUnit(zUnit, unitProduct(xyUnit, xyUnit)), { log: true }),
          series: [found, ...others].flatMap((one) => seriesOf(one, waveVector ? 2 * Math.PI : 1)),
        },
      ],
    };
  },
});
