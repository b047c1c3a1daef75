// An index of triangles: square bins over the mesh, each listing those whose bounds touch it.
import type { Extent } from "../../contract/data.ts";
import type { Triangles } from "../grid/triangle-scan.ts";

const TRIANGLES_PER_BIN = 8;

export class TriangleBins {
  readonly #extent: Extent;
  readonly #size: number;
  readonly #columns: number;
  readonly #rows: number;
  readonly #starts: Uint32Array;
  readonly #listed: Uint32Array;

  constructor(mesh: Triangles, extent: Extent) {
    const [width, height] = [extent[2] - extent[0], extent[3] - extent[1]];
    const wanted = Math.ceil(mesh.triangles.length / 3 / TRIANGLES_PER_BIN);
    this.#extent = extent;
    this.#size =
      Math.max(Math.sqrt((width * height) / wanted), Math.max(width, height) / wanted) || 1;
    this.#columns = Math.floor(width / this.#size) + 1;
    this.#rows = Math.floor(height / this.#size) + 1;

    const starts = new Uint32Array(this.#columns * this.#rows + 1);
    this.#spread(mesh, starts);
    for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
    this.#listed = new Uint32Array(starts[starts.length - 1]);
    this.#spread(mesh, starts, this.#listed);
    this.#starts = starts;
  }

  #column(x: number): number {
    return Math.max(0, Math.min(this.#columns - 1, Math.floor((x - this.#extent[0]) / this.#size)));
  }

  #row(y: number): number {
    return Math.max(0, Math.min(this.#rows - 1, Math.floor((y - this.#extent[1]) / this.#size)));
  }

  /** Counts each bin's triangles, or with `listed` fills each bin from its end. */
  #spread({ x, y, triangles, tolerance }: Triangles, ends: Uint32Array, listed?: Uint32Array) {
    for (let triangle = triangles.length / 3 - 1; triangle >= 0; triangle--) {
      const a = triangles[3 * triangle];
      const b = triangles[3 * triangle + 1];
      const c = triangles[3 * triangle + 2];
      const west = this.#column(Math.min(x[a], x[b], x[c]) - tolerance);
      const east = this.#column(Math.max(x[a], x[b], x[c]) + tolerance);
      const north = this.#row(Math.max(y[a], y[b], y[c]) + tolerance);
      for (let row = this.#row(Math.min(y[a], y[b], y[c]) - tolerance); row <= north; row++) {
        for (let bin = row * this.#columns + west; bin <= row * this.#columns + east; bin++) {
          if (listed) listed[--ends[bin]] = triangle;
          else ends[bin]++;
        }
      }
    }
  }

  /** The lowest-numbered triangle near a point that passes the test, or -1. */
  first(x: number, y: number, passes: (triangle: number, x: number, y: number) => boolean): number {
    const bin = this.#row(y) * this.#columns + this.#column(x);
    for (let i = this.#starts[bin]; i < this.#starts[bin + 1]; i++)
      if (passes(this.#listed[i], x, y)) return this.#listed[i];
    return -1;
  }

  /** Visits every triangle that may touch an extent, some of them more than once. */
  near([west, south, east, north]: Extent, visit: (triangle: number) => void): void {
    for (let row = this.#row(south); row <= this.#row(north); row++) {
      const end = this.#starts[row * this.#columns + this.#column(east) + 1];
      for (let i = this.#starts[row * this.#columns + this.#column(west)]; i < end; i++)
        visit(this.#listed[i]);
    }
  }
}
