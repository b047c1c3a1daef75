// What the Bayesian model takes from the table besides the tracers: concentrations, errors of
// measurement, and the sources as they are corrected for each target.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { listNames, matchingColumns, quoted } from "../../io/table/index.ts";
import { sumOf } from "../../math/statistics/statistics.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { extraValues, rowsOf, valuesOf, type Catchment, type Group } from "./formats/data.ts";
import { groupMean, isStated, momentsOfSource, requireSpreads } from "./formats/source-moments.ts";
import { momentsOfSamples, type SourceMoments } from "./methods/bayes/model.ts";
import { correctByRegression, ratioFactors, significantSlope } from "./methods/corrections.ts";

const numericColumn = (label: string) => p.field({ label, of: "samples", numeric: true });
const WHEN_CORRECTED = { correction: ["ratio", "regression"] };

export const tracerParams = {
  correction: p.choice({
    label: "Correct for grain size or organic matter",
    help: "For sediment that is finer or more organic than its sources.",
    options: { none: "No", ratio: "By ratio", regression: "By regression within each source" },
    default: "none",
  }),
  correctionColumn: p.field({
    label: "Column to correct by",
    help: "For ratios it must rise with the tracers, as specific surface area and organic carbon do.",
    of: "samples",
    numeric: true,
    optional: true,
    neededIfShown: true,
    when: WHEN_CORRECTED,
  }),
  correctedTracers: p.list(numericColumn("Tracer"), {
    label: "Tracers to correct",
    help: "By default all.",
    single: true,
    optional: true,
    when: WHEN_CORRECTED,
  }),
  concentrations: p.record(numericColumn("Concentration"), {
    label: "Concentrations of isotope tracers",
    help: "For each isotope ratio, the column of its element, such as TOC for d13C. A source that is rich in it then counts for more.",
    keyLabel: "Tracer",
    valuesFrom: "samples",
    optional: true,
    advanced: true,
  }),
  errors: p.record(p.number({ label: "Standard deviation", min: 0 }), {
    label: "Errors of measurement",
    help: "The standard deviation of a target's measurement, in the tracer's own unit. By default 0.",
    keyLabel: "Tracer",
    valuesFrom: "samples",
    optional: true,
    advanced: true,
  }),
};
type TracerParams = Parsed<typeof tracerParams>;

/** The columns that are tracers only where the user lists them. */
export const notTracers = ({ concentrations = {}, correctionColumn }: Partial<TracerParams>) => ({
  concentrations: Object.values(concentrations),
  correctionColumn: [correctionColumn],
});

export interface SourceInput extends SourceMoments {
  /** By tracer: the mean concentration of its element, or 1. */
  concentrations: number[];
}

function tracerIndex({ tracers }: Catchment, name: string, parameter: keyof TracerParams): number {
  const columns = tracers.map(({ column }) => column);
  const found = matchingColumns(columns, name);
  if (found.length === 1) return columns.indexOf(found[0]);
  const names = tracers.map((tracer) => tracer.name);
  throw new Refusal(
    `${quoted(name)}, under ${quoted(tracerParams[parameter].label)}, is not one of the tracers in use. They are ${listNames(names, 40)}.`,
    parameter,
  );
}

export function measurementErrors(catchment: Catchment, { errors = {} }: TracerParams): number[] {
  const byTracer = catchment.tracers.map(() => 0);
  for (const [name, error] of Object.entries(errors))
    byTracer[tracerIndex(catchment, name, "errors")] = error;
  return byTracer;
}

/** A column's values, by group and sample. */
function readColumn(
  catchment: Catchment,
  chosen: string,
  groups: Group[],
  fault?: { test: (value: number) => boolean; problem: string },
) {
  const column = catchment.table.column({ names: [], chosen });
  const values = groups.map((group) => {
    const own = extraValues(catchment, group, chosen);
    const wrong = fault ? own.findIndex(fault.test) : -1;
    if (wrong >= 0) throw catchment.table.refusal(group.samples[wrong].row, column, fault!.problem);
    return own;
  });
  return { column, values };
}

const isIsotopeRatio = ({ name, unit = "" }: Catchment["tracers"][number]) =>
  /^(δ|delta|d[\s_]?\d)/i.test(name) || /‰|per\s?mil/i.test(unit);

/** Gives the sources' moments as they are corrected for a target's z, and each target's z. */
function readCorrection(catchment: Catchment, params: TracerParams, feedback: Feedback) {
  const { sources, targets, tracers } = catchment;
  const { correction, correctionColumn, correctedTracers } = params;
  const moments = sources.map(momentsOfSource);
  if (correction === "none") {
    if (correctionColumn || correctedTracers?.length) {
      feedback.warn(
        `Nothing was corrected. Choose a method under ${quoted(tracerParams.correction.label)} ("correction").`,
      );
    }
    return { targetZ: targets.samples.map(() => 0), momentsAt: () => moments };
  }
  if (!correctionColumn) {
    throw new Refusal(
      'Choose the “Column to correct by” ("correctionColumn"), such as a specific surface area or an organic content.',
      "correctionColumn",
    );
  }
  const chosen = correctedTracers?.map((name) => tracerIndex(catchment, name, "correctedTracers"));
  const corrected = tracers.map((_, j) => !chosen?.length || chosen.includes(j));
  const notPositive = {
    test: (value: number) => value <= 0,
    problem: "is not positive, so no ratio can be taken of it. Correct the cell.",
  };
  const fault = correction === "ratio" ? notPositive : undefined;
  const { column, values } = readColumn(catchment, correctionColumn, [targets, ...sources], fault);
  const [targetZ, ...z] = values;
  const correctsItself = tracers.some((tracer, j) => corrected[j] && tracer.column === column);
  if (correctsItself) {
    const text = `Corrected by itself, ${quoted(column.name)} has a constant mean in all sources, and cannot tell them apart. Leave it out of the tracers.`;
    if (correction === "regression") throw new Refusal(text, "tracers");
    feedback.warn(text);
  }

  if (correction === "ratio") {
    const isotopes = tracers.filter((tracer, j) => corrected[j] && isIsotopeRatio(tracer));
    if (isotopes.length > 0) {
      feedback.warn(
        `Isotope ratios do not scale with ${quoted(column.name)}, so the correction makes the shares wrong. Leave ${listNames(isotopes.map(({ name }) => name))} out of the “Tracers to correct”.`,
      );
    }
    const momentsAt = (at: number) =>
      moments.map(({ name, count, means, covariance }, s) => {
        const factors = ratioFactors(corrected, groupMean(sources[s], z[s]), at);
        return {
          name,
          count,
          means: means.map((mean, j) => mean * factors[j]),
          covariance: covariance.map((row, j) => row.map((v, l) => v * factors[j] * factors[l])),
        };
      });
    return { targetZ, momentsAt };
  }

  const stated = sources.find(isStated);
  if (stated) {
    throw new Refusal(
      `A regression needs single samples, but ${quoted(stated.name)} is given as a mean. Correct by ratio instead.`,
      "correction",
    );
  }
  const slopes = sources.map((source, s) =>
    corrected.map((is, j) => (is ? significantSlope(z[s], valuesOf(source, j)) : 0)),
  );
  const changed = sources.flatMap(({ name }, s) => {
    const names = tracers.filter((_, j) => slopes[s][j] !== 0).map((tracer) => tracer.name);
    return names.length > 0 ? [`${names.join(", ")} in ${name}`] : [];
  });
  if (changed.length > 0) feedback.note?.(`Corrected by regression: ${changed.join("; ")}.`);
  else feedback.warn(`Nothing was corrected: no tracer depends clearly on ${quoted(column.name)}.`);
  const beyond = sources.filter(
    (_, s) =>
      slopes[s].some((slope) => slope !== 0) &&
      targetZ.some((at) => z[s].every((own) => own < at) || z[s].every((own) => own > at)),
  );
  if (beyond.length > 0) {
    feedback.warn(
      `The correction is extrapolated: some targets have a ${quoted(column.name)} outside the range of ${listNames(beyond.map(({ name }) => name))}.`,
    );
  }
  const momentsAt = (at: number) =>
    sources.map((source, s) =>
      momentsOfSamples(source.name, correctByRegression(rowsOf(source), z[s], slopes[s], at)),
    );
  return { targetZ, momentsAt };
}

/** Gives each source's concentrations by tracer. An element that is a tracer is as corrected. */
function readConcentrations(
  catchment: Catchment,
  { concentrations = {} }: TracerParams,
  feedback: Feedback,
) {
  const { sources, tracers } = catchment;
  const negative = {
    test: (value: number) => value < 0,
    problem: "is negative, but a concentration has to be positive. Correct the cell.",
  };
  const elements = Object.entries(concentrations).map(([name, element]) => {
    const { column, values } = readColumn(catchment, element, sources, negative);
    return {
      tracer: tracerIndex(catchment, name, "concentrations"),
      asTracer: tracers.findIndex((tracer) => tracer.column === column),
      means: sources.map((source, s) => groupMean(source, values[s])),
    };
  });
  const plain = tracers.filter(
    (tracer, j) => isIsotopeRatio(tracer) && !elements.some((element) => element.tracer === j),
  );
  if (plain.length > 0) {
    feedback.warn(
      `No concentration is given for ${listNames(plain.map(({ name }) => name))}. An isotope ratio mixes in proportion to its element, so the shares are off if the sources hold different amounts of it. Fill in ${quoted(tracerParams.concentrations.label)}.`,
    );
  }
  return (moments: SourceMoments, s: number) => {
    const byTracer = tracers.map(() => 1);
    for (const { tracer, asTracer, means } of elements)
      byTracer[tracer] = asTracer < 0 ? means[s] : moments.means[asTracer];
    return byTracer;
  };
}

/** Says what a table of summary statistics cannot give, and which of its spreads go unused. */
function explainSpreads({ sources, targets }: Catchment, params: TracerParams, feedback: Feedback) {
  const stated = sources.filter(isStated).map(({ name }) => name);
  if (stated.length > 0) {
    feedback.warn(
      `Only means and standard deviations are given for ${listNames(stated)}, so the tracers are taken as independent there. Where tracers rise and fall together, the intervals may be too narrow. Give the single samples if you have them.`,
    );
  }
  const hasSpreads = ({ samples }: Group) =>
    samples.some((sample) => sample.stated?.deviations.some((deviation) => deviation > 0));
  const single = sources.filter((source) => !isStated(source) && hasSpreads(source));
  if (single.length > 0) {
    feedback.warn(
      `Each row of ${listNames(single.map(({ name }) => name))} was taken as one sample, and its standard deviations were not used. If the rows are means, give their numbers of samples in a column n.`,
    );
  }
  if (hasSpreads(targets) && !params.errors) {
    feedback.note?.(
      "The targets' standard deviations were not used. To count them, fill in “Errors of measurement”.",
    );
  }
}

/** The sources as each target meets them, and as the targets' mean does. */
export function readSources(catchment: Catchment, params: TracerParams, feedback: Feedback) {
  requireSpreads(catchment);
  explainSpreads(catchment, params, feedback);
  const { targetZ, momentsAt } = readCorrection(catchment, params, feedback);
  const concentrationsOf = readConcentrations(catchment, params, feedback);
  const sourcesAt = (z: number): SourceInput[] =>
    momentsAt(z).map((own, s) => ({ ...own, concentrations: concentrationsOf(own, s) }));
  const meanZ = sumOf(targetZ) / targetZ.length;
  return { byTarget: targetZ.map(sourcesAt), forMean: sourcesAt(meanZ) };
}
