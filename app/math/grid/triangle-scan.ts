// A triangulated surface at the cell centres of a grid. Each triangle fills its own cells, so no
// point has to be located.
import type { Triangulation } from "../geometry/delaunay.ts";
import { cellSizeOf, toCell, wholeOf, type Grid, type Window } from "./grid.ts";

/** Three nodes for each triangle. A point within `tolerance` of one is in it. */
export interface Triangles extends Pick<Triangulation, "x" | "y" | "tolerance"> {
  triangles: Int32Array | Uint32Array;
}

/** A surface over the triangles. It is asked for one triangle's values before the next one's. */
export type Patch = (triangle: number, w0: number, w1: number, w2: number) => number;

export function linearPatch({ triangles }: Triangulation, z: ArrayLike<number>): Patch {
  return (triangle, _w0, w1, w2) => {
    const first = z[triangles[3 * triangle]];
    const second = z[triangles[3 * triangle + 1]];
    return first + w1 * (second - first) + w2 * (z[triangles[3 * triangle + 2]] - first);
  };
}

/** Triangles that follow each other lie together, so a window skips whole runs of so many edges. */
const RUN = 3 * 128;

/** The points in cells, with the centres at whole numbers, and the rows that each run spans. */
function placeOnGrid({ x, y, triangles }: Triangles, { transform }: Grid) {
  const [u, v] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let i = 0; i < u.length; i++) {
    const cell = toCell(transform, x[i], y[i]);
    u[i] = cell[0] - 0.5;
    v[i] = cell[1] - 0.5;
  }
  const runs: { start: number; end: number; top: number; bottom: number }[] = [];
  for (let start = 0; start < triangles.length; start += RUN) {
    const end = Math.min(start + RUN, triangles.length);
    let top = Infinity;
    let bottom = -Infinity;
    for (let edge = start; edge < end; edge++) {
      top = Math.min(top, v[triangles[edge]]);
      bottom = Math.max(bottom, v[triangles[edge]]);
    }
    runs.push({ start, end, top, bottom });
  }
  return { u, v, runs };
}

/** Gives the cells of any window. Centres outside the hull are NaN, and those on it are inside. */
export function triangleScanner(
  mesh: Triangles,
  patch: (...at: [...Parameters<Patch>, cell: number]) => number,
  grid: Grid,
): (window: Window) => Float64Array {
  const { triangles } = mesh;
  const { u, v, runs } = placeOnGrid(mesh, grid);
  const slack = Math.max(mesh.tolerance / Math.min(...cellSizeOf(grid.transform)), 1e-10);

  function fill(start: number, end: number, window: Window, values: Float64Array): void {
    const lastRow = window.row + window.rows - 1;
    const lastColumn = window.column + window.columns - 1;
    for (let edge = start; edge < end; edge += 3) {
      const a = triangles[edge];
      const b = triangles[edge + 1];
      const c = triangles[edge + 2];
      const top = Math.max(window.row, Math.ceil(Math.min(v[a], v[b], v[c]) - slack));
      const bottom = Math.min(lastRow, Math.floor(Math.max(v[a], v[b], v[c]) + slack));
      const west = Math.max(window.column, Math.ceil(Math.min(u[a], u[b], u[c]) - slack));
      const east = Math.min(lastColumn, Math.floor(Math.max(u[a], u[b], u[c]) + slack));
      if (top > bottom || west > east) continue;

      // Each corner's weight is linear in the column and row. `du` and `dv` are its slopes.
      const area = (u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a]);
      const du1 = (v[c] - v[a]) / area;
      const dv1 = (u[a] - u[c]) / area;
      const du2 = (v[a] - v[b]) / area;
      const dv2 = (u[b] - u[a]) / area;
      const slack0 = slack * (Math.abs(du1 + du2) + Math.abs(dv1 + dv2));
      const slack1 = slack * (Math.abs(du1) + Math.abs(dv1));
      const slack2 = slack * (Math.abs(du2) + Math.abs(dv2));
      // A sliver thinner than the slack has no sound weights, and its neighbours reach over it.
      if (!(slack0 < 1 && slack1 < 1 && slack2 < 1)) continue;

      for (let row = top; row <= bottom; row++) {
        const at1 = dv1 * (row - v[a]);
        const at2 = dv2 * (row - v[a]);
        const from = Math.max(
          lowestOffset(1 - at1 - at2 + slack0, -du1 - du2),
          lowestOffset(at1 + slack1, du1),
          lowestOffset(at2 + slack2, du2),
        );
        const to = -Math.max(
          lowestOffset(1 - at1 - at2 + slack0, du1 + du2),
          lowestOffset(at1 + slack1, -du1),
          lowestOffset(at2 + slack2, -du2),
        );
        const rowStart = (row - window.row) * window.columns - window.column;
        const last = Math.min(east, Math.floor(u[a] + to));
        for (let column = Math.max(west, Math.ceil(u[a] + from)); column <= last; column++) {
          const w1 = at1 + du1 * (column - u[a]);
          const w2 = at2 + du2 * (column - u[a]);
          values[rowStart + column] = patch(edge / 3, 1 - w1 - w2, w1, w2, rowStart + column);
        }
      }
    }
  }

  return (window) => {
    const values = new Float64Array(window.columns * window.rows).fill(NaN);
    for (const { start, end, top, bottom } of runs) {
      if (bottom + slack >= window.row && top - slack < window.row + window.rows)
        fill(start, end, window, values);
    }
    return values;
  };
}

/** The offset from which weight + slope · offset is no longer negative, if it rises at all. */
function lowestOffset(weight: number, slope: number): number {
  return slope > 0 ? -weight / slope : -Infinity;
}

/** Barycentric interpolation at the cell centres of a grid. */
export function interpolateLinear(
  mesh: Triangulation,
  z: ArrayLike<number>,
  grid: Grid,
): Float64Array {
  return triangleScanner(mesh, linearPatch(mesh, z), grid)(wholeOf(grid));
}
