// The scores of a model against measurements, and what has to be said of them.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import type { Places } from "../../math/mesh/locator.ts";
import { summarise } from "../../math/statistics/statistics.ts";
import type { MeshValues } from "../../sdk/meshes/values.ts";
import { isPair, scoresOf, type Scores } from "./methods/scores.ts";
import type { Sample } from "./samples.ts";

const FEET_PER_METRE = 1 / 0.3048;

/** Few model files state a unit, so the values themselves have to show a mix of feet and metres. */
function warnOfFeet(pairs: Sample[], name: string, feedback: Feedback): void {
  const { mean, stdDev } = summarise(pairs.map(({ value, observed }) => value / observed));
  const isNear = (factor: number) => Math.abs(mean / factor - 1) < 0.1 && stdDev < 0.2 * factor;
  if (!isNear(FEET_PER_METRE) && !isNear(1 / FEET_PER_METRE)) return;
  feedback.warn(
    `The modelled values are about ${formatNumber(mean, 2)} times those of ${name}, as if one were in feet and the other in metres. No unit is converted: check both.`,
  );
}

/** Warns of the measurements that have no partner, by reason, and refuses if that is all of them. */
export function scoreSamples(
  { sampler }: MeshValues,
  places: Places,
  samples: Sample[],
  { name, parameter }: { name: string; parameter: string },
  feedback: Feedback,
): Scores {
  const { model, times } = sampler;
  function reasonFor({ point, time, observed }: Sample): string {
    if (Number.isNaN(observed + time)) return "blank";
    if (places.triangle[point] < 0) return "outside the mesh";
    if (sampler.covers(time)) return "dry or without a value in the model";
    return `beyond the run, which is from ${model.timeText(times[0])} to ${model.timeText(times.at(-1)!)}`;
  }
  const counts = new Map<string, number>();
  for (const reason of samples.filter((sample) => !isPair(sample)).map(reasonFor))
    counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const reasons = [...counts].map(([reason, count]) => `${count} ${reason}`).join("; ");

  const scores = scoresOf(samples);
  if (scores.pairs === 0) {
    throw new Refusal(
      `${name} and ${model.name} give no pairs to compare (${reasons || "there are no rows"}). Check the times, the points and the dataset.`,
      parameter,
    );
  }
  if (scores.pairs < samples.length) {
    feedback.warn(
      `The scores left out ${samples.length - scores.pairs} of ${counted(samples.length, "measurement")} in ${name}: ${reasons}.`,
    );
  }
  warnOfFeet(samples.filter(isPair), name, feedback);
  return scores;
}
