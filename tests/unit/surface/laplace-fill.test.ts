import { afterEach, expect, test, vi } from "vitest";
import { bytesToFill, fillByLaplace } from "../../../app/math/grid/laplace-fill.ts";
import { Random } from "../../../app/math/statistics/random.ts";

afterEach(() => vi.unstubAllEnvs());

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
  [1, 9],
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

test("grids of any size, shape of cell and share of holes meet their equations", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 400; trial++) {
    // The solver works on stretches of 16 cells, so rows that end with one are tried often.
    const columns = random.below(2) ? 16 * (1 + random.below(4)) : 1 + random.below(70);
    const [rows, share] = [1 + random.below(30), [0.03, 0.2, 0.6, 0.99][random.below(4)]];
    const height = [1, 0.1, 0.6, 7][random.below(4)];
    const grid = gridOf(columns, rows, () => (random.uniform() < share ? NaN : random.normal()));
    grid.values[random.below(columns * rows)] = 1;
    const before = grid.values.slice();
    const filled = fillByLaplace(grid, { tolerance: 1e-10, cellSize: [1, height] });
    expect(filled).toBe(before.filter(Number.isNaN).length);
    const errors = before.map((value, cell) => {
      if (!Number.isNaN(value)) return grid.values[cell] === value ? 0 : 1;
      const rise = (other) => (grid.values[other] ?? grid.values[cell]) - grid.values[cell];
      const west = cell % columns > 0 ? rise(cell - 1) : 0;
      const east = cell % columns < columns - 1 ? rise(cell + 1) : 0;
      return Math.abs(west + east + (rise(cell - columns) + rise(cell + columns)) / height ** 2);
    });
    expect(Math.max(...errors), `trial ${trial}`).toBeLessThan(1e-8);
  }
});

test("the number of cores changes no digit", () => {
  const [one, three] = ["1", "3"].map((threads) => {
    vi.stubEnv("THALWEG_THREADS", threads);
    const random = new Random(3);
    const grid = gridOf(500, 400, () => (random.uniform() < 0.9 ? NaN : random.normal()));
    fillByLaplace(grid, { tolerance: 1e-5 });
    return Buffer.from(grid.values.buffer);
  });
  expect(one.equals(three)).toBe(true);
});

test("lone dropouts need no memory, and a hole needs it by its size", () => {
  const marks = (isMarked) => Uint8Array.from(gridOf(160, 100, isMarked).values);
  expect(
    bytesToFill(
      marks((i, j) => i % 3 === 1 && j % 2 === 0),
      160,
    ),
  ).toBe(0);
  const [half, whole] = [50, 100].map((rows) =>
    bytesToFill(
      marks((_, j) => j < rows),
      160,
    ),
  );
  expect(whole).toBeGreaterThan(50 * 160 * 100);
  expect(whole).toBe(2 * half);
});
