// Sorts values by their cells and then by size. They are first dealt into runs of neighbouring
// cells, each of which is then sorted within the processor's cache.

const MOST_RUNS = 256;
const CHUNK_BITS = 11;
const CHUNK = 2 ** CHUNK_BITS;

interface Chunk {
  cells: Uint32Array;
  values: Float64Array;
}

/** Up to this many values are sorted by `sortFew`. */
const FEW = 256;
const dealt = new Float64Array(FEW);
const bins = new Uint16Array(FEW + 1);

/**
 * Deals the values into as many bins between their extremes, which leaves little for an insertion
 * sort to do. That is three times as fast as comparing them.
 */
function sortFew(values: Float64Array, start: number, count: number): void {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < count; i++) {
    dealt[i] = values[start + i];
    low = Math.min(low, dealt[i]);
    high = Math.max(high, dealt[i]);
    bins[i + 1] = 0;
  }
  const binsPerUnit = Math.min(1e300, (count - 1) / (high - low));
  bins[0] = 0;
  for (let i = 0; i < count; i++) bins[(((dealt[i] - low) * binsPerUnit) | 0) + 1]++;
  for (let i = 1; i < count; i++) bins[i] += bins[i - 1];
  for (let i = 0; i < count; i++) {
    values[start + bins[((dealt[i] - low) * binsPerUnit) | 0]++] = dealt[i];
  }
  for (let i = start + 1; i < start + count; i++) {
    const value = values[i];
    let place = i;
    for (; place > start && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

export class ValuesByCell {
  /** A run has 2 to the power of this many cells. */
  private readonly runBits: number;
  private readonly runs: Chunk[][];
  private readonly lengths: Uint32Array;
  /** Once sorted: where in its run each cell starts. */
  private readonly starts: Uint32Array;

  constructor(cells: number) {
    this.runBits = Math.max(0, Math.ceil(Math.log2(cells / MOST_RUNS)));
    this.runs = Array.from({ length: Math.ceil(cells / 2 ** this.runBits) }, () => []);
    this.lengths = new Uint32Array(this.runs.length);
    this.starts = new Uint32Array(cells);
  }

  add(cell: number, value: number): void {
    const run = cell >>> this.runBits;
    const chunks = this.runs[run];
    const place = this.lengths[run]++ & (CHUNK - 1);
    if (place === 0)
      chunks.push({ cells: new Uint32Array(CHUNK), values: new Float64Array(CHUNK) });
    const chunk = chunks[chunks.length - 1];
    chunk.cells[place] = cell;
    chunk.values[place] = value;
  }

  /** `counts` has the number of values in each cell. `visit` is told where those of each filled cell start. */
  sort(
    counts: Uint32Array,
    visit: (cell: number, sorted: Float64Array, start: number) => void,
  ): void {
    const { starts, lengths } = this;
    const values = new Float64Array(Math.max(0, ...lengths));
    const cells = new Uint32Array(values.length);
    this.runs.forEach((chunks, run) => {
      const first = run * 2 ** this.runBits;
      const end = Math.min(counts.length, first + 2 ** this.runBits);
      // Each cell's end at first, which counts down to its start as the cell is filled.
      for (let cell = first, total = 0; cell < end; cell++) starts[cell] = total += counts[cell];
      chunks.forEach((chunk, number) => {
        const length = Math.min(CHUNK, lengths[run] - number * CHUNK);
        for (let i = 0; i < length; i++) {
          const place = --starts[chunk.cells[i]];
          values[place] = chunk.values[i];
          cells[place] = chunk.cells[i];
        }
      });
      for (let cell = first; cell < end; cell++) {
        if (counts[cell] === 0) continue;
        if (counts[cell] <= FEW) sortFew(values, starts[cell], counts[cell]);
        else values.subarray(starts[cell], starts[cell] + counts[cell]).sort();
        visit(cell, values, starts[cell]);
      }
      chunks.forEach((chunk, number) => {
        chunk.values.set(values.subarray(number * CHUNK, (number + 1) * CHUNK));
        chunk.cells.set(cells.subarray(number * CHUNK, (number + 1) * CHUNK));
      });
    });
  }

  /** Once sorted: a cell's value of this rank from 0, which is linear between whole ranks. */
  at(cell: number, rank: number): number {
    const chunks = this.runs[cell >>> this.runBits];
    const place = this.starts[cell] + Math.floor(rank);
    const below = chunks[place >>> CHUNK_BITS].values[place & (CHUNK - 1)];
    const share = rank - Math.floor(rank);
    if (share === 0) return below;
    const above = chunks[(place + 1) >>> CHUNK_BITS].values[(place + 1) & (CHUNK - 1)];
    return below + share * (above - below);
  }
}
