// The Helmert (similarity) transform, and its least-squares fit by Umeyama (1991), IEEE TPAMI 13(4).
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { determinant, dot, meanOf, minus, plus, product } from "./space.ts";
import { scaled, times, transposed, type Matrix3, type Vector3 } from "./space.ts";

/** Angles are in degrees. */
export type HelmertParameters = Record<
  "omega" | "phi" | "kappa" | "scale" | "tx" | "ty" | "tz",
  number
>;

/** Takes a point m to `shift` + `scale` · `rotation` · m. */
export interface Helmert {
  rotation: Matrix3;
  scale: number;
  shift: Vector3;
}

export interface Fit extends Helmert {
  /** The share of the map points' variance that the fit leaves, from 0 to 1. */
  misfit: number;
}

const RADIANS_PER_DEGREE = Math.PI / 180;

export const applyHelmert = ({ rotation, scale, shift }: Helmert, point: Vector3) =>
  plus(shift, scaled(times(rotation, point), scale));

export function inverseOf({ rotation, scale, shift }: Helmert): Helmert {
  const back = transposed(rotation);
  return { rotation: back, scale: 1 / scale, shift: scaled(times(back, shift), -1 / scale) };
}

/** The rotation is Rx(omega) · Ry(phi) · Rz(kappa). Ecosynth's negative scale negates only x and y. */
export function helmertOf({ omega, phi, kappa, scale, tx, ty, tz }: HelmertParameters): Helmert {
  const [[cw, sw], [cp, sp], [ck, sk]] = [omega, phi, kappa].map((degrees) => [
    Math.cos(degrees * RADIANS_PER_DEGREE),
    Math.sin(degrees * RADIANS_PER_DEGREE),
  ]);
  const sign = Math.sign(scale);
  // prettier-ignore
  const turns: Matrix3[] = [
    [[sign, 0, 0], [0, sign, 0], [0, 0, 1]],
    [[1, 0, 0], [0, cw, -sw], [0, sw, cw]],
    [[cp, 0, sp], [0, 1, 0], [-sp, 0, cp]],
    [[ck, -sk, 0], [sk, ck, 0], [0, 0, 1]],
  ];
  return { rotation: turns.reduce(product), scale: Math.abs(scale), shift: [tx, ty, tz] };
}

export function parametersOf({ rotation: r, scale, shift }: Helmert): HelmertParameters {
  const degrees = (y: number, x: number) => Math.atan2(y, x) / RADIANS_PER_DEGREE + 0;
  const cosPhi = Math.hypot(r[0][0], r[0][1]);
  // At phi = ±90° the other two turn about one axis.
  const isLocked = cosPhi < 1e-8;
  return {
    omega: isLocked ? degrees(r[2][1], r[1][1]) : degrees(-r[1][2], r[2][2]),
    phi: degrees(r[0][2], cosPhi),
    kappa: isLocked ? 0 : degrees(-r[0][1], r[0][0]),
    scale,
    ...{ tx: shift[0], ty: shift[1], tz: shift[2] },
  };
}

/** All that a fit needs to know of its pairs. Give origins near their means, to keep the digits. */
export class PairSums {
  count = 0;
  /** Σa, Σb, Σ|a|², Σ|b|², and then Σ b·aᵀ by rows. */
  private readonly sums = new Float64Array(17);

  constructor(
    private readonly modelOrigin: Vector3,
    private readonly mapOrigin: Vector3,
  ) {}

  clear(): this {
    this.sums.fill(0);
    this.count = 0;
    return this;
  }

  // prettier-ignore
  add(model: Vector3, map: Vector3): void {
    const { sums: s, modelOrigin: from, mapOrigin: to } = this;
    const ax = model[0] - from[0], ay = model[1] - from[1], az = model[2] - from[2];
    const bx = map[0] - to[0], by = map[1] - to[1], bz = map[2] - to[2];
    s[0] += ax; s[1] += ay; s[2] += az;
    s[3] += bx; s[4] += by; s[5] += bz;
    s[6] += ax * ax + ay * ay + az * az;
    s[7] += bx * bx + by * by + bz * bz;
    s[8] += bx * ax; s[9] += bx * ay; s[10] += bx * az;
    s[11] += by * ax; s[12] += by * ay; s[13] += by * az;
    s[14] += bz * ax; s[15] += bz * ay; s[16] += bz * az;
    this.count++;
  }

  private centred() {
    const { sums: s, count } = this;
    const three = (at: number): Vector3 => [s[at], s[at + 1], s[at + 2]];
    const [modelMean, mapMean] = [scaled(three(0), 1 / count), scaled(three(3), 1 / count)];
    const row = (i: number) => minus(three(8 + 3 * i), scaled(modelMean, s[3 + i]));
    return {
      modelMean,
      mapMean,
      modelSquares: s[6] - count * dot(modelMean, modelMean),
      mapSquares: s[7] - count * dot(mapMean, mapMean),
      products: [row(0), row(1), row(2)] as Matrix3,
    };
  }

  /**
   * The misfit of `fit`, without its cost. The trace of D·S is the largest root of a quartic, which
   * Newton's method finds from above (Theobald 2005, Acta Crystallographica A61, 478-480).
   */
  misfit(): number {
    const { modelSquares, mapSquares, products } = this.centred();
    if (!(modelSquares > 0 && mapSquares > 0)) return 1;
    const [a, b, c] = products;
    const squares = dot(a, a) + dot(b, b) + dot(c, c);
    const fourths =
      dot(a, a) ** 2 +
      dot(b, b) ** 2 +
      dot(c, c) ** 2 +
      2 * (dot(a, b) ** 2 + dot(a, c) ** 2 + dot(b, c) ** 2);
    const [c2, c1, c0] = [-2 * squares, -8 * determinant(products), 2 * fourths - squares ** 2];
    let trace = Math.sqrt(Math.min(modelSquares * mapSquares, 3 * squares));
    for (let round = 0; round < 60; round++) {
      const square = trace * trace;
      const change =
        ((square + c2) * square + c1 * trace + c0) / ((4 * square + 2 * c2) * trace + c1);
      if (!(change > 1e-13 * trace && change < trace)) break;
      trace -= change;
    }
    return Math.max(0, 1 - trace ** 2 / (modelSquares * mapSquares));
  }

  fit(): Fit {
    const { modelMean, mapMean, modelSquares, mapSquares, products } = this.centred();
    const { u, d, v } = decompose(products);
    // Turning the weakest direction round rules out a mirror image.
    const sign = Math.sign(determinant(u) * determinant(v));
    const rotation = product(u.map(([x, y, z]) => [x, y, sign * z]) as Matrix3, transposed(v));
    const trace = d[0] + d[1] + sign * d[2];
    const scale = trace / modelSquares;
    const moved = scaled(times(rotation, plus(modelMean, this.modelOrigin)), scale);
    const shift = minus(plus(mapMean, this.mapOrigin), moved);
    return { rotation, scale, shift, misfit: Math.max(0, 1 - (scale * trace) / mapSquares) };
  }

  /** The second singular value over the first, if both sides are the same points. */
  spread(): number {
    const { d } = decompose(this.centred().products);
    return d[0] > 0 ? Math.sqrt(d[1] / d[0]) : 0;
  }
}

function decompose(matrix: Matrix3): { u: Matrix3; d: number[]; v: Matrix3 } {
  // The iteration would never end on a number that has overflowed.
  const isFinite = matrix.flat().every((value) => Math.abs(value) < 1e150);
  const svd = new SingularValueDecomposition(isFinite ? matrix : Matrix.zeros(3, 3));
  const [u, v] = [svd.leftSingularVectors, svd.rightSingularVectors].map(
    (vectors) => vectors.to2DArray() as Matrix3,
  );
  return { u, d: svd.diagonal, v };
}

function sumsOf(model: readonly Vector3[], map: readonly Vector3[]): PairSums {
  const sums = new PairSums(meanOf(model), meanOf(map));
  model.forEach((point, i) => sums.add(point, map[i]));
  return sums;
}

export const fitHelmert = (model: readonly Vector3[], map: readonly Vector3[]) =>
  sumsOf(model, map).fit();

/** How far points are from lying on a line: 0 if they do, and 1 if they are as wide as long. */
export const spreadOf = (points: readonly Vector3[]) => sumsOf(points, points).spread();
