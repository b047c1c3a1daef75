import type { Point3, Positions } from "../../../contract/services/scene.ts";

type Axis = ArrayLike<number>;

/** Of a few values from all over. Unlike the middle of the range, a stray point does not move it. */
function middleOf(values: Axis): number {
  const stride = Math.ceil(values.length / 1001);
  const some = Array.from({ length: values.length / stride }, (_, i) => values[i * stride]);
  const sorted = some.filter(Number.isFinite).sort((a, b) => a - b);
  return sorted[sorted.length >> 1] ?? 0;
}

export function positionsOf(x: Axis, y: Axis, z: Axis, near?: Point3): Positions {
  const origin = near ?? ([x, y, z].map(middleOf) as Point3);
  const positions = new Float32Array(3 * x.length);
  [x, y, z].forEach((values, axis) => {
    for (let i = 0; i < values.length; i++) positions[3 * i + axis] = values[i] - origin[axis];
  });
  return { origin, positions };
}
