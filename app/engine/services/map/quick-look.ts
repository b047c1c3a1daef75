// A whole band in memory: a small one cell for cell, and a large one thinned.
import { thinnedGrid } from "../../../io/raster/display.ts";
import { overlapOf, wholeOf, type Raster, type Window } from "../../../math/grid/grid.ts";
import { Progress } from "./pace.ts";
import type { RasterCells } from "./raster-cells.ts";

const MAX_CELLS = 2 ** 22;
/** The first pass reads at most so many patches, which is what a first picture has to wait for. */
const FIRST_PATCHES = 400;

/**
 * Thinning a file with no overviews still decodes every block, which can take a minute. So the
 * blocks are read like an interlaced picture: first a sparse lattice of them, each stretched over
 * its unread neighbours, and then lattices twice as fine until all are in.
 */
export class QuickLook {
  /** So many of the file's cells make one of these, each way. */
  readonly step: number = 1;
  readonly raster: Raster;
  private readonly progress: Progress;
  private covered = false;

  constructor(
    private readonly cells: RasterCells,
    private readonly band: number,
  ) {
    let grid = cells.grid;
    while (grid.columns * grid.rows > MAX_CELLS) grid = thinnedGrid(cells.grid, (this.step *= 2));
    this.raster = { ...grid, values: new Float64Array(grid.columns * grid.rows).fill(NaN) };
    this.progress = new Progress(this.readPatches());
  }

  get complete(): boolean {
    return this.progress.fraction === 1;
  }

  /** Reads until there is a picture of the whole, and after that for a moment each time. */
  async refine(milliseconds?: number): Promise<number> {
    if (this.covered) await this.progress.advance(milliseconds);
    else while (!this.covered) await this.progress.advance(20);
    return this.progress.fraction;
  }

  private *readPatches(): Generator<number> {
    const whole = wholeOf(this.raster);
    const [width, height] = this.cells.readingUnit.map((size) => Math.ceil(size / this.step));
    const [across, down] = [Math.ceil(whole.columns / width), Math.ceil(whole.rows / height)];
    const area = (i: number, j: number, patches: number) =>
      overlapOf(
        { column: i * width, row: j * height, columns: patches * width, rows: patches * height },
        whole,
      )!;
    let widest = 1;
    const patchesAt = (stride: number) => Math.ceil(across / stride) * Math.ceil(down / stride);
    while (this.step > 1 && patchesAt(widest) > FIRST_PATCHES) widest *= 2;

    for (let stride = widest, done = 0; stride >= 1; stride /= 2) {
      for (let j = 0; j < down; j += stride) {
        for (let i = 0; i < across; i += stride) {
          const seen = stride < widest && i % (2 * stride) === 0 && j % (2 * stride) === 0;
          if (seen) continue;
          this.readPatch(area(i, j, 1), area(i, j, stride));
          yield ++done / (across * down);
        }
      }
      this.covered = true;
    }
  }

  /** Stretches a patch over `group`, and then puts it in its own place, which is final. */
  private readPatch(patch: Window, group: Window): void {
    const read = this.cells.read(this.band, this.step, patch);
    const { values, columns } = this.raster;
    for (const target of group.columns * group.rows > read.length ? [group, patch] : [patch]) {
      for (let j = 0; j < target.rows; j++) {
        const from = Math.floor((j * patch.rows) / target.rows) * patch.columns;
        const to = (target.row + j) * columns + target.column;
        for (let i = 0; i < target.columns; i++) {
          values[to + i] = read[from + Math.floor((i * patch.columns) / target.columns)];
        }
      }
    }
  }
}
