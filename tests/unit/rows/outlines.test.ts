// Discs and outlines that are made without GEOS are held against those of GEOS.
import { expect, test } from "vitest";
import { bufferOf, fromGdal, toGdal, unionOf } from "../../../app/io/vector/overlay.ts";
import { polygonsOf, positionsOf, rectangleOf } from "../../../app/math/geometry/geometry.ts";
import { outlineOfAdjoining, outlineOfCrossing } from "../../../app/math/geometry/outlines.ts";
import { Random } from "../../../app/math/statistics/random.ts";

const [WEST, SOUTH] = [500_000, 5_200_000];
const disc = (x, y, radius) =>
  bufferOf({ type: "Point", coordinates: [WEST + x, SOUTH + y] }, radius);
const square = (x, y, side = 1) =>
  rectangleOf([WEST + x, SOUTH + y, WEST + x + side, SOUTH + y + side]);
const partsOf = (shapes) => shapes.flatMap(polygonsOf);
const ringCounts = (geometry) =>
  polygonsOf(geometry)
    .map(({ length }) => length)
    .sort();

function expectUnionOfGeos(shapes) {
  const theirs = toGdal({ type: "MultiPolygon", coordinates: partsOf(shapes) }).unionCascaded();
  const ours = unionOf(shapes);
  expect(toGdal(ours).isValid()).toBe(true);
  expect(toGdal(ours).getArea()).toBeCloseTo(theirs.getArea(), 5);
  expect(toGdal(ours).intersection(theirs).getArea()).toBeCloseTo(theirs.getArea(), 5);
  expect(ringCounts(ours)).toEqual(ringCounts(fromGdal(theirs)));
}

test("a point's buffer has the vertices that GEOS gives it", () => {
  const theirs = toGdal({ type: "Point", coordinates: [WEST, SOUTH, 7] }).buffer(2.5, 16);
  expect(positionsOf(disc(0, 0, 2.5))).toEqual(
    positionsOf(fromGdal(theirs)).map((position) => position.map((at) => expect.closeTo(at, 8))),
  );
  expect([disc(0, 0, 0), disc(0, 0, -1)]).toEqual([null, null]);
});

test.each([1, 2, 3])("discs and stars that cross, nest and enclose gaps: seed %i", (seed) => {
  const random = new Random(seed);
  const shapes = Array.from({ length: 80 }, (_, i) => {
    const [x, y, radius] = [30, 30, 3].map((most) => 0.1 + most * random.uniform());
    if (i % 4 > 0) return disc(x, y, radius);
    const ring = Array.from({ length: 10 }, (_, k) => {
      const [reach, angle] = [k % 2 ? radius : 5, i + (k * Math.PI) / 5];
      return [WEST + x + reach * Math.cos(angle), SOUTH + y + reach * Math.sin(angle)];
    });
    return { type: "Polygon", coordinates: [[...ring, ring[0]]] };
  });
  expect(outlineOfCrossing(partsOf(shapes))).toBeDefined();
  expectUnionOfGeos(shapes);
});

test.each([0.4, 0.6, 0.8, 1])("squares that share edges and corners: %f of a grid", (share) => {
  const random = new Random(5);
  const shapes = Array.from({ length: 256 }, (_, i) => square(i % 16, i >> 4)).filter(
    () => random.uniform() < share,
  );
  expect(outlineOfAdjoining(partsOf(shapes))).toBeDefined();
  expectUnionOfGeos(shapes);
});

const block = Array.from({ length: 64 }, (_, i) => square(i % 8, i >> 3));
const frames = block.filter((_, i) => [i % 8, i >> 3].every((at) => at !== 1 && at !== 6));
const holed = {
  type: "Polygon",
  coordinates: [square(-2, -2, 12), square(-1, -1, 10)].map(({ coordinates }) => coordinates[0]),
};
test.each([
  ["one twice", [...block, block[27]]],
  ["all twice", [...block, ...block]],
  ["one within", [...block, square(2.25, 2.25, 0.5)]],
  ["one across", [...block, square(7.5, 3.5)]],
  ["a border with other vertices", [...block, square(8, 0, 3)]],
  ["islands in a hole", [...frames, holed]],
  ["discs that touch", Array.from({ length: 36 }, (_, i) => disc(i % 6, Math.floor(i / 6), 0.5))],
  ["one disc many times", Array.from({ length: 40 }, () => disc(0, 0, 1))],
])("awkward polygons unite as in GEOS: %s", (_, shapes) => expectUnionOfGeos(shapes));
