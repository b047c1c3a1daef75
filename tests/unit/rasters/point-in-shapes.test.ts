import { expect, test } from "vitest";
import { AreaIndex } from "../../../app/math/geometry/point-in-shapes.ts";
import { polygonLocator } from "../../../app/math/geometry/polygon-locator.ts";
import { Random } from "../../../app/math/statistics/random.ts";

const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];

test("a point on any edge is inside, and one in a hole is not", () => {
  const index = new AreaIndex([{ polygons: [[square(0, 0, 10), square(4, 4, 2)]] }]);
  for (const [x, y] of [...square(0, 0, 10), ...square(4, 4, 2), [5, 10], [4, 5], [1, 4]]) {
    expect(index.holds(x, y)).toBe(true);
  }
  expect([index.holds(5, 5), index.holds(10.001, 5), index.holds(NaN, 5)]).not.toContain(true);
});

test("each area that holds a point is visited once", () => {
  const index = new AreaIndex([
    { polygons: [[square(0, 0, 3)], [square(3, 0, 4)]] },
    { centre: [0, -1], radius: 5 },
    { extent: [50, 50, 60, 60] },
    { extent: [3, 3, 4, 4] },
  ]);
  const found = [];
  index.forEachHolding(3, 3, (area) => found.push(area));
  expect(found).toEqual([0, 1, 3]);
});

test("a star with many edges holds what its polar equation says", () => {
  const radiusAt = (angle) => 10 + 4 * Math.sin(7 * angle);
  const ring = Array.from({ length: 2000 }, (_, i) => (i * Math.PI) / 1000).map((angle) => [
    5e5 + radiusAt(angle) * Math.cos(angle),
    5e6 + radiusAt(angle) * Math.sin(angle),
  ]);
  const index = new AreaIndex([{ polygons: [[ring]] }]);
  const random = new Random(1);
  for (let i = 0; i < 2000; i++) {
    const [x, y] = [30 * random.uniform() - 15, 30 * random.uniform() - 15];
    const beyond = Math.hypot(x, y) - radiusAt(Math.atan2(y, x));
    if (Math.abs(beyond) > 0.01) expect(index.holds(5e5 + x, 5e6 + y)).toBe(beyond < 0);
  }
});

/** In whole numbers, so that it is exact. */
function locateByEveryEdge(rings, x, y) {
  let inside = false;
  for (const ring of rings) {
    for (const [i, [ax, ay]] of ring.entries()) {
      const [bx, by] = ring[(i + 1) % ring.length];
      const side = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
      if (side === 0 && (x - ax) * (x - bx) <= 0 && (y - ay) * (y - by) <= 0) return "edge";
      if (ay > y !== by > y && side > 0 === by > ay) inside = !inside;
    }
  }
  return inside ? "inside" : "outside";
}

test.each([
  ["short edges", 3, 3],
  ["wide edges", 40, 1],
  ["tall edges", 1, 40],
  ["long edges", 60, 60],
  ["no height", 5, 0],
])("filed edges locate every point as all edges do, in tangled rings with %s", (_, dx, dy) => {
  const random = new Random(2);
  const stepped = (at, by) => Math.max(0, Math.min(64, at + random.below(2 * by + 1) - by));
  const rings = [300, 40].map((length) => {
    let at = [32, 32];
    return Array.from({ length }, () => (at = [stepped(at[0], dx), stepped(at[1], dy)]));
  });
  const [xs, ys] = [0, 1].map((axis) => rings.flat().map((vertex) => vertex[axis]));
  const extent = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const places = Array.from({ length: 69 ** 2 }, (_, i) => [(i % 69) - 2, Math.floor(i / 69) - 2]);
  const expected = places.map(([x, y]) => locateByEveryEdge(rings, x, y));
  for (const epsilon of [0, 1e-8]) {
    const locate = polygonLocator(rings, extent, epsilon);
    expect(places.map(([x, y]) => locate(x, y))).toEqual(expected);
  }
});
