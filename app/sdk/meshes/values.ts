// What a tool's `valueParams` ask of a mesh: one dataset at a time, or a statistic of its steps.
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { counted } from "../../common/numbers.ts";
import type { MeshDataset } from "../../io/mesh/mesh-file.ts";
import type { MeshModel } from "../../io/mesh/model.ts";
import { Sampler, type Sampling } from "../../io/mesh/sampler.ts";
import type { Places } from "../../math/mesh/locator.ts";
import type { STATISTICS } from "./params.ts";

export type Statistic = keyof typeof STATISTICS;

export interface ValueRequest extends Sampling {
  dataset: string;
  statistic: Statistic;
  time?: number | string;
  startTime?: number | string;
}

const PREFIXES: Record<Statistic, string> = {
  value: "",
  difference: "Change of ",
  max: "Greatest ",
  min: "Least ",
  mean: "Mean ",
  "time-of-max": "Time of the greatest ",
};

/** Measured depths can be a little below 0 at the water's edge. */
const MOST_NEGATIVE_SHARE = 0.1;

/** Whether measurements are often negative, as a change is and a depth cannot be. */
export function isSigned(measured: ArrayLike<number>): boolean {
  let negative = 0;
  for (let i = 0; i < measured.length; i++) if (measured[i] < 0) negative++;
  return negative > MOST_NEGATIVE_SHARE * measured.length;
}

/** TELEMAC writes metres and seconds in capitals. */
export const unitOfDataset = (dataset: MeshDataset | undefined): string | undefined =>
  dataset?.unit.replace(/^[MS\d/]+$/, (unit) => unit.toLowerCase()) || undefined;

/** For a dialog: the first of these roles that the mesh has, else its first dataset. */
export function proposeDataset(mesh: MeshModel, roles = ["depth", "bed"]) {
  const held = Object.entries(mesh.roles).flatMap(([role, dataset]) => (dataset ? [role] : []));
  return roles.find((role) => held.includes(role)) ?? mesh.datasets.at(0)?.name;
}

/** Comparisons with NaN are false, so the first value is taken, and the earliest of equal ones kept. */
function keepExtremes(kept: Float64Array, values: Float64Array, sign: number): void {
  for (let i = 0; i < kept.length; i++)
    if (sign * values[i] > sign * kept[i] || Number.isNaN(kept[i])) kept[i] = values[i];
}

function markRises(times: Float64Array, kept: Float64Array, values: Float64Array, time: number) {
  for (let i = 0; i < kept.length; i++)
    if (!Number.isNaN(values[i]) && !(values[i] <= kept[i])) times[i] = time;
}

function addValid(sums: Float64Array, counts: Uint32Array, values: Float64Array): void {
  for (let i = 0; i < sums.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sums[i] += values[i];
    counts[i]++;
  }
}

export class MeshValues {
  readonly sampler: Sampler;
  readonly statistic: Statistic;
  readonly time: number;
  readonly startTime: number;
  /** The times of the steps from `startTime` to `time`. */
  readonly steps: number[];
  readonly label: string;
  readonly unit: string | undefined;

  constructor(mesh: MeshModel, request: ValueRequest, feedback: Feedback) {
    const dataset = mesh.find(request.dataset);
    this.sampler = new Sampler(mesh, dataset, request, feedback);
    this.statistic = request.statistic;
    const { times } = this.sampler;
    const [first = 0, last = first] = [times.at(0), times.at(-1)];
    const resolve = (given: ValueRequest["time"], usual: number, parameter: string) => {
      const time = given === undefined ? usual : mesh.seconds(given, parameter);
      const { step, weight } = mesh.moment({ name: dataset.name, times }, time, parameter);
      return weight === 0 && times.length > 1 ? times[step] : time;
    };
    const isConstant = times.length <= 1;
    const start = resolve(request.startTime, first, "startTime");
    this.time = resolve(request.time, Math.max(last, start), "time");
    this.startTime = request.startTime === undefined ? Math.min(start, this.time) : start;
    if (this.startTime > this.time) {
      throw new Refusal(
        `The start time, ${mesh.timeText(this.startTime)}, is after the time, ${mesh.timeText(this.time)}. Choose an earlier one.`,
        "startTime",
      );
    }
    this.steps = isConstant
      ? [this.time]
      : times.filter((at) => at >= this.startTime && at <= this.time);

    const isPart = dataset.kind === "vector" && (request.component ?? "magnitude") !== "magnitude";
    const label = `${PREFIXES[this.statistic]}${dataset.name}${isPart ? ` along ${request.component}` : ""}`;
    this.label = label.charAt(0).toUpperCase() + label.slice(1);
    this.unit = this.statistic === "time-of-max" ? "s" : unitOfDataset(dataset);
    if (this.statistic === "difference" && dataset.times.length <= 1) {
      feedback.warn(
        `“${dataset.name}” has only one step in ${mesh.name}, so its change is 0 everywhere. Choose a dataset that changes with time.`,
      );
    } else if (this.statistic === "difference" && this.time === this.startTime) {
      feedback.warn(
        "The start time is the same as the time, so the change is 0 everywhere. Choose a later time.",
      );
    }
  }

  /** A dialog starts at the depth, which is easily left there when a change of the bed is meant. */
  warnOfOtherQuantity(name: string, measured: ArrayLike<number>, feedback: Feedback): void {
    const { model, dataset } = this.sampler;
    if (model.roleOf(dataset) !== "depth" || this.statistic === "difference") return;
    if (!isSigned(measured)) return;
    feedback.warn(
      `${name} has many negative values, and was compared with the model's water depth, which has none. ` +
        "For bed change, choose the bed as the dataset, and take its change.",
    );
  }

  /** Refuses a span that holds no step. */
  requireSteps(): number[] {
    if (this.steps.length > 0) return this.steps;
    const { model } = this.sampler;
    throw new Refusal(
      `${model.name} has no step from the start time, ${model.timeText(this.startTime)}, to ${model.timeText(this.time)}. Choose a longer span.`,
      "startTime",
    );
  }

  at(places: Places, feedback: Feedback = silent): Float64Array {
    const { sampler, statistic } = this;
    if (statistic === "value") return sampler.at(places, this.time);
    if (statistic === "difference") {
      const before = sampler.at(places, this.startTime);
      return sampler.at(places, this.time).map((value, i) => value - before[i]);
    }
    const count = places.triangle.length;
    const values = new Float64Array(count);
    const kept = new Float64Array(count).fill(statistic === "mean" ? 0 : NaN);
    const counts = statistic === "mean" ? new Uint32Array(count) : undefined;
    const times = statistic === "time-of-max" ? kept.slice() : undefined;
    for (const [step, time] of this.requireSteps().entries()) {
      feedback.progress(step / this.steps.length);
      sampler.at(places, time, values);
      if (times) markRises(times, kept, values, time);
      if (counts) addValid(kept, counts, values);
      else keepExtremes(kept, values, statistic === "min" ? -1 : 1);
    }
    return times ?? (counts ? kept.map((sum, i) => sum / counts[i]) : kept);
  }

  /** What was taken, and when, for the result. `when` replaces the words for the time. */
  notes(when = this.#when()): string[] {
    const { model, dataset, wetOnly } = this.sampler;
    const dry = {
      value: "Dry places have no value.",
      difference: "A place that is dry at either time has no value.",
    };
    return [
      `${this.label} in ${model.name}${when}.`,
      ...(wetOnly
        ? [dry[this.statistic as keyof typeof dry] ?? "Each place counts only while it is wet."]
        : []),
      ...(model.isDerived(dataset)
        ? [`The file holds no ${dataset.name}, so it was derived from its other datasets.`]
        : []),
    ];
  }

  #when(): string {
    const { model, times } = this.sampler;
    const [from, to] = [this.startTime, this.time].map((time) => model.timeText(time));
    if (times.length <= 1) return "";
    if (this.statistic === "value") return `, at ${to}`;
    if (this.statistic === "difference") return `, from ${from} to ${to}`;
    return `, over ${counted(this.steps.length, "saved step")} from ${from} to ${to}`;
  }
}
