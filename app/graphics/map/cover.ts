// Which pixels of a map the layers above have hidden, to tell what still shows of those below.
import { PART, type Part } from "../../common/view-shapes.ts";

export class Cover {
  /** 1 where something opaque lies, row by row. */
  readonly hidden: Uint8Array;

  constructor(
    private readonly columns: number,
    private readonly rows: number,
  ) {
    this.hidden = new Uint8Array(columns * rows);
  }

  private isOpen(x: number, y: number): boolean {
    const isInside = x >= 0 && x <= this.columns && y >= 0 && y <= this.rows;
    const [column, row] = [Math.min(x, this.columns - 1), Math.min(y, this.rows - 1)];
    return isInside && !this.hidden[Math.floor(row) * this.columns + Math.floor(column)];
  }

  private crossesOpen(path: Float32Array): boolean {
    for (let i = 2; i < path.length; i += 2) {
      const [x, y] = [path[i - 2], path[i - 1]];
      const [dx, dy] = [path[i] - x, path[i + 1] - y];
      // Only the stretch over the map is walked, since the rest may be very long.
      const across = dx ? [-x / dx, (this.columns - x) / dx] : [0, 1];
      const down = dy ? [-y / dy, (this.rows - y) / dy] : [0, 1];
      const end = Math.min(1, Math.max(...across), Math.max(...down));
      const step = 1 / Math.max(1, Math.abs(dx), Math.abs(dy));
      for (let t = Math.max(0, Math.min(...across), Math.min(...down)); t <= end; t += step) {
        if (this.isOpen(x + t * dx, y + t * dy)) return true;
      }
    }
    return this.isOpen(path[0], path[1]);
  }

  /** The runs of pixels whose centres are inside, by the even-odd rule. */
  private *runsIn(rings: Float32Array[]): Generator<Uint8Array> {
    const { columns, rows } = this;
    const next = (place: number, count: number) =>
      Math.max(0, Math.min(count, Math.ceil(place - 0.5)));
    const crossings = new Map<number, number[]>();
    for (const ring of rings) {
      for (let i = 2; i < ring.length; i += 2) {
        const [x0, y0, x1, y1] = [ring[i - 2], ring[i - 1], ring[i], ring[i + 1]];
        const end = next(Math.max(y0, y1), rows);
        for (let row = next(Math.min(y0, y1), rows); row < end; row++) {
          if (!crossings.has(row)) crossings.set(row, []);
          crossings.get(row)!.push(next(x0 + ((row + 0.5 - y0) * (x1 - x0)) / (y1 - y0), columns));
        }
      }
    }
    for (const [row, found] of crossings) {
      found.sort((a, b) => a - b);
      for (let i = 1; i < found.length; i += 2) {
        yield this.hidden.subarray(row * columns + found[i - 1], row * columns + found[i]);
      }
    }
  }

  /** The part's paths are in columns and rows. */
  shows({ kind, paths }: Part, isFilled: boolean): boolean {
    if (paths.some((path) => this.crossesOpen(path))) return true;
    if (kind !== PART.polygon || !isFilled) return false;
    for (const run of this.runsIn(paths)) if (run.includes(0)) return true;
    return false;
  }

  hideInside(rings: Float32Array[]): void {
    for (const run of this.runsIn(rings)) run.fill(1);
  }
}
