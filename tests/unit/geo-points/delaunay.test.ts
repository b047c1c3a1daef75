import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { CellStatistics } from "../../../app/math/statistics/cell-statistics.ts";
import {
  circumradius,
  distinctPoints,
  inLocalOrder,
  triangulate,
  triangulatedAt,
} from "../../../app/math/geometry/delaunay.ts";
import { cellCentre } from "../../../app/math/grid/grid.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import {
  interpolateLinear,
  linearPatch,
  triangleScanner,
} from "../../../app/math/grid/triangle-scan.ts";

const of = (...values) => Float64Array.from(values);
const [EAST, NORTH] = [4574400, 5302100];

/** Tries every triangle. NaN outside them all. */
function naiveLinear({ x, y, triangles }, z, [px, py]) {
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = [...triangles.subarray(first, first + 3)];
    const areas = corners.map((_, k) => {
      const [a, b] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
      return (x[a] - px) * (y[b] - py) - (x[b] - px) * (y[a] - py);
    });
    const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
    if (weights.some((weight) => weight < -1e-9)) continue;
    return corners.reduce((sum, corner, k) => sum + weights[k] * z[corner], 0);
  }
  return NaN;
}

describe("Delaunay triangulation", () => {
  test("points at one position become one", () => {
    const points = { x: of(0, 1, -0, 0), y: of(0, 0, 0, 0), z: of(1, 9, 2, 6) };
    expect([...distinctPoints(points).z]).toEqual([3, 9]);
    expect([...distinctPoints(points, "min").z]).toEqual([1, 9]);
  });

  test("a transect of decimals has no triangles", () => {
    const x = Float64Array.from({ length: 50 }, (_, i) => EAST + 0.1 * i);
    expect(
      triangulate(
        x,
        x.map((_, i) => NORTH + 0.3 * i),
      ).triangles,
    ).toHaveLength(0);
  });

  test("the order of the triangles, and every bit of the surface, are the same on any threads", () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    const random = new Random(1);
    const [x, y, z] = [EAST, NORTH, 0].map((origin) =>
      Float64Array.from({ length: 50000 }, () => origin + 500 * random.uniform() ** 2),
    );
    const [one, ...others] = ["1", "2", "7"].map((threads) => {
      vi.stubEnv("THALWEG_THREADS", threads);
      const heights = triangulatedAt({ x, y, z }, { x, y: y.toReversed() });
      return { heights, triangles: triangulate(x, y).triangles };
    });
    for (const other of others) {
      const differing = (name) => one[name].filter((v, i) => !Object.is(v, other[name][i])).length;
      expect(["heights", "triangles"].map(differing)).toEqual([0, 0]);
    }
  });

  test("a right triangle's circumradius is half its longest side", () => {
    expect(circumradius(triangulate(of(0, 3, 0), of(0, 0, 4)), 0)).toBeCloseTo(2.5, 12);
  });

  test("centres on the hull of a lattice of decimals are inside", () => {
    const grid = { columns: 12, rows: 12, transform: [EAST, 0.1, 0, NORTH, 0, -0.1], crs: null };
    const x = Float64Array.from({ length: 144 }, (_, i) =>
      Number((EAST + 0.05 + 0.1 * (i % 12)).toFixed(2)),
    );
    const y = x.map((_, i) => Number((NORTH - 0.05 - 0.1 * Math.floor(i / 12)).toFixed(2)));
    const z = x.map((_, i) => Math.sin(i));
    interpolateLinear(triangulate(x, y), z, grid).forEach((value, i) =>
      expect(value).toBeCloseTo(z[i], 6),
    );
  });

  test("scanning a rotated grid agrees with locating each centre", () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = new Random(seed);
        const [x, y, z] = [EAST, NORTH, 0].map((origin) =>
          Float64Array.from({ length: 30 }, () => origin + 20 * random.uniform()),
        );
        const grid = {
          columns: 15,
          rows: 15,
          transform: [EAST, 1.5, 0.2, NORTH + 20, 0.2, -1.5],
          crs: null,
        };
        const mesh = triangulate(x, y);
        const window = { column: 2, row: 3, columns: 13, rows: 12 };
        triangleScanner(
          mesh,
          linearPatch(mesh, z),
          grid,
        )(window).forEach((value, i) => {
          const centre = cellCentre(grid.transform, 2 + (i % 13), 3 + Math.floor(i / 13));
          const expected = naiveLinear(mesh, z, centre);
          if (Number.isNaN(expected)) expect(value).toBeNaN();
          else expect(value).toBeCloseTo(expected, 5);
        });
      }),
    );
  });

  test("a renumbered mesh, scanned strip by strip, gives the cells of the whole", () => {
    const random = new Random(1);
    const [x, y, z] = [EAST, NORTH, 0].map((origin) =>
      Float64Array.from({ length: 5000 }, () => origin + 60 * random.uniform()),
    );
    const grid = { columns: 60, rows: 60, transform: [EAST, 1, 0, NORTH + 60, 0, -1], crs: null };
    const local = inLocalOrder(triangulate(x, y), z);
    const scan = triangleScanner(local.mesh, linearPatch(local.mesh, local.z), grid);
    const strips = Array.from({ length: 20 }, (_, i) =>
      scan({ column: 0, row: 3 * i, columns: 60, rows: 3 }),
    );
    const whole = interpolateLinear(triangulate(x, y), z, grid);
    expect(strips.flatMap((strip) => [...strip])).toEqual([...whole]);
  });
});

test.each([
  ["min", [1, 5, NaN]],
  ["max", [7, 5, NaN]],
  ["mean", [4, 5, NaN]],
  ["median", [4, 5, NaN]],
  ["percentile", [5.5, 5, NaN]],
  ["range", [6, 0, NaN]],
  ["stddev", [3, NaN, NaN]],
  ["cv", [0.75, NaN, NaN]],
  ["count", [3, 1, 0]],
  ["density", [1.5, 0.5, 0]],
  ["log-density", [1.5 * Math.log(1.5), 0.5 * Math.log(0.5), 0]],
])("the %s of three points, one and none", (statistic, expected) => {
  const cells = new CellStatistics(3, [statistic]);
  for (const [cell, value] of [
    [0, 7],
    [1, 5],
    [0, 1],
    [-1, 9],
    [2, NaN],
    [0, 4],
  ])
    cells.add(cell, value);
  expect([...cells.result(statistic, { percentile: 75, cellSquareMetres: 2 })]).toEqual(expected);
});
