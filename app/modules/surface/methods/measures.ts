// Slopes, profiles, the areal parameters of ISO 25178-2 and the Gaussian filter of ISO 16610-61.
import { convolveLinesKernel } from "../../../../native/spectra.ts";
import type { Point } from "../../../contract/data.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { heightSampler, SLACK } from "./geometry.ts";
import type { Along } from "./lines.ts";

/** The mean of the forward and the backward difference, or the one that exists. */
export function gradientAlong({ columns, dx, dy, values }: Surface, along: Along): Float64Array {
  const [step, pitch] = along === "x" ? [1, dx] : [columns, dy];
  const gradient = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const isFirst = along === "x" ? i % columns === 0 : i < columns;
    const isLast = along === "x" ? (i + 1) % columns === 0 : i + columns >= values.length;
    const behind = isFirst ? NaN : values[i] - values[i - step];
    const ahead = isLast ? NaN : values[i + step] - values[i];
    const rise = Number.isNaN(behind) ? ahead : Number.isNaN(ahead) ? behind : (behind + ahead) / 2;
    gradient[i] = rise / pitch;
  }
  return gradient;
}

/** So many samples of a profile lie about one pitch apart. */
export function naturalCount({ dx, dy }: Surface, start: Point, end: Point): number {
  return Math.ceil(Math.hypot((end[0] - start[0]) / dx, (end[1] - start[1]) / dy) - SLACK) + 1;
}

export function profileOf(surface: Surface, start: Point, end: Point, count: number) {
  const shares = new Float64Array(count).map((_, i) => i / Math.max(1, count - 1));
  const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
  const [x, y] = [0, 1].map((k) => shares.map((share) => start[k] + share * (end[k] - start[k])));
  const heightAt = heightSampler(surface);
  const z = x.map((_, i) => heightAt([x[i], y[i]]));
  return { length, distance: shares.map((share) => share * length), x, y, z };
}

/** The height parameters of residuals, whose mean is 0. */
export function heightParameters(residuals: Float64Array) {
  const { count, min, max } = summarise(residuals);
  let [sizes, squares, cubes, fourths] = [0, 0, 0, 0];
  for (let i = 0; i < residuals.length; i++) {
    const r = residuals[i];
    if (Number.isNaN(r)) continue;
    sizes += Math.abs(r);
    squares += r * r;
    cubes += r * r * r;
    fourths += r * r * r * r;
  }
  const sq = Math.sqrt(squares / count);
  const shape = { ssk: cubes / count / sq ** 3, sku: fourths / count / sq ** 4 };
  return { sa: sizes / count, sq, ...shape, sp: max, sv: -min, sz: max - min, cells: count };
}

/** The RMS gradient and the developed area in percent. `zFactor` turns heights to the x-y unit. */
export function hybridParameters({ columns, rows, dx, dy, values: z }: Surface, zFactor: number) {
  const sums = { x: 0, xCount: 0, y: 0, yCount: 0, area: 0, areaCount: 0 };
  const squaredX = (i: number) => (((z[i + 1] - z[i]) * zFactor) / dx) ** 2;
  const squaredY = (i: number) => (((z[i + columns] - z[i]) * zFactor) / dy) ** 2;
  // This is sqrt(1 + g) - 1, in a form that keeps the digits of a mirror's tiny slopes.
  const excess = (g: number) => g / (Math.sqrt(1 + g) + 1);
  for (let row = 0, i = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, i++) {
      const bottom = column < columns - 1 ? squaredX(i) : NaN;
      const left = row < rows - 1 ? squaredY(i) : NaN;
      if (bottom >= 0) [sums.x, sums.xCount] = [sums.x + bottom, sums.xCount + 1];
      if (left >= 0) [sums.y, sums.yCount] = [sums.y + left, sums.yCount + 1];
      if (Number.isNaN(bottom + left) || Number.isNaN(z[i + columns + 1])) continue;
      const top = squaredX(i + columns);
      const right = squaredY(i + 1);
      sums.area += excess(bottom + left) + excess(bottom + right);
      sums.area += excess(top + left) + excess(top + right);
      sums.areaCount += 4;
    }
  }
  const sdq = Math.sqrt(sums.x / sums.xCount + sums.y / sums.yCount);
  return { sdq, sdr: (100 * sums.area) / sums.areaCount };
}

/** Makes a wave of the cutoff's length pass by half. */
const ALPHA = Math.sqrt(Math.LN2 / Math.PI);

/** The Gaussian mean of the valid samples in reach, so that edges and holes need no padding. */
export function wavinessOf(surface: Surface, cutoff: number): Float64Array {
  const { columns, rows, dx, dy, values } = surface;
  const { mean } = summarise(values);
  const [sums, weights] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sums[i] = values[i] - mean;
    weights[i] = 1;
  }
  for (const alongX of [true, false]) {
    const [pitch, length] = alongX ? [dx, columns] : [dy, rows];
    const taps = new Float64Array(Math.min(length, Math.floor(cutoff / pitch + SLACK) + 1));
    const bell = taps.map((_, n) => Math.exp(-Math.PI * ((n * pitch) / (ALPHA * cutoff)) ** 2));
    convolveLinesKernel({ a: sums, b: weights, columns, rows, alongX, weights: bell });
  }
  for (let i = 0; i < values.length; i++) {
    sums[i] = Number.isNaN(values[i]) ? NaN : mean + sums[i] / weights[i];
  }
  return sums;
}
