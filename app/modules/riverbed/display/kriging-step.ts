import type { NextStep } from "../../../contract/result.ts";

/** A variogram cannot be fitted to fewer. */
const FEWEST_POINTS = 20;

/** Offers to map a field of the points between them, if `count` of them are enough for that. */
export function krigingStep(
  subject: string,
  points: string | null | undefined,
  field: string,
  count: number,
  log = false,
): NextStep[] {
  if (!points || count < FEWEST_POINTS) return [];
  const params = { points, field, transform: log ? "log" : "none" };
  return [{ label: `Map ${subject} by kriging`, tool: "geo.krige", params }];
}
