import { setImmediate as nextTurn } from "node:timers/promises";

const SLICE_MS = 25;

let urgent: Promise<unknown> = Promise.resolve();

/**
 * No slice starts until this has settled. It is for what is quick but takes many turns of the event
 * loop, each of which would wait for a slice: a look at a file, or a large answer in its pipe.
 */
export function giveWayTo<T>(waiting: Promise<T>): Promise<T> {
  urgent = Promise.allSettled([urgent, waiting]).then(() => {});
  return waiting;
}

/**
 * Takes steps of long work until it ends or the time is up, and gives whether it ended. Between
 * slices the process answers other questions, such as those for tiles.
 */
export async function advance(steps: Iterator<unknown>, milliseconds = Infinity): Promise<boolean> {
  const deadline = performance.now() + milliseconds;
  while (performance.now() < deadline) {
    const pause = performance.now() + SLICE_MS;
    while (performance.now() < pause) if (steps.next().done) return true;
    await nextTurn();
    await urgent;
  }
  return false;
}

/** Long work that can be taken up again and again. Once it has failed, it fails each time. */
export class Progress {
  /** The share that is done, which is 1 only at the end. */
  fraction = 0;
  private failure?: { error: unknown };
  private readonly steps: Iterator<unknown>;

  /** @param work yields the share that it has done */
  constructor(work: Iterable<number>) {
    this.steps = this.follow(work);
  }

  private *follow(work: Iterable<number>): Generator<void> {
    try {
      for (const fraction of work) yield void (this.fraction = Math.min(fraction, 0.999));
      this.fraction = 1;
    } catch (error) {
      this.failure = { error };
    }
  }

  async advance(milliseconds = 800): Promise<number> {
    await advance(this.steps, milliseconds);
    if (this.failure) throw this.failure.error;
    return this.fraction;
  }

  /** Lets the work close its files. */
  abandon(): void {
    this.steps.return?.();
  }
}
