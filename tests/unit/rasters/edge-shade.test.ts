import { expect, test } from "vitest";
import { gradientToEdges } from "../../../app/math/grid/horn.ts";

test("a plane keeps its gradient up to its edges and around a gap", () => {
  const isMissing = (i) => i < 7 || i >= 42 || i % 7 === 0 || i % 7 === 6 || i === 24;
  const heights = Array.from({ length: 49 }, (_, i) =>
    isMissing(i) ? NaN : 4 * (i % 7) - 3 * Math.floor(i / 7),
  );
  const { east, north } = gradientToEdges({ heights, columns: 5, rows: 5, cellSize: [2, 1] });
  const everywhere = (value) => new Float64Array(25).fill(value).with(12, NaN);
  expect([east, north]).toEqual([everywhere(2), everywhere(3)]);
});
