// Removing form, steps between lines, and spikes.
import type { Point } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { median } from "../../../math/statistics/robust.ts";
import { fitPolynomial, termsOf, type Form } from "./polynomial-fit.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { heightSampler } from "./geometry.ts";
import { linesAsRows, rowsOf, type Along } from "./lines.ts";
import { fitPlane } from "./markers.ts";
import { coverageOf } from "../results.ts";

/** Whether residuals of this size are only the rounding of the heights. */
export function isFlat(deviation: number, heights: Float64Array): boolean {
  const { min, max } = summarise(heights);
  return deviation <= 1e-12 * Math.max(-min, max);
}

/** The residuals from the least-squares polynomial. */
export function withoutForm(surface: Surface, form: Form): Surface {
  const fit = fitPolynomial(surface, form);
  if (!fit) {
    throw new Refusal(
      `${surface.name} has fewer valid samples than the ${termsOf(form).length} terms of the ` +
        "polynomial. Choose a lower degree.",
      "degree",
    );
  }
  const values = surface.values.slice();
  fit.subtractFrom(values);
  return { ...surface, values };
}

/** A copy in which `level` has changed each line in place. */
export function withLinesLevelled(
  surface: Surface,
  along: Along,
  level: (line: Float64Array) => void,
): Surface {
  const lines = linesAsRows({ ...surface, values: surface.values.slice() }, along);
  for (const line of rowsOf(lines)) level(line);
  return linesAsRows(lines, along);
}

export function subtractMedian(line: Float64Array): void {
  const middle = median(line);
  for (let i = 0; i < line.length; i++) line[i] -= middle;
}

export function withoutPlaneThrough(surface: Surface, points: Point[]): Surface {
  const heights = points.map(heightSampler(surface));
  const missing = heights.findIndex(Number.isNaN);
  if (missing >= 0) {
    throw new Refusal(
      `Point ${missing + 1} (${points[missing].join(", ")}) is on no-data, or outside ` +
        `${coverageOf(surface)}. Move it onto measured samples.`,
      "points",
    );
  }
  const plane = fitPlane(points, heights);
  if (!plane) {
    throw new Refusal("The points are on one line, which fixes no plane. Spread them.", "points");
  }
  const [a, b, c] = plane;
  const { columns, x0, y0, dx, dy } = surface;
  const values = surface.values.map(
    (z, i) => z - (a * (x0 + (i % columns) * dx) + b * (y0 + Math.floor(i / columns) * dy) + c),
  );
  return { ...surface, values };
}

export interface OutlierRule {
  sigmas: number;
  iterations: number;
  degree: number;
}

/** Turns outliers into no-data, in place. The mask is 1 for those, 0 for the kept, else no-data. */
export function removeOutliers(surface: Surface, { sigmas, iterations, degree }: OutlierRule) {
  const { values } = surface;
  const mask = values.map((z) => (Number.isNaN(z) ? NaN : 0));
  let removed = 0;
  for (let round = 0, before = -1; round < iterations && removed > before; round++) {
    before = removed;
    const residuals = withoutForm(surface, degree).values;
    const { stdDev } = summarise(residuals);
    if (isFlat(stdDev, values)) break;
    for (let i = 0; i < values.length; i++) {
      if (!(Math.abs(residuals[i]) > sigmas * stdDev)) continue;
      values[i] = NaN;
      mask[i] = 1;
      removed++;
    }
  }
  return { mask, removed };
}
