// A cloud that is turned, scaled and shifted as it is read.
import type { Crs } from "../../contract/data.ts";
import { asMoved, unfilledColumn, XYZ, type Batch, type Cloud } from "../../io/cloud/index.ts";
import type { Helmert } from "../../math/geometry/helmert.ts";
import { scaled, type Matrix3, type Vector3 } from "../../math/geometry/space.ts";

/** The names under which programs store a point's normal. */
const NORMALS = [
  ["nx", "ny", "nz"],
  ["normal_x", "normal_y", "normal_z"],
  ["normalx", "normaly", "normalz"],
];

function combine(columns: Float64Array[], weights: Vector3, constant: number): Float64Array {
  const [x, y, z] = columns;
  const sums = unfilledColumn(x.length);
  for (let i = 0; i < sums.length; i++) {
    sums[i] = constant + (weights[0] * x[i] + weights[1] * y[i] + weights[2] * z[i]);
  }
  return sums;
}

function transformColumns(batch: Batch, names: readonly string[], matrix: Matrix3, shift: Vector3) {
  return batch.withDerived(names, (axis) =>
    combine(
      names.map((name) => batch.column(name)),
      matrix[axis],
      shift[axis],
    ),
  );
}

/** Its normals, if it has any, turn with it. */
export function movedCloud(
  cloud: Cloud,
  { rotation, scale, shift }: Helmert,
  crs: Crs | null,
): Cloud {
  const matrix = rotation.map((row) => scaled(row, scale)) as Matrix3;
  const isFloat = (name: string) =>
    cloud.attributes.some((each) => each.name === name && each.type.startsWith("f"));
  const normal = NORMALS.find((names) => names.every(isFloat));
  return {
    ...asMoved(cloud, { crs, vertical: crs === cloud.crs ? cloud.vertical : undefined }),
    selection: undefined,
    *batches({ attributes, ...options } = {}) {
      const turned = normal?.some((name) => attributes?.includes(name) ?? true)
        ? normal
        : undefined;
      const needed = attributes && [...attributes, ...XYZ, ...(turned ?? [])];
      for (const batch of cloud.batches({ ...options, attributes: needed })) {
        const moved = transformColumns(batch, XYZ, matrix, shift);
        yield turned ? transformColumns(moved, turned, rotation, [0, 0, 0]) : moved;
      }
    },
  };
}
