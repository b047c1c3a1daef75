// The sediment budget for a grid of ktc pairs, from which the best is chosen against gauged loads.
import type { Feedback } from "../../../common/feedback.ts";
import type { Drainage } from "./drainage.ts";
import type { Soil } from "../model.ts";
import type { Rivers } from "./rivers.ts";
import { erosionPotential } from "./rusle.ts";
import { Sediment, type Budget } from "./sediment.ts";

export interface CalibrationPlan {
  lows: number[];
  highs: number[];
  /** The C up to which a cell takes the low value. */
  limit: number;
}

export interface CalibrationRun {
  low: number;
  high: number;
  budget: Budget;
  outletsKg: number[];
}

export function equalSteps(from: number, to: number, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, i) => from + ((to - from) * i) / steps);
}

export function pairsOf({ lows, highs }: CalibrationPlan): { low: number; high: number }[] {
  return lows.flatMap((low) =>
    highs.filter((high) => high >= low - 1e-9).map((high) => ({ low, high })),
  );
}

export function calibrate(
  drainage: Drainage,
  rivers: Rivers,
  soil: Soil,
  plan: CalibrationPlan,
  feedback: Feedback,
): CalibrationRun[] {
  const potential = erosionPotential(drainage, soil);
  const inflowKg = new Float64Array(drainage.area.length);
  return pairsOf(plan).map(({ low, high }, i, pairs) => {
    feedback.progress(i / pairs.length);
    const ktc = { low, high, limit: plan.limit };
    const sediment = new Sediment(drainage, soil, potential, ktc, inflowKg);
    const loads = rivers.loads(inflowKg);
    if (i === pairs.length - 1) {
      sediment.noteCorrections();
      rivers.noteCorrections(inflowKg, loads);
    }
    return { low, high, budget: sediment.budget, outletsKg: loads.outletsKg };
  });
}
