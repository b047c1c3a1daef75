// Whether a DEM of difference shows a horizontal shift. A shift makes the change proportional to the
// gradient along it (Nuth and Kääb 2011). So does a bank that moves, but only where it is: a shift is
// reported only if most parts of the survey bear it out.
import type { Window } from "../../../math/grid/grid.ts";
import { ProductSums } from "../../../math/statistics/least-squares.ts";
import { inlierRange, median } from "../../../math/statistics/robust.ts";

/** From the earlier survey to the later, in cells. */
export interface CellShift {
  columns: number;
  rows: number;
}

interface Sample {
  column: number;
  row: number;
  /** The rise from one column to the next, and from one row to the next. */
  across: number;
  down: number;
  change: number;
}

const MOST_SAMPLES = 40_000;
const FIT_ROUNDS = 12;
/** In cells. Aligning leaves about a fifth of this. */
const LEAST_SHIFT = 0.05;
const PARTS = 100;
const LEAST_PART_SIDE = 8;
const LEAST_PARTS = 4;

const steepnessOf = ({ across, down }: Sample) => across * across + down * down;
const expectedChange = ({ across, down }: Sample, shift: CellShift) =>
  -(across * shift.columns + down * shift.rows);

/** On the steeper half of the ground, with weights that keep a few cliffs from deciding it. */
function fitShift(all: Sample[]): CellShift {
  const usual = median(all.map(steepnessOf));
  const samples = all.filter((sample) => steepnessOf(sample) > usual);
  const residuals = Float64Array.from(samples, ({ change }) => change);
  const variables = Float64Array.of(0, 0, 1, 0);
  let shift = { columns: 0, rows: 0 };
  for (let round = 0; round < FIT_ROUNDS; round++) {
    const { low, high } = inlierRange(residuals, 3);
    const sums = new ProductSums(4);
    samples.forEach((sample, i) => {
      if (residuals[i] < low || residuals[i] > high) return;
      variables[0] = -sample.across;
      variables[1] = -sample.down;
      variables[3] = sample.change;
      sums.add(variables, 1 / (steepnessOf(sample) + usual));
    });
    const [columns, rows] = sums.fit(3, [0, 1, 2]).solution;
    const isSettled = Math.hypot(columns - shift.columns, rows - shift.rows) < LEAST_SHIFT / 20;
    shift = { columns, rows };
    if (isSettled) break;
    samples.forEach((sample, i) => (residuals[i] = sample.change - expectedChange(sample, shift)));
  }
  return shift;
}

/** Whether the change in a part varies as the shift predicts, in the half where it predicts most. */
function bearsOut(part: Sample[], shift: CellShift): boolean {
  const centred = (values: number[]) => {
    const middle = median(values);
    return values.map((value) => value - middle);
  };
  const expected = centred(part.map((sample) => expectedChange(sample, shift)));
  const found = centred(part.map(({ change }) => change));
  const usual = median(expected.map(Math.abs));
  const ratios = expected.map((value, i) => (Math.abs(value) > usual ? found[i] / value : NaN));
  return Math.abs(median(ratios) - 1) < 0.6;
}

/** Keeps an even sample of a bounded size from the blocks of a difference. */
export class ShiftDetector {
  private samples: Sample[] = [];
  /** Every so many columns and rows are sampled. It doubles whenever the sample is full. */
  private stride = 1;

  add(block: Window, earlier: Float64Array, change: Float64Array): void {
    const width = block.columns;
    // Halfway between the surveys, the gradient is free of the noise that is in their difference.
    const height = (i: number) => earlier[i] + change[i] / 2;
    const rise = (i: number, step: number) => height(i + step) - height(i - step);
    for (let row = block.row + 1; row < block.row + block.rows - 1; row++) {
      if (this.samples.length > MOST_SAMPLES) this.thin();
      const { stride, samples } = this;
      if (row % stride !== 0) continue;
      const first = stride * Math.ceil((block.column + 1) / stride);
      for (let column = first; column < block.column + width - 1; column += stride) {
        const i = (row - block.row) * width + column - block.column;
        const across = (rise(i - width, 1) + rise(i, 1) + rise(i + width, 1)) / 6;
        const down = (rise(i - 1, width) + rise(i, width) + rise(i + 1, width)) / 6;
        if (Number.isNaN(across + down + change[i])) continue;
        samples.push({ column, row, across, down, change: change[i] });
      }
    }
  }

  shift(): CellShift | undefined {
    const parts = this.parts();
    if (parts.length < LEAST_PARTS) return undefined;
    const shift = fitShift(this.samples);
    if (!(Math.hypot(shift.columns, shift.rows) >= LEAST_SHIFT)) return undefined;
    const agreeing = parts.filter((part) => bearsOut(part, shift)).length;
    return agreeing >= Math.max(LEAST_PARTS, parts.length / 2) ? shift : undefined;
  }

  private thin(): void {
    const stride = (this.stride *= 2);
    this.samples = this.samples.filter(
      ({ column, row }) => column % stride === 0 && row % stride === 0,
    );
  }

  /** Squares of the surveyed ground, without those that its edge leaves nearly empty. */
  private parts(): Sample[][] {
    const side = Math.max(LEAST_PART_SIDE, Math.sqrt(this.samples.length / PARTS));
    const indexOf = (position: number) => Math.floor(position / (side * this.stride));
    const parts = new Map<number, Sample[]>();
    for (const sample of this.samples) {
      const key = indexOf(sample.row) * 2 ** 24 + indexOf(sample.column);
      const part = parts.get(key);
      if (part) part.push(sample);
      else parts.set(key, [sample]);
    }
    return [...parts.values()].filter((part) => part.length >= (side * side) / 3);
  }
}
