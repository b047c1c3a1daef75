// A source's means and covariances, from its samples or from a row of means, SDs and a count.
import { Refusal } from "../../../common/errors.ts";
import { quoted } from "../../../io/table/index.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { momentsOfSamples, statedMoments, type SourceMoments } from "../methods/bayes/model.ts";
import { rowsOf, type Catchment, type Group, type Sample } from "./data.ts";

/** The number of samples that a row stands for. */
const countOf = ({ stated }: Sample) => stated?.count || 1;

/** Whether a source is given as summary statistics, in which the single samples are unknown. */
export const isStated = ({ samples }: Group) => samples.some((sample) => countOf(sample) > 1);

/** The mean of a value that is given for each row, with each sample counted once. */
export function groupMean({ samples }: Group, values: number[]): number {
  const counts = samples.map(countOf);
  return sumOf(values.map((value, i) => value * counts[i])) / sumOf(counts);
}

/** Several rows of summary statistics are pooled. */
export function momentsOfSource(source: Group): SourceMoments {
  const { name, samples } = source;
  if (!isStated(source)) return momentsOfSamples(name, rowsOf(source));
  const count = sumOf(samples.map(countOf));
  const means = samples[0].values.map((_, j) =>
    groupMean(
      source,
      samples.map(({ values }) => values[j]),
    ),
  );
  const squares = (sample: Sample, j: number) => {
    const own = countOf(sample);
    const within = own > 1 ? (own - 1) * sample.stated!.deviations[j] ** 2 : 0;
    return within + own * (sample.values[j] - means[j]) ** 2;
  };
  const sds = means.map((_, j) =>
    Math.sqrt(sumOf(samples.map((sample) => squares(sample, j))) / (count - 1)),
  );
  return statedMoments(name, count, means, sds);
}

/** Refuses a source whose spread is unknown. */
export function requireSpreads({ table, tracers, sources }: Catchment): void {
  for (const source of sources) {
    const { name, samples } = source;
    if (!isStated(source)) {
      if (samples.length > 1) continue;
      throw new Refusal(
        `The source ${quoted(name)} has only one sample, so its spread is unknown. Add samples, or give its mean, standard deviation and number of samples in columns such as mean_Fe, sd_Fe and n.`,
        "sources",
      );
    }
    for (const { stated, row } of samples) {
      const place = `${table.label}, row ${row}: the source ${quoted(name)}`;
      if (Number.isNaN(stated!.count))
        throw new Refusal(`${place} lacks its number of samples. Fill it in.`, "samples");
      const lacking = stated!.count > 1 ? stated!.deviations.findIndex(Number.isNaN) : -1;
      if (lacking < 0) continue;
      throw new Refusal(
        `${place} has no standard deviation of ${quoted(tracers[lacking].name)}. Add it, or leave the tracer out.`,
        "tracers",
      );
    }
  }
}
