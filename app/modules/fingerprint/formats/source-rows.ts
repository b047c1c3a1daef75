// The rows from which single samples of the sources are drawn, and what they cannot tell.
import type { Feedback } from "../../../common/feedback.ts";
import { listNames } from "../../../io/table/index.ts";
import type { SourceRow } from "../methods/sample-interval.ts";
import type { Catchment, Group } from "./data.ts";

function sourceRows({ samples }: Group): SourceRow[] {
  return samples.map(({ values, stated }) => {
    // With no count, the spreads of one row among several are taken for errors of measurement.
    const isMean = stated && (stated.count > 1 || (samples.length === 1 && stated.count !== 1));
    if (!isMean || stated.deviations.every(Number.isNaN)) return { values };
    return { values, deviations: stated.deviations.map((deviation) => deviation || 0) };
  });
}

/** Warns wherever an interval from these rows would be too narrow. */
export function readSourceRows({ sources, tracers }: Catchment, feedback: Feedback): SourceRow[][] {
  const rows = sources.map(sourceRows);
  const isStated = (j: number) => rows[j].some(({ deviations }) => deviations);
  const warnOf = (test: (source: Group, j: number) => boolean, text: (names: string) => string) => {
    const names = sources.filter(test).map(({ name }) => name);
    if (names.length > 0) feedback.warn(text(listNames(names)));
  };
  warnOf(
    ({ samples }, j) => !isStated(j) && samples.length === 1,
    (names) => `The intervals are too narrow, since there is only one sample of ${names}.`,
  );
  warnOf(
    ({ samples }, j) => !isStated(j) && samples.length === 2,
    (names) => `The intervals are too narrow, since there are only two samples of ${names}.`,
  );
  warnOf(
    (_, j) => isStated(j),
    (names) =>
      `Only means and standard deviations are given for ${names}, and these are no tracers of their own. Samples were drawn from them as if the tracers were normal and independent, which may make the intervals too narrow. ` +
      "The spread from the sources' means alone counts each row as one sample, and should not be used.",
  );
  warnOf(
    ({ samples }, j) => !isStated(j) && samples.some(({ stated }) => stated),
    (names) =>
      `Each row of ${names} counts as one sample. The columns of spreads and counts are no tracers, and were not used there.`,
  );
  warnOf(
    ({ samples }, j) => isStated(j) && new Set(samples.map(({ stated }) => stated!.count)).size > 1,
    (names) => `The rows of ${names} count alike, though their numbers of samples differ.`,
  );
  const lacking = tracers.filter((_, i) =>
    sources.some(({ samples }, j) =>
      samples.some(({ stated }, r) => rows[j][r].deviations && Number.isNaN(stated!.deviations[i])),
    ),
  );
  if (lacking.length > 0) {
    feedback.warn(
      `The intervals are too narrow, since a source has no standard deviation of ${listNames(lacking.map(({ name }) => name))}. Add it, or leave the tracer out.`,
    );
  }
  return rows;
}
