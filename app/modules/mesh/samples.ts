// The rows of a model's values at points: once each, at every step, or at the times of records.
import type { Feedback } from "../../common/feedback.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { pickPlaces, type Places } from "../../math/mesh/locator.ts";
import type { MeshValues } from "../../sdk/meshes/values.ts";
import type { Measurements } from "./measurements.ts";
import type { Pair } from "./methods/scores.ts";

export interface Sample extends Pair {
  point: number;
  time: number;
}

const BYTES_PER_SAMPLE = 150;

/** For each point, its rows in order of time. */
export function byPoint(samples: readonly Sample[], count: number): Sample[][] {
  const groups = Array.from({ length: count }, (): Sample[] => []);
  for (const sample of samples) groups[sample.point].push(sample);
  return groups.map((rows) => rows.sort((a, b) => a.time - b.time));
}

export function sampleOnce(
  wanted: MeshValues,
  places: Places,
  observed: Float64Array | undefined,
  feedback: Feedback,
): Sample[] {
  return Array.from(wanted.at(places, feedback), (value, point) => ({
    point,
    time: wanted.time,
    value,
    observed: observed?.[point] ?? NaN,
  }));
}

export function sampleSeries(wanted: MeshValues, places: Places, feedback: Feedback): Sample[] {
  const steps = wanted.requireSteps();
  requireMemory(
    BYTES_PER_SAMPLE * steps.length * places.triangle.length,
    "A row for each point and step",
    "Choose fewer points, or a shorter span of time.",
  );
  const values = steps.map((time, step) => {
    feedback.progress(step / steps.length);
    return wanted.sampler.at(places, time);
  });
  return [...places.triangle.keys()].flatMap((point) =>
    steps.map((time, step) => ({ point, time, value: values[step][point], observed: NaN })),
  );
}

/** In the order of the records. They are sampled in order of time, so that each step is read once. */
export function sampleRecords(
  { sampler }: MeshValues,
  places: Places,
  { points, times }: NonNullable<Measurements["records"]>,
  observed: Float64Array,
  feedback: Feedback,
): Sample[] {
  const samples = points.map((point, row) => {
    return { point, time: times[row], value: NaN, observed: observed[row] };
  });
  const inRun = samples.filter(({ time }) => !Number.isNaN(time) && sampler.covers(time));
  inRun
    .sort((a, b) => a.time - b.time)
    .forEach((sample, i) => {
      feedback.progress(i / inRun.length);
      [sample.value] = sampler.at(pickPlaces(places, [sample.point]), sample.time);
    });
  return samples;
}
