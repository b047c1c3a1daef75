import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { triangulate, triangulatedAt } from "../../../app/math/geometry/delaunay.ts";
import { cellIndexer } from "../../../app/math/grid/grid.ts";
import { cellsOfPlaces, highestInCells } from "../../../app/modules/forest/methods/cells.ts";
import { GrowingHistogram } from "../../../app/math/statistics/growing-histogram.ts";
import { medianFiltered } from "../../../app/math/grid/median-filter.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { percentile, sortedValid } from "../../../app/math/statistics/statistics.ts";
import { disc, fillFromNearest, square } from "../../../app/modules/forest/methods/cells.ts";
import { valuesAtRanks } from "../../../app/modules/forest/methods/ranks.ts";
import { findPeaks, topsAmong } from "../../../app/modules/forest/methods/tops.ts";
import { pointSampler } from "../../../app/math/grid/sampling.ts";
import { openCells } from "../../../native/moving-windows.ts";
import { markNearSurface } from "../../../native/near-surface.ts";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const near = (values) =>
  Array.from(values, (value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 6)));
const forSeeds = (check) => fc.assert(fc.property(fc.nat(), (seed) => check(new Random(seed))));

describe("steps on cells equal their definitions", () => {
  function rasterOf(random, emptyShare) {
    const [columns, rows] = [1 + random.below(24), 1 + random.below(20)];
    const values = Float64Array.from({ length: columns * rows }, () =>
      random.uniform() < emptyShare ? NaN : random.below(50),
    );
    return { columns, rows, values, transform: [0, 2, 0, 0, 0, -2], crs: null };
  }
  /** For each cell, what `choose` makes of all cells that have a value, with their offsets from it. */
  const byAllCells = ({ columns, values }, choose) =>
    values.map((own, cell) => {
      const others = Array.from(values, (value, i) => ({
        value,
        across: Math.abs((i % columns) - (cell % columns)),
        down: Math.abs(Math.floor(i / columns) - Math.floor(cell / columns)),
      }));
      return choose(
        others.filter(({ value }) => !Number.isNaN(value)),
        own,
      );
    });
  const valuesOf = (cells) => cells.map(({ value }) => value);

  test("the opening by a square or a disc", () =>
    forSeeds((random) => {
      const [raster, radius, isDisc] = [rasterOf(random, 0), 1 + random.below(9), random.below(2)];
      const holds = ({ across, down }) =>
        (isDisc ? Math.hypot : Math.max)(across, down) <= radius + 1e-9;
      const extreme = (values, pick) =>
        byAllCells({ ...raster, values }, (all) => pick(...valuesOf(all.filter(holds))));
      const [result, scratch] = [raster.values.slice(), raster.values.slice()];
      const [halfWidths, flagged] = [
        (isDisc ? disc : square)(radius),
        new Uint8Array(result.length),
      ];
      flagged[0] = 1;
      openCells({ ...raster, values: result, halfWidths, scratch, limit: 2, flagged });
      expect(result).toEqual(extreme(extreme(raster.values, Math.min), Math.max));
      expect(flagged).toEqual(
        flagged.map((_, i) => +(i === 0 || raster.values[i] - result[i] > 2)),
      );
    }));

  test("the points near a surface, with more room where it is steep", () =>
    forSeeds((random) => {
      const raster = rasterOf(random, 0);
      const { columns, rows, values } = raster;
      const rise = (cell, step, place, count) => {
        const [before, after] = [Math.min(place, 1), Math.min(count - 1 - place, 1)];
        return (values[cell + after * step] - values[cell - before * step]) / (before + after || 1);
      };
      const steepness = values.map((_, cell) => {
        const across = rise(cell, 1, cell % columns, columns);
        return Math.hypot(across, rise(cell, columns, Math.floor(cell / columns), rows)) / 6;
      });
      const [surfaceAt, steepnessAt] = [values, steepness].map((values) =>
        pointSampler({ ...raster, values }),
      );
      const x = Float64Array.from({ length: 300 }, () => random.uniform() * (2 * columns + 1));
      const y = x.map(() => -random.uniform() * 2 * rows);
      const z = x.map((_, i) => (surfaceAt(x[i], y[i]) || 0) + 2 * random.normal());
      const [cells, near] = [cellsOfPlaces(raster, { x, y }), new Uint8Array(300)];
      const place = { left: 0, top: 0, cellSize: 2, cellRun: 6 };
      markNearSurface({ ...raster, ...place, x, y, z, cells, threshold: 0.5, scaler: 1.25, near });
      const isNear = (i) =>
        Math.abs(z[i] - surfaceAt(x[i], y[i])) <= 0.5 + 1.25 * steepnessAt(x[i], y[i]);
      expect(near).toEqual(near.map((_, i) => +isNear(i)));
    }));

  test("the cells of points, many of them on edges, and the highest in each", () =>
    forSeeds((random) => {
      const grid = { ...rasterOf(random, 0), transform: [405000.1, 0.3, 0, 3276300, 0, -0.3] };
      const [x, y, z] = [405000, 3276294, 0].map((origin) =>
        Float64Array.from({ length: 500 }, () => origin + random.below(70) / 10),
      );
      const [cells, cellAt] = [cellsOfPlaces(grid, { x, y }), cellIndexer(grid)];
      expect(cells).toEqual(Int32Array.from(x, (_, i) => cellAt(x[i], y[i])));
      const highest = grid.values.map((_, cell) =>
        sortedValid(z.filter((_, i) => cells[i] === cell)).at(-1),
      );
      expect(highestInCells(grid, cells, z).values).toEqual(highest);
    }));

  test("the median", () =>
    forSeeds((random) => {
      const [raster, half] = [rasterOf(random, 0.2 * random.below(3)), random.below(3)];
      const holds = ({ across, down }) => across <= half && down <= half;
      expect(medianFiltered(raster, 2 * half + 1).values).toEqual(
        byAllCells(
          raster,
          (all, own) => 0 * own + percentile(sortedValid(valuesOf(all.filter(holds))), 50),
        ),
      );
    }));

  test("the nearest fill, with ties and a limit", () =>
    forSeeds((random) => {
      const raster = rasterOf(random, 1 - random.uniform() ** 4);
      const limit = [2, 10, Infinity][random.below(3)];
      const squared = ({ across, down }) => 4 * (across ** 2 + down ** 2);
      expect(fillFromNearest(raster, limit).values).toEqual(
        byAllCells(raster, (all) => {
          const least = Math.min(...all.map(squared));
          return mean(
            valuesOf(all.filter((each) => squared(each) === least && least <= limit ** 2)),
          );
        }),
      );
    }));
});

describe("the triangulation", () => {
  const ORIGIN = [405000.07, 3276300.01];
  /** Points on a small lattice, so that many lie on one line, one circle or one another. */
  function latticePoints(random, most) {
    const [count, width, depth] = [
      1 + random.below(most),
      1 + random.below(14),
      1 + random.below(14),
    ];
    return Array.from({ length: count }, () => [
      random.below(width),
      random.below(depth),
      random.below(99),
    ]);
  }
  const columnsOf = (points, step) => ({
    x: Float64Array.from(points, ([u]) => ORIGIN[0] + u * step),
    y: Float64Array.from(points, ([, v]) => ORIGIN[1] + v * step),
    z: Float64Array.from(points, ([, , z]) => z ?? 0),
  });
  function trianglesOf(points, step) {
    const { x, y } = columnsOf(points, step);
    const { triangles } = triangulate(x, y);
    return Array.from({ length: triangles.length / 3 }, (_, i) =>
      Array.from(triangles.subarray(3 * i, 3 * i + 3), (corner) => points[corner]),
    );
  }
  const namesOf = (triangles) =>
    triangles
      .map((corners) =>
        corners
          .map(([u, v]) => `${u},${v}`)
          .sort()
          .join(" "),
      )
      .sort();
  const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const squared = (a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
  const inCircle = ([a, b, c], d) =>
    squared(a, d) * cross(b, c, d) +
      squared(b, d) * cross(c, a, d) +
      squared(c, d) * cross(a, b, d) <
    0;

  test("has empty circles, and is the same in any order and at any scale", () =>
    forSeeds((random) => {
      const points = latticePoints(random, 150);
      const triangles = trianglesOf(points, 0.01);
      expect(triangles.every((corners) => cross(...corners) < 0)).toBe(true);
      expect(triangles.some((corners) => points.some((point) => inCircle(corners, point)))).toBe(
        false,
      );
      expect(namesOf(trianglesOf(random.shuffle([...points]), 900))).toEqual(namesOf(triangles));
    }));

  test("covers a large lattice, whose halves are built on threads of their own", () => {
    const points = Array.from({ length: 150 * 120 }, (_, i) => [i % 150, Math.floor(i / 150)]);
    const triangles = trianglesOf(new Random(1).shuffle(points), 0.3);
    expect(triangles).toHaveLength(2 * 149 * 119);
    // Every diagonal avoids the north-east corner of its square.
    const rises = (a, b) => (a[0] - b[0]) * (a[1] - b[1]) > 0;
    expect(
      triangles.some(
        ([a, b, c]) => cross(a, b, c) !== -1 || rises(a, b) || rises(b, c) || rises(c, a),
      ),
    ).toBe(false);
  });

  test("is read as a search through all its triangles and points reads it", () =>
    forSeeds((random) => {
      const given = latticePoints(random, 40);
      const points = given.filter((a, i) =>
        given.every((b, j) => squared(a, b) > 0 || a[2] < b[2] || (a[2] === b[2] && i <= j)),
      );
      const limits = {
        maxRadius: 0.5 + random.below(8) / 2,
        maxEdge: 2 + random.below(6),
        maxDistance: 2 * random.below(3),
      };
      const usable = trianglesOf(points, 1).filter(([a, b, c]) => {
        const sides = [squared(a, b), squared(b, c), squared(c, a)];
        const isSmall =
          sides[0] * sides[1] * sides[2] <= (2 * cross(a, b, c) * limits.maxRadius) ** 2;
        return isSmall && Math.max(...sides) <= limits.maxEdge ** 2;
      });
      const places = Array.from({ length: 150 }, () => [
        random.below(36) / 2 - 2,
        random.below(36) / 2 - 2,
      ]);
      const expected = places.map((at) => {
        for (const [a, b, c] of usable) {
          const weights = [cross(b, c, at), cross(c, a, at), cross(a, b, at)].map(
            (w) => w / cross(a, b, c),
          );
          if (weights.every((w) => w >= 0))
            return weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2];
        }
        const least = Math.min(...points.map((point) => squared(point, at)));
        if (limits.maxDistance === 0 || least > limits.maxDistance ** 2) return NaN;
        return mean(points.filter((point) => squared(point, at) === least).map(([, , z]) => z));
      });
      expect([...triangulatedAt(columnsOf(given, 1), columnsOf(places, 1), limits)]).toEqual(
        near(expected),
      );
    }));
});

test("tree tops are those of the rule applied point by point, with many ties", () =>
  forSeeds((random) => {
    const all = Array.from({ length: 250 }, () => ({
      x: random.below(40) / 2,
      y: random.below(40) / 2,
      height: random.below(5),
    }));
    const settings = {
      window: 0.2 + random.below(4),
      windowSlope: 0.4 * random.below(3),
      minHeight: 2,
    };
    const inOrder = (points) => points.sort((a, b) => b.y - a.y || a.x - b.x);
    const expected = [];
    for (const point of inOrder(all)) {
      const radius = (settings.window + settings.windowSlope * point.height) / 2;
      const isNear = ({ x, y }) => Math.hypot(x - point.x, y - point.y) <= radius + 1e-8;
      if (point.height < 2 || all.some((other) => isNear(other) && other.height > point.height))
        continue;
      if (!expected.some((top) => isNear(top) && top.height === point.height)) expected.push(point);
    }
    const [x, y, z] = ["x", "y", "height"].map((name) =>
      Float64Array.from(all, (point) => point[name]),
    );
    const peaks = findPeaks({ x, y, z }, new Uint8Array(x.length).fill(1), settings);
    expect([...topsAmong(inOrder(peaks), settings)]).toEqual(expected);
  }));

describe("numbers that come in parts", () => {
  const random = new Random(1);
  const parts = [0.001, 30, 4000].map((size) =>
    Float64Array.from({ length: 2000 }, () => (random.below(3) ? size * random.normal() : 0)),
  );
  const sorted = sortedValid(parts.flatMap((part) => [...part]));

  test("are ranked without being sorted", () => {
    const ranks = [0, 1, 1900, 2100, 3000, 4100, 5999];
    const found = valuesAtRanks(
      { parts: () => parts, count: 6000, min: sorted[0], max: sorted.at(-1) },
      ranks,
    );
    expect(found).toEqual(ranks.map((rank) => sorted[rank]));
  });

  test("give one histogram", () => {
    const merged = new GrowingHistogram();
    for (const part of parts) merged.merge(new GrowingHistogram().add(part).result());
    expect(merged.result()).toEqual(new GrowingHistogram().add(sorted).result());
  });
});
