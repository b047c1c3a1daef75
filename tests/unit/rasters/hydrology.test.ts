import fc from "fast-check";
import { expect, test } from "vitest";
import { breachDepressions, edgeCells, fillDepressions } from "../../../app/math/grid/drainage.ts";
import { forEachNeighbour } from "../../../app/math/grid/neighbours.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";
import { cellsIn } from "./support.ts";

const [COLUMNS, ROWS] = [7, 5];
const valley = (column, row) => 100 - column + 3 * Math.abs(row - 2);
const run = (heightAt, params) =>
  runTool("geo.hydrology", {
    dem: rasterFile(rowsOf(COLUMNS, ROWS, heightAt), {
      transform: [500000, 10, 0, 5200000, 0, -10],
    }),
    riverThresholdHa: 0.1,
    ...params,
  });
const valueAt = (file, column, row) => cellsIn(file)[row * COLUMNS + column];

test("a valley has the directions, areas, wetness and heights of its closed form", async () => {
  const { paths, values } = await run(valley);
  expect(values).toEqual({ cells: 35, changedCells: 0, fillVolumeM3: 0, cutVolumeM3: 0 });
  expect([1, 2, 3].map((row) => valueAt(paths.direction, 3, row))).toEqual([5, 3, 1]);
  expect(valueAt(paths.direction, 6, 2)).toBe(0);
  expect(valueAt(paths.upstreamArea, 3, 2)).toBeCloseTo(0.2, 6);
  expect(valueAt(paths.wetness, 3, 2)).toBeCloseTo(Math.log(2000 / 10 / 0.1), 5);
  expect(valueAt(paths.wetness, 3, 0)).toBeNaN();
  expect([0, 1, 2].map((row) => valueAt(paths.hand, 3, row))).toEqual([6, 3, 0]);
  expect(valueAt(paths.hand, 0, 2)).toBe(1);
});

test("a dam is filled behind or cut through", async () => {
  const dammed = (column, row) => (column === 4 && row === 2 ? 98.5 : valley(column, row));
  const filled = await run(dammed);
  expect(filled.values).toMatchObject({ changedCells: 2, fillVolumeM3: 200, cutVolumeM3: 0 });
  const cut = await run(dammed, { depressions: "breach" });
  expect(cut.values).toMatchObject({ changedCells: 1, fillVolumeM3: 0, cutVolumeM3: 150 });
  expect(valueAt(cut.paths.change, 4, 2)).toBe(-1.5);
});

test("with no river there is a warning, and no height above one", async () => {
  const { paths, warnings } = await run(valley, { riverThresholdHa: 25 });
  expect(warnings.join()).toMatch(/riverThresholdHa/);
  expect(cellsIn(paths.hand).every(Number.isNaN)).toBe(true);
});

test("breaching raises nothing, leaves no depression, and cuts as deep as a naive flood", () => {
  const size = { columns: 6, rows: 6 };
  const height = fc.nat(30).map((n) => n || NaN);
  fc.assert(
    fc.property(fc.array(height, { minLength: 36, maxLength: 36 }), (cells) => {
      const heights = Float64Array.from(cells);
      const breached = breachDepressions(size, heights);
      expect(breached.some((value, i) => value > heights[i])).toBe(false);
      expect(fillDepressions(size, breached)).toEqual(breached);

      const edges = edgeCells(size, heights);
      const queue = [...cells.keys()].filter((cell) => edges[cell]);
      const parents = new Map(queue.map((cell) => [cell, undefined]));
      const naive = heights.slice();
      while (queue.length > 0) {
        const cell = queue.sort((a, b) => heights[a] - heights[b]).shift();
        for (let up = cell; up !== undefined; up = parents.get(up))
          naive[up] = Math.min(naive[up], heights[cell]);
        const around = [];
        forEachNeighbour(size, cell, (next, isDiagonal) => around.push([next, Number(isDiagonal)]));
        for (const [next] of around.sort((a, b) => a[1] - b[1])) {
          if (parents.has(next) || Number.isNaN(heights[next])) continue;
          parents.set(next, cell);
          queue.push(next);
        }
      }
      expect(breached).toEqual(naive);
    }),
  );
});
