// Points, directions and rotations in three dimensions.

export type Vector3 = [x: number, y: number, z: number];
/** By rows. */
export type Matrix3 = [Vector3, Vector3, Vector3];

export const plus = (a: Vector3, b: Vector3): Vector3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scaled = (a: Vector3, by: number): Vector3 => [a[0] * by, a[1] * by, a[2] * by];
export const dot = (a: Vector3, b: Vector3) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector3) => Math.sqrt(dot(a, a));
export const distance = (a: Vector3, b: Vector3) => norm(minus(a, b));

export const cross = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const times = (m: Matrix3, a: Vector3): Vector3 => [
  dot(m[0], a),
  dot(m[1], a),
  dot(m[2], a),
];

export const transposed = ([a, b, c]: Matrix3): Matrix3 => [
  [a[0], b[0], c[0]],
  [a[1], b[1], c[1]],
  [a[2], b[2], c[2]],
];

export function product(left: Matrix3, right: Matrix3): Matrix3 {
  const columns = transposed(right);
  return left.map((row) => times(columns, row)) as Matrix3;
}

export const determinant = ([a, b, c]: Matrix3) => dot(a, cross(b, c));

/** The m for which `matrix` · m = `result`, by Cramer's rule. */
export function solve(matrix: Matrix3, result: Vector3): Vector3 {
  const [a, b, c] = matrix;
  const adjugate = transposed([cross(b, c), cross(c, a), cross(a, b)]);
  return scaled(times(adjugate, result), 1 / determinant(matrix));
}

export function meanOf(points: readonly Vector3[]): Vector3 {
  const [first] = points;
  // Summed as differences, which keeps the digits of map coordinates.
  const sum: Vector3 = [0, 0, 0];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) sum[axis] += point[axis] - first[axis];
  }
  return plus(first, scaled(sum, 1 / points.length));
}

/** The length of the line through the points, up to each of them. */
export function lengthsAlong(points: readonly Vector3[]): number[] {
  let length = 0;
  return points.map((point, i) => (length += i > 0 ? distance(point, points[i - 1]) : 0));
}

/** The root mean square distance between points of the same place in two lists. */
export function rmsDistance(a: readonly Vector3[], b: readonly Vector3[]): number {
  return Math.sqrt(a.reduce((sum, point, i) => sum + distance(point, b[i]) ** 2, 0) / a.length);
}
