import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { blocksOf } from "../../../app/math/grid/blocks.ts";
import { squaredDistances } from "../../../app/modules/compare/methods/distance-transform.ts";
import { signedArea } from "../../../app/math/geometry/geometry.ts";
import { cellCentre, wholeOf } from "../../../app/math/grid/grid.ts";
import { AreaIndex } from "../../../app/math/geometry/point-in-shapes.ts";
import { polygonize } from "../../../app/math/grid/polygonize.ts";
import { maskOf, ShapeCells, shapeFinder, walkOf } from "../../../app/math/grid/shape-cells.ts";
import { coverageOf } from "../../../app/math/grid/coverage.ts";

const grid = { columns: 6, rows: 6, transform: [0, 1, 0, 6, 0, -1], crs: null };
const whole = wholeOf(grid);
const polygon = (...corners) => ({ type: "Polygon", coordinates: [[...corners, corners[0]]] });
const cellsOf = (geometry, rule) => [...maskOf([new ShapeCells(grid, geometry, rule)], whole)];
const total = (values) => values.reduce((sum, value) => sum + value, 0);

const corner = fc.tuple(fc.integer({ min: -8, max: 32 }), fc.integer({ min: -8, max: 32 }));
const triangles = fc
  .tuple(corner, corner, corner)
  .map((corners) => polygon(...corners.map(([x, y]) => [x / 4, y / 4])))
  .filter(({ coordinates }) => signedArea(coordinates[0]) !== 0);

test("touched cells are those with a share, and centres are those that a point test finds", () => {
  const check = (triangle) => {
    const shares = [...coverageOf(new ShapeCells(grid, triangle), whole)];
    expect(cellsOf(triangle, "touched")).toEqual(shares.map((share) => +(share > 0)));
    const index = new AreaIndex([{ polygons: [triangle.coordinates] }]);
    cellsOf(triangle, "centre").forEach((taken, i) => {
      const [x, y] = cellCentre(grid.transform, i % 6, Math.floor(i / 6));
      expect(taken).toBe(+index.holds(x + 1e-4, y - 1e-6));
    });
  };
  fc.assert(fc.property(triangles, check), { numRuns: 200 });
});

test("the shares add up to the area, less holes, whichever way the rings run", () => {
  const outer = polygon([0.5, 0.25], [5.5, 0.25], [0.5, 5.25]).coordinates[0];
  const hole = polygon([1, 1], [2.5, 1], [1, 2]).coordinates[0];
  for (const coordinates of [
    [outer, hole],
    [outer.toReversed(), hole],
  ]) {
    const shape = new ShapeCells(grid, { type: "Polygon", coordinates });
    expect(total(coverageOf(shape, whole))).toBeCloseTo(12.5 - 0.75, 12);
  }
});

test("a window holds what the whole raster holds there", () => {
  const window = { column: 2, row: 3, columns: 3, rows: 2 };
  const cut = (values) => [...values.slice(20, 23), ...values.slice(26, 29)];
  const check = (triangle) => {
    const line = { type: "LineString", coordinates: triangle.coordinates[0] };
    for (const geometry of [triangle, line]) {
      const shape = new ShapeCells(grid, geometry, "touched");
      expect([...maskOf([shape], window)]).toEqual(cut(maskOf([shape], whole)));
    }
    const shape = new ShapeCells(grid, triangle);
    const expected = cut(coverageOf(shape, whole)).map((share) => expect.closeTo(share, 10));
    expect([...coverageOf(shape, window)]).toEqual(expected);
  };
  fc.assert(fc.property(triangles, check));
});

test("a walk steps east or west first through a corner", () => {
  const walk = (...line) => walkOf(grid, line).join(" ");
  expect(walk([0.5, 5.5], [2.5, 3.5])).toBe("0,0 1,0 1,1 2,1 2,2");
  expect(walk([2.5, 3.5], [0.5, 5.5])).toBe("2,2 1,2 1,1 0,1 0,0");
  expect(walk([-1e9, 5], [1.5, 5], [1.5, 3.5])).toBe("0,1 1,1 1,2");
});

test("a point on an edge goes east or south, and on the far border to the last cell", () => {
  const cellOf = (...coordinates) => cellsOf({ type: "Point", coordinates }).indexOf(1);
  expect([cellOf(1, 5), cellOf(6, 0), cellOf(6.1, 0)]).toEqual([7, 35, -1]);
});

const maps = fc.array(fc.constantFrom(1, 1, 1, 2, NaN), { minLength: 36, maxLength: 36 });

test.each([4, 8])("polygons of connectivity %d give back their cells", (connectivity) => {
  const check = (values) => {
    const burnt = new Array(36).fill(NaN);
    for (const { value, cells, polygons } of polygonize({ ...grid, values }, connectivity)) {
      new ShapeCells(grid, { type: "MultiPolygon", coordinates: polygons }).burn(
        whole,
        burnt,
        value,
      );
      expect(total(polygons.flat().map(signedArea))).toBe(cells);
      // No ring passes a corner twice.
      for (const ring of polygons.flat())
        expect(new Set(ring.map(String)).size).toBe(ring.length - 1);
    }
    expect(burnt).toEqual(values);
  };
  fc.assert(fc.property(maps, check));
});

test("corners join a chequerboard into two regions", () => {
  const values = Array.from({ length: 36 }, (_, i) => (i + Math.floor(i / 6)) % 2);
  expect(polygonize({ ...grid, values }, 4)).toHaveLength(36);
  expect(polygonize({ ...grid, values }, 8).map(({ cells }) => cells)).toEqual([18, 18]);
});

test("the distance transform is exact", () => {
  const check = (values) => {
    const targets = Uint8Array.from(values, (value) => +(value === 2));
    const apart = (i, j) => ((i % 9) - (j % 9)) ** 2 + (Math.floor(i / 9) - Math.floor(j / 9)) ** 2;
    const naive = values.map((_, i) =>
      Math.min(...values.map((__, j) => (targets[j] ? apart(i, j) : Infinity))),
    );
    expect([...squaredDistances(targets, 9)]).toEqual(naive);
  };
  fc.assert(fc.property(maps, check));
});

test("blocks cover a window once", () => {
  const blocks = [...blocksOf({ column: 300, row: 250, columns: 2000, rows: 300 })];
  expect(total(blocks.map(({ columns, rows }) => columns * rows))).toBe(600_000);
  expect(blocks[1]).toEqual({ column: 1280, row: 250, columns: 1020, rows: 6 });
});

test("edges of small cells are met far from the origin too", () => {
  const [west, south] = [500000, 9300000.37];
  const fine = { columns: 100, rows: 100, transform: [west, 0.01, 0, south + 1, 0, -0.01] };
  const at = (column, row) => [west + column / 100, Number((south + 1 - row / 100).toFixed(2))];
  for (let i = 1; i < 99; i++) {
    const cell = polygon(at(i, i), at(i + 1, i), at(i + 1, i + 1), at(i, i + 1));
    for (const shape of [{ type: "Point", coordinates: at(i, i) }, cell]) {
      const mask = maskOf([new ShapeCells(fine, shape, "touched")], wholeOf(fine));
      expect([mask.indexOf(1), mask.lastIndexOf(1)]).toEqual([101 * i, 101 * i]);
    }
  }
});

test("a block meets only the shapes near it, and blocks in a row share a pass over the edges", () => {
  const wide = { ...grid, columns: 3000, rows: 300, transform: [0, 1, 0, 300, 0, -1] };
  const shapes = [
    polygon([2500, 1], [2600, 1], [2600, 9]),
    polygon([-9, -9], [-5, -9], [-5, -5]),
    polygon([3, 3], [2990, 10], [1500, 297]),
  ].map((shape) => new ShapeCells(wide, shape, "touched"));
  const blocks = [...blocksOf(wholeOf(wide))];
  expect(blocks.map(shapeFinder(shapes))).toEqual([[2], [2], [2], [2], [2], [0, 2]]);

  const all = maskOf(shapes, wholeOf(wide));
  const passes = vi.spyOn(shapes[2], "trace");
  expect(total(blocks.map((block) => total(maskOf(shapes, block))))).toBe(total(all));
  expect(passes).toHaveBeenCalledTimes(2);
});
