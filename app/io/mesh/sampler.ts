// The value of a dataset at located places: in space, then in time, then its magnitude, then wet or dry.
import { silent, type Feedback } from "../../common/feedback.ts";
import { interpolate, type Places } from "../../math/mesh/locator.ts";
import { magnitudes } from "../../math/mesh/vectors.ts";
import type { MeshDataset, MeshStep } from "./mesh-file.ts";
import type { MeshModel } from "./model.ts";
import { momentAt } from "./steps.ts";

export const DEFAULT_MIN_DEPTH = 0.01;

export interface Sampling {
  /** For vectors. By default the magnitude. */
  component?: "magnitude" | "x" | "y";
  /** By default true for depth, level and velocity. */
  wetOnly?: boolean;
  minDepth?: number;
}

/** The places, with those in dry faces counted as outside the mesh. */
function wetPlaces(places: Places, active: Uint8Array | undefined): Places {
  if (!active) return places;
  const triangle = places.triangle.slice();
  for (let i = 0; i < triangle.length; i++)
    if (triangle[i] >= 0 && !active[places.mesh.faces[triangle[i]]]) triangle[i] = -1;
  return { ...places, triangle };
}

/** One step, or two with the weight of the second. */
interface Between {
  location: MeshDataset["location"];
  steps: MeshStep[];
  weight: number;
}

/** Blends after interpolating, so that a few places in a large mesh cost little. */
function blend(places: Places, between: Between, component: number, out?: Float64Array) {
  const { location, steps, weight } = between;
  const values = interpolate(places, location, steps[0].components[component], out);
  if (weight === 0) return values;
  const later = interpolate(places, location, steps[1].components[component]);
  for (let i = 0; i < values.length; i++) values[i] += weight * (later[i] - values[i]);
  return values;
}

function emptyShallows(values: Float64Array, depths: Float64Array, minDepth: number): void {
  for (let i = 0; i < depths.length; i++) if (!(depths[i] > minDepth)) values[i] = NaN;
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

  /** NaN where a place is outside, dry or without a value. Refuses a time outside the steps. */
  at(located: Places, time: number, out?: Float64Array): Float64Array {
    const { dataset, model } = this;
    const read = (each: MeshDataset): Between => {
      const { step, weight } = model.moment(each, time);
      const steps = [each.read(step), ...(weight ? [each.read(step + 1)] : [])];
      return { location: each.location, steps, weight };
    };
    const own = read(dataset);
    const flags = this.wetOnly ? own.steps.map(({ active }) => active) : [];
    const places = flags.reduce(wetPlaces, located);
    const values = blend(places, own, this.#component === "y" ? 1 : 0, out);
    const spare = () => {
      if (this.#spare.length < values.length) this.#spare = new Float64Array(values.length);
      return this.#spare.subarray(0, values.length);
    };
    if (this.#component === "magnitude") magnitudes(values, blend(places, own, 1, spare()), values);
    if (this.#depth) {
      const depths =
        this.#depth === dataset ? values : blend(places, read(this.#depth), 0, spare());
      emptyShallows(values, depths, this.#minDepth);
    } else if (this.wetOnly && !flags[0]) {
      this.#feedback.warn(
        `${model.name} has neither a depth nor wet and dry flags, so dry places keep their values. ` +
          "If one of its datasets is the depth, name it under “Roles”.",
      );
    }
    return values;
  }
}
