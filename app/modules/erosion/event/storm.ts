// The inputs of the event model.
import type { Basin } from "./basin.ts";
import type { Rain } from "./rain.ts";

/** The speed of runoff over land, in m/s. */
export const OVERLAND_VELOCITY = 0.3;

export interface Storm {
  rain: Rain;
  curveNumbers: Float32Array;
  /** The weights of the rain's intensity and of the five days' rain before it. */
  alpha: number;
  beta: number;
  antecedentMm: number;
  /** In m/s. */
  streamVelocity: number;
  stepSeconds: number;
  /** A multiple of the step. */
  outputSeconds: number;
  /** The length of the run, in output steps. */
  outputSteps: number;
  /** The text files give times in minutes. */
  inMinutes: boolean;
  /** The part of what a sewer captures that leaves the catchment. */
  sewerExitPercent: number;
  /** By buffer. Undefined for one that has no outlet on land. */
  basins: (Basin | undefined)[];
  parentClayPercent?: number;
}
