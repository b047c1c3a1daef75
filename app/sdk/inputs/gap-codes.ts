// Numbers that stand for "no value" in files that have lost the tag that says so.
import type { Feedback } from "../../common/feedback.ts";
import { counted } from "../../common/numbers.ts";

export { isGapCode } from "../../io/raster/cell-types.ts";

export interface GapReading {
  /** Leaves gap codes out though the values may be no heights, for a tool that blends neighbours. */
  blended?: boolean;
}

/** Counts each code that it is shown, for one warning. */
export class GapTally {
  private readonly counts = new Map<number, number>();

  add(code: number): void {
    this.counts.set(code, (this.counts.get(code) ?? 0) + 1);
  }

  /** @param cure how to declare the code, for values that were not left out */
  warn(name: string, noun: string, feedback: Feedback, cure?: string): void {
    for (const [code, count] of this.counts) {
      const shown = Math.abs(code) > 1e6 ? code.toPrecision(4) : String(code);
      const found = `${name} has ${counted(count, noun)} with the value ${shown}, a usual code for no data that the file does not declare.`;
      feedback.warn(
        cure === undefined
          ? `${found} No true value is likely to be that, so they were left out.`
          : `${found} They were used as they stand, so the result is wrong if they are gaps: ${cure}.`,
      );
    }
  }
}
