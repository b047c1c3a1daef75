// Where points and cell centres lie in a mesh. They are found once, and serve every step.
import type { Extent } from "../../contract/data.ts";
import { boundsOf, EPSILON, type Grid, type Window } from "../grid/grid.ts";
import { triangleScanner, type Triangles } from "../grid/triangle-scan.ts";
import { splitFaces, type SplitFaces } from "./faces.ts";
import type { MeshGeometry } from "./geometry.ts";
import { TriangleBins } from "./triangle-bins.ts";

export interface Places {
  mesh: SplitFaces;
  /** The triangle of each place, or -1 outside the mesh. */
  triangle: Int32Array;
  /** The weights of its second and third corners. */
  w1: Float64Array;
  w2: Float64Array;
}

export class MeshLocator implements Triangles, SplitFaces {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly triangles: Uint32Array;
  readonly faces: Uint32Array;
  readonly extent: Extent;
  readonly tolerance: number;
  #bins?: TriangleBins;

  constructor(geometry: MeshGeometry, tolerance = EPSILON) {
    const split = splitFaces(geometry);
    this.x = geometry.x;
    this.y = geometry.y;
    this.triangles = split.triangles;
    this.faces = split.faces;
    this.extent = boundsOf(geometry.x, geometry.y);
    this.tolerance = tolerance;
  }

  /** Built on first use: a grid needs no index. */
  get bins(): TriangleBins {
    return (this.#bins ??= new TriangleBins(this, this.extent));
  }

  /** Whether a point is no further than the tolerance to the right of the edge, times `sense`. */
  #isWithin(from: number, to: number, sense: number, px: number, py: number): boolean {
    const dx = this.x[to] - this.x[from];
    const dy = this.y[to] - this.y[from];
    const side = sense * (dx * (py - this.y[from]) - dy * (px - this.x[from]));
    return side >= 0 || side * side <= this.tolerance ** 2 * (dx * dx + dy * dy);
  }

  readonly #holds = (triangle: number, px: number, py: number): boolean => {
    const { x, y, triangles, tolerance } = this;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    if (px < Math.min(x[a], x[b], x[c]) - tolerance || px > Math.max(x[a], x[b], x[c]) + tolerance)
      return false;
    if (py < Math.min(y[a], y[b], y[c]) - tolerance || py > Math.max(y[a], y[b], y[c]) + tolerance)
      return false;
    const sense = Math.sign((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]));
    return (
      sense !== 0 &&
      this.#isWithin(a, b, sense, px, py) &&
      this.#isWithin(b, c, sense, px, py) &&
      this.#isWithin(c, a, sense, px, py)
    );
  };

  /** The triangle that holds a point, or -1. On an edge, the lowest-numbered face wins. */
  locate(x: number, y: number): number {
    return Number.isFinite(x + y) ? this.bins.first(x, y, this.#holds) : -1;
  }

  /** @param triangle each point's triangle, where that is already known */
  places(
    px: ArrayLike<number>,
    py: ArrayLike<number>,
    triangle: Int32Array = new Int32Array(px.length).map((_, i) => this.locate(px[i], py[i])),
  ): Places {
    const { x, y, triangles } = this;
    const [w1, w2] = [new Float64Array(px.length), new Float64Array(px.length)];
    for (let i = 0; i < px.length; i++) {
      if (triangle[i] < 0) continue;
      const a = triangles[3 * triangle[i]];
      const b = triangles[3 * triangle[i] + 1];
      const c = triangles[3 * triangle[i] + 2];
      const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
      w1[i] = ((px[i] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (py[i] - y[a])) / area;
      w2[i] = ((x[b] - x[a]) * (py[i] - y[a]) - (px[i] - x[a]) * (y[b] - y[a])) / area;
    }
    return { mesh: this, triangle, w1, w2 };
  }

  /** Gives the places of the cell centres of any window of a grid in the mesh's coordinates. */
  scanner(grid: Grid): (window: Window) => Places {
    let triangle: Int32Array;
    let w1: Float64Array;
    let w2: Float64Array;
    const scan = triangleScanner(
      this,
      (found, _first, second, third, cell) => {
        if (triangle[cell] < 0) {
          triangle[cell] = found;
          w1[cell] = second;
          w2[cell] = third;
        }
        return 0;
      },
      grid,
    );
    return (window) => {
      triangle = new Int32Array(window.columns * window.rows).fill(-1);
      w1 = new Float64Array(triangle.length);
      w2 = new Float64Array(triangle.length);
      scan(window);
      return { mesh: this, triangle, w1, w2 };
    };
  }
}

/** Values on nodes are linear in each triangle, and those on faces constant. NaN outside. */
export function interpolate(
  { mesh: { triangles, faces }, triangle, w1, w2 }: Places,
  location: "node" | "face",
  values: ArrayLike<number>,
  out: Float64Array = new Float64Array(triangle.length),
): Float64Array {
  for (let i = 0; i < out.length; i++) {
    const found = triangle[i];
    if (found < 0) out[i] = NaN;
    else if (location === "face") out[i] = values[faces[found]];
    else {
      const first = values[triangles[3 * found]];
      out[i] =
        first +
        w1[i] * (values[triangles[3 * found + 1]] - first) +
        w2[i] * (values[triangles[3 * found + 2]] - first);
    }
  }
  return out;
}

/** Some of the places, by their positions. */
export function pickPlaces({ mesh, triangle, w1, w2 }: Places, picked: readonly number[]): Places {
  return {
    mesh,
    triangle: Int32Array.from(picked, (i) => triangle[i]),
    w1: Float64Array.from(picked, (i) => w1[i]),
    w2: Float64Array.from(picked, (i) => w2[i]),
  };
}
