import { expect, test } from "vitest";
import { fillByLaplace } from "../../../app/math/grid/laplace-fill.ts";
import { Random } from "../../../app/math/statistics/random.ts";

function gridOf(columns, rows, valueAt) {
  const values = Float64Array.from({ length: columns * rows }, (_, i) =>
    valueAt(i % columns, Math.floor(i / columns)),
  );
  return { columns, rows, values };
}

test.each([
  [1, 1],
  [0.09, 0.2],
  [30, 1],
])("a large hole in a saddle is restored, with cells of %f × %f", (width, height) => {
  const saddle = (i, j) => 1000 + ((i * width) ** 2 - (j * height) ** 2) / (200 * width) ** 2;
  const grid = gridOf(201, 163, (i, j) => (Math.hypot(i - 100, j - 80) < 75 ? NaN : saddle(i, j)));
  fillByLaplace(grid, { tolerance: 1e-6, cellSize: [width, height] });
  const exact = gridOf(201, 163, saddle).values;
  expect(exact.every((value, i) => Math.abs(value - grid.values[i]) < 1e-6)).toBe(true);
});

test("each filled cell is the mean of the neighbours that lie on the grid", () => {
  const random = new Random(1);
  const grid = gridOf(37, 29, () => (random.uniform() < 0.9 ? NaN : random.normal()));
  const before = grid.values.slice();
  expect(fillByLaplace(grid, { tolerance: 1e-10 })).toBe(before.filter(Number.isNaN).length);
  before.forEach((value, cell) => {
    const sides = [cell % 37 > 0 ? cell - 1 : -1, cell % 37 < 36 ? cell + 1 : -1];
    const around = [...sides, cell - 37, cell + 37].flatMap((i) => grid.values[i] ?? []);
    const mean = around.reduce((sum, z) => sum + z) / around.length;
    expect(grid.values[cell]).toBeCloseTo(Number.isNaN(value) ? mean : value, 9);
  });
});

test("only marked holes are filled, and an empty grid stays empty", () => {
  const row = { columns: 6, rows: 1, values: Float64Array.of(NaN, 1, NaN, NaN, 4, NaN) };
  fillByLaplace(row, { tolerance: 1e-12, only: Uint8Array.of(0, 0, 1, 1, 0, 1) });
  expect([...row.values].map((z) => Math.round(z * 1e9) / 1e9)).toEqual([NaN, 1, 2, 3, 4, 4]);
  const empty = gridOf(3, 3, () => NaN);
  expect(fillByLaplace(empty, { tolerance: 1 })).toBe(0);
});
