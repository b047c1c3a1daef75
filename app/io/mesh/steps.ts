// A dataset between its steps.
import { countBelow } from "../../math/search.ts";
import type { MeshDataset, MeshStep } from "./mesh-file.ts";

/** Files round their times, so a time this share of the interval from a step is that step. */
const SNAP = 0.001;

/** A time lies the share `weight` of the way from `step` to the next. */
export interface Moment {
  step: number;
  weight: number;
}

/** Undefined outside the steps. A single step holds at all times. */
export function momentAt(times: readonly number[], time: number): Moment | undefined {
  if (times.length <= 1) return { step: 0, weight: 0 };
  const next = countBelow(times, time);
  if (times[next] === time) return { step: next, weight: 0 };
  const step = Math.max(0, Math.min(times.length - 2, next - 1));
  const weight = (time - times[step]) / (times[step + 1] - times[step]);
  if (Math.abs(weight) <= SNAP) return { step, weight: 0 };
  if (Math.abs(weight - 1) <= SNAP) return { step: step + 1, weight: 0 };
  return weight > 0 && weight < 1 ? { step, weight } : undefined;
}

/** The faces that are wet in both. */
export function wetInBoth(a?: Uint8Array, b?: Uint8Array): Uint8Array | undefined {
  return a && b ? a.map((flag, face) => (flag && b[face] ? 1 : 0)) : (a ?? b);
}

/** All of a dataset's nodes or faces, linear between two steps. */
export function readMoment(dataset: MeshDataset, { step, weight }: Moment): MeshStep {
  const before = dataset.read(step);
  if (weight === 0) return before;
  const after = dataset.read(step + 1);
  const components = before.components.map((from, component) => {
    const to = after.components[component];
    const blended = new Float64Array(from.length);
    for (let i = 0; i < from.length; i++) blended[i] = from[i] + weight * (to[i] - from[i]);
    return blended;
  });
  return { components, active: wetInBoth(before.active, after.active) };
}

/** Keeps the two steps last read, which strips, masks and times between steps ask for again. */
export function withRecentSteps(dataset: MeshDataset): MeshDataset {
  let recent: [number, MeshStep][] = [];
  function read(step: number): MeshStep {
    const entry = recent.find(([kept]) => kept === step) ?? [step, dataset.read(step)];
    recent = [entry, ...recent.filter(([kept]) => kept !== step).slice(0, 1)];
    return entry[1];
  }
  const { name, location, kind, unit, times } = dataset;
  return { name, location, kind, unit, times, read };
}
