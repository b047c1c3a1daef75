import os from "node:os";
import { messageOf, Refusal } from "../../common/errors.ts";

/** The bytes that a run may use. `THALWEG_MEMORY_MB` lowers it, on a shared server. */
export function memoryBudget(): number {
  const chosen = Number(process.env.THALWEG_MEMORY_MB) * 2 ** 20 || Infinity;
  return Math.min(chosen, 0.8 * Math.min(os.totalmem(), process.constrainedMemory() || Infinity));
}

/** Refuses at once a job that could only end by running out of memory. */
export function requireMemory(
  bytes: number,
  what: string,
  cure: string,
  budget = memoryBudget(),
): void {
  if (bytes <= budget) return;
  const gigabytes = (count: number) => `${(count / 2 ** 30).toPrecision(3)} GB`;
  throw new Refusal(
    `${what} needs about ${gigabytes(bytes)} of memory, and ${gigabytes(budget)} can be used here. ${cure}`,
  );
}

/** Such a refusal, or a process that ran out. It goes by the words, which alone cross processes. */
export const isLackOfMemory = (error: unknown) => /\b(of|enough) memory\b/.test(messageOf(error));
