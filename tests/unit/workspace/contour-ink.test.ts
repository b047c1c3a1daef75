import { expect, test } from "vitest";
import { contourInk } from "../../../app/engine/services/map/contour-ink.ts";

/** Four columns that rise by 10, seen with ten pixels to a cell. */
const inkAt = (column, interval, cells = [0, 10, 20, 30]) =>
  contourInk(Float64Array.from([...cells, ...cells]), 4, interval)(column, 1, [0.1, 0], [0, 0.1]);

test("a line is a pixel wide, where the surface between the centres has its level", () => {
  expect([1.8, 1.95, 2, 2.05, 2.2].map((column) => inkAt(column, 15))).toEqual(
    [0, 0.5, 1, 0.5, 0].map((share) => expect.closeTo(share, 9)),
  );
});

test("there is none on level ground, beside a gap, or where lines would run together", () => {
  expect(inkAt(2, 15, [15, 15, 15, 15])).toBe(0);
  expect(inkAt(2, 15, [0, 10, NaN, 30])).toBe(0);
  expect(inkAt(2, 2.5)).toBe(0);
});
