// The mixing model: shares p that minimise ‖W (X p − y)‖² (Clarke and Minella 2016).
import { unmixKernel } from "../../../../native/unmix.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { memoryBudget } from "../../../io/system/memory.ts";

/** Rows of tracers. */
export type Rows = readonly (readonly number[])[];

export interface MixingProblem {
  /** The samples of each source. */
  sources: readonly Rows[];
  targets: Rows;
  /** For each target, the diagonal of W. */
  weights: Rows;
  constraint: "none" | "sum" | "bounds";
}

/** Some solutions, in the order of their combinations. */
export interface Block {
  /** The combinations' numbers, from 0: the first source turns slowest, and the target fastest. */
  positions: Uint32Array;
  /** By source. */
  shares: Float64Array[];
  singular: number;
}

const BLOCK_SOLUTIONS = 2 ** 18;
/** Solutions beyond this are solved again in each pass. */
const MAX_KEPT_BYTES = 2 ** 29;

function flattened(rows: Rows): Float64Array {
  const width = rows[0].length;
  const values = new Float64Array(rows.length * width);
  rows.forEach((row, i) => values.set(row, i * width));
  return values;
}

export function combinationsOf({
  sources,
  targets,
}: Pick<MixingProblem, "sources" | "targets">): number {
  return sources.reduce((count, samples) => count * samples.length, targets.length);
}

/**
 * The feasible solutions, or with `keepAll` every one, with NaN where the system is singular.
 * A block's arrays are used again for the next.
 */
export function* solveAll(
  problem: MixingProblem,
  keepAll: boolean,
  firstBlock = 0,
): Generator<Block> {
  const { sources, targets, constraint } = problem;
  const total = combinationsOf(problem) / targets.length;
  const perBlock = Math.min(total, Math.ceil(BLOCK_SOLUTIONS / targets.length));
  if (firstBlock * perBlock >= total) return;
  const capacity = perBlock * targets.length;
  const shared = {
    tracers: targets[0].length,
    counts: Uint32Array.from(sources, (samples) => samples.length),
    samples: flattened(sources.flat()),
    targets: flattened(targets),
    weights: flattened(problem.weights),
    sumToOne: constraint !== "none",
    bounded: constraint === "bounds",
    keepAll,
    positions: new Uint32Array(capacity),
    shares: new Float64Array(capacity * sources.length),
  };
  for (let first = firstBlock * perBlock; first < total; first += perBlock) {
    const { kept, singular } = unmixKernel({
      ...shared,
      first,
      count: Math.min(perBlock, total - first),
    });
    yield {
      positions: shared.positions.subarray(0, kept),
      shares: sources.map((_, j) => shared.shares.subarray(j * capacity, j * capacity + kept)),
      singular,
    };
  }
}

/** The bounded shares of each target for one row of tracers from each source: by source, then by target. */
export function boundedShares(sources: Rows, targets: Rows, weights: Rows): Float64Array[] {
  const [block] = solveAll(
    { sources: sources.map((row) => [row]), targets, weights, constraint: "bounds" },
    true,
  );
  return block.shares;
}

/** The feasible solutions, to be passed over as often as needed. They are kept as far as memory allows. */
export class Solutions {
  readonly combinations: number;
  private readonly kept: Block[] = [];
  private keptCount = 0;
  /** Allocated once: a new array for each block would set off the garbage collector again and again. */
  private readonly store: Omit<Block, "singular">;

  constructor(
    readonly problem: MixingProblem,
    maxBytes?: number,
  ) {
    this.combinations = combinationsOf(problem);
    const bytesEach = 4 + 8 * problem.sources.length;
    maxBytes ??=
      this.combinations > BLOCK_SOLUTIONS ? Math.min(MAX_KEPT_BYTES, memoryBudget() / 4) : Infinity;
    const capacity = Math.min(this.combinations, Math.floor(maxBytes / bytesEach));
    this.store = {
      positions: new Uint32Array(capacity),
      shares: problem.sources.map(() => new Float64Array(capacity)),
    };
  }

  *blocks(feedback: Feedback = silent): Generator<Block> {
    let done = 0;
    for (const block of this.keptThenSolved()) {
      feedback.progress(Math.min(1, (done++ * BLOCK_SOLUTIONS) / this.combinations));
      yield block;
    }
  }

  private *keptThenSolved(): Generator<Block> {
    yield* this.kept;
    let hasRoom = true;
    for (const block of solveAll(this.problem, false, this.kept.length)) {
      hasRoom &&= this.keptCount + block.positions.length <= this.store.positions.length;
      yield hasRoom ? this.keep(block) : block;
    }
  }

  private keep({ positions, shares, singular }: Block): Block {
    const [start, end] = [this.keptCount, (this.keptCount += positions.length)];
    const copy = {
      positions: this.store.positions.subarray(start, end),
      shares: this.store.shares.map((values) => values.subarray(start, end)),
      singular,
    };
    copy.positions.set(positions);
    copy.shares.forEach((values, j) => values.set(shares[j]));
    this.kept.push(copy);
    return copy;
  }
}
