// Keeps several pieces under way at once, each within an equal share of the memory and the cores.
import os from "node:os";
import { isLackOfMemory, memoryBudget } from "../../io/system/memory.ts";
import type { Share } from "../../sdk/tool.ts";

/** A process needs memory that no tool estimates, so no share is smaller. */
const LEAST_SHARE_BYTES = 2 ** 30;

const wholeMachine = (): Share => ({
  memoryBytes: memoryBudget(),
  threads: Math.max(0, Number(process.env.THALWEG_THREADS)) || os.availableParallelism(),
});

/**
 * A piece for which its share had too little memory is tried again with half as many beside it, and
 * at last alone. After any other failure no more are started, and those under way are finished.
 */
export async function sideBySide(
  indexes: number[],
  make: (index: number, share?: Share) => Promise<void>,
  { memoryBytes, threads } = wholeMachine(),
): Promise<void> {
  let waiting = [...indexes];
  let most = Math.floor(Math.min(threads, memoryBytes / LEAST_SHARE_BYTES));
  while (waiting.length > 0) {
    const atOnce = Math.max(1, Math.min(most, waiting.length));
    const share =
      atOnce > 1
        ? { memoryBytes: memoryBytes / atOnce, threads: Math.floor(threads / atOnce) }
        : undefined;
    const tooLarge: number[] = [];
    const failures: unknown[] = [];
    const takeTurns = async () => {
      while (waiting.length > 0 && failures.length === 0) {
        const index = waiting.shift()!;
        try {
          await make(index, share);
        } catch (error) {
          if (share && isLackOfMemory(error)) tooLarge.push(index);
          else failures.push(error);
        }
      }
    };
    await Promise.all(Array.from({ length: atOnce }, takeTurns));
    if (failures.length > 0) throw failures[0];
    waiting = tooLarge;
    most = Math.floor(atOnce / 2);
  }
}
