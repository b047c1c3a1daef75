// The value of a dataset at located places: in space, then in time, then its magnitude, then wet or dry.
import { silent, type Feedback } from "../../common/feedback.ts";
import { interpolate, type Places } from "../../math/mesh/locator.ts";
import type { MeshDataset, MeshStep } from "./mesh-file.ts";
import type { MeshModel } from "./model.ts";
import { momentAt, readMoment } from "./steps.ts";

export const DEFAULT_MIN_DEPTH = 0.01;

export interface Sampling {
  /** For vectors. By default the magnitude. */
  component?: "magnitude" | "x" | "y";
  /** By default true for depth, level and velocity. */
  wetOnly?: boolean;
  minDepth?: number;
}

/** The places, with those in dry faces counted as outside the mesh. */
export function wetPlaces(places: Places, active: Uint8Array | undefined): Places {
  if (!active) return places;
  const triangle = places.triangle.slice();
  for (let i = 0; i < triangle.length; i++)
    if (triangle[i] >= 0 && !active[places.mesh.faces[triangle[i]]]) triangle[i] = -1;
  return { ...places, triangle };
}

export class Sampler {
  readonly model: MeshModel;
  readonly dataset: MeshDataset;
  readonly wetOnly: boolean;
  /** The dataset's steps, or those of the depth where only the mask changes. */
  readonly times: number[];
  readonly #component: NonNullable<Sampling["component"]>;
  readonly #minDepth: number;
  readonly #depth?: MeshDataset;
  readonly #feedback: Feedback;
  #spare = new Float64Array(0);

  constructor(model: MeshModel, dataset: MeshDataset, how: Sampling = {}, feedback = silent) {
    this.model = model;
    this.dataset = dataset;
    this.wetOnly = how.wetOnly ?? (model.roleOf(dataset) ?? "bed") !== "bed";
    this.#component = dataset.kind === "vector" ? (how.component ?? "magnitude") : "x";
    this.#minDepth = how.minDepth ?? DEFAULT_MIN_DEPTH;
    this.#depth = this.wetOnly ? model.roles.depth : undefined;
    this.#feedback = feedback;
    this.times = dataset.times.length <= 1 && this.#depth ? this.#depth.times : dataset.times;
  }

  /** Whether `at` can answer for this time. */
  covers(time: number): boolean {
    return [this.dataset, this.#depth].every((each) => !each || momentAt(each.times, time));
  }

  #read(dataset: MeshDataset, time: number): MeshStep {
    return readMoment(dataset, this.model.moment(dataset, time));
  }

  #interpolateAside(places: Places, dataset: MeshDataset, values: ArrayLike<number>) {
    const count = places.triangle.length;
    if (this.#spare.length < count) this.#spare = new Float64Array(count);
    return interpolate(places, dataset.location, values, this.#spare.subarray(0, count));
  }

  /** NaN where a place is outside, dry or without a value. Refuses a time outside the steps. */
  at(located: Places, time: number, out?: Float64Array): Float64Array {
    const { dataset, model } = this;
    const { components, active } = this.#read(dataset, time);
    const places = this.wetOnly ? wetPlaces(located, active) : located;
    const first = components[this.#component === "y" ? 1 : 0];
    const values = interpolate(places, dataset.location, first, out);
    if (this.#component === "magnitude") {
      const y = this.#interpolateAside(places, dataset, components[1]);
      for (let i = 0; i < y.length; i++) values[i] = Math.sqrt(values[i] ** 2 + y[i] ** 2);
    }
    if (this.#depth) {
      const depths =
        this.#depth === dataset
          ? values
          : this.#interpolateAside(
              places,
              this.#depth,
              this.#read(this.#depth, time).components[0],
            );
      const least = this.#minDepth;
      for (let i = 0; i < depths.length; i++) if (!(depths[i] > least)) values[i] = NaN;
    } else if (this.wetOnly && !active) {
      this.#feedback.warn(
        `${model.name} has neither a depth nor wet and dry flags, so dry places keep their values. ` +
          "If one of its datasets is the depth, name it under “Roles”.",
      );
    }
    return values;
  }
}
