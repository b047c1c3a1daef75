import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { powerUnit, type Surface } from "../../../io/surface/index.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { taperParam } from "../../../sdk/common-params.ts";
import { inUnits, transposed } from "../methods/geometry.ts";
import {
  averageSpectrum,
  lineSpectra,
  rmsOverUsed,
  type LineSpectra,
} from "../methods/line-spectra.ts";
import { linesAsRows, type Along } from "../methods/lines.ts";
import { alongParam, compareWithParam, degreeParam, limitItem } from "../params.ts";
import { withDistinctNames, requireRising, measuredSurfaceParam } from "../params.ts";
import { bandName, psdCharts } from "../display/psd-charts.ts";
import { save, surfaceOutput, withUnit } from "../results.ts";

const params = {
  surface: measuredSurfaceParam,
  along: alongParam,
  degree: degreeParam("Form to remove from each line", 0),
  bands: p.list(p.list(limitItem, { label: "Band", places: ["from", "below"] }), {
    label: "Frequency bands",
    help: "Each gets its own RMS. In cycles per lateral unit; an empty end sets no limit.",
    optional: true,
  }),
  gaps: p.choice({
    label: "Lines with no-data",
    help: "Only a line that is at least 90% valid is interpolated.",
    options: { skip: "Skip them", interpolate: "Interpolate small gaps" },
    default: "skip",
  }),
  maxRms: p.number({
    label: "Greatest RMS of a line",
    help: "In the unit of the heights. A rougher line is left out of the averages.",
    above: 0,
    optional: true,
    advanced: true,
  }),
  taper: taperParam,
  correction: p.choice({
    label: "Correction for the taper",
    help: "How the power that the taper takes away is made good.",
    options: {
      variance: "Keep each line's variance",
      power: "By the taper's mean square",
      none: "None",
    },
    default: "variance",
    advanced: true,
  }),
  normalisation: p.choice({
    label: "Normalisation",
    help: "Only the density compares between instruments. The RMS is the same for all.",
    options: {
      density: "Spectral density",
      power: "Power of each term",
      "mean-square": "Squared transform over N",
      raw: "Squared transform",
    },
    default: "density",
    advanced: true,
  }),
  compareWith: compareWithParam("projected"),
};

function spectraOf(surface: Surface, given: Parsed<typeof params>, feedback: Feedback) {
  const { name } = surface;
  const { along, degree, maxRms } = given;
  const lines = linesAsRows(surface, along);
  const least = Math.max(4, degree + 1);
  if (lines.columns < least) {
    throw new Refusal(
      `The lines of ${name} along ${along} have ${lines.columns} samples, and this spectrum needs ` +
        `at least ${least}. Take the other direction, or a larger part.`,
      "along",
    );
  }
  const spectra = lineSpectra(lines, given, feedback);
  const skipped = spectra.rms.filter(Number.isNaN).length;
  const cure =
    'Crop it to the inner rectangle ("trim"), fill its holes ("surface.fill"), or interpolate the gaps.';
  if (skipped === lines.rows)
    throw new Refusal(`All lines of ${name} have no-data. ${cure}`, "gaps");
  if (!spectra.used.includes(1)) {
    throw new Refusal(
      `No line of ${name} has an RMS under ${maxRms}. Raise the Greatest RMS of a line ("maxRms").`,
      "maxRms",
    );
  }
  if (skipped > 0) {
    feedback.warn(
      `${name}: ${skipped} of ${lines.rows} are lines with no-data, and were skipped. ${cure}`,
    );
  }
  return spectra;
}

/** With the lines' positions as x and the frequency as y. */
function mapOf(surface: Surface, along: Along, found: LineSpectra, zUnit: string): Surface {
  const { terms, frequencyStep, spectra: values } = found;
  const [y0, dy] = along === "x" ? [surface.y0, surface.dy] : [surface.x0, surface.dx];
  const lattice = {
    columns: terms,
    x0: frequencyStep,
    dx: frequencyStep,
    rows: found.used.length,
    y0,
    dy,
  };
  return transposed({ ...surface, ...lattice, crs: null, zUnit, values });
}

export const psd = defineTool({
  id: "surface.psd",
  title: "Power spectrum of lines",
  summary: "Gives the power spectral density of every line, its average, and the RMS in bands.",
  help: `This is the one-sided spectrum that mirror specifications use. Each line loses its polynomial, is tapered and transformed. Frequencies are cycles per lateral unit, and the density sums to the line's variance.

A band holds its lower limit and not its upper one, so the squares of adjoining bands' RMS add up to the total's. The RMS over lines is the root of their mean square.`,
  tags: ["psd", "fft", "spectrum", "mirror", "mid-spatial frequency", "rms"],
  citations: ["Elson and Bennett (1995): calculation of the power spectral density from profiles."],
  params,
  values: {
    rms: { label: "RMS", headline: true },
    bandRms: { label: "RMS in each band", headline: true },
    peakFrequency: { label: "Frequency of the peak" },
    frequencyStep: { label: "Frequency step" },
    linesUsed: { label: "Lines used" },
    lines: { label: "Lines" },
  },
  outputs: {
    map: surfaceOutput(
      "Spectrum of each line (y is frequency)",
      { kind: "raster", scale: { type: "ramp", ramp: "inferno", log: true } },
      false,
    ),
    average: { label: "Average spectrum", kind: "table" },
    lines: { label: "RMS of each line", kind: "table" },
  },

  run(given, context) {
    const { along, bands = [], compareWith = [] } = given;
    for (const band of bands) requireRising(band, "Frequency bands", "bands");
    const [input, ...compared] = withDistinctNames([given.surface, ...compareWith]);
    const { xyUnit, zUnit } = input;
    const spectra = spectraOf(input, given, step(context, 0.2, 0.6, "Transforming"));
    const others = compared.map((each) => {
      const other = inUnits(each, input);
      return { name: other.name, spectra: spectraOf(other, given, context) };
    });

    const psdUnit = powerUnit(zUnit, given.normalisation === "density" ? xyUnit : "");
    const map = mapOf(input, along, spectra, psdUnit);
    const { frequency, mean, min, max } = averageSpectrum(spectra);
    const wavelength = frequency.map((f) => 1 / f);
    const average = Object.entries({
      frequency,
      wavelength,
      psd: mean,
      psd_min: min,
      psd_max: max,
    });
    const { used, rms, bandRms, frequencyStep } = spectra;
    const byLine = [
      ...Object.entries({ position: rms.map((_, i) => map.x0 + i * map.dx), used, rms }),
      ...bandRms.map((inBand, i) => [`rms_band_${i + 1}`, inBand] as const),
    ];
    return {
      values: {
        lines: used.length,
        linesUsed: used.filter(Boolean).length,
        rms: rmsOverUsed(rms, spectra),
        bandRms: bandRms.map((inBand) => rmsOverUsed(inBand, spectra)),
        frequencyStep,
        peakFrequency: frequency[mean.indexOf(mean.reduce((a, b) => Math.max(a, b)))],
        frequencyUnit: `1/${xyUnit}`,
        psdUnit,
      },
      units: {
        ...withUnit(zUnit, "rms", "bandRms"),
        ...withUnit(`1/${xyUnit}`, "frequencyStep", "peakFrequency"),
      },
      outputs: {
        map: save(context, "map", map).path,
        average: writeCsvColumns(context.output("average.csv"), average),
        lines: writeCsvColumns(context.output("lines.csv"), byLine),
      },
      notes: bands.map((band, i) => `Band ${i + 1} is from ${bandName(band, xyUnit)}.`),
      charts: psdCharts({ ...given, psdUnit, surface: input, map, spectra }, others),
    };
  },
});
