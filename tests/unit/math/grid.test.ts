import fc from "fast-check";
import { expect, test } from "vitest";
import {
  cellCentre,
  cellIndexer,
  newGrid,
  shiftBetween,
  stripsOf,
} from "../../../app/math/grid/grid.ts";

const grid = { columns: 3, rows: 2, transform: [10, 0.1, 0, 20.2, 0, -0.1], crs: null };

test("a point on an edge goes east or south, and one on the far border to the last cell", () => {
  const cellOf = cellIndexer(grid);
  expect([cellOf(10.1, 20.15), cellOf(10.05, 20.1), cellOf(10.3, 20), cellOf(10, 20.2)]).toEqual([
    1, 3, 5, 0,
  ]);
  expect([cellOf(9.999, 20.1), cellOf(10.301, 20.1), cellOf(NaN, 20.1)]).toEqual([-1, -1, -1]);
});

test("every centre of a rotated grid lies in its own cell", () => {
  const holds = (degrees, column, row) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const transform = [500000, 2 * cos, -3 * sin, 5200000, -2 * sin, -3 * cos];
    return (
      cellIndexer({ ...grid, transform })(...cellCentre(transform, column, row)) ===
      3 * row + column
    );
  };
  fc.assert(fc.property(fc.integer({ min: 0, max: 359 }), fc.nat(2), fc.nat(1), holds));
});

test("a new grid lies on multiples of its cell size, or starts at its extent", () => {
  const request = { cellSize: 10, crs: null, bounds: [3, 0, 20, 17] };
  expect(newGrid({ ...request, over: "points" })).toMatchObject({
    columns: 3,
    rows: 3,
    transform: [0, 10, 0, 20, 0, -10],
  });
  expect(newGrid({ ...request, over: "shapes" })).toMatchObject({ columns: 2, rows: 2 });
  expect(newGrid({ ...request, over: "points", extent: [1, 1, 26, 21] })).toMatchObject({
    columns: 3,
    rows: 2,
    transform: [1, 10, 0, 21, 0, -10],
  });
  expect(() => newGrid({ ...request, cellSize: 1e-4, over: "points" })).toThrow(
    /cellSize.*Stray points/,
  );
});

test("grids line up only when shifted by whole cells", () => {
  expect(shiftBetween(grid, { ...grid, transform: [10.2, 0.1, 0, 20.3, 0, -0.1] })).toEqual([
    2, -1,
  ]);
  expect(
    shiftBetween(grid, { ...grid, transform: [10.05, 0.1, 0, 20.2, 0, -0.1] }),
  ).toBeUndefined();
  expect(
    shiftBetween(grid, { ...grid, transform: [10, 0.1001, 0, 20.2, 0, -0.1] }),
  ).toBeUndefined();
});

test("strips cover every row once", () => {
  const strips = stripsOf({ ...grid, columns: 5000, rows: 600 });
  expect(strips.map(({ row, rows }) => [row, rows])).toEqual([
    [0, 256],
    [256, 256],
    [512, 88],
  ]);
});
