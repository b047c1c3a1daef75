// Classes from small cells to large ones. GDAL's "mode" counts cells, where area should decide.
import type { Cells } from "../../../io/raster/index.ts";
import type { Grid } from "../../../math/grid.ts";

/** In source cells, or squares of them: less is a remnant of rounding. */
const SLACK = 1e-7;
const SOURCE_CELLS_PER_READ = 2 ** 21;

interface Span {
  first: number;
  /** How much of each source cell, from `first` on, it takes. */
  parts: number[];
}

/** For each of `count` new cells along an axis, which start at `start` and are `step` long. */
function spansOf(start: number, step: number, count: number): Span[] {
  return Array.from({ length: count }, (_, i) => {
    const [from, to] = [start + i * step, start + (i + 1) * step];
    const first = Math.floor(from + SLACK);
    const parts = Array.from(
      { length: Math.ceil(to - SLACK) - first },
      (_, k) => Math.min(to, first + k + 1) - Math.max(from, first + k),
    );
    return { first, parts };
  });
}

const endOf = ({ first, parts }: Span) => first + parts.length;

/** The areas of the few classes in one cell. */
class Tally {
  private readonly codes: number[] = [];
  private readonly areas: number[] = [];
  private count = 0;

  add(code: number, area: number): void {
    let i = 0;
    while (i < this.count && this.codes[i] !== code) i++;
    if (i === this.count) {
      this.codes[this.count] = code;
      this.areas[this.count++] = 0;
    }
    this.areas[i] += area;
  }

  /** Gives the largest, the lowest code in a tie, and starts afresh. */
  take(): number {
    const { codes, areas, count } = this;
    let best = 0;
    for (let i = 1; i < count; i++) {
      const lead = areas[i] - areas[best];
      if (lead > SLACK || (lead >= -SLACK && codes[i] < codes[best])) best = i;
    }
    this.count = 0;
    return count > 0 ? codes[best] : NaN;
  }
}

/** The class with the largest area in each cell. Both grids are north-up and in one CRS. */
export function largestClass(source: Cells, grid: Grid): Float64Array {
  const [s, t] = [source.grid.transform, grid.transform];
  const across = spansOf((t[0] - s[0]) / s[1], t[1] / s[1], grid.columns);
  const down = spansOf((t[3] - s[3]) / s[5], t[5] / s[5], grid.rows);
  const column = across[0].first;
  const columns = endOf(across[grid.columns - 1]) - column;
  const rowsPerRead = Math.ceil(SOURCE_CELLS_PER_READ / (columns * down[0].parts.length));

  const classes = new Float64Array(grid.columns * grid.rows);
  const tally = new Tally();
  for (let top = 0, cell = 0; top < grid.rows; top += rowsPerRead) {
    const band = down.slice(top, top + rowsPerRead);
    const row = band[0].first;
    const codes = source.read({ column, row, columns, rows: endOf(band[band.length - 1]) - row });
    for (const y of band) {
      for (const x of across) {
        for (let j = 0; j < y.parts.length; j++) {
          const start = (y.first + j - row) * columns + x.first - column;
          for (let i = 0; i < x.parts.length; i++) {
            if (!Number.isNaN(codes[start + i]))
              tally.add(codes[start + i], x.parts[i] * y.parts[j]);
          }
        }
        classes[cell++] = tally.take();
      }
    }
  }
  return classes;
}
