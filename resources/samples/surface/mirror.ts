// A made-up mirror with the tracks of its polishing tool and four engraved marks, measured twice.
// Positions are in millimetres from its middle, and heights in nanometres.
import type { Point } from "../../../app/contract/data.ts";
import { writeSurface } from "../../../app/io/surface/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { bump, noise } from "../river/valley.ts";

const LATTICE = { columns: 401, rows: 241, x0: -30, y0: -18, dx: 0.15, dy: 0.15 };
const TRACK_SPACING = 2.5;
/** How the mirror moved between the measurements. */
const [TURN_RADIANS, SHIFT_X, SHIFT_Y] = [(4 * Math.PI) / 180, 1.5, -0.8];
const [COS, SIN] = [Math.cos(TURN_RADIANS), Math.sin(TURN_RADIANS)];

export const MARKS: Point[] = [
  [-22, -12],
  [22, -12],
  [22, 12],
  [-15, 12],
];

/** To a hundredth of a millimetre, as if they had been picked. */
export const MARKS_REMOUNTED = MARKS.map(([x, y]) =>
  [COS * x - SIN * y + SHIFT_X, SIN * x + COS * y + SHIFT_Y].map((value) =>
    Number(value.toFixed(2)),
  ),
);

function heightAt(x: number, y: number): number {
  const sphere = 0.6 * (x * x + y * y);
  const figure = 9 * noise(x, y, 13) + 4 * noise(x, y, 5) + 1.5 * noise(x, y, 1.7);
  const tracks = 2.5 * Math.sin((2 * Math.PI * x) / TRACK_SPACING + 0.6 * noise(x, y, 9));
  const marks = MARKS.reduce((sum, [u, v]) => sum + bump(Math.hypot(x - u, y - v), 0.6), 0);
  return sphere + figure + tracks + 0.6 * noise(x, y, 0.5) - 45 * marks;
}

function measure(path: string, seed: number, height: (x: number, y: number) => number): void {
  const random = new Random(seed);
  const { columns, rows, x0, y0, dx, dy } = LATTICE;
  const values = new Float64Array(columns * rows).map((_, i) => {
    const [x, y] = [x0 + (i % columns) * dx, y0 + Math.floor(i / columns) * dy];
    const isDust = Math.hypot(x - 9 * seed, y - 3) < 0.5;
    return isDust ? NaN : height(x, y) + 0.25 * random.normal();
  });
  writeSurface(path, { name: "mirror", ...LATTICE, xyUnit: "mm", zUnit: "nm", values });
}

export function writeMirrors(first: string, second: string): void {
  measure(first, 1, (x, y) => heightAt(x, y) + 12 * x - 5 * y);
  measure(second, 2, (x, y) => {
    const [u, v] = [x - SHIFT_X, y - SHIFT_Y];
    return heightAt(COS * u + SIN * v, COS * v - SIN * u) - 7 * x + 9 * y;
  });
}
