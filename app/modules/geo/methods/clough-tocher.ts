// The smooth surface of Clough and Tocher (1965), with the gradients of Nielson (1983).
import {
  nextEdge,
  triangleOf,
  weightAt,
  type Triangulation,
} from "../../../math/geometry/delaunay.ts";
import type { Patch } from "../../../math/grid/triangle-scan.ts";

const MAX_SWEEPS = 400;
const CONVERGED = 1e-6;

/** The neighbours of point i are `neighbours[starts[i]]` up to `starts[i + 1]`. */
function neighboursOf({ x, triangles, halfedges }: Triangulation) {
  function eachLink(visit: (from: number, to: number) => void): void {
    for (let edge = 0; edge < triangles.length; edge++) {
      visit(triangles[edge], triangles[nextEdge(edge)]);
      // An edge on the hull is there in one direction only.
      if (halfedges[edge] < 0) visit(triangles[nextEdge(edge)], triangles[edge]);
    }
  }
  const starts = new Uint32Array(x.length + 1);
  eachLink((from) => starts[from]++);
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const neighbours = new Uint32Array(starts[x.length]);
  eachLink((from, to) => (neighbours[--starts[from]] = to));
  return { starts, neighbours };
}

/**
 * The gradients that give the least curvature along the edges. With e = Pj - Pi, each point has
 * Σ e (2 e·gi + e·gj - 3 (zj - zi)) / |e|³ = 0, which is solved for gi in sweeps.
 */
function estimateGradients(mesh: Triangulation, z: Float64Array) {
  const { x, y } = mesh;
  const { starts, neighbours } = neighboursOf(mesh);
  const [gx, gy] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let change = 0;
    for (let i = 0; i < x.length; i++) {
      let xx = 0,
        xy = 0,
        yy = 0,
        rightX = 0,
        rightY = 0;
      for (let link = starts[i]; link < starts[i + 1]; link++) {
        const j = neighbours[link];
        const ex = x[j] - x[i];
        const ey = y[j] - y[i];
        const squared = ex * ex + ey * ey;
        const weight = 1 / (squared * Math.sqrt(squared));
        const right = weight * (3 * (z[j] - z[i]) - ex * gx[j] - ey * gy[j]);
        xx += 2 * weight * ex * ex;
        xy += 2 * weight * ex * ey;
        yy += 2 * weight * ey * ey;
        rightX += ex * right;
        rightY += ey * right;
      }
      const determinant = xx * yy - xy * xy;
      if (!(determinant > 0)) continue;
      const newX = (yy * rightX - xy * rightY) / determinant;
      const newY = (xx * rightY - xy * rightX) / determinant;
      const moved = Math.max(Math.abs(newX - gx[i]), Math.abs(newY - gy[i]));
      change = Math.max(change, moved / Math.max(1, Math.abs(newX), Math.abs(newY)));
      gx[i] = newX;
      gy[i] = newY;
    }
    if (change < CONVERGED) break;
  }
  return { gx, gy };
}

const AFTER = [1, 2, 0];
const BEFORE = [2, 0, 1];

/**
 * Each triangle is split at its centroid into three cubic Bézier patches. Corners are numbered 0
 * to 2, and (k, a, c) is a cyclic order of them, so that a-c is the edge opposite k.
 */
export function cubicPatch(mesh: Triangulation, z: Float64Array): Patch {
  const { x, y, triangles, halfedges } = mesh;
  const { gx, gy } = estimateGradients(mesh, z);
  // By corner: its value, then the control values along its two edges, towards the centroid,
  // inside the patch opposite, and beside the centroid.
  const [value, ahead, behind, U, M, W] = Array.from({ length: 6 }, () => new Float64Array(3));
  let centre = 0;
  let prepared = -1;

  const along = (from: number, to: number) =>
    z[from] + (gx[from] * (x[to] - x[from]) + gy[from] * (y[to] - y[from])) / 3;

  /** The direction in which the slope across an edge is linear: the same from both its sides. */
  function crossing(triangle: number, a: number, c: number): number {
    const across = halfedges[3 * triangle + a];
    if (across < 0) return -0.5;
    // The centroid across the edge is the mean of a, c and that triangle's third corner.
    const third = triangles[3 * triangleOf(across) + BEFORE[across % 3]];
    const qa = (1 + weightAt(mesh, triangle, a, x[third], y[third])) / 3;
    const qc = (1 + weightAt(mesh, triangle, c, x[third], y[third])) / 3;
    const h = (2 * qc + qa - 1) / (2 - 3 * qc - 3 * qa);
    return Number.isFinite(h) ? h : -0.5;
  }

  function prepare(triangle: number): void {
    for (let a = 0; a < 3; a++) {
      const point = triangles[3 * triangle + a];
      value[a] = z[point];
      ahead[a] = along(point, triangles[3 * triangle + AFTER[a]]);
      behind[a] = along(point, triangles[3 * triangle + BEFORE[a]]);
      U[a] = (value[a] + ahead[a] + behind[a]) / 3;
    }
    for (let k = 0; k < 3; k++) {
      const a = AFTER[k];
      const c = BEFORE[k];
      const thirdDifference = -value[a] + 3 * ahead[a] - 3 * behind[c] + value[c];
      const rest = -value[a] + 2 * ahead[a] - behind[c] + U[a] + U[c];
      M[k] = (crossing(triangle, a, c) * thirdDifference + rest) / 2;
    }
    for (let a = 0; a < 3; a++) W[a] = (U[a] + M[AFTER[a]] + M[BEFORE[a]]) / 3;
    centre = (W[0] + W[1] + W[2]) / 3;
    prepared = triangle;
  }

  const weights = new Float64Array(3);
  return (triangle, w0, w1, w2) => {
    if (triangle !== prepared) prepare(triangle);
    weights[0] = w0;
    weights[1] = w1;
    weights[2] = w2;
    const k = w0 <= w1 && w0 <= w2 ? 0 : w1 <= w2 ? 1 : 2;
    const a = AFTER[k];
    const c = BEFORE[k];
    const u = weights[a] - weights[k];
    const v = weights[c] - weights[k];
    const w = 3 * weights[k];
    return (
      u * u * (u * value[a] + 3 * v * ahead[a] + 3 * w * U[a]) +
      v * v * (v * value[c] + 3 * u * behind[c] + 3 * w * U[c]) +
      w * w * (w * centre + 3 * u * W[a] + 3 * v * W[c]) +
      6 * u * v * w * M[k]
    );
  };
}
