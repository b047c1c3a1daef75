// The ways of choosing which points of a cloud to keep.
import type { Edit } from "../../../io/cloud/index.ts";
import { Random } from "../../../math/statistics/random.ts";

export function everyNth(step: number): Edit {
  let seen = 0;
  return (batch) => batch.where(() => seen++ % step === 0);
}

/** Exactly `wanted` of `total` points, each as likely as any other (Knuth's selection sampling). */
export function randomSample(wanted: number, total: number, seed: number): Edit {
  const random = new Random(seed);
  return (batch) =>
    batch.where(() => {
      const taken = random.uniform() * total-- < wanted;
      if (taken) wanted--;
      return taken;
    });
}
