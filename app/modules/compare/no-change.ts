// The test of a model against the forecast that nothing changes.
import type { Feedback } from "../../common/feedback.ts";
import { formatNumber } from "../../common/numbers.ts";
import type { Window } from "../../math/grid/grid.ts";
import { reportCover } from "../../sdk/inputs/cover.ts";
import { rasterInput, type RasterInput } from "../../sdk/inputs/raster.ts";
import { p } from "../../sdk/params.ts";
import type { BrierSkill } from "./methods/brier.ts";

export type Initial = RasterInput | number;

/**
 * @param input the one whose unit a raster is converted to
 * @param resample the parameter by which a raster is laid on the grid of that input
 */
export const initialParam = (input: string, resample?: string) =>
  p.either(
    [
      p.number({ label: "One value" }),
      rasterInput({
        label: "A raster",
        needs: { with: input, compared: true, covers: true },
        blended: true,
        resample,
      }),
    ],
    {
      label: "Initial state",
      help: "What no change would leave. 0 suits maps of change, and heights need the earlier bed.",
      default: 0,
    },
  );

export const BRIER_VALUE = { label: "Skill against no change (Brier)", decimals: 3 };

export const BRIER_HELP =
  "The Brier skill score is 1 − Σ(modelled − observed)² / Σ(observed − initial)². It is 1 for a perfect model, and 0 or less for one that is no better than predicting no change. The initial state of 0 suits maps of change. Heights need the earlier bed, or they score near 1 whatever the model does.";

export const BRIER_CITATION =
  "Sutherland, Peet & Soulsby (2004): evaluating the performance of morphological models.";

export const initialIn = (initial: Initial, window: Window) =>
  typeof initial === "number" ? initial : initial.read(window);

/** Gives the score, and warns if the model has no skill. */
export function reportBrierSkill(brier: BrierSkill, feedback: Feedback): number {
  const score = brier.value();
  if (score <= 0) {
    feedback.warn(
      `The model is no better than predicting no change: its Brier skill score is ${formatNumber(score, 2)}.`,
    );
  }
  return score;
}

/** Refuses an initial raster that has none of the common cells, and warns of one that lacks some. */
export function reportInitialCover(
  initial: Initial,
  brier: BrierSkill,
  cells: number,
  feedback: Feedback,
): void {
  if (typeof initial === "number") return;
  reportCover(
    {
      name: initial.name,
      area: "the common cells",
      share: 1 - brier.withoutInitial / cells,
      rest: "the Brier skill score holds for that part alone",
      parameter: "initial",
    },
    feedback,
  );
}

export const initialNotes = (initial: Initial) =>
  initial === 0
    ? [
        "The Brier skill score takes the values to be changes from 0. For heights, give the earlier bed as the initial state.",
      ]
    : [];
