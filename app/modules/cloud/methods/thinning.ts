// The ways of choosing which points of a cloud to keep.
import type { Edit } from "../../../io/cloud/index.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { Random } from "../../../math/statistics/random.ts";
import type { Grouping } from "./groups.ts";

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

/** `zFactor` brings heights to the unit of x and y. */
export function groupByCell(
  { x, y, z }: Record<"x" | "y" | "z", Float64Array>,
  method: "lowest" | "highest" | "voxel",
  cellSize: number,
  zFactor: number,
): Grouping {
  // Rows count southwards, so that a point on an edge goes east, south or up.
  const [along, factors] =
    method === "voxel"
      ? [
          [x, y, z],
          [1, -1, zFactor],
        ]
      : [
          [x, y],
          [1, -1],
        ];
  const keys = along.map((values, axis) =>
    values.map((value) => Math.floor((value * factors[axis] + EPSILON) / cellSize)),
  );
  if (method !== "voxel")
    return { keys, scores: method === "lowest" ? z : z.map((value) => -value) };
  const offCentre = (axis: number, i: number) =>
    along[axis][i] * factors[axis] - (keys[axis][i] + 0.5) * cellSize;
  const scores = z.map((_, i) =>
    Math.sqrt(offCentre(0, i) ** 2 + offCentre(1, i) ** 2 + offCentre(2, i) ** 2),
  );
  return { keys, scores };
}
