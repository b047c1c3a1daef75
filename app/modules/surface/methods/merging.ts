// Stitching surfaces that overlap or adjoin.
import { Refusal } from "../../../common/errors.ts";
import { latticeOf, newSamples, type Surface } from "../../../io/surface/index.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import { fitPolynomial } from "./polynomial-fit.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { boundsOfSamples, inUnits, nodesWithin, sampledOn } from "./geometry.ts";

export interface MergeRule {
  overlap: "mean" | "first" | "last";
  match: "none" | "offset" | "plane";
}

/** Fits an offset or plane to the part's excess over the earlier ones, and subtracts it from both. */
function matchHeights(part: Surface, excess: Float64Array, match: "offset" | "plane"): void {
  const fit = fitPolynomial({ ...part, values: excess }, match === "plane" ? 1 : 0);
  if (!fit?.determined) {
    const fault = excess.every(Number.isNaN)
      ? "has no overlap with"
      : "has only one line in common with";
    throw new Refusal(
      `${part.name} ${fault} the surfaces before it, so its ${match} cannot be matched. ` +
        "Change their order, or match less.",
      "match",
    );
  }
  fit.subtractFrom(part.values);
  fit.subtractFrom(excess);
}

/** On the first one's lattice, continued over them all. */
export function mergeSurfaces(given: Surface[], { overlap, match }: MergeRule) {
  const surfaces = given.map((surface) => inUnits(surface, given[0]));
  const bounds = surfaces.map(boundsOfSamples);
  const around = boundsOf(
    bounds.flatMap(([left, , right]) => [left, right]),
    bounds.flatMap(([, bottom, , top]) => [bottom, top]),
  );
  const whole = latticeOf(nodesWithin(surfaces[0], around));
  const values = newSamples(whole.columns, whole.rows, "the merged surface").fill(NaN);
  const sums = new Float64Array(values.length);
  const counts = new Uint32Array(values.length);

  const overlapRms = surfaces.map((surface, index) => {
    const window = nodesWithin(whole, bounds[index]);
    const part = sampledOn(surface, window);
    const cellOf = (i: number) =>
      (window.row + Math.floor(i / part.columns)) * whole.columns +
      window.column +
      (i % part.columns);
    const excess = part.values.map((z, i) => z - sums[cellOf(i)] / counts[cellOf(i)]);
    if (index > 0 && match !== "none") matchHeights(part, excess, match);
    part.values.forEach((z, i) => {
      if (Number.isNaN(z)) return;
      const cell = cellOf(i);
      sums[cell] += z;
      counts[cell]++;
      if (overlap === "mean") values[cell] = sums[cell] / counts[cell];
      else if (overlap === "last" || counts[cell] === 1) values[cell] = z;
    });
    const { mean, stdDev } = summarise(excess);
    return Math.hypot(mean, stdDev);
  });
  const crs = given.find((surface) => surface.crs)?.crs;
  return { surface: { ...surfaces[0], ...whole, crs, values }, overlapRms: overlapRms.slice(1) };
}
