// Ordinary kriging and kriging with external drift (Cressie 1993), from all points or from the nearest.
import { factorAll, krigeFromAll, krigeFromNeighbours } from "../../../../../native/kriging.ts";
import type { Estimates, KrigingPlaces, KrigingProblem } from "../../../../../native/kriging.ts";
import { requireMemory } from "../../../../io/system/memory.ts";
import { sumOf } from "../../../../math/statistics/statistics.ts";
import type { Points } from "../../../../math/geometry/delaunay.ts";
import { PointTree } from "../../../../math/geometry/point-tree.ts";
import { inverseDistance } from "../gridding.ts";
import { stretched, VARIOGRAM_SHAPES, type VariogramModel } from "./model.ts";

/** One array for each drift, with a value for each point or place. */
export type Drifts = readonly ArrayLike<number>[];

export interface Places {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

export interface Neighbourhood {
  /** The most points to use, the nearest by plain distance. 0 is all. */
  maxPoints?: number;
  radius?: number;
  /** With fewer points in reach, a place has no estimate. */
  minPoints?: number;
}

export type { Estimates };

/** The neighbours of several places go to the kernel together, about so many at a time. */
const NEIGHBOURS_AT_ONCE = 2 ** 15;

export class Kriging {
  /** Whether all points serve every place, in one system. */
  readonly global: boolean;
  /** Whether that system has no solution. Every estimate is then NaN. */
  readonly singular: boolean = false;
  private readonly points: Points;
  private readonly drifts: Drifts;
  private readonly driftMeans: number[];
  private readonly model: VariogramModel;
  private readonly rule: Required<Neighbourhood>;
  /** The points in the kernel's order. A global system goes from north to south, so that those out of range give leading zeros. */
  private readonly order: number[];
  private readonly problem: KrigingProblem & { factor: Float64Array };
  private finder?: NeighbourFinder;

  /** The points must be at distinct positions. A system too large for memory is refused. */
  constructor(
    points: Points,
    drifts: Drifts,
    model: VariogramModel,
    { maxPoints = 0, radius = Infinity, minPoints = 1 }: Neighbourhood = {},
  ) {
    const { y, z } = points;
    this.points = points;
    this.drifts = drifts;
    this.driftMeans = drifts.map((drift) => sumOf(Array.from(drift)) / y.length);
    this.model = model;
    this.rule = { maxPoints: maxPoints || Infinity, radius, minPoints: Math.max(1, minPoints) };
    this.global = radius === Infinity && this.rule.maxPoints >= y.length;
    this.order = Array.from(y, (_, i) => i);
    if (this.global) this.order.sort((a, b) => y[b] - y[a]);
    if (this.global) requireRoomForFactor(y.length);
    const { atX, atY, atDrifts } = this.forKernel(points, drifts, this.order);
    this.problem = {
      ...model,
      shape: VARIOGRAM_SHAPES.indexOf(model.model),
      x: atX,
      y: atY,
      z: Float64Array.from(this.order, (i) => z[i]),
      driftCount: drifts.length,
      drifts: atDrifts,
      factor: new Float64Array(this.global ? factorEntries(y.length) : 0),
    };
    if (this.global) this.singular = !factorAll(this.problem);
  }

  /** A place with a drift of NaN is skipped. It is fastest where each place is near the one before. */
  predict(places: Places, drifts: Drifts = []): Estimates {
    const estimates = noEstimates(places.x.length);
    const chosen: number[] = [];
    for (let i = 0; i < places.x.length; i++)
      if (drifts.every((drift) => Number.isFinite(drift[i]))) chosen.push(i);
    if (!this.global) {
      const finder = (this.finder ??= new NeighbourFinder(this.points, this.rule, 0));
      const find = (i: number) => finder.find(places.x[i], places.y[i]);
      this.estimateLocally(places, drifts, chosen, find, estimates);
    } else if (!this.singular && this.order.length >= this.rule.minPoints) {
      const at = this.forKernel(places, drifts, chosen);
      fillIn(estimates, chosen, (part) => krigeFromAll({ ...this.problem, ...at, ...part }));
    }
    return estimates;
  }

  /** The means of the same neighbours, weighted by inverse squared plain distance. */
  inverseDistance({ x, y }: Places): Float64Array {
    const valueAt = inverseDistance(this.points, { method: "idw", ...this.rule });
    return Float64Array.from(x, (_, i) => valueAt(x[i], y[i]));
  }

  /** Predicts each point from the others, by kriging and by inverse squared distance. */
  crossValidate(): Estimates & { idw: Float64Array } {
    const { order, points } = this;
    const { x, y, z } = points;
    const estimates = noEstimates(x.length);
    const idw = new Float64Array(x.length);
    const finder = new NeighbourFinder(points, this.rule, 1);
    function findAndWeigh(point: number): Int32Array {
      const others = finder.find(x[point], y[point], point);
      let sum = 0;
      let total = 0;
      for (const other of others) {
        const weight = 1 / ((x[other] - x[point]) ** 2 + (y[other] - y[point]) ** 2);
        sum += weight * z[other];
        total += weight;
      }
      idw[point] = sum / total;
      return others;
    }
    if (!this.global) this.estimateLocally(points, this.drifts, order, findAndWeigh, estimates);
    else {
      order.forEach(findAndWeigh);
      if (!this.singular && order.length > this.rule.minPoints)
        fillIn(estimates, order, (part) => krigeFromAll({ ...this.problem, ...part }));
    }
    return { ...estimates, idw };
  }

  /** The chosen places in the model's coordinates, with drifts about the points' means. */
  private forKernel({ x, y }: Places, drifts: Drifts, chosen: number[]): KrigingPlaces {
    const plain = { x: chosen.map((i) => x[i]), y: chosen.map((i) => y[i]) };
    const at = stretched(plain, [this.points.x[0], this.points.y[0]], this.model);
    const centred = drifts.flatMap((drift, k) => chosen.map((i) => drift[i] - this.driftMeans[k]));
    return { atX: at.x, atY: at.y, atDrifts: Float64Array.from(centred) };
  }

  private estimateLocally(
    places: Places,
    drifts: Drifts,
    chosen: number[],
    neighboursOf: (place: number) => Int32Array,
    estimates: Estimates,
  ): void {
    const listed = new Int32Array(NEIGHBOURS_AT_ONCE + this.order.length);
    for (let next = 0; next < chosen.length;) {
      const first = next;
      const starts = [0];
      let filled = 0;
      let most = 0;
      while (next < chosen.length && filled < NEIGHBOURS_AT_ONCE) {
        const found = neighboursOf(chosen[next++]);
        listed.set(found, filled);
        starts.push((filled += found.length));
        most = Math.max(most, found.length);
      }
      requireRoomForFactor(most);
      const batch = chosen.slice(first, next);
      const lists = { starts: Uint32Array.from(starts), neighbours: listed.subarray(0, filled) };
      const at = this.forKernel(places, drifts, batch);
      fillIn(estimates, batch, (part) =>
        krigeFromNeighbours({ ...this.problem, ...at, ...lists, ...part }),
      );
    }
  }
}

/** The lower triangle of the covariances between so many points. */
const factorEntries = (points: number) => (points * (points + 1)) / 2;

function requireRoomForFactor(points: number): void {
  requireMemory(
    8 * factorEntries(points),
    `Kriging from ${points} points at once`,
    'Limit the number of neighbours ("maxPoints"), to 32 for example.',
  );
}

/** Has the estimates of some places worked out, and puts them among those of all. */
function fillIn(all: Estimates, places: number[], estimate: (part: Estimates) => void): void {
  const part = noEstimates(places.length);
  estimate(part);
  places.forEach((place, i) => {
    all.values[place] = part.values[i];
    all.variances[place] = part.variances[i];
  });
}

class NeighbourFinder {
  private readonly indices: Int32Array;
  private readonly tree: PointTree;
  private readonly rule: Required<Neighbourhood>;

  /** `spare` is 1 if searches will leave a point out. */
  constructor({ x, y }: Points, rule: Required<Neighbourhood>, spare: 0 | 1) {
    const count = Math.max(rule.maxPoints, rule.minPoints) + spare;
    this.rule = rule;
    this.tree = new PointTree(
      { x, y, z: Float64Array.from(x, (_, i) => i) },
      { count: rule.maxPoints >= x.length ? Infinity : count, radiusX: rule.radius },
    );
    this.indices = new Int32Array(this.tree.values.length);
  }

  /** Empty if too few points are in reach. The returned array is valid until the next call. */
  find(x: number, y: number, without = -1): Int32Array {
    const { tree, indices, rule } = this;
    const found = tree.search(x, y);
    let count = 0;
    for (let i = 0; i < found; i++)
      if (tree.values[i] !== without) indices[count++] = tree.values[i];
    return indices.subarray(0, count < rule.minPoints ? 0 : Math.min(count, rule.maxPoints));
  }
}

function noEstimates(count: number): Estimates {
  return {
    values: new Float64Array(count).fill(NaN),
    variances: new Float64Array(count).fill(NaN),
  };
}
