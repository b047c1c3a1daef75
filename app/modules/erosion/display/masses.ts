import type { ValueSpec } from "../../../contract/tool.ts";

/** A mass is returned in kilograms, as WaTEM/SEDEM gives it, and read in tonnes, as the charts do. */
export const mass = (label: string, headline?: boolean): ValueSpec => ({
  label,
  unit: "kg",
  shownAs: { unit: "t", factor: 0.001 },
  headline,
});

/** A loss of soil is returned as a negative mass, and read as a positive one. */
export const loss = (label: string, headline?: boolean): ValueSpec => ({
  ...mass(label, headline),
  shownAs: { unit: "t", factor: -0.001 },
});
